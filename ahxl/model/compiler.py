"""Compiles the rules' constraints to arrays.

The rules only add, scale and compare their variables. Given Pyomo's, they build the exported
model. Given the small `Linear` below, they build the search's rows several times as fast.
"""

from itertools import product
from typing import Any, NamedTuple, NoReturn

import numpy as np

from ahxl.model.matrix import Floats, Ints, Rows
from ahxl.rules import rule
from ahxl.rules.rule import Expression


class FormulationError(Exception):
    """A rule is written in a way that the search cannot take."""


class Relation(NamedTuple):
    """`expression` ≤ 0 or, if `equal`, = 0."""

    expression: "Linear"
    equal: bool = False


class Linear:
    """Σ factor × column + constant. A column may be listed more than once."""

    __slots__ = ("columns", "constant", "factors")
    __array_ufunc__ = None  # so that a NumPy number on the left defers to the methods here

    def __init__(self, columns: list[int], factors: list[float], constant: float = 0.0) -> None:
        self.columns, self.factors, self.constant = columns, factors, constant

    def __add__(self, other: "Linear | float") -> "Linear":
        if isinstance(other, Linear):
            constant = self.constant + other.constant
            return Linear(self.columns + other.columns, self.factors + other.factors, constant)
        return Linear(self.columns, self.factors, self.constant + other) if other else self

    def __mul__(self, times: "Linear | float") -> "Linear":
        if isinstance(times, Linear):
            raise FormulationError("is not linear")
        return Linear(self.columns, [times * each for each in self.factors], times * self.constant)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> "Linear":
        return self * -1.0

    def __sub__(self, other: "Linear | float") -> "Linear":
        return self + -other

    def __rsub__(self, other: float) -> "Linear":
        return -self + other

    def __abs__(self) -> NoReturn:
        raise FormulationError("is not linear")

    def __le__(self, other: "Linear | float") -> Relation:
        return Relation(self - other)

    def __ge__(self, other: "Linear | float") -> Relation:
        return Relation(-self + other)

    def __eq__(self, other: Any) -> Relation:  # type: ignore[override]
        return Relation(self - other, equal=True)

    def __lt__(self, other: object) -> NoReturn:
        raise FormulationError(_ONE_RELATION)

    __gt__ = __lt__


_ONE_RELATION = "must be one ≤, ≥ or = on variables"


class Columns:
    """A set of non-negative variables. Each is an attribute, indexed as a Pyomo `Var` would be."""

    def __init__(self) -> None:
        self.at: dict[str, Ints] = {}  # columns by variable name, in the variable's shape
        self._count = 0

    def __len__(self) -> int:
        return self._count

    def add(self, name: str, *shape: int) -> None:
        """Add a variable with an axis of each of these lengths."""
        places = enumerate(product(*map(range, shape)), self._count)
        members = {p[0] if len(p) == 1 else p: Linear([column], [1.0]) for column, p in places}
        setattr(self, name, members if shape else members[()])
        self.at[name] = np.arange(self._count, self._count + len(members)).reshape(shape)
        self._count += len(members)

    def __getattr__(self, name: str) -> Expression:
        raise AttributeError(f"There is no variable {name}.")

    def rows(self, name: str, relations: rule.Rows) -> Rows:
        """Compile a family's relations. Raises FormulationError, which quotes `name`."""
        columns: list[int] = []
        factors: list[float] = []
        lengths, upper, equal = [], [], []
        try:
            for _, relation in relations:
                if not isinstance(relation, Relation):
                    raise FormulationError(_ONE_RELATION)
                columns += relation.expression.columns
                factors += relation.expression.factors
                lengths.append(len(relation.expression.columns))
                upper.append(-relation.expression.constant)
                equal.append(relation.equal)
        except FormulationError as error:
            raise FormulationError(f"A row of {name} {error}.") from None
        row = np.repeat(np.arange(len(lengths)), lengths)
        cells, cell = np.unique(row * len(self) + np.array(columns, np.intp), return_inverse=True)
        value = np.bincount(cell, factors, len(cells)).astype(float, copy=False)
        used, limits = np.abs(value) > 1e-12, np.array(upper, float) + 0.0
        row, column = np.divmod(cells[used], len(self))
        return Rows(row, column, value[used], np.where(equal, limits, -np.inf), limits)

    def vector(self, expression: Expression) -> Floats:
        """The factors of a linear expression, by column."""
        linear = Linear([], []) + expression
        if linear.constant:
            raise FormulationError("A goal has a constant term.")
        columns = np.array(linear.columns, np.intp)
        return np.bincount(columns, linear.factors, len(self)).astype(float, copy=False)
