"""Among replans that cost no more, finds one that disturbs few workers in few weeks.

Reweighted L1 minimisation finds which weeks need to change at all. A fixed-charge program on those
weeks then drops more of them and puts the hours on the step. A second one tries the other weeks of
the workers who are still disturbed. Everyone's kinds of week stay as they are.
"""

from contextlib import suppress

import numpy as np

from ahxl.domain.plan import Figure
from ahxl.model.goals import Goal
from ahxl.model.matrix import Flags, Floats, Ints, Rows
from ahxl.solver import tuning
from ahxl.solver.bookings import weeks_with_temps
from ahxl.solver.clock import TimeUpError
from ahxl.solver.highs import SolverError
from ahxl.solver.master import Master, Placed, evaluate
from ahxl.solver.stage import Candidate, Stage, Team, without

_UNSEEN = 0.005  # hours are shown to two decimals


def quieted(stage: Stage, candidate: Candidate, fewest: float) -> Candidate:
    """A candidate that disturbs no more and costs no more. It never raises TimeUpError.

    `stage` is the cost stage, and `fewest` is the proven bound on the hours moved. The hours stay
    on the hour step, if there is one.
    """
    stage = stage.booking_in(weeks_with_temps(stage, candidate))
    best, changes = candidate, _changes(stage, candidate)
    if np.count_nonzero(changes) < 2:
        return candidate
    cost = evaluate(stage.unhurried(), candidate.teams).objective * (1 + 1e-10) + 1e-6
    moved, gap = float(changes.sum()), stage.problem.gap
    most = moved * (1 + tuning.Quiet.MORE_MOVED)
    if gap < 1 and Figure(moved, fewest).proven(gap):  # an optimal plan stays one
        most = max(moved, min(most, fewest / (1 - gap) - 1e-3))

    def quieter(teams: tuple[Team, ...] | None) -> Candidate:
        found = evaluate(stage.unhurried(), teams) if teams else None
        if not found or not found.within_caps or found.objective > cost + 1e-4:
            return best
        return min(best, found, key=lambda each: _disturbance(_changes(stage, each)))

    with suppress(TimeUpError, SolverError):
        program = _QuietProgram(stage, best, cost, most + 1e-6)
        best = quieter(program.reweighted())
        best = quieter(program.with_fixed_charges(widely=False))
        best = quieter(
            _QuietProgram(stage, best, cost, most + 1e-6).with_fixed_charges(widely=True)
        )
    return best


def _changes(stage: Stage, candidate: Candidate) -> Floats:
    """The hours moved from the agreed plan, by worker and week. They are 0 for a joiner."""
    changes = np.zeros((len(stage.everyone), stage.problem.weeks))
    for team in candidate.teams:
        block = stage.block_of(team.workers[0])
        if block.terms.agreed:
            changes[list(team.workers)] = np.abs(team.year[block.at["hours"]] - block.terms.agreed)
    return changes


def _disturbance(changes: Floats) -> float:
    """A score of the changed weeks, with extra for tiny changes, workers and hours moved."""
    seen = changes >= _UNSEEN
    trifling = seen & (changes < tuning.Quiet.TRIFLING - _UNSEEN)
    people = seen.any(axis=1).sum()
    return float(
        seen.sum()
        + trifling.sum()
        + tuning.Quiet.PERSON * people
        + tuning.Quiet.HOUR * changes.sum()
    )


class _QuietProgram:
    """A master in which hours move, with `cost` and the hours `moved` as caps.

    Its arrays have an entry for each worker and week in which the hours can move.
    """

    def __init__(self, stage: Stage, candidate: Candidate, cost: float, moved: float) -> None:
        caps = {Goal.COST: cost, Goal.MOVES: moved}
        self._stage = stage = stage.then(Goal.MOVES, caps, stage.contracts, stage.clock)
        master, changes = Master(stage), _changes(stage, candidate)
        master.forbid_excess()
        self._program = master.program
        years = {w: team.year for team in candidate.teams for w in team.workers}
        agreed = [w for w in stage.everyone if stage.contracts[w].terms.agreed]
        changed = [w for w in agreed if changes[w].max() >= _UNSEEN]
        others = [w for w in agreed if w not in changed]
        self._placed: dict[int, Placed] = {}
        cells = [np.zeros((6, 0))]
        for w in sorted(changed + others[:: len(others) // tuning.Quiet.BYSTANDERS + 1]):
            block = stage.block_of(w)
            if placed := master.place(block, *block.bounds_as_in(years[w])):
                self._placed[w] = placed
                hours, away = block.at["hours"], block.at["moved"]
                free = np.isin([hours, away], placed.presolved.open).all(axis=0)
                columns = placed.find(hours[free]), placed.find(away[free])
                figures = np.array([block.terms.agreed, years[w][hours], block.terms.shape.most])
                cells.append(np.vstack([np.full(free.sum(), w), *columns, figures[:, free]]))
        self._frozen = without(candidate.teams, self._placed)
        for team in self._frozen:
            block, size = stage.block_of(team.workers[0]), len(team.workers)
            master.add_year(block, block.tidy(team.year), size, size)
        table = np.hstack(cells)
        self._worker, self._hours, self._moved = table[:3].astype(np.intp)
        self._agreed, self._given, self._most = table[3:]
        self._reweighted_hours = self._given
        self._step = stage.problem.hour_step

    def reweighted(self) -> tuple[Team, ...] | None:
        """Solve repeatedly, pricing the last solution's small changes highest so they vanish.

        Returns the teams, or None if there is no solution or the hours must yet go on the step.
        """
        values = None
        for softening in tuning.Quiet.SOFTENING:
            change = np.abs(self._reweighted_hours - self._agreed)
            own = np.bincount(self._worker, change)[self._worker]
            prices = 1 / (change + softening) + tuning.Quiet.PERSON / (own + 4 * softening)
            self._program.price_columns(self._moved, prices + tuning.Quiet.HOUR)
            if not self._program.solve():
                return None
            values = self._program.values
            self._reweighted_hours = values[self._hours]
        return None if self._step or values is None else self._teams(values)

    def with_fixed_charges(self, *, widely: bool) -> tuple[Team, ...] | None:
        """Minimise the changed weeks and workers by branch and bound. None if it finds nothing.

        Only weeks that the candidate or the reweighted solution changes may move or, if `widely`,
        all weeks of those workers. It gives up if those are too many.
        """
        program, step = self._program, self._step
        used = (np.abs(np.array([self._given, self._reweighted_hours]) - self._agreed) > 1e-6).any(
            axis=0
        )
        if widely:
            used = np.isin(self._worker, self._worker[used])
        if not 0 < used.sum() <= (tuning.Quiet.MOST_WIDELY if widely else tuning.Quiet.MOST_WEEKS):
            return None
        program.bound_columns(self._hours[~used], self._agreed[~used], self._agreed[~used])
        program.price_columns(self._moved, np.full(len(used), tuning.Quiet.HOUR))
        hours, agreed = self._hours[used], self._agreed[used]
        start = (self._given if step else self._reweighted_hours)[used]
        changed = np.abs(start - agreed) > 1e-6
        people, person = np.unique(self._worker[used], return_inverse=True)
        changed_weeks, disturbed = (
            self._add_binaries(len(hours), 1),
            self._add_binaries(len(people), tuning.Quiet.PERSON),
        )
        self._add_rows(
            self._moved[used], changed_weeks, np.maximum(agreed, self._most[used] - agreed)
        )
        self._add_rows(changed_weeks, disturbed[person], np.ones(len(changed_weeks)))
        whole = [changed_weeks, disturbed]
        starts: list[Floats | Flags] = [changed, np.bincount(person, changed) > 0]
        if step:
            zero = np.zeros(len(hours))
            steps = program.add_columns(zero, zero, np.ceil(self._most[used] / step))
            self._add_rows(hours, steps, zero + step, least=0)
            whole.append(steps)
            starts.append((start / step).round())
        columns = np.concatenate(whole)
        found = program.solve_mip(
            columns, gap=0.02, start=np.concatenate(starts).astype(float), nodes=tuning.Quiet.NODES
        )
        if found.values is None:
            return None
        if step:  # whole only within HiGHS's tolerance
            found.values[hours] = found.values[whole[-1]].round() * step
        return self._teams(found.values)

    def _add_binaries(self, count: int, price: float) -> Ints:
        return self._program.add_columns(
            np.full(count, float(price)), np.zeros(count), np.ones(count)
        )

    def _add_rows(self, left: Ints, right: Ints, times: Floats, least: float = -np.inf) -> None:
        """least ≤ left − times · right ≤ 0, place by place."""
        count = len(left)
        rows = Rows(
            np.repeat(np.arange(count), 2),
            np.arange(2 * count),
            np.column_stack([np.ones(count), -times]).ravel(),
            np.full(count, float(least)),
            np.zeros(count),
        )
        self._program.add_rows(rows, np.column_stack([left, right]).ravel())

    def _teams(self, values: Floats) -> tuple[Team, ...]:
        moving = (Team((w,), placed.read(values)) for w, placed in self._placed.items())
        return (*moving, *self._frozen)
