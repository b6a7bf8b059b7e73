"""Benders cuts, which stop the members of a crew from lending each other what no worker could.

Each set of prices gives a cut for each crew: at those prices, the crew costs at least what its
members would alone, each from the start of their long holiday.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from ahxl.model.matrix import Floats, Ints
from ahxl.model.terms import Terms
from ahxl.solver import tuning
from ahxl.solver.crews import Crew, PlacedCrew, PooledCrew, long_period
from ahxl.solver.master import Master
from ahxl.solver.stage import Stage
from ahxl.solver.subproblem import Subproblem

_SLACK = 1e-5  # hours' worth by which a cut gives way to HiGHS's tolerances


class BendersMaster:
    """A master that holds these crews, and the cuts that they have been given."""

    def __init__(self, stage: Stage, crews: Sequence[Crew]) -> None:
        self.master = master = Master(stage)
        self.crews = [PlacedCrew(master, crew, split=False) for crew in crews]
        self._cuts = [
            _PooledCuts(master, placed, crew)
            if isinstance(crew, PooledCrew)
            else _Cuts(master, placed)
            for placed, crew in zip(self.crews, crews, strict=True)
            if len(crew.workers) > 1 or isinstance(crew, PooledCrew)
        ]
        self._seen = 0

    def catch_up(self, trial_prices: Sequence[Floats]) -> None:
        """Add cuts at the last few of the `trial_prices` that are new since the last call."""
        for duals in trial_prices[self._seen :][-tuning.Holidays.CUTS_A_TURN :]:
            self.cut(duals)
        self._seen = len(trial_prices)

    def cut(self, duals: Floats) -> None:
        """Add each crew's cut at these prices of the shared rows."""
        for cuts in self._cuts:
            cuts.add(duals)


class _Cuts:
    """One crew's cuts: it costs at least what its members would, each from their start."""

    def __init__(self, master: Master, crew: PlacedCrew) -> None:
        self._master, self._block, self._stage = master, crew.block, master.stage
        self._placed, self._terms = crew.parts.get(None), crew.block.terms
        choices = zip(*(self._stage.contracts[w].starts for w in crew.workers), strict=True)
        self._starts = tuple(tuple(sorted(set().union(*weeks))) for weeks in choices)
        self._period = period = long_period(self._block.terms)
        self._weeks = [] if period is None else list(self._starts[period])

    def add(self, duals: Floats) -> None:
        """Add the cut at these prices of the shared rows, unless it would say nothing."""
        stage, placed, at = self._stage, self._placed, self._block.at
        prices = stage.prices(self._block, duals) / stage.hours_worth(stage.goal)
        if not placed or not self._weeks or np.ptp(prices[at["hours"]]) < _SLACK:
            return  # where all weeks pay the same, there is nothing to lend
        prices, least = self._cut_prices(prices)
        if not (possible := np.isfinite(least)).any():
            return
        # A start that no year has may take any finite bound, so it takes the largest.
        prices[self._columns] -= np.where(possible, least, least[possible].max())
        # This leaves the cut as it is, and keeps its numbers small.
        base = least[possible].mean()
        prices[self._columns] += base
        prices[at["size"]] -= base
        self._master.program.add_cut(placed.columns, prices[placed.presolved.open], -_SLACK)

    @property
    def _columns(self) -> Ints:
        return self._block.at["start"][self._period, self._weeks]

    def _cut_prices(self, prices: Floats) -> tuple[Floats, Floats]:
        """The cut's prices, and the least that a member costs at those, from each start."""
        return prices, self._member_subproblem.least_by_start(prices, self._columns)

    @cached_property
    def _member_subproblem(self) -> Subproblem:
        return self._subproblem_for(self._terms)

    def _subproblem_for(self, terms: Terms) -> Subproblem:
        block = self._stage.block(terms)
        return Subproblem(block, block.bounds(self._starts), self._stage.clock)


class _PooledCuts(_Cuts):
    """The cuts of a pooled crew, which hold for each member whatever their hours due."""

    def __init__(self, master: Master, crew: PlacedCrew, pooled: PooledCrew) -> None:
        super().__init__(master, crew)
        self._terms, annual = pooled.widest, pooled.widest.annual
        dues = (annual.due - annual.leeway, annual.due + annual.leeway) if annual.leeway else ()
        self._extremes = [
            self._subproblem_for(pooled.widest.with_rules(replace(annual, due=due, leeway=0.0)))
            for due in dues
        ]

    def _cut_prices(self, prices: Floats) -> tuple[Floats, Floats]:
        return super()._cut_prices(prices - self._worth_of_hours_due(prices))

    def _worth_of_hours_due(self, prices: Floats) -> Floats:
        """The annual hours' row, times the price of one more hour due.

        With this taken off the prices, members with different hours due cost about the same, which
        makes the cut tighter.
        """
        row, at = np.zeros(len(prices)), self._block.at
        years = [year for each in self._extremes if (year := each.relaxed(prices)) is not None]
        if len(years) < 2:
            return row
        row[at["hours"]], row[at["overtime"]], row[at["weekly_overtime"]] = 1, -1, -1
        more = years[1] - years[0]
        return row * float(prices @ more) / max(float(row @ more), _SLACK)
