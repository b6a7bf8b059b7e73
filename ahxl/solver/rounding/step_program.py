"""Rounding by a linear program whose figures are fixed on the hour step one by one.

Cost depends on each category's weekly total, so those are rounded first, one at a time, while
everyone's hours give way. The teams' hours then follow at little or no further cost.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from math import floor

import numpy as np

from ahxl.model.goals import Goal
from ahxl.model.matrix import Floats, Ints
from ahxl.solver import tuning
from ahxl.solver.clock import TimeUpError
from ahxl.solver.highs import SolverError
from ahxl.solver.master import Master, Placed
from ahxl.solver.stage import Stage, Team

_WHOLE = 1e-5  # in steps
_SLIGHT = 0.002  # a loss per step so small that the other rounding is not worth a look


class StepProgram:
    """Rounds the teams' hours, under their present decisions.

    Each week goes to the step just above or below, but `loose` teams may go further. Ties go to the
    hours nearest the present ones or, in a `replan`, the agreed ones.
    """

    def __init__(self, stage: Stage, teams: Sequence[Team], loose: set[Team], replan: bool) -> None:
        self._stage, self._replan, self._step = stage, replan, stage.problem.hour_step
        self._hour = stage.hours_worth(Goal.COST)
        self._master = Master(stage)
        self._program = self._master.program
        self._placed = {team: self._place(team, team in loose) for team in teams}
        self._values = np.zeros(0)

    def run(self) -> list[Team] | None:
        """The teams with each week's total on the step, as far as the time allowed.

        None if the program has no solution.
        """
        if self._solve() == np.inf:
            return None
        with suppress(TimeUpError, SolverError):
            self._round_totals()
            self._round_teams()
        return [
            Team(team.workers, placed.read(self._values)) if placed else team
            for team, placed in self._placed.items()
        ]

    def _place(self, team: Team, loose: bool) -> Placed | None:
        """Add a team whose hours may move. If its bounds clash, fix its year and return None."""
        block, size, step = self._stage.block_of(team.workers[0]), len(team.workers), self._step
        columns = block.at["hours"][self._stage.problem.past_weeks :]
        hours = team.year[columns]
        low = np.floor(hours / step + _WHOLE) * step
        lower, upper = block.bounds_as_in(team.year)
        lower[columns] = np.maximum(0, low - loose * tuning.Rounding.LEEWAY)
        upper[columns] = low + (
            step + tuning.Rounding.LEEWAY if loose else step * off_step(hours / step)
        )
        if not (placed := self._master.place(block, lower, upper, size)):
            self._master.add_year(block, team.year, size, size)
            return None
        aim = hours
        if self._replan and block.terms.agreed:
            aim = np.array(block.terms.agreed[-len(hours) :])
        # The distance from the aim, as a slope for each step: below, between and above the two.
        free = np.isin(columns, placed.presolved.open)
        distances = np.abs(low + step * np.arange(-1, 3)[:, None] - aim)[:, free]
        below, between, above = (
            np.diff(distances, axis=0) / step * size * tuning.Rounding.SECOND_PLACE * self._hour
        )
        self._program.price_columns(own := placed.find(columns), between)
        for n, least in enumerate(low[free] if loose else ()):
            over, under = above[n] - between[n], between[n] - below[n]
            self._program.add_target(own[n : n + 1], least, least + step, over, under)
        return placed

    def _round_totals(self) -> None:
        """Put each category's hours in each week on the step."""
        cover, price = self._stage.cover, tuning.Rounding.MISSED_TOTAL * self._hour
        weeks = range(cover.problem.past_weeks, cover.problem.weeks)
        totals: dict[int, Ints] = {
            cover.links("worked", j).row[t]: cover.task_columns(j, t)
            for t in weeks
            for j in range(len(cover.problem.categories))
        }
        # The weeks in which hours are worth least come last, and take up what is left over.
        worth = np.abs(self._master.duals).round(3)
        while off := [
            row for row, c in totals.items() if off_step(self._values[c].sum() / self._step)
        ]:
            columns = totals.pop(max(off, key=lambda row: worth[row]))
            row = self._program.add_target(columns, -np.inf, np.inf, price, price)
            total = self._values[columns].sum()
            self._fix_rounded(partial(self._program.bound_row, row), total, self._step)
        for columns in totals.values():
            total = round(self._values[columns].sum() / self._step) * self._step
            self._program.add_target(columns, total, total, price, price)
        self._solve()

    def _round_teams(self) -> None:
        """Put each team's summed hours in each week on the step, until one cannot be."""
        found = [
            (column, self._step / len(team.workers))
            for team, placed in self._placed.items()
            if placed
            for column in placed.find(self._stage.block_of(team.workers[0]).at["hours"])
        ]
        columns, units = np.array([c for c, _ in found], np.intp), np.array([u for _, u in found])
        while (off := np.flatnonzero(off_step(self._values[columns] / units))).size:
            column, unit = int(columns[off[0]]), units[off[0]]
            fix = partial(self._program.bound_column, column)
            if not self._fix_rounded(fix, self._values[column], unit):
                return

    def _fix_rounded(self, fix: Callable[[float, float], None], hours: float, unit: float) -> bool:
        """Fix a figure at the better of its two roundings. False if neither is possible."""

        def loss(value: float) -> float:
            fix(value, value)
            return self._solve() - before

        before, low = self._objective, floor(hours / unit) * unit
        near, far = (low, low + unit) if hours - low < unit / 2 else (low + unit, low)
        if (first := loss(near)) <= _SLIGHT * self._hour * self._step:
            return True
        return loss(far) < first or loss(near) < np.inf

    def _solve(self) -> float:
        if not self._program.solve():
            return np.inf
        self._values, self._objective = self._program.values, self._program.objective
        return self._objective


def off_step(steps: Floats) -> Floats:
    """1 for each number of steps that is not whole, and 0 for the others."""
    return (np.abs(steps - np.round(steps)) > _WHOLE).astype(float)
