"""The linear program of everyone in crews. It gives prices and, if the crews are exact, a bound."""

from ahxl.model.goals import Goal
from ahxl.solver import tuning
from ahxl.solver.crews import crews_of, solved_crews
from ahxl.solver.disaggregation import Style, disaggregate
from ahxl.solver.operators.local_search import local_search
from ahxl.solver.operators.operator import Bound, Findings, Known, Operator, Prices
from ahxl.solver.stage import Stage


class CrewRelaxation(Operator):
    """For the cost it also gives a plan, by disaggregating the crews a part at a time."""

    name, proves = "crew relaxation", True

    def __init__(self, stage: Stage, seed: int) -> None:
        super().__init__(stage, seed)
        self._crews = crews_of(stage, stage.everyone, tuning.Crews.MOST)
        # A replan's workers differ too much to be drawn from crews, and start well enough.
        self._draws = stage.goal is Goal.COST and not stage.problem.replan_from

    def expected_work(self, known: Known) -> float:
        drawn = tuning.Expected.DRAW * len(known.candidate.teams) * self._draws
        return (tuning.Expected.CREW * len(self._crews) + drawn) * self.stage.problem.weeks / 52

    def turn(self, known: Known) -> Findings:
        stage, self.exhausted = self.stage, True
        if not (solved := solved_crews(stage, self._crews)):
            return
        master, _ = solved
        if all(crew.exact for crew in self._crews):  # averaged terms guide, but prove nothing
            yield Bound(master.program.objective)
        yield Prices(master.duals)
        if self._draws and (drawn := disaggregate(*solved, Style())):
            yield drawn
            yield from local_search(stage, drawn, 1)
