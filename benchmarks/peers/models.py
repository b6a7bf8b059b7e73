"""The models of the least cost that the peers get, as files.

Both leave out the hour step, which would only slow the peers and raise their cost.
"""

from dataclasses import replace
from pathlib import Path

import pyomo.environ as pyo

from ahxl.domain.problem import Problem
from ahxl.solver.export import exact_model
from tests.oracle.model import build


def write_plain_model(problem: Problem, path: Path) -> None:
    """The big-M model that is the tests' oracle."""
    model = build(replace(problem, hour_step=0), None)
    model.objective = pyo.Objective(expr=model.cost)
    model.write(str(path), io_options={"skip_objective_sense": True})


def write_exported_model(problem: Problem, path: Path) -> None:
    """The model that `ahxl export` writes."""
    model = exact_model(replace(problem, hour_step=0))
    model.write(str(path), io_options={"skip_objective_sense": True})
