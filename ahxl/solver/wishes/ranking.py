"""Wishes for holiday starts, their ranks, and the swaps of years that grant some for free."""

from collections import Counter, deque
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from math import inf
from operator import contains

from ahxl.domain.plan import ABSOLUTE_GAP
from ahxl.domain.problem import Problem
from ahxl.model.terms import Contract
from ahxl.rules.frame import open_periods
from ahxl.solver import tuning
from ahxl.solver.stage import Candidate, Stage, Team

_UNASKED_RANK = (inf, 1)


@dataclass(frozen=True)
class Wish:
    """A worker's wish to start a period in one of `starts`. All are indices; a low rank wins."""

    worker: int
    period: int
    starts: tuple[int, ...]  # any of these will do
    rank: tuple[float, int]

    @property
    def asked(self) -> bool:
        """Whether a worker asked for it. Only such a wish is worth extra cost."""
        return self.rank != _UNASKED_RANK


def wishes_of(problem: Problem, contracts: Sequence[Contract]) -> list[Wish]:
    """The wished starts by priority, and then everyone's wish to waste no holiday on a closure."""
    wishes = []
    for w, (worker, contract) in enumerate(zip(problem.workers, contracts, strict=True)):
        for p, period in enumerate(open_periods(problem, worker)):
            if len(starts := contract.starts[p]) < 2:
                continue
            if period.wished_start and period.wished_start - 1 in starts:
                rank = inf if period.priority is None else period.priority, 0
                wishes.append(Wish(w, p, (period.wished_start - 1,), rank))
            wasted = [contract.terms.closed_during(p, start) for start in starts]
            if min(wasted) < max(wasted):
                best = (t for t, weeks in zip(starts, wasted, strict=True) if weeks == min(wasted))
                wishes.append(Wish(w, p, tuple(best), _UNASKED_RANK))
    return sorted(wishes, key=lambda wish: wish.rank)


def with_wishes(contracts: Sequence[Contract], wishes: Iterable[Wish]) -> list[Contract]:
    """The contracts narrowed to these wishes. A wish that an earlier one rules out is skipped."""
    result = list(contracts)
    for wish in wishes:
        starts = list(result[wish.worker].starts)
        if left := tuple(t for t in starts[wish.period] if t in wish.starts):
            starts[wish.period] = left
            result[wish.worker] = replace(result[wish.worker], starts=tuple(starts))
    return result


def met(stage: Stage, candidate: Candidate, wishes: Sequence[Wish]) -> list[Wish]:
    """Those of the wishes that the candidate grants."""
    starts = stage.holidays(candidate.teams)
    return [wish for wish in wishes if starts[wish.worker][wish.period] in wish.starts]


def missed(stage: Stage, candidate: Candidate, wishes: Sequence[Wish]) -> list[int]:
    """The number of wishes of each rank that are not met. The lesser of two lists is better."""
    counts = Counter(wish.rank for wish in set(wishes).difference(met(stage, candidate, wishes)))
    return [counts[rank] for rank in sorted({wish.rank for wish in wishes})]


def trifle(cost: float) -> float:
    """The largest rise in this cost that is too small to matter."""
    return max(ABSOLUTE_GAP, tuning.Wishes.TRIFLE * cost)


class Swaps:
    """Swaps a candidate's years between workers with the same terms, which changes no figure."""

    def __init__(self, stage: Stage, candidate: Candidate) -> None:
        self._candidate, self._contracts = candidate, list(stage.contracts)
        self._teams = candidate.teams
        self._starts = [
            stage.block_of(team.workers[0]).starts(team.year) for team in candidate.teams
        ]
        self._holders = [list(team.workers) for team in candidate.teams]
        self._team_of = {w: n for n, team in enumerate(candidate.teams) for w in team.workers}
        self._allowed_teams: dict[Contract, list[int]] = {}

    def hold(self, worker: int, contract: Contract) -> bool:
        """Give the worker this narrower contract, if swaps can keep everyone within theirs.

        Returns whether they could. If not, nothing changes.
        """
        home = self._team_of[worker]
        came_from: dict[int, int] = {}  # by team: the worker who would join it
        waiting = deque([worker])
        while waiting and home not in came_from:
            mover = waiting.popleft()
            own = self._contracts[mover] if came_from else contract
            for team in self._teams_allowed_by(own):
                if team not in came_from:
                    came_from[team] = mover
                    waiting.extend(self._holders[team])
        if home not in came_from:
            return False
        self._contracts[worker] = contract
        team, mover = home, -1
        while mover != worker:
            mover = came_from[team]
            left = self._team_of[mover]
            self._holders[left].remove(mover)
            self._holders[team].append(mover)
            self._team_of[mover], team = team, left
        return True

    @property
    def candidate(self) -> Candidate:
        teams = zip(self._holders, self._teams, strict=True)
        return replace(
            self._candidate, teams=tuple(Team(tuple(sorted(h)), t.year) for h, t in teams)
        )

    def _teams_allowed_by(self, contract: Contract) -> list[int]:
        """The indices of the teams whose year a worker with this contract could work."""
        if contract not in self._allowed_teams:
            self._allowed_teams[contract] = [
                place
                for place, team in enumerate(self._teams)
                if self._contracts[team.workers[0]].terms == contract.terms
                and all(map(contains, contract.starts, self._starts[place]))
            ]
        return self._allowed_teams[contract]
