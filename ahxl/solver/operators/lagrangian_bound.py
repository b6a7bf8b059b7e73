"""The quickest bound that holds however contracts differ: each worker alone, at given prices."""

from math import inf

from ahxl.model.matrix import Floats
from ahxl.solver import tuning
from ahxl.solver.crews import long_period
from ahxl.solver.operators.operator import Bound, Findings, Known, Operator
from ahxl.solver.stage import Stage
from ahxl.solver.subproblem import Subproblem


class LagrangianBound(Operator):
    """Takes a turn for each new set of prices that a relaxation gives.

    The first turn is quick. Later ones price each start of the long holiday by itself, so that
    nobody takes half a holiday at either end of a season.
    """

    name, proves, share = "Lagrangian bound", True, 4.0

    def __init__(self, stage: Stage, seed: int) -> None:
        super().__init__(stage, seed)
        self._alike = stage.by_contract(stage.everyone)
        self._tried: Floats | None = None  # the prices of its last turn

    @property
    def _by_start(self) -> bool:
        return self._tried is not None and self.stage.plans_holidays

    def expected_work(self, known: Known) -> float:
        each = tuning.Expected.RELAXED_YEAR * self.stage.problem.weeks / 52
        each *= tuning.Expected.BY_START if self._by_start else 1
        fresh = known.relaxed_prices is not None and known.relaxed_prices is not self._tried
        return each * len(self._alike) if fresh else inf

    def turn(self, known: Known) -> Findings:
        by_start, self._tried = self._by_start, known.prices
        self.share = 1.0  # it goes first only while there is no bound at all
        yield Bound(lagrangian_bound(self.stage, known.prices, by_start=by_start), known.prices)


def lagrangian_bound(stage: Stage, duals: Floats, *, by_start: bool = False) -> float:
    """The shared rows' worth at these prices, plus each worker's cheapest relaxed year."""
    bound = stage.shared_value(duals)
    for contract, workers in stage.by_contract(stage.everyone).items():
        block = stage.block(contract.terms)
        period = long_period(contract.terms) if by_start else None
        tied = block.at["size"].ravel() if period is None else block.at["start"][period]
        alone = Subproblem(block, block.bounds(contract.starts), stage.clock)
        least = alone.least_by_start(stage.prices(block, duals), tied, only_least=True)
        bound += len(workers) * float(least.min())
    return max(bound, 0.0) if bound < inf else 0.0
