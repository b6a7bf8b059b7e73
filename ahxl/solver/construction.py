"""A valid plan as early as possible, so that even a short time limit gives one."""

from contextlib import suppress
from dataclasses import replace
from random import Random

import numpy as np

from ahxl.domain.errors import NoPlanError
from ahxl.model.matrix import Floats
from ahxl.rules.max_on_holiday import crowding
from ahxl.solver import tuning
from ahxl.solver.clock import TimeUpError
from ahxl.solver.conflicts import explain, require_years
from ahxl.solver.crews import few_crews_of, solved_crews
from ahxl.solver.crowding import CrowdedError, uncrowded
from ahxl.solver.disaggregation import draw_everyone, with_best_hours
from ahxl.solver.highs import SolverError
from ahxl.solver.master import evaluate
from ahxl.solver.operators.annealing import Annealing
from ahxl.solver.replan import nearest_years
from ahxl.solver.stage import Candidate, Stage, Team
from ahxl.solver.subproblem import Subproblem


def first_candidate(stage: Stage) -> tuple[Stage, Candidate]:
    """A valid year for everyone, and the stage with any annual hours that a replan must lower.

    The candidate's duals are the crews', which guide better than its own.
    Raises NoPlanError if there is none.
    """
    prices = None
    try:
        if stage.problem.replan_from:
            require_years(stage.problem, stage.clock)
            stage, teams = nearest_years(stage)
        else:
            teams, prices = _drawn_from_crews(stage) or (_any_years(stage), None)
        found = evaluate(stage.unhurried(), tuple(teams))
        if not found.within_caps:
            found = evaluate(stage.unhurried(), tuple(uncrowded(stage, teams, found.duals)))
    except CrowdedError as error:
        raise NoPlanError(crowding(stage.problem, *error.args)) from None
    if not stage.problem.replan_from:
        with suppress(TimeUpError, SolverError):
            found = with_best_hours(stage.with_grace(), list(found.teams)) or found
    return stage, found if prices is None else replace(found, duals=prices)


def _drawn_from_crews(stage: Stage) -> tuple[list[Team], Floats] | None:
    """Anneal the crews' holidays for a moment, and draw the years at the crews' prices."""
    if not (solved := solved_crews(stage, few_crews_of(stage), nudged=True)):
        return None
    master, crews = solved
    narrow, prices = stage, master.duals
    if stage.plans_holidays:
        annealing = Annealing(master, crews, Random(0))
        if not annealing.restart():
            return None
        annealing.run(tuning.Holidays.FIRST_MOVES // master.program.size, heat=0)
        if not annealing.return_to_best():
            return None
        narrow = stage.choosing(annealing.holidays())
    teams = draw_everyone(narrow, master, crews, side_by_side=True)
    return (teams, prices) if teams else None


def _any_years(stage: Stage) -> list[Team]:
    problem, teams = stage.problem, []
    for contract, workers in stage.by_contract(stage.everyone).items():
        block = stage.block(contract.terms)
        year = Subproblem(block, block.bounds(contract.starts), stage.clock).sure_year(
            np.zeros(block.width)
        )
        if year is None:
            require_years(problem, stage.clock)  # which names everyone, if there is time
            raise NoPlanError(explain(problem, problem.workers[workers[0]], stage.clock))
        teams.append(Team(tuple(workers), block.tidy(year)))
    return teams
