import json
import os
import re
import signal
import subprocess
import sys
import threading
from dataclasses import replace
from pathlib import Path

import openpyxl
import pytest

import ahxl
from ahxl import solver
from ahxl.cli import console, main
from ahxl.domain.problem import Model, Task
from ahxl.inputs import examples
from ahxl.xlsx.writer import write_book
from benchmarks.cases import Case, generate
from tests.cases import tiny
from tests.cases.as_inputs import inputs_of

AHXL = [sys.executable, "-m", "ahxl"]


def save(problem, name="year.xlsx"):
    write_book(name, inputs_of(problem))
    return Path(name)


def files():
    return sorted(path.name for path in Path().iterdir())


def with_first_worker(**changes):
    first, *others = tiny().workers
    return tiny(workers=(replace(first, **changes), *others))


@pytest.fixture(autouse=True)
def book(tmp_path, monkeypatch):
    """year.xlsx, alone in the current folder."""
    monkeypatch.chdir(tmp_path)
    return save(tiny(model=Model.M2))


def test_solve_writes_a_plan_that_is_itself_a_book(book, capsys):
    before = book.read_bytes()
    assert main(["solve", "year.xlsx"]) == 0
    assert "year-plan.xlsx" in capsys.readouterr().out
    assert files() == ["year-plan.xlsx", "year.xlsx"]
    assert book.read_bytes() == before
    assert "Schedule" in openpyxl.load_workbook("year-plan.xlsx", read_only=True).sheetnames
    assert ahxl.read("year-plan.xlsx").problem == tiny(model=Model.M2)


def test_the_json():
    flags = ["--model", "m2+m4", "--gap", "0.5%", "--time-limit", "20"]
    assert main(["solve", "year.xlsx", "-o", "out.xlsx", "--json", "out.json", *flags]) == 0
    plan = json.loads(Path("out.json").read_text())
    assert (plan["model"], plan["status"]) == ("M2+M4", "optimal")
    assert plan["cost_bound"] <= plan["cost"] == pytest.approx(8920, rel=0.005)
    assert 0 < plan["irregularity_bound"] <= plan["irregularity"]
    assert plan["holidays"]["W1"] == {"Summer": 5}
    assert plan["hours"]["W1"][4:6] == [0, 0]
    assert sum(plan["hours"]["W3"]) == pytest.approx(300 + sum(plan["overtime"]["W3"]))
    assert plan["task_hours"]["Waiters"] == {"Tables": pytest.approx(plan["hours"]["W3"])}
    assert plan["temps"]["Kitchen"][4:6] == pytest.approx([90, 100])
    assert ahxl.read("out.xlsx").problem.gap == 0.005


@pytest.mark.parametrize(
    ("command", "expected"),
    [
        ("", "solve"),
        ("plan year.xlsx", "invalid choice"),
        ("solve", "BOOK"),
        ("solve missing.xlsx", "does not exist"),
        ("solve .", "is a folder"),
        ("solve year.xlsx --model M9", "M9"),
        ("solve year.xlsx --time-limit -5", "Time limit"),
        ("solve year.xlsx --time-limit nan", "Time limit"),
        ("solve year.xlsx --time-limit soon", "Time limit"),
        ("solve year.xlsx --gap 5", "Gap"),
        ("solve year.xlsx -o year.xlsx", "never overwritten"),
        ("solve year.xlsx -o nowhere/../year.xlsx", "never overwritten"),
        ("solve year.xlsx --json ./year.xlsx", "never overwritten"),
        ("solve year.xlsx --json year-plan.xlsx", "names a workbook"),
        ("solve year.xlsx -o plan.csv", ".xlsx"),
        ("check missing.xlsx", "does not exist"),
        ("new year.xlsx", "already exists"),
        ("new year.csv", ".xlsx"),
        ("new nowhere/year.xlsx", "cannot be written"),
        ("new other.xlsx --example zoo", "zoo"),
        ("new other.xlsx --example paper --from year.xlsx", "not allowed"),
    ],
)
def test_a_bad_command_is_refused_and_changes_nothing(command, expected, book, capsys):
    before = book.read_bytes()
    assert main(command.split()) == 2
    assert expected in capsys.readouterr().err
    assert files() == ["year.xlsx"]
    assert book.read_bytes() == before


@pytest.mark.skipif(os.name == "nt", reason="making links needs extra rights on Windows")
@pytest.mark.parametrize("link", [Path.symlink_to, Path.hardlink_to])
@pytest.mark.parametrize(("flag", "name"), [("-o", "link.xlsx"), ("--json", "link.json")])
def test_the_book_is_not_overwritten_through_a_link(link, flag, name, book):
    before = book.read_bytes()
    link(Path(name), book)
    assert main(["solve", "year.xlsx", flag, name]) == 2
    assert book.read_bytes() == before


@pytest.mark.parametrize("command", ["solve", "check"])
def test_all_bad_cells_are_listed(command, capsys):
    save(with_first_worker(annual_hours=-1, category="Chefs"))
    assert main([command, "year.xlsx"]) == 2
    assert capsys.readouterr().err.count("Workers!") == 2


@pytest.mark.parametrize("command", ["solve", "check"])
def test_rules_that_clash_end_with_3(command, capsys):
    save(with_first_worker(annual_hours=400))
    assert main([command, "year.xlsx"]) == 3
    assert "W1 must work 400 h, but 8 working weeks" in capsys.readouterr().err
    assert files() == ["year.xlsx"]


def test_check_passes_good_inputs(capsys):
    assert main(["check", "year.xlsx"]) == 0
    assert "3 workers, 2 tasks and 10 weeks" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("failure", "code"),
    [(ahxl.OutOfTimeError("No time."), 4), (KeyboardInterrupt(), 130), (ZeroDivisionError(), 70)],
)
def test_a_solve_that_fails_keeps_the_last_plan(failure, code, monkeypatch):
    def fail(problem, progress):
        raise failure

    monkeypatch.setattr(solver, "solve", fail)
    Path("year-plan.xlsx").write_text("the last plan")
    assert main(["solve", "year.xlsx"]) == code
    assert Path("year-plan.xlsx").read_text() == "the last plan"


def test_ctrl_c_while_saving_leaves_no_half_written_file(monkeypatch):
    def interrupt(descriptor):
        raise KeyboardInterrupt

    monkeypatch.setattr(os, "fsync", interrupt)
    assert main(["solve", "year.xlsx"]) == 130
    assert files() == ["year.xlsx"]


@pytest.mark.skipif(os.name == "nt", reason="Windows cannot send Ctrl-C to a single process")
def test_ctrl_c_ends_a_real_solve_cleanly():
    # No search proves M3 at a gap of 0 for this many contracts, all different, in a minute.
    save(generate(Case(250, "twin", mixed=True)))
    command = [*AHXL, "solve", "year.xlsx", "--model", "M3", "--gap", "0", "--time-limit", "60"]
    with subprocess.Popen(
        command,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # CI may ignore it
    ) as process:
        assert "of at most 60 s" in process.stderr.readline()
        process.send_signal(signal.SIGINT)
        errors = process.stderr.read()
    assert process.returncode == 130
    assert "Traceback" not in errors
    assert files() == ["year.xlsx"]


def test_progress_shows_the_latest_news(monkeypatch):
    seen = threading.Event()
    monkeypatch.setattr(console, "PROGRESS_SECONDS", 0.01)
    monkeypatch.setattr(console, "tell", lambda line: line.endswith("Smoothing") and seen.set())
    with console.progress() as progress:
        progress("Smoothing")
        assert seen.wait(30)


@pytest.mark.parametrize("output", ["taken.xlsx", "nowhere/taken.xlsx"])
def test_a_plan_that_cannot_be_saved_as_asked_is_not_lost(output, capsys):
    Path("taken.xlsx").mkdir()
    Path("taken-saved.xlsx").write_text("an earlier rescue")
    assert main(["solve", "year.xlsx", "-o", output, "--json", "plan.json"]) == 2
    assert "taken-saved-2.xlsx" in capsys.readouterr().err
    assert ahxl.read("taken-saved-2.xlsx").problem.weeks == 10
    assert Path("taken-saved.xlsx").read_text() == "an earlier rescue"
    assert json.loads(Path("plan.json").read_text())["model"] == "M2"


def test_a_workbook_that_is_open_but_not_locked_is_not_replaced(capsys):
    Path("year-plan.xlsx").write_text("the open plan")
    Path("~$year-plan.xlsx").touch()
    assert main(["solve", "year.xlsx"]) == 2
    assert '"~$year-plan.xlsx"' in capsys.readouterr().err
    assert Path("year-plan.xlsx").read_text() == "the open plan"
    assert ahxl.read("year-plan-saved.xlsx").problem.weeks == 10


def test_an_owner_file_that_outlived_its_workbook_is_no_obstacle():
    Path("~$year-plan.xlsx").touch()
    assert main(["solve", "year.xlsx"]) == 0


def test_a_legacy_console_copes_with_any_name_and_solve_loads_only_what_it_needs():
    save(tiny(model=Model.M2, currency="€", tasks=(*tiny().tasks, Task("厨房", 5, (1,) * 10))))
    run = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "ahxl", "solve", "year.xlsx"],
        env={**os.environ, "PYTHONIOENCODING": "cp437"},
        capture_output=True,
        encoding="cp437",
    )
    assert run.returncode == 0
    assert "\\u20ac" in run.stdout
    assert run.stderr.count("\\u53a8\\u623f") == 1
    loaded = set(re.findall(r"^import time:.*\| +(\S+)$", run.stderr, re.M))
    assert "highspy" in loaded
    assert loaded & {"pandas", "xlwings", "pyopenvba", "holidays", "babel", "ahxl.excel"} == set()
    assert loaded & {"typst", "pypdf", "icalendar"} == set()


def test_new_starts_blank_from_an_example_or_from_a_book():
    assert main(["new", "blank.xlsx"]) == 0
    with pytest.raises(ahxl.InputError, match="Workers"):
        ahxl.read("blank.xlsx")
    assert main(["new", "paper.xlsx", "--example", "paper"]) == 0
    assert ahxl.read("paper.xlsx").problem == examples.load("paper").problem
    assert main(["new", "copy.xlsx", "--from", "year.xlsx"]) == 0
    assert ahxl.read("copy.xlsx").problem == tiny(model=Model.M2)


def test_demo_says_where_the_plan_is_and_keeps_an_earlier_one(book, monkeypatch, capsys):
    # CI runs the real example from the wheel.
    monkeypatch.setattr(examples, "load", lambda name: ahxl.read(book))
    Path("demo-plan.xlsx").write_text("edited")
    assert main(["demo"]) == 0
    assert str(Path("demo-plan-2.xlsx").absolute()) in capsys.readouterr().out
    assert ahxl.read("demo-plan-2.xlsx").problem.weeks == 10
    assert Path("demo-plan.xlsx").read_text() == "edited"


@pytest.mark.parametrize("command", ["--help", "--version", "solve --help", "new --help"])
def test_help(command, capsys):
    assert main(command.split()) == 0
    assert "ahxl" in capsys.readouterr().out


@pytest.mark.parametrize("command", ["solve", "compare"])
def test_help_says_what_a_blank_time_limit_means(command, capsys):
    main([command, "--help"])
    assert "unlikely to pay, after 60 s at most" in " ".join(capsys.readouterr().out.split())


def test_verbose_logs_each_step_with_its_time_cost_and_bound(book, capsys):
    assert main(["solve", str(book), "--verbose", "--model", "M1"]) == 0
    steps = re.findall(
        r"^ *[\d.]+ s  (.*?) +cost [\d,.]+, bound (.*)$", capsys.readouterr().err, re.M
    )
    assert steps[0] == ("construction", "–") and steps[-1][1][0].isdigit()
    assert main(["solve", str(book)]) == 0
    assert capsys.readouterr().err == ""
