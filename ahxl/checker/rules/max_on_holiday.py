"""No more than `Max on holiday` of a category's workers are away in any week."""

from collections import Counter
from collections.abc import Sequence

from ahxl.checker.rules.replan import agreed_away
from ahxl.checker.year import Year
from ahxl.domain.plan import Check
from ahxl.domain.problem import Category, Problem
from ahxl.domain.wording import count


def max_on_holiday(problem: Problem, category: Category, years: Sequence[Year]) -> Check | None:
    """The category's check, or None with no limit. A replan may keep an agreed excess."""
    if (most := category.max_on_holiday) is None:
        return None
    staff = [year for year in years if year.worker.category == category.name]
    rows = (problem.agreed or {}) if problem.replan_from else {}
    away = Counter(week for year in staff for week in year.away)
    agreed = Counter(
        week for year in staff for week in agreed_away(year.worker, rows.get(year.worker.name, ()))
    )
    broken = tuple(sorted(week for week, number in away.items() if number > most))
    return Check(
        category.name,
        "Max on holiday",
        f"at most {most:,} away in a week",
        count(max(away.values(), default=0), "worker"),
        not broken,
        broken,
        excused=bool(broken) and all(away[week] <= agreed[week] for week in broken),
    )
