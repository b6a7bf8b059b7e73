"""Bring a set of years within Max on holiday, by moving as few holidays as possible."""

from collections.abc import Sequence

import numpy as np

from ahxl.model.matrix import Floats, Ints
from ahxl.solver.clock import TimeUpError
from ahxl.solver.highs import Program
from ahxl.solver.master import Placed, evaluate, place
from ahxl.solver.stage import Candidate, Stage, Team, without
from ahxl.solver.subproblem import Subproblem


class CrowdedError(Exception):
    """No holidays of this category, given by its index, keep the limit."""


def uncrowded(stage: Stage, teams: Sequence[Team], duals: Floats) -> list[Team]:
    """The teams, with new years for those who must move a holiday to keep Max on holiday.

    `duals` are the prices that choose among the moves. Raises CrowdedError if no moves will do.
    """
    result = list(teams)
    for category, places in stage.cover.places.items():
        own = [team for team in teams if _category(stage, team) == category]
        away = sum(
            len(team.workers) * team.year[stage.block_of(team.workers[0]).at["away"]]
            for team in own
        )
        if (away > np.array(places) + 0.5).any():
            moved = _HolidayProgram(stage, own, places, duals).moved()
            if moved is None:
                raise CrowdedError(category)
            result = moved + without(result, (team.workers[0] for team in moved))
    return result


def repaired(stage: Stage, candidate: Candidate | None) -> Candidate | None:
    """The candidate with no week crowded, or None if this stage's starts do not allow that."""
    if not candidate or candidate.within_caps or not stage.cover.places:
        return candidate
    try:
        return evaluate(stage, tuple(uncrowded(stage, candidate.teams, candidate.duals)))
    except CrowdedError:  # the stage has been narrowed too far
        return None


def _category(stage: Stage, team: Team) -> int:
    return stage.contracts[team.workers[0]].terms.category


class _HolidayProgram:
    """Places one category's holidays, and then checks that each moved worker has a valid year."""

    def __init__(self, stage: Stage, teams: list[Team], places: list[int], duals: Floats) -> None:
        self._stage, self._duals = stage, duals
        self._before = stage.holidays(teams)
        self._program = Program(stage.clock)
        self._placed = {worker: self._place(worker) for worker in sorted(self._before)}
        self._possible = all(self._placed.values())
        for t, free in enumerate(places if self._possible else ()):
            columns, fixed = self._find("away", t)
            self._program.add_sum(columns, -np.inf, free - fixed)
            self._possible &= fixed <= free

    def moved(self) -> list[Team] | None:
        """A team of one for each worker whose holidays move, or None if no holidays will do."""
        while self._possible:
            found = self._program.solve_mip(self._find("start")[0], gap=0.1)
            if found.values is None:
                if found.infeasible:
                    return None
                raise TimeUpError
            teams = []
            for worker, placed in self._placed.items():
                assert placed
                starts = self._stage.block_of(worker).starts(placed.read(found.values))
                if starts != self._before[worker]:
                    teams.append(self._team_with_starts(worker, starts))
            if all(teams):
                return [team for team in teams if team]
        return None

    def _place(self, worker: int) -> Placed | None:
        stage = self._stage
        block = stage.block_of(worker)
        lower, upper = block.bounds(stage.contracts[worker].starts)
        upper[np.setdiff1d(np.arange(block.width), block.holiday_columns)] = 0
        if not (placed := place(self._program, block.holiday_rows(), (lower, upper))):
            return None
        # Moves count first. Among them, weeks in which an hour's work earns least are best.
        earned = -stage.prices(block, self._duals)[block.at["hours"]]
        prices = np.zeros(block.width)
        prices[block.at["away"]] = 0.1 * (earned - earned.min()) / (np.ptp(earned) or 1)
        prices[block.at["start"]] = 1
        for period, start in enumerate(self._before[worker]):
            prices[block.at["start"][period, start]] = 0
        self._program.price_columns(placed.columns, prices[placed.presolved.open])
        return placed

    def _find(self, name: str, *index: int) -> tuple[Ints, float]:
        """Everyone's open columns of this name, and the sum of those that are fixed."""
        columns, fixed = [], 0.0
        for worker, placed in self._placed.items():
            assert placed
            wanted = self._stage.block_of(worker).at[name][index]
            columns.append(placed.find(wanted))
            fixed += float(placed.fixed[wanted].sum())
        return np.concatenate(columns), fixed

    def _team_with_starts(self, worker: int, starts: tuple[int, ...]) -> Team | None:
        """The worker with a year that has these starts, or None if there is no such year.

        In that case the starts are ruled out for everyone with the same contract.
        """
        stage = self._stage
        block = stage.block_of(worker)
        subproblem = Subproblem(block, block.bounds(tuple((week,) for week in starts)), stage.clock)
        year = subproblem.sure_year(stage.prices(block, self._duals) + stage.nudge(block))
        if year is not None:
            return Team((worker,), block.tidy(year))
        for mate in stage.by_contract(self._placed)[stage.contracts[worker]]:
            placed = self._placed[mate]
            assert placed
            columns = placed.find(block.at["start"][np.arange(len(starts)), list(starts)])
            self._program.add_sum(columns, -np.inf, len(columns) - 1)
        return None
