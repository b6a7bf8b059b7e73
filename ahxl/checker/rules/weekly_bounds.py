"""(17)–(22): between hm and hM in a worked week, and 0 hours in any other."""

from collections.abc import Iterator

from ahxl.checker.tolerances import WEEK
from ahxl.checker.year import Year
from ahxl.domain.plan import Check
from ahxl.domain.wording import between


def check(year: Year) -> Iterator[Check]:
    broken = []
    for week, value in enumerate(year.hours, 1):
        least, most = year.limits(week)
        if not least - WEEK <= value <= most + WEEK:
            broken.append(week)
    shown = broken or year.worked  # if any week is broken, report on those alone
    allowed = {year.limits(week) for week in shown} or {(0.0, 0.0)}
    values = [year.hours[week - 1] for week in shown] or [0.0]
    limit = between(*allowed.pop()) if len(allowed) == 1 else "set week by week"
    reached = between(min(values), max(values))
    if year.away.intersection(broken):
        reached = "hours on holiday"
    elif broken and not any(map(year.worker.employed, broken)):
        reached += " while not employed"
    yield year.check("Weekly bounds", limit, reached, broken, max(broken, default=0) <= year.past)
