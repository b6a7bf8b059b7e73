"""All that a grid asks of a sheet besides values, as steps for `workbook/ahxl_arrange.bas`."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from xlsxwriter.utility import xl_cell_to_rowcol, xl_range, xl_range_abs, xl_rowcol_to_cell

from ahxl.results.grid import TOP, Cell, Grid, last_row
from ahxl.results.layout import Layout
from ahxl.results.pages import ROW_POINTS, row_breaks, row_heights

_UNDONE = ("hide columns", "break above")  # by the same step with an amount of 0


class Step(NamedTuple):
    sheet: str
    action: str
    address: str
    amount: float = 0


def arranging(layout: Layout, grid: Grid) -> list[Step]:
    """From a plain sheet to the look of this grid. The first step only records its reach."""
    name, heights = layout.name, row_heights(layout, grid)
    bottom = max(TOP, last_row(grid.rows), *heights, *(span[-1] for span in grid.hidden_rows))
    width = max(map(len, grid.rows), default=1)
    steps = [Step(name, "reach", xl_rowcol_to_cell(bottom, width - 1))]
    if layout.hidden:
        return steps
    steps += [Step(name, "height", _rows(span), height) for span, height in _runs(heights)]
    steps += [Step(name, "hide rows", _rows(span), 1) for span in grid.hidden_rows]
    steps += [
        Step(name, "hide columns", xl_range(0, span[0], 0, span[-1]), 1)
        for span in grid.hidden_columns
    ]
    areas = (xl_range_abs(0, a.first_column, a.last_row, a.last_column) for a in grid.print_areas)
    steps.append(Step(name, "print", ",".join(areas)))
    if layout.page.joined:  # other sheets' breaks never move
        steps += [Step(name, "break above", f"A{row + 1}", 1) for row in row_breaks(layout, grid)]
    return steps


def resetting(layout: Layout, steps: Sequence[Step]) -> list[Step]:
    """Back to a plain sheet, wherever these steps reach."""
    if layout.hidden:
        return []
    rows = _rows(range(TOP, reach(steps)[0] + 1))
    return [
        Step(layout.name, "hide rows", rows, 0),
        Step(layout.name, "height", rows, layout.row_height or ROW_POINTS),
        *dict.fromkeys(step._replace(amount=0) for step in steps if step.action in _UNDONE),
    ]


def reach(steps: Sequence[Step]) -> Cell:
    """The last row and column that these steps' grids touched."""
    corners = [xl_cell_to_rowcol(step.address) for step in steps if step.action == "reach"]
    return max(row for row, _ in corners), max(column for _, column in corners)


def _rows(span: range) -> str:
    return f"A{span[0] + 1}:A{span[-1] + 1}"


def _runs(heights: dict[int, float]) -> Iterator[tuple[range, float]]:
    """Adjacent rows of one height."""
    numbered = enumerate(sorted(row for row in heights if row >= TOP))
    for (_, height), run in groupby(numbered, lambda pair: (pair[1] - pair[0], heights[pair[1]])):
        rows = [row for _, row in run]
        yield range(rows[0], rows[-1] + 1), height
