"""Decide in which weeks temps come, for the tasks with Min temp hours."""

from contextlib import suppress

import numpy as np

from ahxl.model.matrix import Flags
from ahxl.solver import tuning
from ahxl.solver.clock import TimeUpError
from ahxl.solver.highs import Program, SolverError
from ahxl.solver.master import Master, evaluate
from ahxl.solver.operators.local_search import local_search, relabelled
from ahxl.solver.stage import Candidate, Stage

_NOISE = 1e-6


def weeks_with_temps(stage: Stage, candidate: Candidate) -> Flags | None:
    """By task with Min temp hours and week: whether temps come. None if no task has one."""
    return candidate.temps[stage.cover.lumpy] > _NOISE if stage.cover.lumpy else None


def with_whole_bookings(stage: Stage, candidate: Candidate) -> tuple[Stage, Candidate]:
    """Make a candidate of the cost stage keep Min temp hours.

    Returns the stage with the weeks in which temps come fixed, and the new candidate.
    """
    best = evaluate(stage.booking_freely().unhurried(), candidate.teams)
    with suppress(TimeUpError, SolverError):
        for _ in range(tuning.Bookings.ROUNDS):
            if not (found := _dive(stage, best)):
                break
            before, tied = best.objective, stage.booking_in(weeks_with_temps(stage, found))
            best = min(best, found, key=lambda each: each.objective)
            for better in local_search(tied, found, 2):
                best = better if better.within_caps and better.objective < best.objective else best
            if best.objective > before - tuning.Stopping.CLOSE_ENOUGH:
                break
    tied = stage.booking_in(weeks_with_temps(stage, best))
    return tied, evaluate(tied.unhurried(), best.teams)


def _dive(stage: Stage, candidate: Candidate) -> Candidate | None:
    """Raise each small booking to the minimum or drop it, while the staff's hours give way."""
    master, moving = Master(stage), tuning.Neighbourhoods.MOST_MOVING
    master.add_teams(candidate.teams[moving:], frozen=True)
    master.add_teams(relabelled(stage, team, candidate.duals) for team in candidate.teams[:moving])
    program, cover = master.program, stage.cover
    columns = cover.at["temps"][cover.lumpy].ravel()
    least = np.repeat(
        [cover.problem.tasks[k].min_temp_hours for k in cover.lumpy], cover.problem.weeks
    )
    while master.solve():
        share = program.values[columns] / least
        small = np.flatnonzero((share > _NOISE) & (share < 1 - _NOISE))
        if not small.size:
            return master.candidate()
        clearest = small[np.abs(share[small] - 0.5).argmax()]
        column, choices = int(columns[clearest]), [(0.0, 0.0), (least[clearest], np.inf)]
        program.bound_column(
            column, *min(choices, key=lambda each: _objective_within(program, column, each))
        )
    return None


def _objective_within(program: Program, column: int, bounds: tuple[float, float]) -> float:
    """Bound the column and solve. Returns the objective, which is infinite if infeasible."""
    program.bound_column(column, *bounds)
    return program.objective if program.solve() else np.inf
