"""No run of weeks with more than hS hours is longer than the limit."""

from collections.abc import Iterator

from ahxl.checker.tolerances import WEEK
from ahxl.checker.year import Year
from ahxl.domain.plan import Check
from ahxl.domain.wording import count, hours, runs


def check(year: Year) -> Iterator[Check]:
    if not (rule := year.worker.agreement.values("Strong week hours", "Max strong weeks in a row")):
        return
    level, longest = rule
    before = enumerate(year.worker.last_year, 1 - len(year.worker.last_year))
    strong = [*(week for week, value in before if value > level + WEEK), *year.above(level)]
    found = [run for run in runs(strong) if run[-1] >= 1]
    too_long = [run for run in found if len(run) > longest]
    broken = [week for run in too_long for week in run if week >= 1]
    lightest = year.lightest_from(too_long[-1][0]) if too_long else None
    yield year.check(
        "Strong weeks in a row",
        f"at most {longest} over {hours(level)}",
        count(max(map(len, found), default=0), "week"),
        broken,
        lightest is not None and set(broken) <= set(lightest.above(level)),
    )
