"""(8), (10): after B weeks that average more than hB, b weeks have at most hb each.

(9): a block followed by fewer than b weeks averages at most hB.
"""

from collections.abc import Iterator

from ahxl.checker.rules.rolling_average import averages_within
from ahxl.checker.tolerances import WEEK
from ahxl.checker.year import Year
from ahxl.domain.plan import Check
from ahxl.domain.wording import count, hours

_ROWS = ("Hard block weeks", "Hard block hours", "Rest weeks", "Rest max hours")


def check(year: Year) -> Iterator[Check]:
    if not (rule := year.worker.agreement.values(*_ROWS)):
        return
    weeks, mean, rest_weeks, most = rule

    def rest_due(of: Year) -> dict[int, range]:
        """The weeks of rest that each hard block earns, by its last week."""
        return {
            end: range(max(end + 1, 1), min(end + rest_weeks, len(of.hours)) + 1)
            for end, average in of.averages(weeks).items()
            if average > mean + WEEK and end + rest_weeks >= 1
        }

    blocks = rest_due(year)
    rest = {(end, week): year.hours[week - 1] for end, due in blocks.items() for week in due}
    broken = [place for place, value in rest.items() if value > most + WEEK]
    lightest = year.lightest_from(broken[-1][0] - weeks + 1) if broken else None
    lowest, forced = lightest or year, rest_due(lightest) if lightest else {}
    reached = count(len(blocks), "block") if blocks else "no hard block"
    yield year.check(
        "Rest after a hard block",
        f"{count(rest_weeks, 'week')} of at most {hours(most)}",
        f"{reached}, then {hours(max(rest.values()))}" if rest else reached,
        [week for _, week in broken],
        all(end in forced and rest[end, t] <= lowest.hours[t - 1] + WEEK for end, t in broken),
    )
    too_late = len(year.hours) - rest_weeks + 1
    yield averages_within(year, "Year end", weeks, mean, "no such block", too_late)
