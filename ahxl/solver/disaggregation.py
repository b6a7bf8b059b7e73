"""Turn aggregated crews into real years, a few workers at a time.

Each round draws years that are cheap at the master's prices and that together resemble their
crew. The master is then solved again, so that those left make up for the difference.
"""

from dataclasses import dataclass
from math import ceil
from random import Random

import numpy as np

from ahxl.model.matrix import Floats
from ahxl.rules.frame import Starts
from ahxl.solver.crews import PlacedCrew, with_start
from ahxl.solver.crowding import repaired
from ahxl.solver.master import Master
from ahxl.solver.parallel import in_parallel
from ahxl.solver.stage import Candidate, Stage, Team
from ahxl.solver.subproblem import Subproblem


@dataclass(frozen=True)
class Style:
    """How to disaggregate."""

    batch: float = 0.34  # the share of a crew that each round settles
    team: float = 1 / 12  # the largest team, as a share of those still aggregated
    likeness: float = 0.3  # the hours of work that resembling the crew is worth, per decision
    seed: int = 0


def disaggregate(
    master: Master, crews: list[PlacedCrew], style: Style, narrow: Stage | None = None
) -> Candidate | None:
    """Settle everyone in the crews, at the holidays that `narrow` ties. None if that fails."""
    left = [_Disaggregator(narrow or master.stage, crew, style) for crew in crews]
    Random(style.seed).shuffle(left)
    # A crew of one cannot be settled in parts, so only some of those go in each round.
    singles = ceil(style.batch * sum(len(crew.workers) == 1 for crew in crews))
    for crew in crews:
        crew.nudge()
    while left:
        if not master.solve():
            return None
        values, duals = master.program.values, master.duals
        alone = [each for each in left if len(each.crew.workers) == 1]
        for each in left:
            if singles and each in alone[singles:]:
                continue
            if not (teams := each.round(values, duals)):
                return None
            each.crew.release(worker for team in teams for worker in team.workers)
            master.add_teams(teams)
        left = [each for each in left if each.crew.workers]
    return repaired(master.stage, master.candidate())


def draw_everyone(
    stage: Stage, master: Master, crews: list[PlacedCrew], *, side_by_side: bool = False
) -> list[Team]:
    """Years for all the crews of a solved, nudged master at once.

    `stage` may tie holidays that the master's left open. The list is empty if the draw failed.
    """
    values, duals = master.program.values, master.duals

    def draw(crew: PlacedCrew) -> list[Team]:
        return _Disaggregator(stage, crew, Style(batch=1)).round(values, duals)

    hands = in_parallel(draw, crews) if side_by_side else list(map(draw, crews))
    return [team for teams in hands for team in teams] if all(hands) else []


def with_best_hours(stage: Stage, teams: list[Team]) -> Candidate | None:
    """The best candidate under these teams' decisions, with any crowded week repaired."""
    master = Master(stage)
    master.add_teams(teams)
    return repaired(stage, master.candidate()) if teams else None


class _Disaggregator:
    def __init__(self, stage: Stage, crew: PlacedCrew, style: Style) -> None:
        self.stage, self.crew, self.style = stage, crew, style
        self._random = Random(style.seed)
        self._open = crew.contracts  # a year whose holidays do not work out may take any of these

    def round(self, values: Floats, duals: Floats) -> list[Team]:
        solution = CrewSolution(self.crew, values)
        owed: dict[int | None, Floats] = {}  # how far the years drawn fall short of each part
        teams = []
        for workers in self._batch():
            starts = solution.take(self.stage.contracts[workers[0]].starts, len(workers))
            part, typical = solution.typical(starts)
            wanted = typical + owed.get(part, 0) / len(workers)
            year = self._year(workers[0], starts, wanted, duals)
            if year is None:
                return []
            owed[part] = len(workers) * (wanted - year)
            teams.append(Team(workers, year))
        return teams

    def _batch(self) -> list[tuple[int, ...]]:
        count = len(self.crew.workers)
        size = max(1, int(count * self.style.team))
        teams = [
            tuple(workers[first : first + size])
            for workers in self.stage.by_contract(self.crew.workers).values()
            for first in range(0, len(workers), size)
        ]
        self._random.shuffle(teams)
        return teams[: ceil(len(teams) * self.style.batch)]

    def _year(self, worker: int, starts: Starts, wanted: Floats, duals: Floats) -> Floats | None:
        stage = self.stage
        block = stage.block_of(worker)
        prices = stage.prices(block, duals) + stage.nudge(block)
        hour = max(np.abs(prices[block.at["hours"]]).mean(), stage.hours_worth(stage.goal) / 10)
        prices[block.decisions] -= self.style.likeness * hour * wanted[block.decisions]
        for choices in dict.fromkeys((starts, self._open[worker].starts)):
            year = Subproblem(block, block.bounds(choices), stage.clock).good_year(prices)
            if year is not None:
                return block.tidy(year)
        return None


class CrewSolution:
    """A crew's part of a master's solution, from which teams take their holidays in turn."""

    def __init__(self, crew: PlacedCrew, values: Floats) -> None:
        self._crew = crew
        size = crew.block.at["size"]
        self._parts = {week: part.read(values) for week, part in crew.parts.items()}
        self._windows = {window: values[columns] for window, columns in crew.windows.items()}
        self._typical = {
            w: part / part[size] for w, part in self._parts.items() if part[size] > 1e-6
        }
        self._overall = np.sum(list(self._parts.values()), axis=0) / len(crew.workers)

    def typical(self, starts: Starts) -> tuple[int | None, Floats]:
        """The key of the part that has these fixed starts, and that part's year per worker."""
        week = None if self._crew.period is None else starts[self._crew.period][0]
        return week, self._typical.get(week, self._overall)

    def take(self, starts: Starts, count: int) -> Starts:
        """Fix each period to the start with most workers left, and deduct `count` of them.

        The periods that are returned may overlap.
        """
        split = self._crew.period
        part = None
        for period in sorted(range(len(starts)), key=lambda period: period != split):
            weeks = starts[period]
            if (left := self._windows.get((period, weeks))) is None:  # fixed since the solve
                continue
            columns = self._crew.block.at["start"][period, list(weeks)]
            score = left if part is None else np.minimum(left, part[columns]) + 1e-3 * left
            best = int(score.argmax())
            left[best] -= count
            if part is not None:
                part[columns[best]] -= count
            if period == split:
                part = self._parts.get(weeks[best])
            starts = with_start(starts, period, weeks[best])
        return starts
