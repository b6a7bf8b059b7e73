"""Trials, which find what a change of holidays costs by planning a few workers anew.

One master holds everyone's hours under their present decisions. `Trials` takes some workers out,
puts their relaxations in and dives, so each solve starts from the last basis. `cheapest` chooses
the workers and holidays to try for a wish.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from operator import contains

import numpy as np

from ahxl.model.matrix import Floats, Ints
from ahxl.model.terms import Contract
from ahxl.solver import tuning
from ahxl.solver.highs import SolverError
from ahxl.solver.master import Master, Placed, evaluate
from ahxl.solver.stage import Candidate, Stage, Team
from ahxl.solver.subproblem import dive
from ahxl.solver.wishes.ranking import Wish

Bounds = tuple[Floats, Floats]  # lower and upper, over a block's columns
Choices = dict[int, Bounds]  # by worker who is planned anew
Taken = Mapping[int, Sequence[int]]  # by worker: the start of each period


@dataclass(frozen=True, eq=False)
class Trial:
    """The objective and the new years that a trial found."""

    objective: float
    years: Mapping[int, Floats]  # of the workers who were planned anew


@dataclass(frozen=True, eq=False)
class _PlacedWorker:
    """A worker's columns and rows in the program."""

    constant: int  # the column for all that is fixed
    placed: Placed | None = None  # None: the hours are fixed too
    first_row: int = 0


class Trials:
    """A master for trying changes to a candidate. Any call may raise TimeUpError.

    `objective`, `duals`, `years` and `starts` describe the best hours under the decisions accepted
    so far.
    """

    def __init__(self, stage: Stage, candidate: Candidate) -> None:
        self.stage = stage
        self.years = {w: team.year for team in candidate.teams for w in team.workers}
        self.starts = stage.holidays(candidate.teams)
        self._planned: set[int] = set()
        self._build()
        self._solve_accepted()

    def attempt(self, choices: Mapping[int, Bounds], below: float = np.inf) -> Trial | None:
        """Plan these workers anew within these column bounds, without keeping the result.

        None unless a dive finds years with an objective of `below` or less.
        """
        if self._master.program.size > self._fresh_size + tuning.Wishes.SPENT_ROWS:
            self._build()
        entries = {w: entry for w, bounds in choices.items() if (entry := self._place(w, bounds))}
        for worker in choices:
            self._switch(self._workers[worker], on=False)
        try:
            trial = self._dive(entries, below) if len(entries) == len(choices) else None
        finally:
            for entry in entries.values():
                self._switch(entry, on=False)
            for worker in choices:
                self._switch(self._workers[worker], on=True)
        return trial if trial and trial.objective <= below else None

    def accept(self, trial: Trial) -> None:
        """Keep the trial's years, so that later trials start from them."""
        self._planned.update(trial.years)
        for worker, year in trial.years.items():
            self._switch(self._workers[worker], on=False)
            self._workers[worker] = self._place_year(worker, year, moving=True)
        self._solve_accepted()

    @property
    def candidate(self) -> Candidate:
        alike: dict[object, list[int]] = {}
        for w in self.stage.everyone:
            alike.setdefault((self.stage.contracts[w].terms, self.years[w].tobytes()), []).append(w)
        teams = tuple(Team(tuple(each), self.years[each[0]]) for each in alike.values())
        return evaluate(self.stage.unhurried(), teams)

    def _build(self) -> None:
        """Make a new master, without the rows that earlier trials left behind."""
        self._master = Master(self.stage)
        self._master.forbid_excess()
        every = -(-len(self.years) // tuning.Wishes.MOST_MOVING)
        self._workers = {
            w: self._place_year(w, self.years[w], moving=w % every == 0 or w in self._planned)
            for w in self.stage.everyone
        }
        self._fresh_size = self._master.program.size

    def _solve_accepted(self) -> None:
        program = self._master.program
        if not program.solve():
            raise SolverError("A plan's own hours were not found again.")
        self.objective, self.duals, values = program.objective, self._master.duals, program.values
        for worker, entry in self._workers.items():
            if entry.placed:
                self.years[worker] = entry.placed.read(values)
                self.starts[worker] = self.stage.block_of(worker).starts(self.years[worker])

    def _dive(self, entries: Mapping[int, _PlacedWorker], below: float) -> Trial | None:
        program = self._master.program
        if not program.solve() or program.objective > below:
            return None
        own = [(w, self.stage.block_of(w), s.placed) for w, s in entries.items() if s.placed]
        # Holidays matter most; then the lightest and heaviest weeks, which the rules count.
        parts = [(b.at["start"], b.at["kind"][0], b.at["kind"][-1], b.decisions) for _, b, _ in own]
        order: list[Ints] = [
            np.concatenate([placed.find(c) for (_, _, placed), c in zip(own, columns, strict=True)])
            for columns in zip(*parts, strict=True)
        ]
        values = None
        for depth in range(len(order)):
            if (values := dive(program, order[: depth + 1])) is None or program.objective > below:
                return None
        assert values is not None
        return Trial(program.objective, {w: b.tidy(placed.read(values)) for w, b, placed in own})

    def _place_year(self, worker: int, year: Floats, *, moving: bool) -> _PlacedWorker:
        """Add a worker with this year's decisions. The hours are fixed too, unless `moving`."""
        block = self.stage.block_of(worker)
        year = block.tidy(year)
        entry = self._place(worker, block.bounds_as_in(year)) if moving else None
        return entry or _PlacedWorker(self._master.add_year(block, year, 1, 1))

    def _place(self, worker: int, bounds: Bounds) -> _PlacedWorker | None:
        first_row = self._master.program.size
        if not (placed := self._master.place(self.stage.block_of(worker), *bounds)):
            return None
        assert placed.constant is not None, "a worker's size is fixed at 1"
        return _PlacedWorker(placed.constant, placed, first_row)

    def _switch(self, entry: _PlacedWorker, *, on: bool) -> None:
        """Put a worker's columns and rows into force, or out of it."""
        program = self._master.program
        program.bound_column(entry.constant, on, on)
        if not entry.placed:
            return
        own, columns = entry.placed.presolved, entry.placed.columns
        zero = np.zeros(len(columns))
        program.bound_columns(
            columns, *((own.lower[own.open], own.upper[own.open]) if on else (zero, zero))
        )
        for row, limits in enumerate(zip(own.rows.lower, own.rows.upper, strict=True)):
            program.bound_row(entry.first_row + row, *(limits if on else (-np.inf, np.inf)))


def weeks_of(contract: Contract, period: int, start: int) -> set[int]:
    """The weeks that the period covers if it has this start."""
    return set(range(start, start + contract.terms.shape.holiday_lengths[period]))


def full_weeks(stage: Stage, taken: Taken, worker: int, weeks: Iterable[int]) -> list[int]:
    """Those of the weeks in which colleagues use up Max on holiday.

    A start of -1 in `taken` marks a holiday that is not to be counted.
    """
    category = stage.contracts[worker].terms.category
    if (places := stage.cover.places.get(category)) is None:
        return []
    away = [
        t
        for other, contract in enumerate(stage.contracts)
        if other != worker and contract.terms.category == category
        for period, start in enumerate(taken[other])
        if start >= 0
        for t in weeks_of(contract, period, start)
    ]
    return sorted(t for t in weeks if away.count(t) >= places[t])


def cheapest(
    trials: Trials,
    contracts: Sequence[Contract],
    wish: Wish,
    enough: float,
    below: float = np.inf,
    *,
    diving: bool,
) -> Trial | None:
    """The cheapest trial found that grants the wish within the contracts, or None.

    Only objectives up to `below` count, and one of `enough` or less ends the search. With `diving`,
    workers are planned anew, at some thirty linear programs a trial. Without it, holidays are only
    exchanged, at about one.
    """
    own, held = contracts[wish.worker], trials.starts[wish.worker][wish.period]
    wanted = sorted(set(wish.starts) & set(own.starts[wish.period]), key=lambda t: abs(t - held))
    best = None
    ways = _dives if diving else _exchanges
    for choices in ways(trials, contracts, replace(wish, starts=tuple(wanted))) if wanted else ():
        best = trials.attempt(choices, best.objective if best else below) or best
        if best and best.objective <= enough:
            break
    return best


def _exchanges(trials: Trials, contracts: Sequence[Contract], wish: Wish) -> Iterator[Choices]:
    """Quick trials: the holiday moves alone, a colleague's moves back, or the two swap years."""
    worker, period, start = wish.worker, wish.period, wish.starts[0]
    own, held = contracts[worker], trials.starts[worker]
    target = _with_start(held, period, start)

    def shifted(*moves: tuple[int, int, Sequence[int]]) -> Iterator[Choices]:
        """Each worker takes the kinds of week of another, with these starts."""
        choices = {}
        for taker, giver, starts in moves:
            allowed = all(map(contains, contracts[taker].starts, starts))
            if not allowed or not (bounds := _shifted_bounds(trials, taker, giver, starts)):
                return
            choices[taker] = bounds
        yield choices

    yield from shifted((worker, worker, target))
    weeks = weeks_of(own, period, start)
    for other, theirs in _in_the_way(trials, contracts, wish, weeks)[: tuning.Wishes.EXCHANGES]:
        before, shape = trials.starts[other], contracts[other].terms.shape
        # As far the other way, so that the weeks left and the weeks taken match best.
        back = before[theirs] + held[period] - start
        after = _with_start(
            before, theirs, min(contracts[other].starts[theirs], key=lambda t: abs(t - back))
        )
        yield from shifted((worker, worker, target), (other, other, after))
        mine = own.terms.shape
        if (shape.ceilings, shape.holiday_lengths) == (mine.ceilings, mine.holiday_lengths):
            yield from shifted((worker, other, target), (other, worker, after))


def _with_start(starts: Sequence[int], period: int, start: int) -> tuple[int, ...]:
    return (*starts[:period], start, *starts[period + 1 :])


def _shifted_bounds(trials: Trials, taker: int, giver: int, starts: Sequence[int]) -> Bounds | None:
    """Bounds that give the taker these starts and the giver's kinds of week.

    The kinds in the new holiday weeks move to the old ones. None if the new periods overlap.
    """
    block, contract = trials.stage.block_of(taker), trials.stage.contracts[taker]
    old, new = (
        {t for period, start in enumerate(each) for t in weeks_of(contract, period, start)}
        for each in (trials.starts[giver], starts)
    )
    if len(new) < len(old):
        return None
    year, kinds = trials.years[giver], block.at["kind"]
    lower, upper = block.bounds(tuple((start,) for start in starts))
    pattern = year[kinds].round()
    pattern[:, sorted(old - new)] = pattern[:, sorted(new - old)]
    pattern[:, sorted(new)] = 0
    # A week that cannot be of its kind, as in a closure, is left to the dive.
    fits = (pattern <= upper[kinds]).all(axis=0)
    upper[kinds[:, fits]] = pattern[:, fits]
    return lower, upper


def _dives(trials: Trials, contracts: Sequence[Contract], wish: Wish) -> Iterator[Choices]:
    """Slow trials: the worker is planned anew, alone and then with colleagues in the way."""
    stage, worker, own, wanted = trials.stage, wish.worker, contracts[wish.worker], wish.starts
    held, weeks = trials.starts[worker], weeks_of(own, wish.period, wanted[0])
    starts = [own.starts[p] if weeks & weeks_of(own, p, t) else (t,) for p, t in enumerate(held)]
    starts[wish.period] = wanted
    alone = {worker: stage.block_of(worker).bounds(tuple(starts))}
    full = set(full_weeks(stage, trials.starts, worker, weeks))
    if not full or len(wanted) > 1:
        yield alone
    partners: Choices = {}
    for other, period in _in_the_way(trials, contracts, wish, weeks):
        freed = full & weeks_of(contracts[other], period, trials.starts[other][period])
        if other not in partners and (len(partners) < tuning.Wishes.PARTNERS or freed):
            starts = [(t,) for t in trials.starts[other]]
            starts[period] = contracts[other].starts[period]
            partners[other] = stage.block_of(other).bounds(tuple(starts))
            full -= freed if contracts[other].terms.category == own.terms.category else set()
    if partners:
        yield alone | partners


def _in_the_way(
    trials: Trials, contracts: Sequence[Contract], wish: Wish, weeks: set[int]
) -> list[tuple[int, int]]:
    """The (worker, period) of each movable holiday in these weeks, the most alike worker first."""
    own, found = contracts[wish.worker], []
    for other, contract in enumerate(contracts):
        for period, start in enumerate(trials.starts[other]):
            shared = len(weeks & weeks_of(contract, period, start))
            if other != wish.worker and shared and len(contract.starts[period]) > 1:
                apart = abs(contract.terms.annual.due - own.terms.annual.due)
                stranger = contract.terms.category != own.terms.category
                found.append((stranger, -shared, apart, other, period))
    return [(other, period) for *_, other, period in sorted(found)]
