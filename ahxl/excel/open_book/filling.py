"""Put grids into the open book's preformatted sheets: all of them, or none."""

from collections.abc import Sequence
from contextlib import ExitStack
from typing import Any

from ahxl.domain.errors import Fault, InputError
from ahxl.domain.wording import listed
from ahxl.excel.hidden_sheets import STEPS_SHEET
from ahxl.excel.open_book.link import OpenBook
from ahxl.excel.open_book.steps import Step, arranging, reach, resetting
from ahxl.results.grid import TOP, Grid
from ahxl.results.layout import Layout

REBUILD = 'save the workbook and run: ahxl new NEW.xlsm --from "this workbook.xlsm"'


def require_sheets(excel: OpenBook, names: Sequence[str]) -> None:
    """Raise `InputError` unless each of these sheets can be filled."""
    faults = []
    for name in names:
        if name not in excel.tabs:
            fix = f"Give it that name again. If it was deleted, {REBUILD}"
            faults.append(Fault("", "", f'The sheet "{name}" is missing.', fix))
        elif excel.run("IsProtected", name):
            fix = "Go to it, and click Unprotect Sheet on the Review tab."
            faults.append(Fault("", "", f'The sheet "{name}" is protected.', fix))
    if faults:
        raise InputError(faults)


def require_room(lacking: Sequence[str]) -> None:
    """Raise `InputError` if the book's sheets have no place for something that is in use."""
    if lacking:
        problem = f"This workbook's result sheets are too old to show {listed(lacking)}."
        raise InputError([Fault("", "", problem, f"To renew it, {REBUILD}")])


def fill(excel: OpenBook, sheets: Sequence[tuple[Layout, Grid]]) -> None:
    """If anything fails, what the sheets held is put back."""
    recorded = _recorded_steps(excel)
    names = {layout.name for layout, _ in sheets}
    resets: list[Step] = []
    steps: list[Step] = []
    with excel.frozen(), ExitStack() as undo:
        for layout, grid in sheets:
            wanted = arranging(layout, grid)
            both = [*(step for step in recorded if step.sheet == layout.name), *wanted]
            if layout.form:
                _set_cells(excel, layout, grid, undo)
            else:
                _set_block(excel, layout, grid, reach(both)[1] + 1, undo)
            resets += resetting(layout, both)
            steps += wanted
        others = [step for step in recorded if step.sheet not in names]
        before = [step for step in recorded if step.sheet in names]
        undo.callback(_arrange, excel, resets, before, others)
        _arrange(excel, resets, steps, others)
        excel.calculate()
        undo.pop_all()


def _set_block(excel: OpenBook, layout: Layout, grid: Grid, width: int, undo: ExitStack) -> None:
    """What the planner keeps to the right of `width` is left alone."""
    name, left = layout.name, layout.formula_columns
    excel.run("Unfilter", name)
    height = excel.height(name) - TOP
    size = max(height, len(grid.rows)), width - left

    def put(rows: Sequence[Sequence[Any]]) -> None:
        excel.clear(name, (TOP, left), *size)
        excel.write(name, (TOP, left), rows)

    undo.callback(put, excel.read(name, (TOP, left), height, width - left))
    put([row[left:] for row in grid.rows])


def _set_cells(excel: OpenBook, layout: Layout, grid: Grid, undo: ExitStack) -> None:
    for row, values in enumerate(grid.rows, TOP):
        for column, value in enumerate(values):
            if value is not None:
                cell = row, column
                undo.callback(excel.write, layout.name, cell, excel.read(layout.name, cell, 1, 1))
                excel.write(layout.name, cell, [[value]])


def _recorded_steps(excel: OpenBook) -> list[Step]:
    """The steps that gave each sheet its present look."""
    rows = excel.read(STEPS_SHEET, (0, 0), excel.height(STEPS_SHEET), len(Step._fields))
    return [Step(*row) for row in rows if row[0]]


def _arrange(excel: OpenBook, resets: list[Step], steps: list[Step], others: list[Step]) -> None:
    """Take `resets` and `steps`, and leave `steps` and `others` on record."""
    every = [*resets, *steps, *others]
    excel.clear(STEPS_SHEET, (0, 0), excel.height(STEPS_SHEET), len(Step._fields))
    excel.write(STEPS_SHEET, (0, 0), every)
    if (resets or steps) and excel.run("Arrange", len(resets) + len(steps)):
        excel.refused_pages = True
    excel.clear(STEPS_SHEET, (0, 0), len(resets), len(Step._fields))
