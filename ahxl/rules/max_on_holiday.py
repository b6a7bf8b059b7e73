"""Only so many of a category are on holiday in any one week."""

from collections import Counter

from ahxl.domain.problem import Problem
from ahxl.domain.wording import count, hours, span
from ahxl.rules.cover import Firm
from ahxl.rules.frame import agreed_away, open_periods, starts_of
from ahxl.rules.rule import Rows


def holiday_places(problem: Problem) -> dict[int, list[int]]:
    """By index of each category with a limit: how many more may be on holiday in each week.

    Holidays that a replan keeps as agreed are already taken off.
    """
    places = {}
    for index, category in enumerate(problem.categories):
        if (most := category.max_on_holiday) is not None:
            staff = (worker for worker in problem.workers if worker.category == category.name)
            taken = Counter(t for worker in staff for t in agreed_away(problem, worker) or ())
            places[index] = [max(0, most - taken[t]) for t in range(problem.weeks)]
    return places


def max_on_holiday(firm: Firm, problem: Problem) -> Rows:
    """Σ away ≤ places for each limited category and week."""
    for j, places in holiday_places(problem).items():
        for t, free in enumerate(places):
            yield (problem.categories[j].name, t + 1), firm.away[j, t] <= free


def quick_crowding(problem: Problem) -> list[str]:
    """A message for each category whose holidays need more room than some run of weeks has."""
    found = (_too_full(problem, *limited) for limited in holiday_places(problem).items())
    return [message for message in found if message]


def crowding(problem: Problem, category: int, *, on_step: bool = False) -> str:
    """The message for a category whose holidays the solver has proven not to fit.

    `on_step` says that they would fit but for the hour step.
    """
    steps = f" in steps of {hours(problem.hour_step)}" if on_step else ""
    smaller = " Or choose a smaller Hour step in Settings." if on_step else ""
    return (
        f"{_limit(problem, category)}, but its holidays cannot be fitted into their windows "
        f"that way, each in one piece and within the worker's rules{steps}. "
        f"{_fix(problem)}{smaller}"
    )


def _too_full(problem: Problem, category: int, places: list[int]) -> str | None:
    """A message on the shortest run of weeks with fewer `places` than it needs, if any."""
    holidays = Counter(
        (period.weeks, starts[0], starts[-1])
        for worker in problem.workers
        if worker.category == problem.categories[category].name
        for period, starts in zip(
            open_periods(problem, worker), starts_of(problem, worker), strict=True
        )
        if starts
    )
    for length in range(1, problem.weeks + 1):
        for first in range(problem.weeks - length + 1):
            stop = first + length
            # A holiday reaches least into a run of weeks from one end of its window.
            needed = sum(
                workers * max(0, min(min(t + weeks, stop) - max(t, first) for t in ends))
                for (weeks, *ends), workers in holidays.items()
            )
            if needed > (room := sum(places[first:stop])):
                return (
                    f"{_limit(problem, category)}, which leaves room for "
                    f"{count(room, 'week')} of holiday in {span(first + 1, stop)}, but "
                    f"{needed:,} must be taken then. {_fix(problem)}"
                )
    return None


def _limit(problem: Problem, category: int) -> str:
    limited = problem.categories[category]
    return f"{limited.name} may have at most {limited.max_on_holiday} on holiday at once"


def _fix(problem: Problem) -> str:
    other = "change a Fixed start" if problem.model.fixes_holidays else "widen a window"
    return f"Raise Max on holiday in Categories, or {other} in Holidays."
