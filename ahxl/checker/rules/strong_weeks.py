"""(11), (13): at most NS weeks, prorated and rounded down, have more than hS hours."""

from collections.abc import Iterator
from math import floor

from ahxl.checker.year import Year
from ahxl.domain.plan import Check
from ahxl.domain.wording import count, hours


def check(year: Year) -> Iterator[Check]:
    if not (rule := year.worker.agreement.values("Strong week hours", "Max strong weeks")):
        return
    level, most = rule[0], floor(year.prorated(rule[1]))
    strong = year.above(level)
    yield year.check(
        "Strong weeks",
        f"at most {most} over {hours(level)}",
        count(len(strong), "week"),
        strong if len(strong) > most else [],
        year.lightest is not None and len(strong) <= len(year.lightest.above(level)),
    )
