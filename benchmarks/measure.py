"""Run one whole command in a fresh process, and check what it wrote."""

import json
import math
import os
import subprocess
import sys
from dataclasses import fields, replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from ahxl.checker import check_plan, comfort, figures
from ahxl.cli.console import ExitCode
from ahxl.domain.plan import Plan
from ahxl.domain.problem import Model, Problem
from benchmarks import books
from benchmarks.peers import MODULES
from benchmarks.peers.models import write_exported_model, write_plain_model
from benchmarks.results import AHXL, DONE, EXPORTED, FAILED, NO_PLAN, WITHOUT, Result

ROOT = Path(__file__).resolve().parent.parent
ANSWER, PLAN, MODEL = "answer.json", "plan.xlsx", "plain.mps"


def measure(asked: Result, source: books.Source | None) -> Result:
    """`asked`, with what was measured. The demo has no source."""
    with TemporaryDirectory(prefix="ahxl-benchmark-") as name:
        folder = Path(name)
        if source is None:
            return _timed(asked, folder, "ahxl", "demo")
        if asked.suite == "compare":
            return _compare(asked, source, folder)
        return _solve(asked, source, folder)


def _solve(asked: Result, source: books.Source, folder: Path) -> Result:
    book, problem = books.prepare(source, Model(asked.model), folder)
    asked = replace(asked, workers=len(problem.workers))
    if not asked.solver.startswith(AHXL):
        peer = asked.solver.removesuffix(EXPORTED)
        (write_plain_model if peer == asked.solver else write_exported_model)(
            problem, folder / MODEL
        )
        result = _timed(asked, folder, MODULES[peer], MODEL, asked.time_limit, ANSWER)
        done = result.outcome == DONE
        return replace(result, trace=json.loads((folder / ANSWER).read_bytes()) if done else None)
    program = (
        ["ahxl"]
        if asked.solver == AHXL
        else ["benchmarks.without", asked.solver.removeprefix(WITHOUT)]
    )
    flags = ["--model", asked.model, "--gap", problem.gap]
    flags += ["--time-limit", asked.time_limit] if asked.time_limit else []
    result = _timed(asked, folder, *program, "solve", book, "-o", PLAN, "--json", ANSWER, *flags)
    if result.outcome != DONE:
        return result
    result = replace(result, solve_seconds=books.solve_seconds(folder / PLAN))
    return checked(result, problem, json.loads((folder / ANSWER).read_bytes()))


def _compare(asked: Result, source: books.Source, folder: Path) -> Result:
    book, problem = books.prepare(source, Model.M1, folder)
    books.add_table_9(book)
    flags = ("--time-limit", asked.time_limit) if asked.time_limit else ()
    result = _timed(asked, folder, "ahxl", "compare", book, "-o", PLAN, "--json", ANSWER, *flags)
    if result.outcome != DONE:
        return result
    rows = json.loads((folder / ANSWER).read_bytes())
    costs = {row["scenario"]: [row["m1_cost"], row["m2_cost"]] for row in rows}
    result = replace(result, workers=len(problem.workers), scenarios=costs)
    if len(costs) < len(books.TABLE_9) or any(None in pair for pair in costs.values()):
        return replace(result, outcome=FAILED, note="Not every scenario was priced.")
    return result


def checked(result: Result, problem: Problem, answer: dict[str, Any]) -> Result:
    """A plan counts only if the checker passes it, and its figures are worked out afresh."""
    plan = Plan(**{part.name: answer[part.name] for part in fields(Plan) if part.name in answer})
    for check in check_plan(problem, plan):
        if not check.holds and not check.excused:
            note = f"{check.who} breaks {check.rule}: {check.reached}, for {check.limit}."
            return replace(result, outcome=FAILED, note=note)
    cost, bound = figures.cost(problem, plan), answer["cost_bound"]
    stated = answer["cost"]
    if not math.isclose(stated, cost, rel_tol=1e-6, abs_tol=0.1) or bound > cost * (1 + 1e-6) + 0.1:
        note = f"The plan costs {cost}, but {stated} was stated, with a bound of {bound}."
        return replace(result, outcome=FAILED, note=note)
    return replace(
        result,
        optimal=answer["status"] == "optimal",
        cost=cost,
        cost_bound=bound,
        irregularity=figures.irregularity(problem, plan),
        jumps=comfort.jumps(problem, plan),
        irregularity_bound=answer.get("irregularity_bound"),
    )


def _timed(asked: Result, folder: Path, module: str, *arguments: object) -> Result:
    deadline = 1.5 * asked.time_limit + 30 if asked.time_limit and asked.model else 1200
    stopwatch = [sys.executable, str(ROOT / "benchmarks" / "stopwatch.py"), str(deadline)]
    command = [sys.executable, "-m", module, *map(str, arguments)]
    environment = {**os.environ, "PYTHONPATH": str(ROOT)}  # time this checkout, not an install
    ended = json.loads(subprocess.check_output(stopwatch + command, cwd=folder, env=environment))
    result = replace(asked, seconds=ended["seconds"], megabytes=ended["megabytes"])
    if ended["code"] == ExitCode.DONE:
        return result
    if ended["code"] == ExitCode.OUT_OF_TIME:
        return replace(result, outcome=NO_PLAN)
    last_words = " ".join(ended["errors"].split())[-400:]
    return replace(result, outcome=FAILED, note=last_words or f"Exit code {ended['code']}.")
