"""A replan disturbs few people in few weeks. Weeks have 20 to 50 h, and a temp hour costs 10."""

from dataclasses import replace

import numpy as np
import pytest

from ahxl.agreed import as_agreed, changes
from ahxl.checker import check_plan, figures
from ahxl.model.goals import Goal
from ahxl.model.terms import contracts_of
from ahxl.solver.clock import Clock
from ahxl.solver.construction import first_candidate
from ahxl.solver.finish import plan_of
from ahxl.solver.master import evaluate
from ahxl.solver.quiet import quieted
from ahxl.solver.stage import Stage, Team
from tests.cases.by_hand import lone_worker
from tests.solver.test_real_year_by_hand import staff

STEPS = pytest.mark.parametrize("step", [0, 0.5])


def replan(demand, step, workers=4):
    """Everyone agreed to 40 h a week."""
    problem = staff([lone_worker(40 * len(demand))] * workers, demand)
    agreed = {worker.name: (40,) * len(demand) for worker in problem.workers}
    return as_agreed(replace(problem, agreed=agreed, replan_from=2, hour_step=step, gap=0.01))


def quiet(problem, hours, seconds=60):
    """The lines of Changes and the cost, from a replan in which everyone works these hours."""
    stage, start = first_candidate(Stage(problem, contracts_of(problem), Goal.COST, {}, Clock()))
    year = start.teams[0].year.copy()
    year[stage.block_of(0).at["hours"]] = hours
    given = evaluate(stage, (Team(tuple(stage.everyone), year),))
    plan = plan_of(stage, quieted(stage.timed(Clock(seconds)), given, 0))
    assert all(check.holds for check in check_plan(problem, plan))
    moved = len(problem.workers) * np.abs(np.array(hours) - 40).sum()
    assert figures.moved_hours(problem, plan) <= 1.05 * moved + 1e-4
    return changes(problem, plan), pytest.approx(figures.cost(problem, plan), abs=1e-3)


@STEPS
def test_one_person_takes_what_was_spread_over_everyone(step):
    lines, cost = quiet(replan((160, 166, 100, 100, 100), step), (40, 41.5, 39.5, 39.5, 39.5))
    assert len({line.worker for line in lines}) == 1
    assert sorted(line.difference for line in lines) == pytest.approx([-6, 6], abs=0.31)
    assert cost == 0


@STEPS
def test_as_many_are_disturbed_as_the_cost_needs(step):
    lines, cost = quiet(replan((160, 176, 100, 100), step), (40, 44, 38, 38))
    assert (len({line.worker for line in lines}), len(lines), cost) == (2, 4, 0)


@STEPS
def test_changes_that_save_nothing_are_dropped(step):
    assert quiet(replan((160, 100, 100), step), (40, 40.5, 39.5)) == ((), 0)


def test_demand_off_the_step_leaves_the_hours_on_it():
    lines, cost = quiet(replan((160, 165.7, 100, 100), 0.5), (40, 41.5, 39, 39.5))
    assert (sorted(line.difference for line in lines), cost) == ([-6, 6], 0)


def test_with_no_time_the_replan_stays_as_it_is():
    lines, cost = quiet(replan((160, 166, 100), 0), (40, 41.5, 38.5), seconds=0)
    assert (len(lines), cost) == (8, 0)
