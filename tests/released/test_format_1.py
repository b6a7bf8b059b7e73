"""Workbooks of format 1 give the results that they gave."""

import json

import openpyxl
import pytest

import ahxl
from ahxl.cli import main
from tests.released import FORMAT_1, working_copy

BOOKS = ["inputs.xlsx", "plan.xlsx", "agreed.xlsx", "comparison.xlsx", "buttons.xlsm"]
PLAN = json.loads((FORMAT_1 / "plan.json").read_text())
COST = pytest.approx(6097.10, abs=0.011)

copies = working_copy(FORMAT_1)


def edit(name, **cells):
    book = openpyxl.load_workbook(name, data_only=True)
    for place, value in cells.items():
        sheet, cell = place.rsplit("_", 1)
        book[sheet.replace("_", " ")][cell] = value
    book.save(name)


def shape(value):
    if isinstance(value, dict):
        return {key: shape(each) for key, each in value.items()}
    if isinstance(value, list):
        return [shape(each) for each in value]
    return "number" if isinstance(value, int | float) else type(value).__name__


@pytest.mark.parametrize("name", BOOKS)
def test_each_workbook_opens_and_costs_the_same(name):
    book = ahxl.read(name)
    assert [(w.sheet, w.problem[:13]) for w in book.warnings] == [("Workers", '"Hourly wage"')]
    assert ahxl.solve(book, model="M1").cost == COST
    # A macro workbook stores this, to know whether its plan is out of date.
    assert book.fingerprint == "91d469be95146277"


def test_the_json_of_solve_keeps_its_keys_and_shapes(tmp_path):
    assert main(["solve", "inputs.xlsx", "--json", "new.json"]) == 0
    new = json.loads((tmp_path / "new.json").read_text())
    assert {key: shape(new[key]) for key in PLAN} == shape(PLAN) | {"warnings": ["str"]}
    assert (new["model"], new["status"], new["cost"]) == ("M4", "optimal", COST)
    assert ahxl.read("inputs-plan.xlsx").problem == ahxl.read("inputs.xlsx").problem


def test_the_json_of_compare_keeps_its_keys_and_figures(tmp_path):
    old = json.loads((tmp_path / "comparison.json").read_text())
    assert main(["compare", "inputs.xlsx", "--json", "new.json", "--gap", "0"]) == 0
    new = json.loads((tmp_path / "new.json").read_text())
    for before, now in zip(old, new, strict=True):
        assert {key: now[key] for key in before} == pytest.approx(before, abs=0.011)
    assert (tmp_path / "inputs-plan.xlsx").exists()


def test_a_saved_plan_can_be_kept_and_an_agreed_one_is_whole():
    assert main(["keep", "plan.xlsx", "-o", "kept.xlsx"]) == 0
    for name in ("kept.xlsx", "agreed.xlsx"):
        result = ahxl.check(ahxl.read(name))
        assert (result.status, result.cost, result.broken_rules) == ("agreed", COST, ())
        assert json.loads(result.to_json())["hours"] == PLAN["hours"]


def test_a_replan_keeps_its_keys():
    edit("agreed.xlsx", Settings_C14=3)
    new = json.loads(ahxl.solve(ahxl.read("agreed.xlsx")).to_json())
    assert (new["moved_hours"], new["shortfalls"], new["irregularity_bound"]) == (0, {}, None)


@pytest.mark.parametrize(
    ("command", "cells", "code"),
    [
        ("check agreed.xlsx", {}, 0),
        ("check agreed.xlsx", {"Agreed_plan_B5": 60}, 1),
        ("solve agreed.xlsx", {"Workers_C5": "many"}, 2),
        ("solve agreed.xlsx --no-such-flag", {}, 2),
        ("solve agreed.xlsx", {"Workers_C5": 900}, 3),
    ],
)
def test_the_exit_codes(command, cells, code):
    edit("agreed.xlsx", **cells)
    assert main(command.split()) == code


@pytest.mark.parametrize(
    ("error", "code"),
    [(ahxl.OutOfTimeError("late"), 4), (ZeroDivisionError(), 70), (KeyboardInterrupt(), 130)],
)
def test_the_exit_codes_of_a_solve_that_does_not_end(monkeypatch, error, code):
    def fail(*_):
        raise error

    monkeypatch.setattr("highspy.Highs.run", fail)
    assert main(["solve", "inputs.xlsx"]) == code
