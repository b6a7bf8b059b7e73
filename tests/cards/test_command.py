"""`ahxl cards`: which plan it takes, and what it says."""

import shutil
import sys
from dataclasses import replace
from pathlib import Path

import openpyxl
import pytest

import ahxl
from ahxl.cli import main
from ahxl.results import watch
from ahxl.xlsx.writer import write_book
from tests.cards.firm import ROWS, pages, plan, problem
from tests.cases.as_inputs import inputs_of

RELEASED = Path(__file__).parent.parent / "released" / "format_1"


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="module")
def solved(tmp_path_factory):
    """A workbook with a plan on Schedule, and none agreed."""
    folder = tmp_path_factory.mktemp("solved")
    inputs = inputs_of(replace(problem(), agreed=None)).with_settings({"Title": "Mill"})
    write_book(folder / "year.xlsx", inputs)
    assert main(["solve", str(folder / "year.xlsx"), "--model", "M1"]) == 0
    return folder / "year-plan.xlsx"


def test_cards_come_from_schedule_and_the_book_is_unchanged(solved, capsys):
    shutil.copy(solved, "year-plan.xlsx")
    assert main(["cards", "year-plan.xlsx", "--language", "NL"]) == 0
    out, err = capsys.readouterr()
    assert "2 workers, from the plan on Schedule" in out
    assert "translations are a language model's" in out
    assert "Warning" not in err
    (ana,) = pages("year-cards/Ana.pdf")
    assert "Mill Ana" in ana and "Planning, uitgegeven" in ana
    assert Path("year-plan.xlsx").read_bytes() == solved.read_bytes()


def test_the_agreed_plan_comes_first_and_a_newer_schedule_is_mentioned(capsys):
    newer = plan(rows=ROWS | {"Ana": (37.5, 0, None, 40, 30, 42)})
    write_book("year.xlsx", inputs_of(problem()), newer)
    assert main(["cards", "year.xlsx", "-o", "a/b"]) == 0
    assert "Schedule differs from Agreed plan" in capsys.readouterr().err
    assert "(week 4)" in pages("a/b/Ana.pdf")[0]


def test_a_broken_rule_is_on_the_card_and_in_the_exit_code(capsys):
    write_book("year.xlsx", inputs_of(problem(rows=ROWS | {"Bo": (0, 0, 60, 10, 10, 0)})))
    assert main(["cards", "year.xlsx"]) == 1
    assert "Bo breaks Weekly bounds in week 3" in capsys.readouterr().err
    marked = ["BREAKS: Weekly bounds" in page for page in pages("year-cards/cards.pdf")]
    assert marked == [False, True]


@pytest.mark.parametrize(("by_button", "edited"), [(False, True), (True, False), (True, True)])
def test_cards_are_out_of_date_once_an_input_changes(solved, capsys, by_button, edited):
    book = openpyxl.load_workbook(solved, data_only=True)
    if by_button:
        row, column = watch.FINGERPRINT_CELL
        book[watch.NAME].cell(row + 1, column + 1, ahxl.read(solved).fingerprint)
    if edited:
        next(
            cell for cell in book["Demand"]["C"] + book["Demand"]["B"] if cell.value == 30
        ).value = 31
    book.save("year.xlsx")
    assert main(["cards", "year.xlsx"]) == 0
    assert ("inputs have changed" in capsys.readouterr().err) == edited
    assert ("OUT OF DATE" in pages("year-cards/Bo.pdf")[0]) == edited


@pytest.mark.parametrize(
    ("book", "options", "message"),
    [
        ("year.xlsx", [], "There is no plan to put on cards"),
        ("year-plan.xlsx", ["--language", "pl"], "en (English), fr (Français)"),
        ("year-plan.xlsx", ["-o", "file"], "is a file, not a folder"),
        ("year-plan.xlsx", ["-o", "file/cards"], "cannot be written"),
    ],
)
def test_what_cannot_be_done_is_said_plainly(solved, capsys, book, options, message):
    Path("file").touch()
    assert main(["cards", str(solved.with_name(book)), *options]) == 2
    assert message in capsys.readouterr().err
    assert not solved.with_name("year-cards").exists()


def test_a_python_without_typst_is_told_so(solved, capsys, monkeypatch):
    monkeypatch.setitem(sys.modules, "typst", None)
    assert main(["cards", str(solved), "-o", "out"]) == 2
    assert "pip install typst" in capsys.readouterr().err


@pytest.mark.parametrize("name", ["plan.xlsx", "agreed.xlsx"])
def test_format_1_workbooks_get_cards(name, capsys):
    assert main(["cards", str(RELEASED / name), "-o", "out"]) == 0
    assert "out of date" not in capsys.readouterr().err
    assert len(pages("out/cards.pdf")) == len(ahxl.read(RELEASED / name).problem.workers)
