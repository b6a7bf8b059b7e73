"""What an operator of the search is: what it is told, and what it can find."""

from collections.abc import Iterator
from dataclasses import dataclass
from random import Random
from typing import ClassVar, TypeAlias

from ahxl.model.matrix import Floats
from ahxl.solver.stage import Candidate, Stage


@dataclass(frozen=True)
class Bound:
    """No plan of the stage does better than this."""

    value: float
    duals: Floats | None = None  # prices that prove it, if any do without cuts or branching


@dataclass(frozen=True, eq=False)
class Prices:
    """Duals of the shared rows, from a program in which the hours can move."""

    duals: Floats


@dataclass(frozen=True, eq=False)
class TrialPrices:
    """Duals of the shared rows under some whole holidays. Crews make Benders cuts from them."""

    duals: Floats


Finding: TypeAlias = Candidate | Bound | Prices | TrialPrices

# An operator yields as it goes, so that what it found outlives a timeout. None is a failed attempt.
Findings: TypeAlias = Iterator[Finding | None]


@dataclass(frozen=True, eq=False)
class Known:
    """All that the search has found up to the start of a turn."""

    candidate: Candidate  # the best
    bound: float = 0.0
    needed: float = 0.0  # a bound that would close the gap
    relaxed_prices: Floats | None = None  # the latest `Prices`
    bound_prices: Floats | None = None  # those of the `Bound` that gave `bound`
    trial_prices: tuple[Floats, ...] = ()  # every one of `TrialPrices`, the oldest first

    @property
    def prices(self) -> Floats:
        return self.candidate.duals if self.relaxed_prices is None else self.relaxed_prices


class Operator:
    """One way to find a better candidate or a higher bound. It may keep state between its turns.

    It runs on one thread at a time, under the clock of its own `stage`.
    """

    name: ClassVar[str]  # in the log, and in the benchmark that leaves each operator out
    copies: ClassVar[int] = 1  # that run side by side, each with its own seed
    proves: ClassVar[bool] = False  # whether it can raise the bound
    share: float = 1.0  # of the work, beside the others', while none makes headway

    def __init__(self, stage: Stage, seed: int) -> None:
        self.stage, self.random = stage, Random(seed)
        self.exhausted = False  # set once another turn could find nothing more

    @classmethod
    def suits(cls, stage: Stage) -> bool:
        """Whether it can work on this stage. Only the exact model knows the hour step."""
        return not stage.stepped

    def expected_work(self, known: Known) -> float:
        """About how many ticks its next turn would take. Infinite if it has nothing to do now."""
        raise NotImplementedError

    def turn(self, known: Known) -> Findings:
        raise NotImplementedError
