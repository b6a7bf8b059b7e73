"""Whole holidays for crews: how many start each period in each week, and who takes which start."""

from collections.abc import Sequence
from dataclasses import dataclass
from random import Random

import numpy as np

from ahxl.model.matrix import Flags, Floats, Ints
from ahxl.rules.frame import Starts
from ahxl.solver.crews import PlacedCrew, with_start
from ahxl.solver.master import Master

_BLUR = (0.5, 1, 0.5)  # in rounding, a start also stands for those a week either side


@dataclass(frozen=True, eq=False)
class HolidayWindow:
    """The starts of one period, for those of a crew who have the same choice."""

    workers: list[int]
    category: int
    period: int
    length: int
    weeks: Ints
    places: Ints  # of those starts, in `HolidayCounts.columns`

    def crowded(self, room: Floats) -> Flags:
        """By start: whether one more holiday would pass Max on holiday in some week."""
        weeks = self.weeks[:, None] + np.arange(self.length)
        crowded: Flags = (room[self.category, weeks] < 0.5).any(axis=1)
        return crowded

    def book(self, room: Floats, start: int, workers: int = 1) -> None:
        """Take the room for so many holidays from the start with this index."""
        room[self.category, self.weeks[start] : self.weeks[start] + self.length] -= workers


class HolidayCounts:
    """The starts that a master's crews can choose. Counts are vectors over `columns`."""

    def __init__(self, master: Master, crews: Sequence[PlacedCrew], random: Random) -> None:
        self._master, self._contracts = master, master.stage.contracts
        self._workers = [worker for crew in crews for worker in crew.workers]
        self._random = random
        self.windows: list[HolidayWindow] = []
        columns: list[int] = []
        for crew in crews:
            terms = crew.block.terms
            for (period, weeks), own in crew.windows.items():
                if len(weeks) > 1:
                    takers = [w for w in crew.workers if self._contracts[w].starts[period] == weeks]
                    length, places = (
                        terms.shape.holiday_lengths[period],
                        np.arange(len(own)) + len(columns),
                    )
                    self.windows.append(
                        HolidayWindow(
                            takers, terms.category, period, length, np.array(weeks), places
                        )
                    )
                    columns += own.tolist()
        self.columns = np.array(columns, np.intp)

    def _room(self, counts: Floats) -> Floats:
        """By category and week: how many more may be away, beside these and the tied holidays."""
        stage = self._master.stage
        room = np.full((len(stage.problem.categories), stage.problem.weeks), np.inf)
        for category, places in stage.cover.places.items():
            room[category] = places
        for contract in (self._contracts[w] for w in self._workers) if stage.cover.places else ():
            for weeks, length in zip(
                contract.starts, contract.terms.shape.holiday_lengths, strict=True
            ):
                room[contract.terms.category, weeks[0] : weeks[0] + length] -= len(weeks) == 1
        for window in self.windows if stage.cover.places else ():
            for later in range(window.length):
                room[window.category, window.weeks + later] -= counts[window.places]
        return room

    def tie(self, counts: Floats) -> bool:
        """Solve the master with just these counts. False if it has no solution then."""
        self._master.program.bound_columns(self.columns, counts, counts)
        return self._master.solve()

    def dive(self) -> Floats | None:
        """Whole counts, from the relaxation: the longest periods are rounded and tied first.

        The master is left solved with them. None if it has no solution on the way.
        """
        program, counts = self._master.program, np.zeros(len(self.columns))
        program.bound_columns(self.columns, counts, counts + len(self._workers))
        for length in sorted({window.length for window in self.windows}, reverse=True):
            if not self._master.solve():
                return None
            windows = [window for window in self.windows if window.length == length]
            self._random.shuffle(windows)
            self._round(windows, counts)
            places = np.concatenate([window.places for window in windows])
            program.bound_columns(self.columns[places], counts[places], counts[places])
        return counts if self._master.solve() else None

    def rounded(self) -> dict[int, Starts]:
        """The holidays nearest to the solved master's, with no more solving."""
        counts = np.zeros(len(self.columns))
        for window in self.windows:
            self._round([window], counts)
        return self.dealt(counts)

    def _round(self, windows: Sequence[HolidayWindow], counts: Floats) -> None:
        """Fill in these windows' counts. What one takes too many, its colleagues take fewer."""
        values, problem = self._master.program.values[self.columns], self._master.stage.problem
        owed = np.zeros((len(problem.categories), problem.weeks))
        room = self._room(counts)
        for window in windows:
            left = owed[window.category]
            left[window.weeks] += values[window.places]
            for _ in window.workers:
                wanted = np.convolve(left, _BLUR)[1:-1][window.weeks]
                best = int((wanted - len(self._workers) * window.crowded(room)).argmax())
                window.book(room, best)
                left[window.weeks[best]] -= 1
                counts[window.places[best]] += 1

    def dealt(self, counts: Floats) -> dict[int, Starts]:
        """These starts, dealt to the workers. One that would overlap gives way to a week nearby."""
        left, room = counts.copy(), self._room(counts)
        starts = {w: self._contracts[w].starts for w in self._workers}
        # In one order for all periods, so that like workers fall into few teams.
        order = {w: n for n, w in enumerate(self._random.sample(self._workers, len(starts)))}
        for window in sorted(self.windows, key=lambda window: -window.length):
            for worker in sorted(window.workers, key=order.__getitem__):
                free, dealt = self._free(worker, starts[worker], window), left[window.places] > 0.5
                start = int((free & dealt).argmax() if (free & dealt).any() else dealt.argmax())
                left[window.places[start]] -= 1
                if not free[start]:
                    window.book(room, start, -1)
                    if not (free := free & ~window.crowded(room)).any():
                        continue  # the period stays open
                    distances = np.abs(window.weeks - window.weeks[start])
                    window.book(room, start := int(np.where(free, distances, np.inf).argmin()))
                starts[worker] = with_start(starts[worker], window.period, int(window.weeks[start]))
        return starts

    def _free(self, worker: int, starts: Starts, window: HolidayWindow) -> Flags:
        """By start of the window: whether it overlaps none of the worker's tied periods."""
        free = np.ones(len(window.weeks), bool)
        lengths = self._contracts[worker].terms.shape.holiday_lengths
        for (first, *others), length in zip(starts, lengths, strict=True):
            if not others:
                free &= (window.weeks + window.length <= first) | (first + length <= window.weeks)
        return free
