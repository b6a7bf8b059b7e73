"""With all the inputs mixed, both the cost and whether there is a plan are the oracle's."""

import pytest

from ahxl.domain.errors import NoPlanError
from ahxl.solver.run import solve
from tests import oracle
from tests.cases import random_case
from tests.cases.mixed import mixed_case
from tests.cases.real_agreement import TERMS, with_terms

SEEDS = range(40)


def least_cost(problem):
    return (oracle.m2 if problem.model.fixes_holidays else oracle.m1)(problem).value


@pytest.mark.parametrize("seed", SEEDS)
def test_the_answer_is_the_oracles(seed):
    agrees_with_the_oracle(mixed_case(seed))


@pytest.mark.parametrize("seed", range(2, 6))
@pytest.mark.parametrize("term", TERMS)
def test_each_term_of_a_real_agreement_alone(term, seed):
    agrees_with_the_oracle(with_terms(seed, random_case(seed), term))


def agrees_with_the_oracle(problem):
    replan = oracle.replan(problem) if problem.replan_from else None
    least = replan.cost if replan else least_cost(problem)
    if least == float("inf"):
        try:
            excused = [check for check in solve(problem).checks if check.excused]
        except NoPlanError:
            return
        assert excused and any(worker.last_year for worker in problem.workers)
        return
    solution = solve(problem)
    assert replan or not solution.broken
    if replan:
        ours, best = solution.plan.shortfalls, replan.plan.shortfalls
        assert sum(ours.values()) == pytest.approx(sum(best.values()), abs=1e-2)
        if any(abs(ours.get(name, 0) - short) > 1e-2 for name, short in best.items()):
            return  # joiners shared the same shortfall another way, at another cost
    # The oracle is exact only to HiGHS's tolerance, which a huge price multiplies.
    noise = 0.011 + 1e-5 * max(task.temp_cost for task in problem.tasks) + 1e-6 * least
    assert solution.cost.value == pytest.approx(least, abs=noise)
    assert solution.cost.bound <= least + noise


def test_the_seeds_mix_the_inputs():
    problems = [mixed_case(seed) for seed in SEEDS]
    capped = [p for p in problems if any(c.max_on_holiday for c in p.categories)]
    assert any(p.replan_from and len(p.workers) > len(p.agreed) + 1 for p in capped)
    assert any(p.hour_step and any(x.wished_start for x in p.workers[0].periods) for p in capped)
    assert any(p.hour_step and p.tasks[0].temp_cost >= 1e4 for p in problems)
