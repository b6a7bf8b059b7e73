"""The search of one stage: operators take turns on two threads until the gap closes.

The next turn goes to the operator that has wasted least work since it last made headway. Findings
are taken in the order of the work that it took to reach them, and not as they happen to arrive, so
a search gives the same plan on a quick machine as on a slow one.
"""

from collections import deque
from collections.abc import Iterator, Mapping
from dataclasses import replace
from math import inf
from threading import Condition

import numpy as np

from ahxl.domain.plan import Figure
from ahxl.model.goals import Goal
from ahxl.solver import operators, tuning
from ahxl.solver.clock import TimeUpError
from ahxl.solver.highs import SolverError
from ahxl.solver.master import evaluate
from ahxl.solver.operators.operator import Bound, Finding, Known, Operator, Prices, TrialPrices
from ahxl.solver.parallel import threads
from ahxl.solver.stage import Candidate, Stage

_HALVINGS = 20


class Search:
    """Another thread may read `known`, to show progress.

    `bound` is one that is proven already. `loss` is what later steps are expected to add to the
    objective, for which the gap must leave room.
    """

    def __init__(
        self, stage: Stage, start: Candidate, bound: float = 0.0, loss: float = 0.0
    ) -> None:
        self.stage, self._loss, self._clock = stage, loss, stage.clock.share(1)
        measured = evaluate(stage.unhurried(), start.teams)
        # Duals under fixed hours prove next to nothing, so a cost stage keeps the start's own.
        own = stage.goal is Goal.COST and len(start.duals) == len(measured.duals)
        self.known = Known(measured, bound, relaxed_prices=start.duals if own else None)
        self.work = 0.0  # ticks on each thread, up to the latest finding
        self._improved_at, self._improved_to = 0.0, self.known.candidate.objective
        self._changed = Condition()

    def run(self) -> None:
        """Search until the gap closes, the time runs out or, if it may, more is unlikely to pay."""
        wasted = dict.fromkeys(self._operators(), 0.0)  # ticks since each last made headway
        turns: list[_Turn] = []
        with threads(tuning.Search.THREADS) as pool:
            try:
                while not self._closes(self.known.bound):
                    if operator := self._next(wasted, turns):
                        turns.append(_Turn(operator, self.work, self._changed))
                        pool.submit(turns[-1].run, replace(self.known, needed=self._needed()))
                    elif not (turn := self._earliest(turns)):
                        break
                    elif finding := turn.take():
                        turn.headway += self._learn(finding)
                    else:
                        turns.remove(turn)
                        paid = turn.headway >= tuning.Search.HEADWAY
                        wasted[turn.operator] = 0.0 if paid else wasted[turn.operator] + turn.length
                        self._log(turn)
            finally:
                self._clock.stop()
        for turn in turns:
            self._log(turn)

    def _operators(self) -> Iterator[Operator]:
        for kind in operators.OPERATORS:
            for seed in range(kind.copies if kind.suits(self.stage) else 0):
                yield kind(self.stage.timed(self._clock.metered()), seed + 1)

    def _next(self, wasted: Mapping[Operator, float], turns: list["_Turn"]) -> Operator | None:
        """The idle operator whose wasted work, with that of its next turn, is least for its share.

        None if no thread is free, no operator has anything to do, or the time is up.
        """
        if len(turns) == tuning.Search.THREADS or self._clock.is_up():
            return None
        busy = [turn.operator for turn in turns]
        due = {
            operator: (ticks + operator.expected_work(self.known)) / operator.share
            for operator, ticks in wasted.items()
            if operator not in busy and not operator.exhausted
        }
        ready = [operator for operator in due if due[operator] < inf]
        if self._wants_proof() and not any(operator.proves for operator in busy):
            ready = [operator for operator in ready if operator.proves] or ready
        return min(ready, key=due.__getitem__, default=None)

    def _wants_proof(self) -> bool:
        """Whether to keep a thread on the bound: if the gap is wide, or a typed limit allows."""
        stalled = self.work > self._improved_at + tuning.Search.STALLED
        return self._gap > tuning.Search.WIDE_GAP or (stalled and not self._stops_early)

    @property
    def _gap(self) -> float:
        return Figure(self.known.candidate.objective, self.known.bound).gap

    @property
    def _stops_early(self) -> bool:
        """A gap of 0 asks for a proof, however long it takes."""
        return self.stage.problem.stops_early and self.stage.problem.gap > 0

    def _earliest(self, turns: list["_Turn"]) -> "_Turn | None":
        """Wait for the turn whose next finding, or whose end, comes first in work.

        None if there is no turn, or if the search's patience ends before that.
        """
        with self._changed:
            while turns:
                first = min(turns, key=lambda turn: turn.reached)
                if first.reached > self._patience_ends():
                    return None
                if first.waiting:
                    self.work = first.reached
                    return first
                self._changed.wait(tuning.Search.POLL)
        return None

    def _learn(self, finding: Finding) -> float:
        """Take a finding in. Returns the share of the open gap that it closes."""
        known = before = self.known
        if isinstance(finding, Bound):
            if finding.value > known.bound:
                known = replace(known, bound=finding.value, bound_prices=finding.duals)
        elif isinstance(finding, Prices):
            known = replace(known, relaxed_prices=finding.duals)
        elif isinstance(finding, TrialPrices):
            known = replace(known, trial_prices=(*known.trial_prices, finding.duals))
        elif finding.within_caps and (
            # An equal candidate is taken too: the way down often starts with a step sideways.
            finding.objective <= known.candidate.objective + 1e-9 or not known.candidate.within_caps
        ):
            known = replace(known, candidate=finding)
        self.known, objective = known, known.candidate.objective
        was_open, patience = before.candidate.objective - before.bound, self._patience
        headway = 1 - (objective - known.bound) / was_open if was_open > 0 else 0.0
        if objective < (1 - patience.NOTICED) * self._improved_to or headway > patience.HEADWAY:
            self._improved_at, self._improved_to = self.work, objective
        return headway

    @property
    def _patience(self) -> type[tuning.Patience]:
        return tuning.Patience if self.stage.goal is Goal.COST else tuning.LaterPatience

    def _patience_ends(self) -> float:
        """The work at which to stop unless the plan improves. A wide gap is worth a longer wait."""
        if not self._stops_early:
            return inf
        known, patience = self.known, self._patience
        wait = float(np.interp(self._gap, patience.GAPS, patience.WAITS))
        scale = max(patience.LEAST, (len(known.candidate.teams) / patience.TEAMS) ** 0.5)
        return float(min(self._improved_at + wait * scale, patience.MOST * scale))

    def _closes(self, bound: float) -> bool:
        """Whether this bound proves the best candidate good enough."""
        stage, candidate = self.stage, self.known.candidate
        # A share of the bound, so that the gap holds however one takes the percentage.
        allowed = stage.problem.gap * bound
        if stage.goal is Goal.IRREGULARITY and stage.problem.hour_step and not stage.stepped:
            allowed *= tuning.Stopping.ROUNDED_EVENNESS
        allowed = max(allowed - self._loss, tuning.Stopping.LEAST_SHARE * allowed)
        slack = candidate.objective - bound
        return slack <= max(tuning.Stopping.CLOSE_ENOUGH, allowed)

    def _needed(self) -> float:
        """The least bound that would close the gap, by bisection."""
        low, high = self.known.bound, self.known.candidate.objective
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            low, high = (low, middle) if self._closes(middle) else (middle, high)
        return high

    def _log(self, turn: "_Turn") -> None:
        name = turn.operator.name
        if turn.failure:
            name += f", given up: {turn.failure}"
        self.stage.log(name, self.known.candidate.objective, self.known.bound)


class _Turn:
    """One turn of an operator, which begins when the search has done `begins` ticks of work."""

    def __init__(self, operator: Operator, begins: float, changed: Condition) -> None:
        self.operator, self._begins, self._changed = operator, begins, changed
        self._meter = operator.stage.clock.meter
        self._meter.work, self._meter.most = tuning.Work.TURN, inf
        # Each finding with the turn's work up to it. None marks the end.
        self.waiting: deque[tuple[float, Finding | None]] = deque()
        self.headway = 0.0  # the share of the gap that its findings closed
        self.failure: SolverError | None = None
        self._fault: Exception | None = None

    @property
    def length(self) -> float:
        return self._meter.work

    @property
    def reached(self) -> float:
        """The search's work at the turn's next finding. Until that comes, a lower bound on it."""
        return self._begins + (self.waiting[0][0] if self.waiting else self.length)

    def run(self, known: Known) -> None:
        try:
            for finding in filter(None, self.operator.turn(known)):
                self._report(finding)
        except TimeUpError:
            pass
        except SolverError as error:  # which proves nothing, and spoils nothing that is known
            self.failure = error
        except Exception as error:
            self._fault = error
        finally:
            self._report(None)

    def _report(self, finding: Finding | None) -> None:
        with self._changed:
            self.waiting.append((self.length, finding))
            self._changed.notify()

    def take(self) -> Finding | None:
        """The next finding, or None at the end. A fault in the operator is raised here."""
        _, finding = self.waiting.popleft()
        if finding is None and self._fault:
            raise self._fault
        return finding
