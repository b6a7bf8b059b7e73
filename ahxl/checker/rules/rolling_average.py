"""(7): any L consecutive weeks average at most hL."""

from collections.abc import Iterator

from ahxl.checker.tolerances import WEEK
from ahxl.checker.year import Year
from ahxl.domain.plan import Check
from ahxl.domain.wording import count, hours


def check(year: Year) -> Iterator[Check]:
    for n in ("", " 2", " 3"):
        if rule := year.worker.agreement.values(f"Average over weeks{n}", f"Average max hours{n}"):
            yield averages_within(
                year, "Rolling average" + n, rule[0], rule[1], "the year is shorter"
            )


def averages_within(
    year: Year, name: str, weeks: int, most: float, if_none: str, first_end: int = 1
) -> Check:
    """Check that each run of `weeks` weeks averages at most `most` hours.

    Only runs that end in week `first_end` or later count. `name` is the rule's, and `if_none` is
    shown as the value reached when there is no such run.
    """
    averages = {end: mean for end, mean in year.averages(weeks).items() if end >= max(first_end, 1)}
    too_high = [end for end, mean in averages.items() if mean > most + WEEK]
    limit = f"at most {hours(most)} over {count(weeks, 'week')}"
    lightest = year.lightest_from(too_high[-1] - weeks + 1) if too_high else None
    lowest = lightest.averages(weeks) if lightest else {}
    return year.check(
        name,
        limit if year.holidays_in_averages else f"{limit}, as worked",
        hours(max(averages.values())) if averages else if_none,
        [end - back for end in too_high for back in range(weeks)],
        all(averages[end] <= lowest.get(end, 0) + WEEK for end in too_high),
    )
