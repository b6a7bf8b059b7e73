"""The quickest bound that holds however contracts differ: each worker alone, at given prices."""

from math import inf

from ahxl.model.matrix import Floats
from ahxl.solver import tuning
from ahxl.solver.operators.operator import Bound, Findings, Known, Operator
from ahxl.solver.stage import Stage
from ahxl.solver.subproblem import Subproblem


class LagrangianBound(Operator):
    """Takes a turn for each new set of prices that a relaxation gives."""

    name, proves, share = "Lagrangian bound", True, 2.0

    def __init__(self, stage: Stage, seed: int) -> None:
        super().__init__(stage, seed)
        self._alike = stage.by_contract(stage.everyone)
        self._tried: Floats | None = None  # the prices of its last turn

    def expected_work(self, known: Known) -> float:
        each = tuning.Expected.RELAXED_YEAR * self.stage.problem.weeks / 52
        fresh = known.relaxed_prices is not None and known.relaxed_prices is not self._tried
        return each * len(self._alike) if fresh else inf

    def turn(self, known: Known) -> Findings:
        stage, duals = self.stage, known.prices
        self._tried = duals
        bound = stage.shared_value(duals)
        for contract, workers in self._alike.items():
            block = stage.block(contract.terms)
            prices = stage.prices(block, duals)
            year = Subproblem(block, block.bounds(contract.starts), stage.clock).relaxed(prices)
            if year is None:
                return
            bound += len(workers) * float(prices @ year)
        yield Bound(bound, duals)
