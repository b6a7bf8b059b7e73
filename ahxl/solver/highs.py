"""The one place that calls HiGHS."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import highspy
import numpy as np

from ahxl.model.matrix import Entries, Floats, Ints, Rows, stack
from ahxl.solver import tuning
from ahxl.solver.clock import Clock, TimeUpError
from ahxl.solver.parallel import on_own_thread

Status = highspy.HighsModelStatus
_NO_SOLUTION = (Status.kInfeasible, Status.kUnboundedOrInfeasible)
_SOLVED = (Status.kOptimal, Status.kModelEmpty)
_OUT_OF_TIME = (Status.kTimeLimit, Status.kInterrupt)
_DEVEX = 1  # twice as quick as steepest edge on the large programs
_NONE = np.zeros(0)
_BROKEN = 1e-6  # by how much a solution must pass a lazy row for that row to be added
# For branch and bound without restarts, symmetry detection or HiGHS's dearer heuristics.
PLAIN_BRANCHING: dict[str, bool | float | str] = {
    "mip_allow_restart": False,
    "mip_detect_symmetry": False,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_root_reduced_cost": False,
}
# The same where it is only to prove: no search for solutions, and little strong branching.
PROOF_ONLY = PLAIN_BRANCHING | {"mip_heuristic_effort": 0.0, "mip_pscost_minreliable": 1}

Pieces = Sequence[
    tuple[float, float]
]  # of a convex price: each width and price, the cheapest first


class SolverError(RuntimeError):
    """HiGHS refused a call, or gave up. That proves nothing, and is no lack of time."""


@dataclass(frozen=True)
class MipResult:
    """The end of a branch-and-bound run. `bound` is infinite if no solution can exist."""

    values: Floats | None
    bound: float
    finished: bool = True  # it did not run out of nodes or time

    @property
    def infeasible(self) -> bool:
        return self.bound == np.inf


class Program:
    """A linear program that grows and changes, and re-solves from its last basis."""

    def __init__(self, clock: Clock) -> None:
        self.clock = clock
        self._highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
        # The search runs whole programs side by side instead.
        self.set(output_flag=False, threads=1, simplex_dual_edge_weight_strategy=_DEVEX)
        self._lazy: list[Rows] = []  # those not yet added, over the program's own columns
        self._warm = False
        self._checks = self._rows_in_mip = 0  # of the branch and bound that is running

    def set(self, **options: bool | float | str) -> None:
        for name, value in options.items():
            self._call("setOptionValue", name, value)

    def _call(self, name: str, *arguments: object) -> None:
        if getattr(self._highs, name)(*arguments) == highspy.HighsStatus.kError:
            raise SolverError(f"HiGHS refused the call {name}.")

    @property
    def size(self) -> int:
        return int(self._highs.getNumRow())

    def add_columns(
        self, cost: Floats, lower: Floats, upper: Floats, entries: Entries | None = None
    ) -> Ints:
        first, count = self._highs.getNumCol(), len(cost)
        if entries is None:
            self._call("addCols", count, cost, lower, upper, 0, _NONE, _NONE, _NONE)
        else:
            order = np.argsort(entries.column, kind="stable")
            starts = np.searchsorted(entries.column[order], np.arange(count))
            row, value = entries.row[order], entries.value[order]
            self._call("addCols", count, cost, lower, upper, len(value), starts, row, value)
        return np.arange(first, first + count)

    def add_rows(self, rows: Rows, columns: Ints) -> Ints:
        """Add rows whose column j is `columns[j]` here."""
        first, count = self.size, len(rows)
        starts = np.searchsorted(rows.row, np.arange(count))
        self._call(
            "addRows",
            count,
            rows.lower,
            rows.upper,
            len(rows.value),
            starts,
            columns[rows.column],
            rows.value,
        )
        return np.arange(first, first + count)

    def add_lazily(self, rows: Rows, columns: Ints) -> None:
        """As `add_rows`, but each lazy row waits until a solution breaks it."""
        assert rows.lazy is not None
        self.add_rows(rows.select(~rows.lazy), columns)
        waiting = rows.select(rows.lazy)
        self._lazy.append(replace(waiting, column=columns[waiting.column]))

    def _add_lazy_rows(self, *, only_broken: bool) -> bool:
        """Whether any row was added."""
        if not self._lazy:
            return False
        rows = self._lazy[0] if len(self._lazy) == 1 else stack(self._lazy)
        due = np.ones(len(rows), bool)
        if only_broken:
            due = rows.total(rows.value * self.values[rows.column]) > rows.upper + _BROKEN
        self._lazy = [rows.select(~due) if due.any() else rows]
        if due.any():
            self.add_rows(rows.select(due), np.arange(self._highs.getNumCol()))
        return bool(due.any())

    def add_sum(self, columns: Ints, lower: float, upper: float) -> int:
        self._call("addRow", lower, upper, len(columns), columns, np.ones(len(columns)))
        return self.size - 1

    def add_cut(self, columns: Ints, weights: Floats, lower: float) -> None:
        used = np.abs(weights) > 1e-9
        self._call("addRow", lower, np.inf, used.sum(), columns[used], weights[used])

    def add_balance(self, left: Ints, right: Ints) -> None:
        """Make two sums equal."""
        signs = np.repeat([1.0, -1.0], [len(left), len(right)])
        self._call("addRow", 0, 0, len(signs), np.concatenate([left, right]), signs)

    def add_target(
        self, columns: Ints, lower: float, upper: float, over: float, under: float
    ) -> int:
        """Add a sum that may pass its bounds, at these prices."""
        misses = self.add_columns(np.array([over, under]), np.zeros(2), np.full(2, np.inf))
        signs = np.concatenate([np.ones(len(columns)), [-1, 1]])
        self._call("addRow", lower, upper, len(signs), np.concatenate([columns, misses]), signs)
        return self.size - 1

    def add_misses(
        self, columns: Ints, factors: Floats, aims: Floats, *, over: Pieces = (), under: Pieces = ()
    ) -> None:
        """Add a row for each aim: a weighted sum of columns, which may miss it at these prices."""
        count, pieces = len(aims), np.array([*over, *under]).reshape(-1, 2)
        widths, prices = np.tile(pieces, (count, 1)).T.copy()
        misses = self.add_columns(prices, np.zeros(len(prices)), widths).reshape(count, len(pieces))
        signs = np.tile(np.repeat([-1.0, 1.0], [len(over), len(under)]), (count, 1))
        every, values = np.hstack([columns, misses]), np.hstack([factors, signs])
        row, entry = np.nonzero(values)
        rows = Rows(row, np.arange(len(row)), values[row, entry], aims, aims)
        self.add_rows(rows, every[row, entry])

    def add_copies(self, columns: Ints, cost: Floats, lower: Floats, upper: Floats) -> Ints:
        """Add columns with the same entries as these, which must be in rising order."""
        _, starts, row, value = self._highs.getColsEntries(len(columns), columns)
        column = np.repeat(np.arange(len(columns)), np.diff(starts, append=len(row)))
        return self.add_columns(cost, lower, upper, Entries(row, column, value))

    def bound_columns(self, columns: Ints, lower: Floats, upper: Floats) -> None:
        self._call("changeColsBounds", len(columns), columns, lower, upper)

    def bound_column(self, column: int, lower: float, upper: float) -> None:
        self._call("changeColBounds", column, lower, upper)

    def bound_row(self, row: int, lower: float, upper: float) -> None:
        self._call("changeRowBounds", row, lower, upper)

    def price_columns(self, columns: Ints, cost: Floats) -> None:
        self._call("changeColsCost", len(columns), columns, cost)

    def solve(self, *, interior: bool = False) -> bool:
        """Solve with every column continuous. False if there is no solution."""
        status = self._solve_lp("ipx" if interior else "simplex")
        if status not in (*_SOLVED, *_NO_SOLUTION):
            # Numerical trouble is rare, and a fresh start by the other method clears it.
            self._call("clearSolver")
            status = self._solve_lp("simplex" if interior else "ipx")
        self._require(status, *_SOLVED, *_NO_SOLUTION)
        return status in _SOLVED

    def solve_below(self, cutoff: float) -> bool:
        """Re-solve after bounds have changed. False as soon as the cutoff is out of reach."""
        return bool(self._run_below(cutoff) == Status.kOptimal) and self.objective < cutoff

    def least_below(self, cutoff: float) -> float:
        """The same for a proof: the optimum or the cutoff, whichever is less."""
        status = self._run_below(cutoff)
        if status == Status.kObjectiveBound or (status not in _SOLVED and not self.solve()):
            return cutoff
        return min(self.objective, cutoff)

    def _run_below(self, cutoff: float) -> Any:
        self.set(objective_bound=cutoff)
        try:
            return self._solve_lp("simplex")
        finally:
            self.set(objective_bound=np.inf)

    def _require(self, status: Any, *expected: Any) -> None:
        if status not in expected:
            raise SolverError(f"HiGHS ended with: {self._highs.modelStatusToString(status)}.")

    def solve_centrally(self) -> bool:
        """Solve to the middle of the optimal face, with no basis. False if that does not work."""
        self._add_lazy_rows(only_broken=False)
        for presolve in ("on", "off"):  # presolve cannot always restore the duals without a basis
            self.set(run_crossover="off", presolve=presolve)
            if (status := self._solve_lp("ipx")) == Status.kOptimal or status in _NO_SOLUTION:
                break
        return bool(status == Status.kOptimal)

    def solve_mip(
        self, whole: Ints, *, gap: float, start: Floats | None = None, nodes: int | None = None
    ) -> MipResult:
        """Branch and bound on these columns, until the gap, the nodes or the time run out."""
        if not len(whole):
            return (
                MipResult(self.values, self.objective) if self.solve() else MipResult(None, np.inf)
            )
        highs = self._highs
        self._add_lazy_rows(only_broken=False)
        self._call("changeColsIntegrality", len(whole), whole, np.ones(len(whole), np.uint8))
        self.set(mip_rel_gap=gap, mip_abs_gap=1e-4, mip_max_nodes=nodes or highspy.kHighsIInf)
        if start is None:  # or HiGHS would spend long on completing the last linear solution
            self._call("clearSolver")
        else:
            self._call("setSolution", len(whole), whole, start)
        try:
            status = self._run_mip()
            info = highs.getInfo()
            found = info.primal_solution_status == highspy.kSolutionStatusFeasible
            if status in _NO_SOLUTION:
                return MipResult(None, np.inf)
            self._require(status, *_SOLVED, *_OUT_OF_TIME, Status.kSolutionLimit)
            return MipResult(self.values if found else None, info.mip_dual_bound, status in _SOLVED)
        finally:
            self._call("changeColsIntegrality", len(whole), whole, np.zeros(len(whole), np.uint8))

    @property
    def objective(self) -> float:
        return float(self._highs.getObjectiveValue())

    @property
    def values(self) -> Floats:
        return np.array(self._highs.getSolution().col_value)

    @property
    def duals(self) -> Floats:
        return np.array(self._highs.getSolution().row_dual)

    def slopes(self, columns: Ints) -> Floats | None:
        """These columns' reduced costs. None unless the last solve ended with feasible duals."""
        if self._highs.getModelStatus() not in (Status.kOptimal, Status.kObjectiveBound):
            return None
        return np.array(self._highs.getSolution().col_dual)[columns]

    def _solve_lp(self, method: str) -> Any:
        """HiGHS's status, once no lazy row is broken. Raises TimeUpError."""
        while True:
            status = self._run_lp(method)
            if status in _OUT_OF_TIME:
                self.clock.is_up()  # which records the cause
                raise TimeUpError
            if status != Status.kIterationLimit and not (
                status == Status.kOptimal and self._add_lazy_rows(only_broken=True)
            ):
                return status
            method = "simplex"

    def _run_lp(self, method: str) -> Any:
        highs, rows, rates = self._highs, self.size, tuning.Work
        # A large program runs in bursts, between which it can be stopped and its work is counted.
        bursts = rows > tuning.Machine.BURST_ROWS
        self.set(simplex_iteration_limit=tuning.Machine.BURST if bursts else highspy.kHighsIInf)
        if bursts and method == "simplex" and not self._warm:
            self.set(presolve="off")  # or each burst would start again
        self._warm, interior = True, method == "ipx"
        ticks = rates.CALL + rates.LINE * (rows + highs.getNumCol())
        ticks += interior * rates.INTERIOR * rows * (1 + rows / rates.INTERIOR_DOUBLES)
        # An LP's time limit counts from the first run of this object.
        status = self._run(
            method, highs.getRunTime(), ticks, highs.cbIpmInterrupt if interior else None
        )
        self.clock.spend(rates.ITERATION * rows * max(0, highs.getInfo().simplex_iteration_count))
        return status

    def _run_mip(self) -> Any:
        self._checks, self._rows_in_mip, ticks = 0, self.size, tuning.Work.MIP * self.size
        self.set(simplex_iteration_limit=highspy.kHighsIInf)
        status = self._run("choose", 0.0, ticks, self._highs.cbMipInterrupt)
        if status == Status.kTimeLimit:
            self.clock.is_up()
        return status

    def _run(self, method: str, seconds_spent: float, ticks: float, hook: Any) -> Any:
        self.clock.check()
        self.clock.spend(ticks)
        self.set(solver=method, time_limit=seconds_spent + self.clock.left)
        if hook:
            hook.subscribe(self._count_mip_work if method == "choose" else self._stop_if_due)
        try:
            failed = on_own_thread(self._highs.run) == highspy.HighsStatus.kError
        finally:
            if hook:
                hook.clear()
        return Status.kSolveError if failed else self._highs.getModelStatus()

    def _count_mip_work(self, event: Any) -> None:
        """HiGHS tells of no iterations here, so its checks of the limits stand for its work."""
        self._checks, rates = self._checks + 1, tuning.Work
        at_root = self._checks <= rates.ROOT_CHECKS and not event.data_out.mip_node_count
        self.clock.spend(self._rows_in_mip * (rates.ROOT_CHECK if at_root else rates.CHECK))
        self._stop_if_due(event)

    def _stop_if_due(self, event: Any) -> None:
        event.interrupt(self.clock.is_up())
