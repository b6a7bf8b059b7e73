"""The Pyomo model that users get, and the files that `export` writes."""

from dataclasses import replace
from io import StringIO

import highspy
import pyomo.environ as pyo
import pytest

import ahxl
from ahxl.cli import main
from ahxl.domain.problem import Model
from ahxl.solver.export import exact_model
from ahxl.xlsx.writer import write_book
from tests import oracle
from tests.cases import real_case, replan_case, tiny
from tests.cases.as_inputs import inputs_of
from tests.oracle.solving import run

NAMES = ("Zoë O'Neil", "Zoe O Neil", "=1+1 <= 李")


def least(model):
    model.cost.deactivate()
    found = run(model, model.cost.expr)
    return float("inf") if found.incumbent_objective is None else found.incumbent_objective


@pytest.fixture
def book(tmp_path):
    workers = (replace(w, name=name) for w, name in zip(tiny().workers, NAMES, strict=True))
    write_book(tmp_path / "year.xlsx", inputs_of(tiny(workers=tuple(workers))))
    return tmp_path / "year.xlsx"


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("model", [Model.M1, Model.M2])
def test_its_optimum_is_the_oracles(model, seed):
    problem = real_case(seed, model=model)
    best = (oracle.m2 if model.fixes_holidays else oracle.m1)(problem)
    assert least(exact_model(problem)) == pytest.approx(best.value, abs=0.01)


@pytest.mark.parametrize("seed", range(3))
def test_a_replans_optimum_is_the_oracles(seed):
    problem = replan_case(seed)
    assert least(exact_model(problem)) == pytest.approx(oracle.replan(problem).cost, abs=0.01)


def test_it_can_be_printed_and_extended_by_the_planners_names(book):
    model = ahxl.build_model(ahxl.read(book))
    assert isinstance(model, pyo.ConcreteModel)
    model.pprint(text := StringIO())
    assert "(7) Σ x ≤ L·hL·n" in text.getvalue()
    assert (NAMES[0], 4, 10) in model.rolling_average and ("Kitchen", 10) in model.cover
    assert [week for name, _, week in model.start if name == NAMES[0]] == [3, 4, 5, 6, 7]
    before = least(model)
    model.own_rule = pyo.Constraint(expr=model.hours[NAMES[0], 10] <= 26)
    assert least(model) > before + 1


@pytest.mark.parametrize("name", ["model.lp", "model.MPS"])
@pytest.mark.parametrize("model", ["M1", "M2"])
def test_highs_alone_solves_the_file(book, name, model):
    file = book.with_name(name)
    assert main(["export", str(book), str(file), "--model", model]) == 0
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("mip_rel_gap", 0)
    highs.readModel(str(file.rename(file.with_suffix(file.suffix.lower()))))
    highs.run()
    best = (oracle.m2 if model == "M2" else oracle.m1)(tiny())
    assert highs.getObjectiveValue() == pytest.approx(best.value, abs=0.01)


def test_the_mps_has_only_the_standard_sections(book):
    """GLPK rejects extensions, such as OBJSENSE."""
    file = book.with_name("model.mps")
    assert main(["export", str(book), str(file)]) == 0
    sections = [line.split()[0] for line in file.read_text().splitlines() if line[:1].isalpha()]
    assert sections == ["NAME", "ROWS", "COLUMNS", "RHS", "BOUNDS", "ENDATA"]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [(["model.txt"], "does not end in .lp"), (["model.lp", "--model", "M4"], "Choose M1")],
)
def test_what_cannot_be_exported_is_refused(book, capsys, monkeypatch, arguments, words):
    monkeypatch.chdir(book.parent)
    assert main(["export", str(book), *arguments]) == 2
    assert words in capsys.readouterr().err
    assert [path.name for path in book.parent.iterdir()] == [book.name]
