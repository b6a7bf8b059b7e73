"""The two measures of a search: seconds, which the time limit caps, and work, which is counted.

Work is counted in ticks, from the size of each program and the iterations that it takes. A tick is
about a millisecond on the machine of docs/benchmarks.md. Every choice that the search makes
depends on work alone, so the same input gives the same plan unless the seconds run out.
"""

import math
import time
from dataclasses import dataclass

from ahxl.solver import tuning


class TimeUpError(Exception):
    """Unwinds a job whose seconds or work are spent. What it found so far has been kept."""


@dataclass
class Meter:
    """The work of one thread, in ticks, and the count at which that thread must stop."""

    work: float = 0.0
    most: float = math.inf


class Clock:
    """Runs out after `seconds`, when its meter is full, or when the clock it came from does."""

    def __init__(self, seconds: float = math.inf, source: "Clock | None" = None) -> None:
        self._deadline = time.monotonic() + seconds
        self._grace = -math.inf  # it runs until then, even if its source has run out
        self._source, self._stopped = source, False
        self._first: Clock = source._first if source else self
        self._began = time.monotonic()
        self.meter: Meter = source.meter if source else Meter()
        self.cut_short = False  # on the first clock: seconds ended some job before its work did

    @property
    def stopped(self) -> bool:
        return self._stopped or bool(self._source and self._source.stopped)

    @property
    def left(self) -> float:
        """Seconds."""
        return 0.0 if self.stopped else max(0.0, self._end - time.monotonic())

    @property
    def _end(self) -> float:
        outer = self._source._end if self._source else math.inf
        grace = min(self._grace, self._first._deadline + tuning.Time.OVERRUN)
        return max(grace, min(self._deadline, outer))

    @property
    def elapsed(self) -> float:
        """Seconds since the first clock began."""
        return time.monotonic() - self._first._began

    def at_most(self, seconds: float) -> "Clock":
        return Clock(seconds, self)

    def share(self, part: float) -> "Clock":
        """A clock for this part of the seconds left."""
        return Clock(part * self.left, self)

    def at_least(self, seconds: float) -> "Clock":
        """A clock that runs for these seconds even if this one runs out, unless it is stopped.

        It never passes the first clock's end by more than a moment.
        """
        clock = self.metered()
        clock._grace = time.monotonic() + seconds
        return clock

    def metered(self, most: float = math.inf) -> "Clock":
        """A clock that counts its own work from 0, and runs out after `most` ticks."""
        clock = Clock(source=self)
        clock.meter = Meter(most=most)
        return clock

    def shorten(self, seconds: float) -> None:
        """Run out within these seconds. Unlike `stop`, it leaves time to save work."""
        self._deadline = min(self._deadline, time.monotonic() + seconds)

    def stop(self) -> None:
        self._stopped = True

    def spend(self, ticks: float) -> None:
        self.meter.work += ticks

    def is_up(self) -> bool:
        """Whether a job must end now. If seconds are the cause, `cut_short` records that."""
        if self.stopped or self.meter.work >= self.meter.most:
            return True
        if time.monotonic() < self._end:
            return False
        self._first.cut_short = True
        return True

    def check(self) -> None:
        if self.is_up():
            raise TimeUpError
