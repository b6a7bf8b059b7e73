"""No gap may make the table contradict itself, and no borrowed bound may be false."""

from dataclasses import replace
from itertools import permutations
from random import Random

import pytest

from ahxl import solver
from ahxl.checker import check_plan, figures
from ahxl.domain.plan import Figure
from ahxl.domain.problem import Model
from ahxl.scenarios.comparison import NoPrice, Price
from ahxl.scenarios.reuse import loosens, settled
from ahxl.scenarios.solving import answer
from tests.cases import tiny
from tests.cases.agreements import amended
from tests.oracle import m1, m2

PLANNED = tiny()
FIXED = tiny(model=Model.M2)


def each_worker(problem, **changes):
    return replace(problem, workers=tuple(replace(w, **changes) for w in problem.workers))


def with_rules(problem, **changes):
    return each_worker(problem, agreement=amended(problem.workers[0].agreement, **changes))


def with_demand(problem, change):
    tasks = (replace(task, demand=tuple(change(task.demand))) for task in problem.tasks)
    return replace(problem, tasks=tuple(tasks))


def trained(problem):
    cooks, waiters = problem.categories
    skills = {"Tables": 1, "Kitchen": 0.9}
    return replace(problem, categories=(cooks, replace(waiters, efficiency=skills)))


def poor(problem):
    """A valid plan made for the wrong demand, as if its solve had been cut short."""
    wrong = solver.solve(with_demand(problem, lambda d: [*d[2:], *d[:2]])).plan
    plan = solver.plan_with(problem, wrong.hours, wrong.holidays)
    return Price(problem, plan, Figure(figures.cost(problem, plan), 0))


def passes(price):
    checked = all(check.holds for check in check_plan(price.problem, price.plan))
    return checked and price.cost.value == pytest.approx(figures.cost(price.problem, price.plan))


@pytest.fixture(scope="module")
def exact():
    return answer(FIXED)


@pytest.mark.parametrize(
    "looser",
    [
        each_worker(FIXED, min_hours=20),
        with_rules(FIXED, strong=None),
        with_rules(FIXED, overtime_limit_1=0.05),
        with_demand(FIXED, lambda demand: (0.99 * hours for hours in demand)),
        trained(FIXED),
        replace(FIXED, workers=(*FIXED.workers, replace(FIXED.workers[2], name="W4"))),
        PLANNED,
    ],
)
def test_a_looser_problem_is_never_dearer(exact, looser):
    own = poor(looser)
    tight, loose = settled([FIXED, looser], [exact, own])
    assert loose.cost.value <= tight.cost.value + 1e-6 and loose.cost.value < own.cost.value
    assert loose.problem == looser and passes(loose) and not loose.optimal


def test_a_plan_that_breaks_the_rules_is_not_taken():
    free = answer(PLANNED)
    own = poor(FIXED)
    assert free.cost.value < own.cost.value
    assert settled([PLANNED, FIXED], [free, own])[1].plan == own.plan


def test_max_on_holiday_is_checked_too(exact):
    cooks, waiters = PLANNED.categories
    capped = replace(PLANNED, categories=(replace(cooks, max_on_holiday=1), waiters))
    late = NoPrice("", "out of time")
    assert settled([FIXED, capped], [exact, late])[1] is late


def test_a_solve_that_ran_out_of_time_borrows_a_plan(exact):
    _, borrowed = settled([FIXED, PLANNED], [exact, NoPrice("", "out of time")])
    assert borrowed.cost == Figure(exact.cost.value, 0) and passes(borrowed)


def test_a_bound_passes_only_from_the_looser_to_the_tighter(exact):
    free = answer(PLANNED)
    assert settled([PLANNED, FIXED], [free, poor(FIXED)])[1].cost.bound == free.cost.bound
    assert settled([PLANNED, FIXED], [poor(PLANNED), exact])[0].cost.bound == 0


def test_whatever_counts_as_looser_costs_the_oracle_no_more():
    late = (replace(FIXED.workers[0].periods[0], fixed_start=9),)  # outside its window
    edits = [
        lambda p: replace(p, model=Model.M1),
        lambda p: each_worker(p, periods=late),
        lambda p: each_worker(p, max_hours=42),
        lambda p: each_worker(p, annual_hours=280),
        lambda p: with_rules(p, weak=None, hard_block=None),
        lambda p: with_rules(p, overtime_limit_1=0.0),
        lambda p: with_demand(p, lambda demand: (1.1 * hours for hours in demand)),
        trained,
    ]
    random, problems = Random(1), [FIXED]
    for edit in edits:
        problems.append(edit(random.choice(problems)))
    costs = [(m2 if p.model.fixes_holidays else m1)(p).value for p in problems]
    pairs = [
        (a, b)
        for a, b in permutations(range(len(problems)), 2)
        if loosens(problems[a], problems[b])
    ]
    assert len(pairs) >= 6
    assert all(costs[a] <= costs[b] + 1e-6 for a, b in pairs)
    assert not loosens(each_worker(PLANNED, periods=late), each_worker(FIXED, periods=late))
