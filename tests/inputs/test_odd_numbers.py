"""Percentages and NaN where they do not belong, odd notes, and hours that stay numbers."""

import math
from datetime import UTC, date, datetime, time, timedelta
from pathlib import Path

import openpyxl
import pytest

import ahxl
from ahxl.cli import main
from ahxl.inputs import fields
from ahxl.inputs.cells.grid import as_shown
from ahxl.inputs.reader import read_book
from ahxl.xlsx.file_reader import read_file
from ahxl.xlsx.writer import write_book
from tests.cases import alone, lone_worker
from tests.cases.as_inputs import inputs_of
from tests.inputs.books import edited, faults, format_2, plain_workbook, small, write_template

NUMBERS = ["Workers!C2", "Workers!E2", "Workers!F4", "Demand!B2", "Holidays!C2", "Holidays!D2"]
NUMBERS += ["Rules!B3", "Tasks!B2", "Last year!B2"]


@pytest.mark.parametrize("place", NUMBERS)
def test_a_percentage_is_refused_by_cell(place):
    for cell in (as_shown(0.8, "0%"), as_shown(80, '0"%"'), "80 %"):
        fault = faults(edited({place: cell}, format_2()))[place]
        assert "80%" in fault.replace(" %", "%")
        assert "Format the cell as General" in fault


def test_shares_and_factors_take_percentages():
    grids = small(Scenarios=[["Scenario", "Demand factor"], ["More", as_shown(1.05, "0%")]])
    book = read_book(edited({"Efficiencies!C2": as_shown(0.8, "0.0%")}, grids))
    assert book.problem == read_book(small()).problem
    assert book.inputs[fields.SCENARIOS].rows[0]["Demand factor"] == 1.05
    assert book.warnings == ()


@pytest.mark.parametrize("place", [*NUMBERS, "Efficiencies!B2", "Demand!A2", "Settings!B5"])
def test_nan_and_infinity_are_refused_by_cell(place):
    for cell in (math.nan, -math.inf, "nan", "inf"):
        assert place in faults(edited({place: cell}, format_2()))


def test_nan_is_no_name():
    assert "NaN" in faults(edited({"Workers!A2": math.nan}))["Workers!A2"]


def test_what_excel_cannot_store_is_not_written(tmp_path):
    notes = [math.nan, math.inf, 10**400, "a\ud800\x01", "x" * 40_000]
    notes += [datetime(2027, 1, 4, 8, tzinfo=UTC)]
    edits = {f"Demand!D{row}": note for row, note in enumerate(["Note", *notes], 1)}
    grids = small(Scenarios=[["Scenario", "Max hours"], ["Odd", math.nan]])
    write_book(tmp_path / "a.xlsx", read_book(edited(edits, grids)).inputs)
    inputs = read_file(tmp_path / "a.xlsx").inputs
    read = [row.notes["Note"] for row in inputs[fields.DEMAND].rows]
    assert read[:3] == ["#NUM!"] * 3
    assert (read[3][:2], len(read[4]), read[5]) == ("a\ufffd", 32_767, date(2027, 1, 4))
    assert inputs[fields.SCENARIOS].rows[0]["Max hours"] == "#NUM!"


def test_odd_notes_go_through_every_command(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    notes = [time(8, 30), timedelta(hours=-30), True, "#N/A", "_x0001_" + "x" * 32_000]
    notes += [(-5, "yyyy-mm-dd"), (1e15, "yyyy-mm-dd"), (1e300, "[h]:mm"), (0.5, "0%")]
    book = plain_workbook(edited({"Settings!B4": "M1"}))
    for sheet in (book["Workers"], book["Demand"], book["Settings"]):
        for column, note in enumerate(notes, sheet.max_column + 1):
            sheet.cell(1, column, f"Note {column}")
            cell = sheet.cell(2, column, note[0] if isinstance(note, tuple) else note)
            cell.number_format = note[1] if isinstance(note, tuple) else cell.number_format
    book.save("a.xlsx")
    for command in ("solve a", "keep a-plan", "next a-agreed", "new b.xlsx --from a-agreed"):
        assert main(f"{command}.xlsx".split()) == 0
    before, after = (read_file(Path(name)).inputs[fields.WORKERS] for name in ("a.xlsx", "b.xlsx"))
    assert after.rows[0].notes == before.rows[0].notes


def test_a_few_hours_are_kept_as_numbers(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    hours = (1.625, 3.5, 2, 1.25)
    worker = lone_worker(sum(hours), least=1.25, most=3.5)
    write_template("a.xlsx", inputs_of(alone(worker, hours)))
    assert main(["solve", "a.xlsx"]) == main(["keep", "a-plan.xlsx"]) == 0
    sheets = openpyxl.load_workbook("a-agreed.xlsx")
    assert [cell.value for cell in sheets["Agreed plan"][5][1:5]] == list(hours)
    assert [cell.value for cell in sheets["Workers"][5][3:5]] == [1.25, 3.5]
    book = ahxl.read("a-agreed.xlsx")
    assert book.problem.agreed == {worker.name: hours}
    assert "format" not in str(book.warnings)
