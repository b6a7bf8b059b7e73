"""The guide's recipes that combine several inputs do what it says."""

from datetime import date

import pytest

import ahxl
from ahxl.inputs.reader import read_book
from tests.inputs.books import edited, small, with_columns, with_settings


def latest(settings):
    return with_settings(settings, edited({"Settings!B2": 2}))


def replan(week, first_row):
    grids = latest({"Replan from week": week})
    rows = [["C1", *first_row], ["C2", 40, 40, 40, 40, "H", 40], ["W1", 30, 30, 30, 30, "H", 30]]
    return grids | {"Agreed plan": [["Worker", *range(1, 7)], *rows]}


def test_a_contract_that_changes_mid_year():
    grids = with_columns("Workers", "First week", "Last week", grids=latest({}))
    with_settings({"Prorate annual hours": "yes"}, grids)
    grids["Workers"][3] += [None, 3]
    grids["Workers"].append(["W1 2", "Waiters", 90, 10, 25, 18, 22, "Light", 4])
    hours = ahxl.solve(read_book(grids)).hours
    assert hours.loc["W1", :3].sum() == hours.loc["W1"].sum() == pytest.approx(75)
    assert hours.loc["W1 2", 4:].sum() == hours.loc["W1 2"].sum() == pytest.approx(45)


def test_a_single_day_of_leave_shortens_one_workers_week():
    grids = with_settings({"Year starts": date(2027, 1, 4)}, edited({"Settings!B2": 2}, small()))
    grids["Days off"] = [["Date", "Name", "Who"], [date(2027, 1, 5), "Leave", "C2"]]
    result = ahxl.solve(read_book(edited({"Workers!C3": 192}, grids)))
    assert (result.hours.loc["C2", 1], result.hours.loc["C2"].sum()) == pytest.approx((32, 192))


def test_credited_sickness_is_not_made_up():
    grids = replan(3, [40, "Sick", 40, 40, "H", 40])
    grids["Absences"] = [["Who", "From week", "To week", "Credited hours"], ["C1", 2, 2, 40]]
    book = read_book(edited({"Rules!B2": None}, grids))
    assert list(ahxl.solve(book).hours.loc["C1"]) == pytest.approx([40, 0, 40, 40, 0, 40])


def test_temps_cover_new_demand_within_the_notice_period():
    result = ahxl.solve(read_book(edited({"Demand!B4": 120}, replan(4, [40] * 4 + ["H", 40]))))
    assert list(result.hours[3]) == [40, 40, 30]
    assert result.temps.loc["Kitchen", 3] == pytest.approx(40)
