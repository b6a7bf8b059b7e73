"""The rules' inequalities as sparse arrays, which can be stacked in any number."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.intp]
Flags: TypeAlias = NDArray[np.bool_]


@dataclass(frozen=True)
class Rows:
    """`lower ≤ A·x ≤ upper`, with the entries of A listed row by row."""

    row: Ints
    column: Ints
    value: Floats
    lower: Floats
    upper: Floats
    # By row: it seldom binds, so a program may leave it out until a solution breaks it.
    lazy: Flags | None = None

    def __len__(self) -> int:
        return len(self.lower)

    def select(self, wanted: Flags) -> "Rows":
        """The rows whose flag is set, numbered anew from 0."""
        keep, place = wanted[self.row], np.cumsum(wanted) - 1
        entries = place[self.row[keep]], self.column[keep], self.value[keep]
        lazy = None if self.lazy is None else self.lazy[wanted]
        return Rows(*entries, self.lower[wanted], self.upper[wanted], lazy)

    def total(self, per_entry: Floats) -> Floats:
        """Sum a figure over the entries of each row."""
        return np.bincount(self.row, per_entry, len(self)).astype(float, copy=False)


@dataclass(frozen=True)
class Entries:
    """Coefficients of new columns, counted from 0, in rows that already exist."""

    row: Ints
    column: Ints
    value: Floats


def stack(parts: Sequence[Rows]) -> Rows:
    """The rows of all the parts, one below the other. Their `lazy` flags are dropped."""
    first_rows = np.cumsum([0, *map(len, parts)])
    return Rows(
        np.concatenate([part.row + first for part, first in zip(parts, first_rows, strict=False)]),
        np.concatenate([part.column for part in parts]),
        np.concatenate([part.value for part in parts]),
        np.concatenate([part.lower for part in parts]),
        np.concatenate([part.upper for part in parts]),
    )
