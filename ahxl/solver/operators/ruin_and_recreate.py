"""Ruin and recreate: a few workers are planned anew, while their colleagues' hours give way."""

from dataclasses import replace
from random import Random

from ahxl.model.goals import Goal
from ahxl.solver import tuning
from ahxl.solver.crews import PlacedCrew, crews_of
from ahxl.solver.disaggregation import Style, disaggregate
from ahxl.solver.master import Master
from ahxl.solver.operators.local_search import local_step
from ahxl.solver.operators.operator import Findings, Known, Operator
from ahxl.solver.stage import Candidate, Stage, without


class RuinAndRecreate(Operator):
    name, share = "ruin and recreate", 0.5

    def expected_work(self, known: Known) -> float:
        return tuning.Expected.RUIN * min(
            self.stage.size, tuning.Neighbourhoods.RUINED[-1]
        ) + tuning.Expected.RUIN_EACH * min(self.stage.size, tuning.Neighbourhoods.GIVING_WAY)

    def turn(self, known: Known) -> Findings:
        yield recreated(self.stage, known.candidate, self.random)


def recreated(stage: Stage, candidate: Candidate, random: Random) -> Candidate | None:
    """The candidate with some workers drawn anew. It may be worse. None if the draw fails."""
    sizes = tuning.Neighbourhoods
    keeps_holidays = random.random() < sizes.KEEPING_HOLIDAYS
    count = random.choice(sizes.RUINED_WITH_HOLIDAYS if keeps_holidays else sizes.RUINED)
    chosen = random.sample(stage.everyone, min(len(stage.everyone), count))
    if keeps_holidays:
        holidays = stage.holidays(candidate.teams)
        stage = stage.narrowed({worker: holidays[worker] for worker in chosen})
    others = without(candidate.teams, chosen)
    random.shuffle(others)
    moving = sizes.GIVING_WAY_EVENLY if Goal.IRREGULARITY in stage.measured else sizes.GIVING_WAY
    master = Master(stage)
    master.add_teams(others[moving:], frozen=True)
    master.add_teams(others[:moving])
    crews = [
        PlacedCrew(master, crew, split=keeps_holidays)
        for crew in crews_of(stage, chosen, len(chosen))
    ]
    style = Style(0.5, 0, random.choice(sizes.LIKENESSES), random.randrange(1 << 30))
    if not (drawn := disaggregate(master, crews, style)):
        return None
    return local_step(stage, replace(drawn, teams=drawn.teams[::-1]), moving + len(chosen))
