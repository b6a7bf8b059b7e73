"""One worker's best year at given prices."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import numpy as np

from ahxl.model.block import Block
from ahxl.model.matrix import Floats, Ints
from ahxl.solver import tuning
from ahxl.solver.clock import Clock, TimeUpError
from ahxl.solver.highs import PLAIN_BRANCHING, MipResult, Program
from ahxl.solver.master import place

_SMALL_SEARCH = PLAIN_BRANCHING | {"mip_pscost_minreliable": 0}


class Subproblem:
    """The exact model of one worker. Prices and years are vectors over the block's columns."""

    def __init__(self, block: Block, bounds: tuple[Floats, Floats], clock: Clock) -> None:
        self._block, self._program = block, Program(clock)
        self._placed = placed = place(self._program, block.rows, bounds)
        if placed is None:
            return
        clock.spend(tuning.Work.BLOCK)
        self._program.set(presolve="off", simplex_scale_strategy=0)
        self._decisions, self._counts = placed.find(block.decisions), placed.find(block.counts)
        # Holidays matter most; then the lightest and heaviest weeks, which the rules count.
        leading = block.at["start"], block.at["kind"][0], block.at["kind"][-1]
        self._order = [*map(placed.find, leading), self._decisions]

    def relaxed(self, prices: Floats) -> Floats | None:
        """The best year if decisions may be split. Its price bounds that of every real year."""
        if not (placed := self._placed):
            return None
        self._program.price_columns(placed.columns, prices[placed.presolved.open])
        return placed.read(self._program.values) if self._program.solve() else None

    @contextmanager
    def tied(self, start: int) -> Iterator[None]:
        """Hold this start column of the block at 1 inside the `with` statement."""
        assert self._placed
        columns = self._placed.find(np.array([start]))  # none, if it is at 1 already
        ones = np.ones(len(columns))
        self._program.bound_columns(columns, ones, ones)
        try:
            yield
        finally:
            self._program.bound_columns(columns, 0 * ones, ones)

    def least_by_start(
        self, prices: Floats, starts: Ints, *, below: float = np.inf, only_least: bool = False
    ) -> Floats:
        """For each of the columns `starts`, a lower bound on the price of a year with it at 1.

        The bound is infinite where no year has that start. To save work, it may be cut off at
        `below` or, with `only_least`, at the lowest bound found so far.
        """
        least, program = np.full(len(starts), np.inf), self._program
        if not (placed := self._placed) or (year := self.relaxed(prices)) is None:
            return least
        fixed, untied = float(prices @ placed.fixed), float(prices @ year)
        for at in np.argsort(-year[starts], kind="stable"):
            cutoff = min(below, least.min()) if only_least else below
            if placed.presolved.upper[starts[at]] < 0.5:
                continue
            if year[starts[at]] > 1 - _WHOLE or untied >= cutoff - _WHOLE:
                least[at] = untied
                continue
            with self.tied(starts[at]):
                least[at] = fixed + program.least_below(cutoff - fixed)
        return least

    def sure_year(self, prices: Floats) -> Floats | None:
        """A valid year at a low price, or None if it is proven that there is no valid year."""
        return self.good_year(prices, nodes=None)

    def good_year(self, prices: Floats, nodes: int | None = 200) -> Floats | None:
        """A valid year at a low price, or None if a dive and `nodes` of branching find none."""
        if not (placed := self._placed) or self.relaxed(prices) is None:
            return None
        own = placed.presolved
        try:
            values = None if len(self._counts) else dive(self._program, self._order)
        finally:
            self._program.bound_columns(placed.columns, own.lower[own.open], own.upper[own.open])
        if values is None:
            return self.best_year(prices, gap=0.01, nodes=nodes).values
        return placed.read(values)

    def best_year(
        self, prices: Floats, gap: float = 0.0, nodes: int | None = None, below: float = np.inf
    ) -> MipResult:
        """The best real year by branch and bound, and the proven bound on its price.

        Years that cost `below` or more may be passed over.
        """
        if not (placed := self._placed):
            return MipResult(None, np.inf)
        self._program.price_columns(placed.columns, prices[placed.presolved.open])
        fixed, whole = float(prices @ placed.fixed), np.append(self._decisions, self._counts)
        self._program.set(presolve="on", objective_bound=below - fixed, **_SMALL_SEARCH)
        found = self._program.solve_mip(whole, gap=gap, nodes=nodes)
        self._program.set(presolve="off", objective_bound=np.inf)
        if found.values is None and not found.infeasible and nodes is None:
            raise TimeUpError
        year = None if found.values is None else self._block.snapped(placed.read(found.values))
        return MipResult(year, min(below, found.bound + fixed))


_WHOLE = 1e-6
_SLIGHT = 1e-4  # a loss so small that the other choice is not worth a look


def dive(program: Program, decisions: Sequence[Ints]) -> Floats | None:
    """Fix the largest fractional decision of a solved program, solve again, and repeat.

    `decisions` are sets of columns, in the order in which to fix them. They stay fixed in the
    program. Returns the values of all columns, or None at a dead end.
    """
    while True:
        values = program.values
        shares = np.where(values > 1 - _WHOLE, 0, values)
        columns = next((c for c in decisions if shares[c].max(initial=0) > _WHOLE), None)
        if columns is None:
            return values
        column = int(columns[shares[columns].argmax()])
        before = program.objective
        taken = _objective_with(program, column, 1)
        if taken > before + _SLIGHT * (1 + abs(before)):
            refused = _objective_with(program, column, 0)
            if taken == refused == np.inf:
                return None
            if taken <= refused:
                _objective_with(program, column, 1)


def _objective_with(program: Program, column: int, value: float) -> float:
    """Fix the column and solve. Returns the objective, which is infinite if infeasible."""
    program.bound_column(column, value, value)
    return program.objective if program.solve() else np.inf
