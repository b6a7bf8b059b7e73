"""The benchmarks' cases, bookkeeping and tables. Nothing here is timed."""

import json
import math
import subprocess
import sys
from dataclasses import asdict, replace

import pytest

from ahxl.domain.problem import Model
from ahxl.solver.operators import OPERATORS
from ahxl.xlsx.file_reader import read_file
from benchmarks import books, run, suites
from benchmarks.__main__ import main
from benchmarks.cases import Case, generate
from benchmarks.cases.firms import Firm
from benchmarks.measure import ROOT, checked, measure
from benchmarks.peers import MODULES
from benchmarks.peers.cp_sat import progress
from benchmarks.peers.models import write_exported_model, write_plain_model
from benchmarks.results import DONE, FAILED, NO_PLAN, Log, Result
from benchmarks.suites import SUITES, Options
from benchmarks.summary import summarise
from tests import oracle
from tests.cases import tiny


def demand_file(tmp_path, weeks=53, row=lambda week: f"{week},{week},7"):
    path = tmp_path / "shop.csv"
    path.write_text("\n".join(["week,Tills,Shelves", *map(row, range(1, weeks + 1))]))
    return path


def test_the_seed_decides_the_case():
    first, other = generate(Case(10)), generate(Case(10, seed=2))
    assert first == generate(Case(10))
    assert first.tasks != other.tasks
    assert first.workers != other.workers


def test_the_paper_suite_has_all_sixty_combinations():
    jobs = list(SUITES["paper"](Options()))
    counts = {m: len({job.case for job in jobs if job.model == m}) for m in ("M1", "M2", "M4")}
    assert counts == {"M1": 60, "M2": 60, "M4": 30}
    assert len(list(SUITES["paper"](Options(models=["M3"], loads=[0.99, 1.05])))) == 60


@pytest.mark.parametrize(
    ("pattern", "table"),
    [(1, [[1, 0.9, 0], [0, 1, 0.9], [0, 0, 1]]), (2, [[1, 0, 0], [0.9, 1, 0], [0.8, 0, 1]])],
)
def test_efficiencies_are_the_papers(pattern, table):
    problem = generate(Case(10, pattern=pattern))
    rows = [[c.efficiency.get(t.name, 0) for t in problem.tasks] for c in problem.categories]
    assert rows == table


@pytest.mark.parametrize(
    ("shape", "peaks", "height"),
    [("flat", 0, 0), ("peak", 1, 0.25), ("twin", 2, 0.25), ("steep", 1, 0.5)],
)
def test_demand_has_its_load_shape_and_noise(shape, peaks, height):
    problem = generate(Case(70, shape, load=1.05))
    assert sum(sum(t.demand) for t in problem.tasks) == pytest.approx(1.05 * 70 * 1700, rel=1e-4)
    weeks = problem.tasks[0].demand
    noise = [
        hours / (1 + height * math.cos(2 * math.pi * peaks * (week - 18) / 52))
        for week, hours in enumerate(weeks, 1)
    ]
    assert 1.05 < max(noise) / min(noise) < 1.05 / 0.95 + 0.001


def test_mixed_contracts_all_differ():
    workers = generate(Case(250, mixed=True)).workers
    terms = {(w.annual_hours, w.min_hours, w.max_hours, w.overtime_cost_1) for w in workers}
    assert len(terms) == 250


def test_a_demand_file_gives_the_tasks_the_weeks_and_their_course(tmp_path):
    problem = generate(Case(10, demand_file(tmp_path)))
    tills, shelves = problem.tasks
    assert (problem.weeks, tills.name, shelves.name) == (53, "Tills", "Shelves")
    assert tills.demand[39] == pytest.approx(2 * tills.demand[19], abs=0.2)
    assert sum(tills.demand) == pytest.approx(0.99 * 5 * 1700, abs=2)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"weeks": 12}, "has 12 weeks"),
        ({"row": lambda week: f"{week},many,7"}, "week 1 must hold"),
        ({"row": lambda week: f"{min(week, 8)},1,7"}, "week 9 must hold"),
        ({"row": lambda week: f"{week},0,7"}, "Tills has no demand"),
    ],
)
def test_a_bad_demand_file_is_refused_before_any_run(tmp_path, capsys, change, message):
    with pytest.raises(SystemExit):
        main(["hard", str(demand_file(tmp_path, **change)), "--results", str(tmp_path / "log")])
    assert message in capsys.readouterr().err


@pytest.mark.parametrize("case", [Case(10, "twin", 2), Case(30, "steep", mixed=True)])
def test_the_written_workbook_is_the_case(tmp_path, case):
    path, problem = books.prepare(case, Model.M2, tmp_path)
    book = read_file(path)
    assert (book.problem, book.warnings) == (problem, ())


def test_only_a_valid_plan_at_its_stated_cost_counts():
    problem, asked = replace(tiny(), model=Model.M2, gap=0), Result("hard", "tiny")
    best = oracle.m2(problem)
    answer = {
        "status": "optimal",
        "cost": best.value,
        "cost_bound": best.bound,
        **asdict(best.plan),
    }
    assert checked(asked, problem, answer).cost == pytest.approx(best.value, abs=0.02)
    idle = {name: [0] * problem.weeks for name in answer["hours"]}
    for change in ({"hours": idle}, {"cost": -5}, {"cost_bound": answer["cost"] + 5}):
        assert checked(asked, problem, answer | change).outcome == FAILED


@pytest.mark.parametrize("real", [False, True])
def test_a_usual_firm_is_written_whole_and_each_worker_has_their_own_price(tmp_path, real):
    path, problem = books.prepare(Firm(12, real=real), Model.M4, tmp_path)
    book = read_file(path)
    assert (book.problem, book.warnings) == (problem, ())
    assert len({worker.overtime_price(1) for worker in problem.workers}) == 12


@pytest.mark.parametrize("write", [write_plain_model, write_exported_model])
def test_a_peer_solves_the_same_problem(tmp_path, write):
    write(tiny(), tmp_path / "plain.mps")
    command = ["-m", MODULES["HiGHS"], tmp_path / "plain.mps", "60", tmp_path / "trace"]
    subprocess.run([sys.executable, *command], check=True, cwd=ROOT)
    _, cost, bound = json.loads((tmp_path / "trace").read_text())[-1]
    assert (cost, bound) == pytest.approx((oracle.m1(tiny()).value,) * 2, abs=0.02)


def test_a_peer_is_read_at_each_time_and_ahxl_at_each_limit():
    lines = ["#Bound 0.5s best:inf next:[80,900] lp", "#1 2.1s best:130 next:[85,129] fj", "noise"]
    trace = [*filter(None, map(progress, [*lines, "#2 11s best:99 next:[] lns"]))]
    text = summarise(
        [
            Result("firms", "a", "M4", time_limit=3, cost=100, cost_bound=90),
            Result("firms", "a", "M1", "CP-SAT", time_limit=20, trace=trace),
        ]
    )
    assert "| a | ahxl | – | 100 / 90 | – | – |" in text
    assert "|  | CP-SAT | – / 80 | 130 / 85 | 130 / 85 | 99 / 99 |" in text


def test_a_whole_command_is_measured():
    pytest.importorskip("resource")
    result = measure(Result("limit", "small", "M2", time_limit=30), Case(3))
    assert (result.outcome, result.optimal, result.workers) == (DONE, True, 3)
    assert result.cost == pytest.approx(oracle.m2(generate(Case(3))).value, rel=0.011)
    assert result.solve_seconds is not None
    assert 20 < result.megabytes < 2000


def test_a_cut_off_run_resumes(tmp_path, monkeypatch):
    runs = []

    def pretend(asked, source):
        runs.append(asked)
        return replace(asked, seconds=2, cost=99, cost_bound=99)

    monkeypatch.setattr(run, "measure", pretend)
    path, options = tmp_path / "log", Options(sizes=[10], peers=["HiGHS"])
    whole = run.run_suite("firms", options, Log(path))
    peers = ["HiGHS", "HiGHS, ahxl's model"]
    ours = [("ahxl", seconds) for seconds in (1, 3, 10, 20)]
    assert [(r.solver, r.time_limit) for r in runs] == [*ours, *((peer, 20) for peer in peers)]

    path.write_text(path.read_text()[:-20])
    assert run.run_suite("firms", options, Log(path)) == whole
    assert [r.solver for r in runs[6:]] == peers[1:]
    assert list(Log(path).latest.values()) == whole


def test_the_papers_tables():
    def ran(case, model, cost, irregularity=None, **more):
        figures = {"cost": cost, "cost_bound": cost, "irregularity": irregularity, "seconds": 2}
        figures |= {"optimal": cost is not None, **more}
        return Result("paper", case, model, time_limit=10, workers=40, load=0.99, **figures)

    text = summarise(
        [
            ran("a", "M1", 10, 1000, seconds=1),
            ran("b", "M1", 100, 500, seconds=6, cost_bound=97, optimal=False),
            ran("free", "M1", 0, 800),
            ran("a", "M2", 100),
            ran("b", "M2", 200),
            ran("free", "M2", 0),
            ran("a", "M4", 10, 600),
            ran("a", "M3", 10, 550),
            ran("b", "M3", None, outcome=NO_PLAN),
        ]
    )
    assert "| M1, limit 10 s | 2 of 3, 3.00% |" in text
    assert "| M3, limit 10 s | 1 of 2, 0.00%, 1 with no plan |" in text
    assert "| M1 | 1.0 / 3.0 / 6.0 |" in text
    assert "| M1 over M2 | 50.0 / 70.0 / 90.0 |" in text
    assert "| M4 over M1 | 40.0 / 40.0 / 40.0 |" in text
    assert "| M3 over M4 | 5.0 / 5.0 / 5.0 |" in text
    assert "M4+M3'" not in text


def test_scale_sets_like_beside_like_and_failures_are_shown():
    def ran(size, shape, seconds):
        return Result("scale", Case(size, shape).name, "M4", workers=size, seconds=seconds, cost=0)

    crash = Result("hard", "a", "M1", outcome=FAILED, note="It broke.")
    runs = [ran(2500, "peak", 12), ran(250, "flat", 1), ran(250, "peak", 4), crash]
    lines = summarise(runs).splitlines()
    assert next(line for line in lines if "peak-2500" in line).endswith("| 3.0 |")
    assert lines[-1] == "| hard | a | M1 | ahxl | It broke. |"


def test_each_operator_is_left_out_in_turn_and_set_beside_the_whole_search():
    def ran(solver, cost, seconds):
        figures = {"cost": cost, "cost_bound": 90, "irregularity": 50, "irregularity_bound": 50}
        return Result("operators", "a", "M4", solver, seconds=seconds, **figures)

    solvers = {job.solver for job in suites.operators(Options())}
    assert solvers == {"ahxl", *(f"ahxl without {kind.name}" for kind in OPERATORS)}
    text = summarise([ran("ahxl", 100, 2), ran("ahxl without local search", 120, 3)])
    row = "| local search | a, M4 | 100 → 120 | 10.00% → 25.00% | 0.00% → 0.00% | 2.0 → 3.0 |"
    assert row in text


def test_a_command_runs_without_an_operator():
    pytest.importorskip("resource")
    without = Result("operators", "small", "M2", "ahxl without local search")
    assert measure(without, Case(3)).outcome == DONE
    assert "no operator" in measure(replace(without, solver="ahxl without luck"), Case(3)).note
