from datetime import date, datetime, time, timedelta
from decimal import Decimal

import pytest

from ahxl.domain.problem import Model
from ahxl.inputs import fields
from ahxl.inputs.cells.cell_error import CellError
from ahxl.inputs.cells.context import Context
from ahxl.inputs.cells.grid import UNSAVED, as_shown
from ahxl.inputs.cells.parsing import parse

ANNUAL, WEEKLY, COST, NAME = map(
    fields.WORKERS.field, ("Annual hours", "Max hours", "Overtime cost 1", "Worker")
)
SHARE, DEMAND, WEEK = fields.EFFICIENCIES.series, fields.DEMAND.series, fields.DEMAND.key
DATE = fields.SETTINGS.field("Year starts")
SWITCH = fields.RULES.field("Holidays count in averages")
YEAR = Context(year_starts=date(2027, 1, 4), weeks=52)


@pytest.mark.parametrize(
    ("field", "value", "cells"),
    [
        (WEEKLY, 37.5, [37.5, "37,5", "37:30", "37h30", "37.5 h", timedelta(hours=37.5)]),
        (WEEKLY, 37.5, [datetime(1900, 1, 1, 13, 30), datetime(1899, 12, 31, 13, 30)]),
        (WEEKLY, 7.5, [time(7, 30)]),
        (ANNUAL, 1700, ["1 700", "1\u00a0700", "1,700", "1.700", "1700:00"]),
        (DEMAND, 1234.5, ["1.234,5", "1,234.5"]),
        (SHARE, 0.9, [0.9, "90 %", "0,900"]),
        (COST, 25, ["25,00 €", "£25", "25 EUR", Decimal(25)]),
        (WEEK, 12, [12.0, "W12", "Week 12", date(2027, 3, 24), "2027-03-22"]),
        (DATE, date(2027, 1, 4), [datetime(2027, 1, 4), "2027-01-04", "4 Jan 2027", "4.1.2027"]),
        (DATE, date(2027, 1, 25), ["25/01/2027", "1/25/2027"]),
        (NAME, "7", [7, 7.0, " 7 "]),
        (WEEKLY, 37.5, ["37,5 h", "37.50\u00a0hrs", "37 h 30 min", "37:30:00", "３７.５", "٣٧.٥"]),
        (ANNUAL, 1700, ["1\u202f700", "1'700", "1.700,00", "1,700 h", timedelta(hours=1700)]),
        (ANNUAL, 1700, [datetime(1900, 3, 10, 20)]),
        (COST, 25.5, ["€ 25,50", "$25.50", "25.50/h", "CHF 25.50", "25,50\u00a0€"]),
        (SHARE, None, ["-", "–"]),
        (WEEK, 12, ["12", "w 12", "KW12", "22 March 2027", "22/03/2027 00:00"]),
        (DATE, date(2027, 4, 5), ["5 de abril de 2027", "April 5th, 2027", "2027-04-05T00:00:00"]),
        (SWITCH, True, ["yes", " YES", "Sí", True, 1.0]),
        (SWITCH, False, ["no", "Nein", False, 0, "off"]),
        (NAME, "1234567890123456", [1234567890123456, 1234567890123456.0]),
        (NAME, "007", ["007", as_shown(7, "000")]),
        (NAME, None, [None, "", " "]),
        (NAME, "EMP-007", [as_shown(7, '"EMP-"000')]),
        (WEEKLY, 37.5, ["37½", "37 1/2 h", "37.5 h/week", "37,5 horas", "37 hours 30 minutes"]),
        (ANNUAL, 1700.5, ["1,700:30", "1700.5 h a year", "1700,5 p.a."]),
        (COST, 25, ["A$25", "25 €/hora", "£25 ph"]),
        (SHARE, 0.9, ["%90", "90 percent", as_shown(90, '0"%"')]),
        (SHARE, 1, [1 + 2e-16]),
        (DEMAND, 0, [-1e-14]),
        (WEEK, 12, ["Week no. 12", "12.", "2027-W12", "Week 12 (Mar 2027)", "w/c 22/03/2027"]),
        (WEEK, 12, ["22-Mar-27", "22/03/27", "Mon 22.3.2027", "3/22/2027 12:00:00 AM"]),
        (fields.SETTINGS.field("Hour step"), 0.25, ["15 min", "0:15", "¼"]),
        (fields.WORKERS.field("Opening balance"), -6.5, ["(6.5)", "6,5-", "6:30 -", "(6.5 h)"]),
        (fields.SETTINGS.field("Time limit"), 120, ["2 min", "120 s"]),
        (fields.RULES.field("Max strong weeks"), None, ["off", "n/a", "-"]),
        (fields.HOLIDAYS.field("Earliest week"), 1, [date(2027, 1, 1)]),
        (fields.HOLIDAYS.field("Latest week"), 52, [date(2028, 1, 7)]),
    ],
)
def test_forms(field, value, cells):
    assert [parse(cell, field, YEAR) for cell in cells] == [value] * len(cells)


@pytest.mark.parametrize(
    ("field", "cell", "words"),
    [
        (WEEKLY, "lots", "37:30"),
        (WEEKLY, "40-", "cannot be"),
        (fields.WORKERS.field("Opening balance"), "6.-", "cannot be"),
        (WEEKLY, True, "cannot be"),
        (WEEKLY, float("nan"), "cannot be"),
        (WEEKLY, -1, "at least 0"),
        (WEEKLY, date(2027, 1, 4), "the date"),
        (WEEKLY, as_shown(37.5 / 1440, "mm:ss"), "37.5 minutes"),
        (SHARE, 90, "% sign"),
        (DEMAND, "1,700", "1700 or 1.7"),
        (DATE, "04/01/2027", "4 January or 1 April"),
        (WEEK, 53, "1 to 52"),
        (WEEK, 2.5, "whole"),
        (ANNUAL, "170¹", "cannot be"),
        (COST, "2€50", "cannot be"),
        (WEEKLY, "37:75", "cannot be"),
        (WEEKLY, "-", "cannot be"),
        (WEEKLY, "37 days", "cannot be"),
        (DATE, "2027-02-30", "cannot be"),
        (WEEK, date(2027, 1, 3), "outside the year"),
        (DATE, 46391, "date that lost its format"),
        (WEEK, "27/03/26", "could be"),
        (WEEK, "22/03/99", "cannot be"),
        (WEEK, "after 22/03/2027", "cannot be"),
        (ANNUAL, "37.5 h/week", "cannot be"),
        (fields.HOLIDAYS.field("Earliest week"), date(2026, 7, 1), "outside the year"),
        (SWITCH, "maybe", "yes or no"),
        (NAME, date(2027, 1, 2), "apostrophe"),
        (COST, "#REF!", "shows #REF!"),
        (COST, "Err:502", "shows Err:502"),
        (NAME, "#N/A", "shows #N/A"),
        (NAME, UNSAVED, "no saved value"),
    ],
)
def test_refusals(field, cell, words):
    with pytest.raises(CellError, match=words):
        parse(cell, field, YEAR)


@pytest.mark.parametrize(
    ("column", "value"),
    [(["12,5"], 1.7), (["1,250.5"], 1700), ([900, 1100], 1700), ([1.5, 2], 1.7), (["1 650"], 1700)],
)
def test_the_column_settles_a_separator(column, value):
    assert parse("1,700", DEMAND, Context([*column, "1,700"])) == value


@pytest.mark.parametrize(("other", "week"), [("25/01/2027", 5), ("01/25/2027", 1)])
def test_the_column_settles_day_and_month(other, week):
    context = Context([other, "01/02/2027"], date(2027, 1, 1), 52)
    assert parse("01/02/2027", WEEK, context) == week


def test_weeks_count_from_the_start_of_the_year():
    june = Context((), date(2027, 6, 7), 53)
    assert [parse(d, WEEK, june) for d in (date(2027, 6, 13), date(2028, 6, 11))] == [1, 53]
    with pytest.raises(CellError, match="calendar week"):
        parse("KW 30", WEEK, june)
    with pytest.raises(CellError, match="Fill in Year starts"):
        parse(date(2027, 6, 7), WEEK)


def test_a_format_can_change_what_a_number_means():
    assert as_shown(1.5625, "[h]:mm") == timedelta(hours=37.5)
    assert as_shown(7, "000") == "007"
    assert as_shown(37.5, '0.0 "h"') == as_shown(37.5, "0.00 CHF") == 37.5


def test_model_names():
    field = fields.SETTINGS.field("Model")
    assert {parse(name, field) for name in ("M4+M3'", "m4+m3", "M4 + M3’")} == {Model.M4_M3}
    assert [parse(model.lower(), field) for model in Model] == list(Model)
    with pytest.raises(CellError, match="M1, M2"):
        parse("M5", field)
