"""Branch and bound on the exact model. Given enough time, it always ends in a proof."""

from math import inf

import numpy as np

from ahxl.model.matrix import Floats, Ints
from ahxl.solver import tuning
from ahxl.solver.highs import PROOF_ONLY, MipResult
from ahxl.solver.master import Master, Placed
from ahxl.solver.operators.operator import Bound, Findings, Known, Operator
from ahxl.solver.stage import Candidate, Stage, Team


class BranchAndBound(Operator):
    """Each turn starts again from the best candidate, and may work longer than the last."""

    name, proves, share = "branch and bound", True, 2.0

    @classmethod
    def suits(cls, stage: Stage) -> bool:
        return True

    def __init__(self, stage: Stage, seed: int) -> None:
        super().__init__(stage, seed)
        self._expected = tuning.Expected.EXACT * stage.size**2
        self._ticks = max(tuning.Search.FIRST_BRANCHING, tuning.Search.GROWTH * self._expected)

    def expected_work(self, known: Known) -> float:
        return self._expected

    def turn(self, known: Known) -> Findings:
        exact, meter = CompactModel(self.stage, known.candidate), self.stage.clock.meter
        meter.most, self._expected = self._ticks, self._ticks / tuning.Search.GROWTH
        self._ticks *= tuning.Search.EXACT_GROWTH
        if self.stage.size > tuning.Search.TINY and not self.stage.stepped:
            exact.program.set(**PROOF_ONLY)  # the other operators find plans far sooner
        try:
            found = exact.solve(
                0.99 * (1 - known.needed / max(known.candidate.objective, 1e-9)), None
            )
        finally:
            meter.most = inf
        self.exhausted = found.finished
        if not found.infeasible:
            yield Bound(found.bound)
        if found.values is not None:
            yield exact.candidate(found.values)


class CompactModel:
    """Every worker's own rows. Each solve starts from the best so far, at first the candidate."""

    def __init__(self, stage: Stage, candidate: Candidate) -> None:
        self._stage, master = stage, Master(stage)
        self.program = master.program
        master.forbid_excess()
        years = {worker: team.year for team in candidate.teams for worker in team.workers}
        self.placed: dict[int, Placed] = {}
        hired = candidate.temps[stage.cover.lumpy].ravel()[: len(stage.cover.decisions)] > 1e-6
        whole: list[Ints] = [stage.cover.decisions]
        start: list[Floats] = [hired.astype(float)]
        for worker in stage.everyone:
            block = stage.block_of(worker)
            own = master.place(block, *block.bounds(stage.contracts[worker].starts))
            assert own, "a worker with a year in the plan has bounds that do not clash"
            self.placed[worker] = own
            columns = np.sort(np.append(block.decisions, block.counts))
            whole.append(own.find(columns))
            year = block.tidy(years[worker])[own.presolved.open]
            start.append(year[own.presolved.find(columns)].round())
        self._whole, self._start = np.concatenate(whole), np.concatenate(start)

    def solve(self, gap: float, nodes: int | None) -> MipResult:
        found = self.program.solve_mip(self._whole, gap=gap, start=self._start, nodes=nodes)
        if found.values is not None:
            self._start = found.values[self._whole].round()
        return found

    def candidate(self, values: Floats, stage: Stage | None = None) -> Candidate | None:
        """The candidate that a solution gives, as this stage or another measures it.

        It is whole only within HiGHS's tolerance, so its hours are found again or rounded.
        """
        stage, teams = stage or self._stage, []
        for worker, own in self.placed.items():
            block = stage.block_of(worker)
            teams.append(Team((worker,), block.tidy(block.snapped(own.read(values)))))
        master = Master(stage.with_grace())
        master.add_teams(teams, frozen=stage.stepped and stage.problem.hour_step > 0)
        return master.candidate()
