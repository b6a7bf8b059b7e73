"""Improvements that cannot lose, because the candidate's own hours stay possible."""

from collections.abc import Iterator
from math import inf

from ahxl.model.goals import Goal
from ahxl.model.matrix import Floats
from ahxl.solver import tuning
from ahxl.solver.master import Master
from ahxl.solver.operators.operator import Findings, Known, Operator, Prices
from ahxl.solver.stage import Candidate, Stage, Team
from ahxl.solver.subproblem import Subproblem


class LocalSearch(Operator):
    name, share = "local search", 3.0

    def __init__(self, stage: Stage, seed: int) -> None:
        super().__init__(stage, seed)
        self._stalled_at = inf  # the objective at which its last pass gained nothing

    def expected_work(self, known: Known) -> float:
        if known.candidate.objective > (1 - tuning.Neighbourhoods.STALLED) * self._stalled_at:
            return inf
        each = tuning.Expected.LOCAL_SEARCH * len(self.stage.measured) ** 2
        return each * len(known.candidate.teams) * self.stage.problem.weeks / 52

    def turn(self, known: Known) -> Findings:
        # The cost follows the candidate's own prices best, and other goals the latest found.
        guide = None if self.stage.goal is Goal.COST else known.prices
        before = self._stalled_at = known.candidate.objective
        for found in local_search(self.stage, known.candidate, 1, guide):
            yield found
        if self.stage.goal is not Goal.COST:  # these often prove more than averaged crews' do
            yield Prices(found.duals)
        if found.objective < (1 - tuning.Neighbourhoods.STALLED) * before:
            self._stalled_at = inf


def local_search(
    stage: Stage, candidate: Candidate, passes: int, duals: Floats | None = None
) -> Iterator[Candidate]:
    """Relabel the weeks and find the best hours for the new labels, while that helps."""
    shares = -(-len(candidate.teams) // tuning.Neighbourhoods.MOST_MOVING)
    for _ in range(passes):
        before = candidate.objective
        for share in range(shares):
            moving = len(range(share, len(candidate.teams), shares))
            candidate = local_step(stage, candidate, moving, duals)  # which puts them at the back
            yield candidate
        duals = None
        if candidate.objective > (1 - tuning.Neighbourhoods.STALLED) * before:
            return


def local_step(
    stage: Stage, candidate: Candidate, moving: int, duals: Floats | None = None
) -> Candidate:
    """Relabel the first `moving` teams at these prices, and find their best hours."""
    duals = candidate.duals if duals is None else duals
    master = Master(stage)
    master.add_teams(candidate.teams[moving:], frozen=True)
    master.add_teams(relabelled(stage, team, duals) for team in candidate.teams[:moving])
    return master.candidate() or candidate


def relabelled(stage: Stage, team: Team, duals: Floats) -> Team:
    """Spend the strong and weak weeks that the team's hours leave spare where they earn most."""
    block = stage.block_of(team.workers[0])
    prices = stage.prices(block, duals) + stage.nudge(block)
    year = Subproblem(block, block.bounds_around(team.year), stage.clock).good_year(prices)
    return team if year is None else Team(team.workers, block.tidy(year))
