"""A block with some decisions made, shrunk to what is still open."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ahxl.model.matrix import Flags, Floats, Ints, Rows

_TOLERANCE = 1e-7
_PASSES = 3


@dataclass(frozen=True)
class Presolved:
    """A block's remaining `rows`, over its `open` columns. The rest are fixed at `lower`."""

    rows: Rows
    open: Ints
    lower: Floats
    upper: Floats

    def expand(self, values: Floats) -> Floats:
        """The values of all the block's columns, given those of the open ones."""
        full = self.lower.copy()
        full[self.open] = values
        return full

    @cached_property
    def places(self) -> Ints:
        """By column of the block: its place among the open columns, or -1 if it is fixed."""
        places = np.full(len(self.lower), -1)
        places[self.open] = np.arange(len(self.open))
        return places

    def find(self, columns: Ints) -> Ints:
        """The places of these columns among the open ones, in order. Fixed ones are skipped."""
        places = np.ravel(self.places[columns])
        return places[places >= 0]


def presolve(rows: Rows, lower: Floats, upper: Floats) -> Presolved | None:
    """Drop fixed columns, and rows that are bounds or cannot bind. None if the bounds clash.

    HiGHS presolves only cold starts, and the search lives on warm ones.
    """
    lower, upper = lower.copy(), upper.copy()
    for _ in range(_PASSES):
        rows = _without_fixed(rows, lower, upper)
        single = rows.total(np.ones(len(rows.row))) == 1
        _tighten(rows, single[rows.row], lower, upper)
        if (lower > upper + _TOLERANCE).any():
            return None
        upper = np.where(upper - lower < _TOLERANCE, lower, upper)
        rows = rows.select(~single)
    rows = _without_fixed(rows, lower, upper)
    rising = rows.value > 0
    least = rows.total(rows.value * np.where(rising, lower[rows.column], upper[rows.column]))
    most = rows.total(rows.value * np.where(rising, upper[rows.column], lower[rows.column]))
    if (least > rows.upper + _TOLERANCE).any() or (most < rows.lower - _TOLERANCE).any():
        return None
    rows = rows.select((least < rows.lower - _TOLERANCE) | (most > rows.upper + _TOLERANCE))
    is_open = upper > lower
    place = np.cumsum(is_open) - 1
    rows = replace(rows, column=place[rows.column])
    return Presolved(rows, np.flatnonzero(is_open), lower, upper)


def _without_fixed(rows: Rows, lower: Floats, upper: Floats) -> Rows:
    """The rows with the fixed columns' values moved into their limits."""
    keep = (upper > lower)[rows.column]
    fixed = rows.total(np.where(keep, 0, rows.value * lower[rows.column]))
    entries = rows.row[keep], rows.column[keep], rows.value[keep]
    return Rows(*entries, rows.lower - fixed, rows.upper - fixed, rows.lazy)


def _tighten(rows: Rows, alone: Flags, lower: Floats, upper: Floats) -> None:
    """Narrow the bounds in place by the entries flagged as `alone` in their rows."""
    row, column, value = rows.row[alone], rows.column[alone], rows.value[alone]
    ends = rows.lower[row] / value, rows.upper[row] / value
    np.maximum.at(lower, column, np.minimum(*ends))
    np.minimum.at(upper, column, np.maximum(*ends))
