"""Where a table's cells are on its sheet."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from ahxl.domain.schema import Field
from ahxl.inputs.cells.grid import Grid, Unsaved, address, is_blank
from ahxl.inputs.cells.names import key
from ahxl.inputs.rows import Row


@dataclass
class Found:
    """A table on a grid. Rows and columns count from 0.

    If the table is `turned`, the grid is the sheet with its rows and columns swapped.
    """

    grid: Grid
    header: int
    fields: dict[str, int] = field(default_factory=dict)
    series: dict[str, int] = field(default_factory=dict)
    notes: dict[str, int] = field(default_factory=dict)
    rows: list[int] = field(default_factory=list)
    turned: bool = False
    other_headings: Mapping[str, str] = field(default_factory=dict)  # as in `InputSheet`
    all_optional: bool = False  # as in `find_table`

    def address(self, row: int, column: int) -> str:
        return address(column, row) if self.turned else address(row, column)

    def cell(self, row: int, column: int) -> object:
        cells = self.grid[row]
        return cells[column] if column < len(cells) else None

    def column(self, column: int) -> list[object]:
        return [self.cell(row, column) for row in self.rows]

    @property
    def used(self) -> list[int]:
        """The columns that are read."""
        return [*self.fields.values(), *self.series.values()]

    def row(self, row: int, values: dict[str, Any], series: dict[str, Any]) -> Row:
        """A `Row` with these values, and the notes and cell addresses of this row of the grid."""
        notes = {name: self.cell(row, column) for name, column in self.notes.items()}
        return Row(
            {name: value for name, value in values.items() if value is not None},
            {name: value for name, value in series.items() if value is not None},
            {n: c for n, c in notes.items() if not (is_blank(c) or isinstance(c, Unsaved))},
            {name: self.address(row, column) for name, column in self.fields.items()},
            {name: self.address(row, column) for name, column in self.series.items()},
        )

    def add_note(self, heading: str, column: int) -> None:
        name = heading or "Note"
        self.notes[f"{name} {column + 1}" if name in self.notes else name] = column

    def may_mean(self, heading: str, column: Field) -> bool:
        """Whether a heading may be another name for this optional column."""
        pattern = self.other_headings.get(column.name)
        return bool(pattern and re.fullmatch(pattern, key(heading)))
