"""The Python names, commands and flags of every release."""

import inspect
import subprocess
import sys
from importlib.metadata import entry_points

import pytest

import ahxl
from ahxl.cli import main
from tests.released import FORMAT_1, FORMAT_2

SIGNATURES = {
    "read": (["path"], []),
    "solve": (["book"], ["model", "time_limit", "gap", "progress"]),
    "check": (["book"], []),
    "compare": (["book"], ["time_limit", "gap", "progress"]),
    "write": (["result", "path"], []),
    "build_model": (["book", "model"], []),
}
FLAGS = {
    "demo": "",
    "new": "--example --from --agreement --country --year",
    "check": "-o --output",
    "solve": "-o --output --json --model --time-limit --gap --verbose",
    "compare": "-o --output --json --time-limit --gap --verbose",
    "keep": "-o --output",
    "cards": "-o --output --language",
    "next": "-o --output --carry-balances",
    "export": "--model BOOK FILE",
    "setup": "",
    "doctor": "BOOK",
}
TABLES = {
    "hours": (["worker"], list(range(1, 11))),
    "holidays": (["worker", "period"], ["first_week", "last_week"]),
    "overtime": (["worker"], ["block_1", "block_2", "cost"]),
    "task_hours": (["category", "task"], list(range(1, 11))),
    "temps": (["task"], list(range(1, 11))),
    "coverage": (["task", "week"], ["required", "staff", "temps", "surplus"]),
    "checks": (["who", "rule"], ["limit", "reached", "holds"]),
}
RULES = {
    *("Annual hours", "Weekly bounds", "Hour step", "Rolling average", "Year end", "Holidays"),
    *("Rest after a hard block", "Strong weeks", "Weak weeks", "Max on holiday"),
    *("Balance", "Cover"),
}
TABLES_2 = TABLES | {
    "overtime": (["worker"], ["block_1", "block_2", "cost", "block_3", "block_4", "weekly"]),
    "shortage": (["task"], list(range(1, 11))),
}
RULES_2 = {
    *("Annual hours", "Weekly bounds", "Hour step", "Holidays", "Max on holiday", "Balance"),
    *("Rolling average", "Rolling average 2", "Rolling average 3", "Weekly overtime", "Cover"),
    *("Strong weeks", "Strong weeks in a row", "Temp hours"),
}


@pytest.mark.parametrize("name", SIGNATURES)
def test_each_function_takes_what_it_took(name):
    by_place, by_name = SIGNATURES[name]
    signature = inspect.signature(getattr(ahxl, name))
    assert list(signature.bind(*by_place, **dict.fromkeys(by_name)).arguments) == by_place + by_name
    assert list(signature.bind(**dict.fromkeys(by_place)).arguments) == by_place


def test_the_errors():
    for error in (ahxl.InputError, ahxl.NoPlanError, ahxl.OutOfTimeError):
        assert issubclass(error, ahxl.AhxlError)
    with pytest.raises(ahxl.InputError) as caught:
        ahxl.read(FORMAT_1 / "plan.json")
    [fault] = caught.value.faults
    assert fault == ahxl.Fault(fault.sheet, fault.cell, fault.problem, fault.fix)


def test_a_result_has_its_figures_and_tables():
    book = ahxl.read(FORMAT_1 / "agreed.xlsx")
    result = ahxl.check(book)
    assert isinstance(book, ahxl.Book) and isinstance(result, ahxl.Result)
    assert (result.model, result.cost_bound, result.irregularity_bound) == ("M4", 0, None)
    assert result.irregularity == pytest.approx(249.85, abs=0.01)
    assert result.warnings == tuple(map(str, book.warnings))
    for name, (index, columns) in TABLES.items():
        table = getattr(result, name)
        assert (table.index.names, list(table.columns)) == (index, columns)
    assert set(result.checks.index.get_level_values("rule")) == RULES


def test_a_result_of_format_2_has_its_figures_and_tables():
    result = ahxl.check(ahxl.read(FORMAT_2 / "agreed.xlsx"))
    assert result.irregularity == pytest.approx(296.87, abs=0.01)
    for name, (index, columns) in TABLES_2.items():
        table = getattr(result, name)
        assert (table.index.names, list(table.columns)) == (index, columns)
    assert set(result.checks.index.get_level_values("rule")) == RULES_2


def test_the_pyomo_model_is_built_from_a_book_alone():
    from pyomo.core import ConcreteModel

    assert isinstance(ahxl.build_model(ahxl.read(FORMAT_2 / "inputs.xlsx")), ConcreteModel)


@pytest.mark.parametrize("command", FLAGS)
def test_each_command_has_its_flags(command, capsys):
    assert main([command, "--help"]) == 0
    words = capsys.readouterr().out.replace(",", " ").split()
    assert set(FLAGS[command].split()) <= set(words)


def test_the_launchers():
    [script] = entry_points(group="console_scripts", name="ahxl")
    assert script.load() is main  # a launcher on a user's disk imports ahxl.cli.main
    shown = subprocess.check_output([sys.executable, "-m", "ahxl", "--version"], text=True)
    assert shown.startswith("ahxl ")
