"""Turn aggregated crews into real years, a few workers at a time.

Each round draws years that are cheap at the master's prices and that together resemble their
crew. The master is then solved again, so that those left make up for the difference.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from math import ceil
from random import Random

import numpy as np

from ahxl.model.matrix import Floats
from ahxl.rules.frame import Starts
from ahxl.solver import tuning
from ahxl.solver.crews import PlacedCrew, Window, with_start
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
        """Draw years for a batch of the crew, from a solution. Empty if a worker has none."""
        crew, teams = self.crew, []
        typical = crew.placed.read(values) / len(crew.workers)
        left = {window: values[columns] for window, columns in crew.windows.items()}
        owed = np.zeros(len(typical))  # how far the years drawn fall short of the crew's
        for workers in self._batch():
            starts = _take(left, self.stage.contracts[workers[0]].starts, len(workers))
            wanted = typical + owed / len(workers)
            if (year := self._year(workers[0], starts, wanted, duals)) is None:
                return []
            owed = len(workers) * (wanted - year)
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
        prices[block.decisions] -= tuning.Crews.LIKENESS * hour * wanted[block.decisions]
        for choices in dict.fromkeys((starts, self._open[worker].starts)):
            year = Subproblem(block, block.bounds(choices), stage.clock).good_year(prices)
            if year is not None:
                return block.tidy(year)
        return None


def _take(left: Mapping[Window, Floats], starts: Starts, count: int) -> Starts:
    """Tie each period to the start with most workers `left`, and deduct `count` of them.

    The periods that are returned may overlap.
    """
    for period, weeks in enumerate(starts):
        if (period, weeks) in left:  # or it has been tied since the solve
            best = int(left[period, weeks].argmax())
            left[period, weeks][best] -= count
            starts = with_start(starts, period, weeks[best])
    return starts
