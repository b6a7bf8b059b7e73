"""The starter cases in `templates/`. All their data is invented.

Each is a CSV file in which a line such as `[Workers]` starts a sheet, and `#` starts a remark.
"""

import csv
from pathlib import Path

from ahxl.domain.errors import Fault, InputError
from ahxl.inputs.cells.grid import Grids
from ahxl.inputs.reader import Book, new_findings, read_book, read_tables
from ahxl.inputs.rows import Inputs
from ahxl.resources import folder

DEMO = "garden-centre"
NAMES = ("blank", "paper", DEMO, "lake-hotel", "french-hotel")


def load(name: str) -> Book:
    """An example, ready to solve. `blank` has no workers, so it raises `InputError`."""
    return read_book(grids(name))


def inputs(name: str) -> Inputs:
    """An example's input tables, to write to a new workbook."""
    return tables(grids(name))


def tables(sheets: Grids) -> Inputs:
    """Read grids as `Inputs`, even if they lack what a solve needs. Raises `InputError`."""
    findings = new_findings()
    read = read_tables(sheets, findings)
    findings.raise_faults()
    return read


def grids(name: str) -> Grids:
    """An example's sheets as grids. Raises `InputError` for an unknown name."""
    if name not in NAMES:
        fix = f"Choose one of {', '.join(NAMES)}."
        raise InputError([Fault("", "", f'There is no example "{name}".', fix)])
    return read_sheets(folder("templates") / f"{name}.csv")


def read_sheets(path: Path) -> dict[str, list[list[object]]]:
    lines = path.read_text(encoding="utf-8").splitlines()
    sheets: dict[str, list[list[object]]] = {}
    rows: list[list[object]] = []
    for row in csv.reader(line for line in lines if line and not line.startswith("#")):
        if row[0].startswith("["):
            rows = sheets[row[0].strip("[]")] = []
        else:
            rows.append([int(cell) if cell.isdecimal() else cell for cell in row])
    return sheets
