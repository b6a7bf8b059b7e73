"""Checks that a plan has every figure that the rules need.

This runs before the rules, since a NaN would slip past their comparisons.
"""

from collections.abc import Iterable, Iterator, Sequence
from math import isfinite

from ahxl.domain import wording
from ahxl.domain.plan import Check, Plan
from ahxl.domain.problem import Problem

RULE = "Complete plan"


def check(problem: Problem, plan: Plan) -> Iterator[Check]:
    """Yield a failed check for each row that is missing, unreadable or not in the problem."""
    for worker in problem.workers:
        yield from _check_row(worker.name, plan.hours.get(worker.name), problem.weeks)
        starts = plan.holidays.get(worker.name, {})
        yield from _unknown_names(starts, (period.name for period in worker.periods), "holiday")
        for name, start in starts.items():
            if not isinstance(start, int):
                yield Check(worker.name, RULE, f"a start week for {name}", repr(start), False)
    for category, given in plan.task_hours.items():
        yield from _unknown_names(given, (task.name for task in problem.tasks), "task")
        for name, hours in given.items():
            yield from _check_row(f"{category} on {name}", hours, problem.weeks)
    for task in problem.tasks:
        yield from _check_row(f"Temps on {task.name}", plan.temps.get(task.name), problem.weeks)
    for name, hours in plan.shortage.items():
        yield from _check_row(f"Shortage on {name}", hours, problem.weeks)
    yield from _unknown_names(plan.hours, (worker.name for worker in problem.workers), "worker")
    yield from _unknown_names(
        plan.shortfalls, (worker.name for worker in problem.workers), "worker"
    )
    yield from _unknown_names(plan.task_hours, (c.name for c in problem.categories), "category")
    yield from _unknown_names(plan.temps, (task.name for task in problem.tasks), "task")


def _check_row(who: str, hours: Sequence[float] | None, weeks: int) -> Iterator[Check]:
    limit = f"hours for {wording.count(weeks, 'week')}"
    if hours is None or len(hours) != weeks:
        yield Check(who, RULE, limit, wording.count(len(hours or ()), "week"), False)
    elif unreadable := tuple(week for week, value in enumerate(hours, 1) if not _is_finite(value)):
        yield Check(who, RULE, limit, "not a number", False, unreadable)


def _is_finite(value: float) -> bool:
    try:
        return isfinite(value)
    except TypeError:
        return False


def _unknown_names(names: Iterable[str], known: Iterable[str], noun: str) -> Iterator[Check]:
    for name in sorted(set(names) - set(known)):
        yield Check(name, RULE, f"a known {noun}", "not in the inputs", False)
