"""The buttons for the agreed plan: keeping a plan, and showing it again after hand edits."""

from dataclasses import replace
from datetime import datetime

from ahxl import api
from ahxl.agreed import sentence
from ahxl.domain.errors import Fault
from ahxl.domain.plan import Check, Solution
from ahxl.excel.open_book import agreed_table, showing
from ahxl.excel.open_book.filling import require_sheets
from ahxl.excel.open_book.link import OpenBook
from ahxl.excel.open_book.reading import input_tabs, read_inputs, with_schedule
from ahxl.reading import fields
from ahxl.reading.reader import Book
from ahxl.results import report, schedule, summary
from ahxl.results.messages import Outcome

_UNCHANGED = Outcome("Nothing was changed.", show="")
_STALE = "The inputs have changed since the plan on Schedule was solved. "


def keep(excel: OpenBook) -> Outcome:
    tab = input_tabs(excel).get(fields.AGREED.sheet, fields.AGREED.sheet)
    require_sheets(excel, [tab, *showing.sheets(excel)])
    excel.progress("Reading the plan")
    book = read_inputs(excel).book
    kept = with_schedule(excel, book)
    current, before = showing.has_these_inputs(excel, book), book.inputs[fields.AGREED]
    done = "Agreed plan already holds this plan."
    if kept.problem != book.problem:
        taken = agreed_table.holds_anything(excel, tab, before)
        copy = agreed_table.copy_name(excel.tabs, datetime.now())
        replacing = (
            "Agreed plan holds a different plan, perhaps with your own edits. "
            f'Replace it with Schedule? What it holds now will stay on a new sheet, "{copy}".'
        )
        question = ("" if current else _STALE) + (replacing if taken else "Keep it all the same?")
        if (taken or not current) and not excel.agrees(question):
            return _UNCHANGED
        with excel.frozen():
            if taken:
                excel.run("CopySheet", tab, copy)
            agreed_table.write_agreed(excel, tab, before, kept.inputs[fields.AGREED])
        done = f'Kept. The earlier one is on "{copy}".' if taken else "Kept."
    reading = read_inputs(excel)
    if current:
        showing.watch_inputs(excel, reading, agreed=True)
    outcome = reviewed(done, reading.book, api.review(reading.book)._solution)
    return outcome if outcome.broken else replace(outcome, show=tab)


def show(excel: OpenBook) -> Outcome:
    require_sheets(excel, showing.sheets(excel))
    excel.progress("Checking the agreed plan")
    reading = read_inputs(excel)
    showing.require_fit(excel, reading.book.problem)
    solution = api.review(reading.book)._solution
    question = (
        "The result sheets hold a solved plan that you have not kept. "
        "Show Agreed plan in its place? To get it back, you would solve again."
    )
    if showing.has_unkept_plan(excel) and not excel.agrees(question):
        return _UNCHANGED
    excel.progress("Writing the plan")
    showing.show_plan(excel, reading, solution)
    outcome = reviewed("The result sheets now show Agreed plan.", reading.book, solution)
    return replace(outcome, show=summary.NAME)


def reviewed(news: str, book: Book, agreed: Solution) -> Outcome:
    broken = broken_rules(book, agreed)
    return Outcome(f"{news} {report.reviewed(agreed)}", (), book.warnings, broken=broken)


def broken_rules(book: Book, plan: Solution, is_agreed: bool = True) -> list[Fault]:
    """Unless `is_agreed`, the plan is the one on Schedule."""
    broken = [check for check in plan.checks if not check.holds]
    if is_agreed:
        return [_fault(check, book) for check in broken]
    return [Fault(schedule.NAME, "", sentence(check), "Solve again.") for check in broken]


def _fault(check: Check, book: Book) -> Fault:
    """It points at the first week that breaks the rule, or else at the worker."""
    row = book.inputs.named_row(fields.AGREED, check.who)
    cell = row.series_cells.get(str(check.weeks[0]), "") if check.weeks else ""
    fix = "Nothing, if the past weeks are right." if check.excused else "Edit Agreed plan."
    return Fault(fields.AGREED.sheet, cell or row.cell("Worker"), sentence(check), fix)
