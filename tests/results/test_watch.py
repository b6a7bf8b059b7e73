"""Whether a plan is out of date, as Python works it out from the hidden sheet."""

from types import SimpleNamespace

import pytest

from ahxl.results import watch
from ahxl.results.grid import TOP

BOOK = SimpleNamespace(fingerprint="abc")
DEMAND = {(0, 0): "Week", (0, 1): "Bar", (1, 0): 1, (1, 1): 30}


def changed(sheets, solved=DEMAND, fingerprint=""):
    rows = watch.grid([watch.Seen("Jo's demand", solved)] if solved else []).rows
    record = {
        (row, column): value
        for row, values in enumerate(rows, TOP)
        for column, value in enumerate(values)
        if value is not None
    }
    tabs = {watch.NAME: record, **sheets}
    return watch.inputs_changed(BOOK, fingerprint, tabs, tabs.get)


@pytest.mark.parametrize(
    ("edit", "expected"),
    [({}, False), ({(1, 1): 30.0}, False), ({(1, 1): 31}, True), ({(2, 0): 2}, True)],
)
def test_the_copy_is_compared_with_the_sheet(edit, expected):
    assert changed({"JO'S DEMAND": DEMAND | edit}) is expected


def test_a_sheet_that_is_gone_is_a_change():
    assert changed({})


def test_nothing_vouches_for_a_plan_that_was_never_solved():
    assert changed({"Jo's demand": DEMAND}, solved=None)


@pytest.mark.parametrize(("recorded", "expected"), [("abc", False), ("abc+1", False), ("x", True)])
def test_a_fingerprint_decides_alone(recorded, expected):
    assert changed({}, fingerprint=recorded) is expected
