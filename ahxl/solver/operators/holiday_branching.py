"""A bound on the cost from pooled crews: Benders cuts, and then branching on whole holidays."""

from math import inf

import numpy as np

from ahxl.model.matrix import Ints
from ahxl.solver import tuning
from ahxl.solver.benders import BendersMaster
from ahxl.solver.crews import pooled_crews_of
from ahxl.solver.highs import PROOF_ONLY
from ahxl.solver.holiday_counts import HolidayCounts
from ahxl.solver.operators.annealing import HolidayAnnealing, HolidayTrials
from ahxl.solver.operators.operator import Bound, Findings, Known, Operator, Prices
from ahxl.solver.stage import Stage


class HolidayBranching(Operator):
    """Its turns add cuts while those raise the bound. Then each branches longer than the last."""

    name, proves, share = "holiday branching", True, 2.0

    @classmethod
    def suits(cls, stage: Stage) -> bool:
        return HolidayAnnealing.suits(stage)

    def __init__(self, stage: Stage, seed: int) -> None:
        super().__init__(stage, seed)
        self._benders: BendersMaster | None = None
        self._whole: Ints = np.zeros(0, np.intp)
        self._relaxed = 0.0  # the bound without branching
        self._cutting, self._ticks = True, tuning.Holidays.FIRST_BRANCHING
        self._crews = len({(each.terms.category, each.terms.shape) for each in stage.contracts})

    def expected_work(self, known: Known) -> float:
        solving = tuning.Expected.POOLED_CREW * self._crews**2
        return solving if self._cutting else solving + self._ticks * tuning.Expected.BRANCHING

    def turn(self, known: Known) -> Findings:
        first, benders = not self._benders, self._benders or self._begin()
        master, before = benders.master, self._relaxed
        benders.catch_up(known.trial_prices)
        for cutting in (True, False):
            if not master.solve():
                self.exhausted = True
                return
            self._relaxed = master.program.objective
            yield Bound(self._relaxed)
            yield Prices(master.duals)
            if cutting:
                benders.cut(master.duals)
        if not self._cutting:
            yield from self._branch(benders, known)
        elif not first:
            headway = tuning.Search.HEADWAY * (known.candidate.objective - before)
            self._cutting = self._relaxed > before + headway

    def _branch(self, benders: BendersMaster, known: Known) -> Findings:
        """Holidays that cost `known.needed` or more are passed over. The best below are tried."""
        program, meter = benders.master.program, self.stage.clock.meter
        meter.most, self._ticks = meter.work + self._ticks, tuning.Search.GROWTH * self._ticks
        program.set(
            objective_bound=known.needed, presolve="off", **PROOF_ONLY
        )  # presolve would drop the totals
        try:
            found = program.solve_mip(self._whole, gap=self.stage.problem.gap / 20)
        finally:
            program.set(objective_bound=np.inf)
            meter.most = inf
        if found.finished:  # only new cuts can raise the bound, and a longer turn would not
            self._ticks = meter.work
        yield Bound(min(known.needed, found.bound))
        if found.values is not None:
            starts = HolidayCounts(benders.master, benders.crews, self.random)
            holidays = starts.dealt(found.values[starts.columns].round())
            yield from HolidayTrials(self.stage).of(holidays, known.candidate.objective)

    def _begin(self) -> BendersMaster:
        stage, pooled = self.stage, pooled_crews_of(self.stage)
        benders = BendersMaster(stage, pooled)
        program, none = benders.master.program, np.zeros(stage.problem.weeks)
        whole = [placed.columns("start") for placed in benders.crews]
        for crew, placed in zip(pooled, benders.crews, strict=True):
            crew.price_own_overtime(program, placed)
        # Branching on how many of a category are away settles far more than on one start.
        for category in sorted({placed.block.terms.category for placed in benders.crews}):
            own = [each for each in benders.crews if each.block.terms.category == category]
            whole.append(program.add_columns(none, none, none + len(stage.everyone)))
            for week, total in enumerate(whole[-1]):
                away = np.concatenate([each.columns("away", week) for each in own])
                program.add_balance(away, np.array([total]))
        self._benders, self._whole, self._crews = benders, np.concatenate(whole), len(pooled)
        return benders
