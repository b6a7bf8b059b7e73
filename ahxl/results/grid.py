"""The values that one plan puts on one sheet. Rows and columns are counted from 0."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from enum import StrEnum
from typing import NamedTuple

from ahxl.domain import schema

Value = str | float | date | None
Row = Sequence[Value]
Cell = tuple[int, int]

TITLE_ROW = 0
BANNER_ROW = 1  # kept free on every sheet, for a notice that must reach the paper
TOP = 2  # where a grid starts
MAX_WEEKS = schema.MAX_WEEKS


class Kind(StrEnum):
    """What a row is. It goes in a hidden column, from which the row takes its look."""

    ROW = "row"
    SECTION = "section"
    TOTAL = "total"
    ALERT = "alert"
    KEY = "key"


class Area(NamedTuple):
    """A block of cells to print, from the sheet's first row down to `last_row`."""

    last_row: int
    last_column: int
    first_column: int = 0


@dataclass(frozen=True)
class Grid:
    """Values from row `TOP` down, and what to print and hide. Text is always meant as text.

    `formula_values` holds what the layout's own formulas work out to. A file stores them for
    previewers; a spreadsheet program has no need of them.
    """

    rows: Sequence[Row]
    print_areas: Sequence[Area]
    hidden_rows: Sequence[range] = ()
    hidden_columns: Sequence[range] = ()
    formula_values: Mapping[Cell, Value] = field(default_factory=dict)


def last_row(rows: Sequence[Row]) -> int:
    """The sheet's row on which these rows of a grid end."""
    return TOP + len(rows) - 1


def padded(values: Row, width: int) -> list[Value]:
    """The values, with blanks added up to `width` cells."""
    return [*values, *[None] * (width - len(values))]


def tagged(kind: Kind, values: Row, kind_column: int) -> list[Value]:
    """A row of values, with its kind in the hidden column that gives it its look."""
    return [*padded(values, kind_column), kind.value]


def trimmed(values: Row) -> Row:
    """The values without the blanks at their end."""
    return values[: max((n for n, value in enumerate(values, 1) if value is not None), default=0)]


def tidy(number: float) -> float:
    """Drop the noise of float sums, which a cell would show as 0.00 or -0.00."""
    return round(number, 6) + 0.0
