"""At a gap of 0, every recipe finds the optimum of the paper's model as printed."""

from dataclasses import replace
from functools import cache

import pytest

from ahxl.checker import check_plan, figures
from ahxl.domain.errors import NoPlanError
from ahxl.domain.problem import Model
from ahxl.solver.run import solve
from tests import oracle
from tests.cases import random_case
from tests.cases.agreements import rules_of

COST_SEEDS = range(40)
SMOOTHING_SEEDS = range(2, 14)
CLOSE = 0.011  # a plan within 0.01 of its bound counts as optimal
NOISE = 1e-3


@cache
def cheapest(seed, holidays_fixed):
    return (oracle.m2 if holidays_fixed else oracle.m1)(random_case(seed))


def solved(seed, model, gap=0.0):
    """The product's solution, held against the least cost. None if there is rightly no plan."""
    problem = replace(random_case(seed, model), gap=gap)
    best = cheapest(seed, model.fixes_holidays)
    if best.plan is None:
        with pytest.raises(NoPlanError, match=r"W\d"):
            solve(problem)
        return None
    solution = solve(problem)
    assert all(check.holds for check in check_plan(problem, solution.plan))
    assert solution.cost.value == pytest.approx(figures.cost(problem, solution.plan))
    assert best.value - CLOSE <= solution.cost.value <= best.value / (1 - gap) + CLOSE
    assert solution.cost.bound <= best.value + NOISE
    assert solution.optimal
    penalty = sum(
        category.penalty.get(task, 0) * sum(hours)
        for category in problem.categories
        for task, hours in solution.plan.task_hours[category.name].items()
    )
    assert penalty == pytest.approx(oracle.least_penalty(problem, solution.plan), abs=0.05)
    return solution


@pytest.mark.parametrize("seed", COST_SEEDS)
@pytest.mark.parametrize("model", [Model.M1, Model.M2])
def test_the_least_cost_is_the_oracles(model, seed):
    if solution := solved(seed, model):
        assert solution.irregularity_bound is None


@pytest.mark.parametrize("seed", SMOOTHING_SEEDS)
@pytest.mark.parametrize("model", [Model.M3, Model.M4, Model.M4_M3, Model.M2_M4])
def test_the_least_irregularity_is_the_oracles(model, seed):
    if not (solution := solved(seed, model)):
        return
    problem, plan = solution.problem, solution.plan
    cap = max(solution.cost.value, cheapest(seed, model.fixes_holidays).value) + 1e-5
    holidays = plan.holidays if model in (Model.M4, Model.M2_M4) else None
    best = oracle.m4(problem, cap, holidays) if holidays else oracle.m3(problem, cap)
    assert solution.irregularity == pytest.approx(figures.irregularity(problem, plan))
    assert solution.irregularity == pytest.approx(best.value, abs=2 * CLOSE)
    assert solution.irregularity_bound <= best.value + CLOSE


@pytest.mark.parametrize("seed", SMOOTHING_SEEDS)
def test_a_search_that_stops_at_its_gap_still_gives_a_true_bound(seed):
    if solution := solved(seed, Model.M1, gap=0.2):
        assert solution.cost.gap <= 0.2


@pytest.mark.parametrize("seed", [2, 3, 7, 10])
def test_the_oracles_plans_pass_the_checker_and_have_the_figures_it_claims(seed):
    problem, least = random_case(seed), cheapest(seed, False)
    smooth = oracle.m3(problem, least.value + 1e-6)
    for answer, figure in ((least, figures.cost), (smooth, figures.irregularity)):
        assert all(check.holds for check in check_plan(problem, answer.plan))
        assert figure(problem, answer.plan) == pytest.approx(answer.value, abs=NOISE)


def test_the_seeds_hold_the_awkward_cases():
    planned = [seed for seed in COST_SEEDS if cheapest(seed, False).plan]
    assert 0.7 * len(COST_SEEDS) < len(planned) < len(COST_SEEDS)
    problems = [random_case(seed) for seed in planned]
    workers = [worker for problem in problems for worker in problem.workers]
    rules = [rules_of(worker.agreement) for worker in workers]
    rest_less_weak = [
        a.hard_block.rest_max_hours - a.weak.hours for a in rules if a.hard_block and a.weak
    ]
    assert min(rest_less_weak) < 0 < max(rest_less_weak)
    assert any(a.weak and a.strong and a.weak.hours > a.strong.hours for a in rules)
    assert any(
        rules_of(w.agreement).weak and rules_of(w.agreement).weak.hours < w.min_hours
        for w in workers
    )
    for rule in ("average", "hard_block", "strong", "weak"):
        assert any(getattr(each, rule) is None for each in rules)
    assert any(worker.bounds for worker in workers)
    assert {len(worker.periods) for worker in workers} == {0, 1, 2, 3}
    assert any(
        a is not b and a.earliest <= b.earliest <= a.latest
        for worker in workers
        for a in worker.periods
        for b in worker.periods
    )
    assert any(len({replace(w, name="") for w in p.workers}) < len(p.workers) for p in problems)
    assert any(
        check.rule == "Rest after a hard block" and "then" in check.reached
        for seed, problem in zip(planned, problems, strict=True)
        for check in check_plan(problem, cheapest(seed, False).plan)
    )
