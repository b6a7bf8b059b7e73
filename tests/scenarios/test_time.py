"""Sharing out the time limit, on a clock that only the stand-in solves move."""

from dataclasses import replace
from math import inf
from types import SimpleNamespace

import pytest

from ahxl.domain.problem import Model
from ahxl.scenarios import solving
from ahxl.scenarios.comparison import NoPrice
from ahxl.scenarios.solving import answer
from tests.cases import tiny


@pytest.fixture
def run(monkeypatch, in_threads):
    """Takes each solve's seconds to a first plan and to a proof; gives answers and time given.

    With `stops_after`, the time limit is blank, and a solve stops by itself after those seconds.
    """
    clock = SimpleNamespace(now=0.0, monotonic=lambda: clock.now)
    monkeypatch.setattr(solving, "time", clock)
    monkeypatch.setattr(solving, "cores", lambda: 1)
    monkeypatch.setattr(solving, "settled", lambda problems, answers: answers)
    proven = answer(tiny(model=Model.M2))

    def run(needs, limit, stops_after=None):
        given = []

        def solve(problem):
            first, proof = needs[problem.currency]
            given.append((problem.currency, round(problem.time_limit, 1)))
            seconds = min(problem.time_limit, stops_after if problem.stops_early else inf)
            clock.now += min(proof, seconds)
            if problem.time_limit < first:
                return NoPrice("Too late.", "out of time")
            if seconds < proof:
                return replace(proven, cost=replace(proven.cost, bound=0))
            return proven

        monkeypatch.setattr(solving, "answer", solve)
        problems = [tiny(currency=name, stops_early=bool(stops_after)) for name in (*needs, *needs)]
        answers = solving.solve_all(problems, limit, 0, None)
        return [found.status for found in answers[: len(needs)]], given

    return run


def test_time_that_easy_solves_leave_goes_to_later_ones_and_twins_are_solved_once(run):
    statuses, given = run({"easy": (0, 2), "hard": (0, 999), "harder": (0, 999)}, 100)
    assert given == [("easy", 30), ("hard", 44), ("harder", 44)]
    assert statuses == ["optimal", "feasible", "feasible"]


def test_an_early_hard_solve_gets_another_go_with_what_is_left(run):
    statuses, given = run({"hard": (0, 50), "easy": (0, 1), "easier": (0, 1)}, 100)
    assert given[0] == ("hard", 30) and given[3:] == [("hard", 58)]
    assert statuses == ["optimal"] * 3


def test_a_short_limit_is_overrun_for_a_first_plan_but_not_for_ever(run):
    statuses, given = run({"slow": (4, 999), "hopeless": (999, 999)}, 5)
    assert statuses == ["feasible", "out of time"]
    assert given[-2:] == [("slow", 5), ("hopeless", 5)]


def test_a_solve_that_stops_early_by_itself_is_not_run_again(run):
    statuses, given = run({"hard": (0, 999), "harder": (0, 999), "easy": (0, 1)}, 60, stops_after=3)
    assert given == [("hard", 18), ("harder", 25.5), ("easy", 48)]
    assert statuses == ["feasible", "feasible", "optimal"]


def test_a_solve_that_ran_out_of_its_share_before_it_could_stop_early_is_run_again(run):
    _, given = run({"hard": (0, 999), "easy": (0, 1), "easier": (0, 1)}, 60, stops_after=25)
    assert given[0] == ("hard", 18) and given[3:] == [("hard", 34)]
