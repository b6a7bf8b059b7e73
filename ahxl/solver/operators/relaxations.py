"""The linear program of everyone in crews. It gives prices and, if the crews are exact, a bound."""

from ahxl.model.goals import Goal
from ahxl.solver import tuning
from ahxl.solver.crews import Crew, PlacedCrew, crews_of, few_crews_of, long_period, solved_crews
from ahxl.solver.disaggregation import Style, disaggregate
from ahxl.solver.holiday_counts import HolidayCounts
from ahxl.solver.master import Master
from ahxl.solver.operators.annealing import HolidayAnnealing, HolidayTrials
from ahxl.solver.operators.local_search import local_search
from ahxl.solver.operators.operator import Bound, Findings, Known, Operator, Prices, TrialPrices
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
        yield from _relaxed(solved[0], self._crews)
        if self._draws and (drawn := disaggregate(*solved, Style())):
            yield drawn
            yield from local_search(stage, drawn, 1)


class SplitRelaxation(Operator):
    """Crews split by the start of their long holiday: slower to solve, but they lend far less."""

    name, proves, share = "split relaxation", True, 3.0

    def __init__(self, stage: Stage, seed: int) -> None:
        super().__init__(stage, seed)
        self._crews = sorted(few_crews_of(stage), key=lambda crew: -len(crew.workers))
        self._parts, room = [], tuning.Crews.MOST_PARTS
        for crew in self._crews:
            period = long_period(crew.terms)
            choices = (stage.contracts[worker].starts for worker in crew.workers)
            parts = 1 if period is None else len({t for starts in choices for t in starts[period]})
            self._parts.append(parts if parts <= room and len(crew.workers) > 1 else 1)
            room -= self._parts[-1]
        self.exhausted = max(self._parts) == 1

    def expected_work(self, known: Known) -> float:
        return tuning.Expected.PART * sum(self._parts) * self.stage.problem.weeks / 52

    def turn(self, known: Known) -> Findings:
        stage, master, self.exhausted = self.stage, Master(self.stage), True
        pairs = zip(self._crews, self._parts, strict=True)
        placed = [PlacedCrew(master, crew, split=parts > 1) for crew, parts in pairs]
        if not master.program.solve_centrally():  # central prices are the better guide
            return
        yield from _relaxed(master, self._crews)
        if HolidayAnnealing.suits(stage):
            yield TrialPrices(master.duals)
            holidays = HolidayCounts(master, placed, self.random).rounded()
            yield from HolidayTrials(stage).of(holidays, known.candidate.objective)


def _relaxed(master: Master, crews: list[Crew]) -> Findings:
    if all(crew.exact for crew in crews):  # averaged terms guide, but prove nothing
        yield Bound(master.program.objective, master.duals)
    yield Prices(master.duals)
