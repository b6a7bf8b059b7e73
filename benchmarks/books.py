"""The workbooks that the timed commands read and write."""

import re
from contextlib import closing
from dataclasses import replace
from pathlib import Path

from openpyxl import load_workbook

from ahxl.agreed import as_agreed
from ahxl.domain.problem import Model, Problem
from ahxl.xlsx.file_reader import read_file
from ahxl.xlsx.writer import write_book
from benchmarks.cases import Case, generate
from benchmarks.cases.firms import Firm, generate_firm
from tests.cases.as_inputs import inputs_of

Source = Case | Firm | Path  # a case to generate, or a workbook

# The paper's Table 9: annual hours, and the least and most in a week.
TABLE_9 = (
    (1840, 40, 40),
    (1840, 40, 50),
    *((annual, *week) for annual in (1840, 1748, 1610) for week in ((30, 45), (25, 50))),
)


def prepare(source: Source, model: Model, folder: Path) -> tuple[Path, Problem]:
    """A workbook to solve, and the problem to check its plan against."""
    if isinstance(source, Path):
        return source.resolve(), as_agreed(read_file(source, model=model).problem)
    made = generate_firm(source) if isinstance(source, Firm) else generate(source)
    path, problem = folder / "case.xlsx", replace(made, model=model, stops_early=True)
    write_book(path, inputs_of(problem))
    return path, problem


def add_table_9(path: Path) -> None:
    """Fill in the `Scenarios` sheet of a generated workbook."""
    book = load_workbook(path)
    if "Scenarios" in book:
        del book["Scenarios"]
    sheet = book.create_sheet("Scenarios")
    sheet.append(["Scenario", "Annual hours", "Min hours", "Max hours", "Min weak weeks"])
    for annual, least, most in TABLE_9:
        weak_weeks = "off" if least == 40 else None  # no working week can be weak
        sheet.append([f"{annual} h, {least} to {most}", annual, least, most, weak_weeks])
    book.save(path)


def solve_seconds(plan: Path) -> float | None:
    """How long the solve took without reading and writing, as `Summary` says."""
    with closing(load_workbook(plan, read_only=True, data_only=True)) as book:
        text = " ".join(str(cell) for row in book["Summary"].values for cell in row)
    found = re.search(r"In ([\d,.]+) s, with ", text)
    return float(found[1].replace(",", "")) if found else None
