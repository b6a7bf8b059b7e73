"""Stop and keep: the search ends early, and its best plan is finished and checked."""

import json
import os
import re
import subprocess
import sys
from dataclasses import replace

import pytest

from ahxl import solver
from ahxl.checker import check_plan
from ahxl.cli.keyboard import HINT, Keyboard
from ahxl.domain.errors import StopAndKeep
from ahxl.results.report import lead
from ahxl.solver import budget, progress
from ahxl.solver.clock import Clock
from ahxl.xlsx.writer import write_book
from benchmarks.cases.firms import Firm, generate_firm
from tests.cases.as_inputs import inputs_of

needs_terminal = pytest.mark.skipif(os.name == "nt", reason="Windows has no pseudo-terminal")


def endless(firm):
    """No search proves such a firm's cost at a gap of 0."""
    return replace(generate_firm(firm), gap=0, time_limit=900)


@pytest.mark.parametrize("real", [False, True])
def test_stopping_keeps_a_checked_plan_and_says_so(real, monkeypatch):
    monkeypatch.setattr(progress, "_TICK", 0.05)
    monkeypatch.setattr(budget, "WINDING_UP", 1.0)
    shown = []

    def stop_at_a_cost(line):
        if found := re.search(r"best cost so far ([\d,]+)", line):
            shown.append(float(found[1].replace(",", "")))
            raise StopAndKeep

    problem = endless(Firm(14, real=real))
    solution = solver.solve(problem, stop_at_a_cost)
    assert all(check.holds for check in check_plan(problem, solution.plan))
    assert "You stopped early" in lead(solution)
    assert solution.cost.value <= shown[0] * (1.02 if problem.hour_step else 1) + 1


def test_a_shortened_clock_ends_its_shares_but_leaves_grace():
    clock = Clock(900)
    share = clock.share(0.5)
    clock.shorten(0)
    assert share.left == 0
    assert share.at_least(60).share(0.5).left > 0


@pytest.fixture
def terminal():
    keys, screen = os.openpty()
    yield keys, screen
    os.close(keys)
    os.close(screen)


@needs_terminal
def test_s_and_enter_stop_a_real_solve_and_save_its_plan(tmp_path, terminal):
    keys, screen = terminal
    write_book(tmp_path / "year.xlsx", inputs_of(endless(Firm(14))))
    command = [sys.executable, "-m", "ahxl", "solve", tmp_path / "year.xlsx"]
    with subprocess.Popen(
        [*command, "--json", tmp_path / "plan.json"],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: (os.setsid(), os.dup2(os.open(os.ttyname(screen), os.O_RDWR), 0)),
    ) as process:
        assert any(HINT in line for line in process.stderr)
        os.write(keys, b"S\n")
        said, _ = process.communicate()
    assert process.returncode == 0
    assert "You stopped early" in said
    assert json.loads((tmp_path / "plan.json").read_text())["cost"] > 0
    assert (tmp_path / "year-plan.xlsx").exists()


@needs_terminal
@pytest.mark.parametrize("pasted", [True, False])
def test_the_next_command_is_left_for_the_shell(pasted, terminal, monkeypatch):
    import select

    keys, screen = terminal
    monkeypatch.setattr(os, "tcgetpgrp", lambda _: os.getpgrp())
    with open(screen, closefd=False) as stdin:
        monkeypatch.setattr(sys, "stdin", stdin)
        early = None if pasted else Keyboard()
        os.write(keys, b"sort plans\n")
        select.select([screen], [], [], 30)
        assert not (early or Keyboard()).says_stop()
        assert os.read(screen, 99) == b"sort plans\n"
