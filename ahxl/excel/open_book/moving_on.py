"""The button that makes next year's workbook. The open one stays as it is."""

from pathlib import Path

from ahxl.domain.errors import Fault, InputError
from ahxl.domain.wording import count
from ahxl.excel.next_book import SUFFIXES, suggested_name, write_next_book
from ahxl.excel.open_book.link import OpenBook
from ahxl.excel.open_book.own_sheets import with_own_work
from ahxl.excel.open_book.reading import read_inputs, with_schedule
from ahxl.files.next_year import carried, next_year, with_plan
from ahxl.results.messages import Outcome


def move_on(excel: OpenBook) -> Outcome:
    excel.progress("Reading the plan")
    inputs = read_inputs(excel).book
    book, sheet = with_plan(inputs, lambda: with_schedule(excel, inputs))
    chosen = excel.where_to_save(suggested_name(excel.name))
    if not chosen:
        return Outcome("No workbook was made.", show="")
    path = _file(chosen)
    uneven = carried.balances(book.problem)
    carry = bool(uneven) and excel.agrees(
        f"The plan leaves {count(len(uneven), 'worker')} ahead or behind. Carry those hours "
        "into next year? Choose No if they are settled in pay."
    )
    excel.progress("Making next year's workbook")
    draft = next_year(book, carry_balances=carry)
    whole, lost = with_own_work(excel, draft.inputs)
    doubts = [*lost, *write_next_book(path, whole)]
    headline = f'Made "{path}", from the plan on {sheet}. The lines below are about that workbook.'
    return Outcome(headline, (), [_unlinked(news) for news in (*doubts, *draft.changes)])


def _file(chosen: str) -> Path:
    if "://" in chosen:
        fix = "Choose a folder on this computer. One that OneDrive syncs will do."
        raise InputError([Fault("", "", f'"{chosen}" is a web address.', fix)])
    # With no file type to choose from, the dialog may give no ending, or a bare full stop.
    return Path(chosen if chosen.lower().endswith(SUFFIXES) else f"{chosen.rstrip('.')}.xlsm")


def _unlinked(news: Fault) -> Fault:
    """A link would lead to this year's sheet."""
    return Fault("", "", str(Fault(news.sheet, news.cell, news.problem, "")), news.fix)
