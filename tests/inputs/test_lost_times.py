"""37:30 without its format is 1.5625. It is read as 37.5 h on evidence, or else refused."""

from datetime import timedelta

import pytest

from ahxl.inputs.reader import read_book
from tests.inputs.books import edited, faults, problem_of, warnings, with_rows, with_settings


def column(sheet, letter, *hours):
    return {f"{sheet}!{letter}{row}": value for row, value in enumerate(hours, 2)}


YEARS, LEASTS = column("Workers", "C", 200, 200, 150), column("Workers", "D", 30, 40, 20)
MOSTS = column("Workers", "E", 48, 40, 40)


@pytest.mark.parametrize(
    "hours",
    [
        {"Workers!D2": 37.5},
        {"Workers!E2": 37.5},
        {"Workers!E2": 48},
        {"Workers!C2": 200},
        YEARS,
        LEASTS,
        MOSTS,
        LEASTS | MOSTS,
        YEARS | LEASTS | MOSTS,
        {"Rules!B3": 44},
        {"Rules!B3": 42},
        {"Bounds!D2": 12, "Bounds!E2": 44},
        {"Demand!B2": 61},
        {"Settings!B5": 0.25},
    ],
)
def test_days_give_the_same_problem_and_a_warning(hours):
    def book(per):
        grids = with_settings({"Hour step": 0}, with_rows("Bounds", ["C1", 1, 1, 0]))
        return read_book(edited({place: value / per for place, value in hours.items()}, grids))

    assert book(24).problem == book(1).problem
    assert [w.sheet for w in book(24).warnings] == [next(iter(hours)).split("!")[0]]


def test_a_fraction_as_text():
    assert problem_of({"Workers!D2": "1,5625"}).workers[0].min_hours == 37.5


@pytest.mark.parametrize(
    ("edits", "words"),
    [
        ({"Workers!D2": 1.25}, "Type 1:15 or 30:00"),
        ({"Workers!E2": 2, "Workers!C2": 10, "Workers!D2": 0}, "Type 2:00 or 48:00"),
        (column("Demand", "B", *(h / 24 for h in range(61, 67))), "would be 61:00"),
    ],
)
def test_without_evidence_it_asks(edits, words):
    found = faults(edited(edits))
    assert list(found) == [next(iter(edits))]
    assert words in str(found)


@pytest.mark.parametrize("cell", ["1:15", "1.25 h", timedelta(hours=1.25)])
def test_a_unit_leaves_no_doubt(cell):
    book = read_book(edited({"Workers!D2": cell}))
    assert (book.problem.workers[0].min_hours, book.warnings) == (1.25, ())


def test_few_hours_that_are_believable_stand():
    assert problem_of({"Workers!D2": 2.5}).workers[0].min_hours == 2.5  # 60 h is over the maximum
    assert problem_of({"Workers!D2": 1}).workers[0].min_hours == 1
    assert "Type 1:00 or 24:00" in warnings(edited({"Workers!D2": 1}))["Workers!D2"]
    thirds = [100 / 3, 200 / 3, 62.125, 50, 500 / 6, 70]
    assert problem_of(column("Demand", "B", *thirds)).tasks[0].demand == tuple(thirds)
