"""What the sheets say of a replan, of wishes, and of weeks with no hours."""

import json
from dataclasses import replace
from datetime import date

import pytest

from ahxl import Result
from ahxl.domain.plan import Figure
from ahxl.inputs import fields
from ahxl.results import changes, holidays, schedule, worker_card
from ahxl.results.report import headline, verdict
from tests.results.replanned import replanned
from tests.results.test_grids import lines

SOLUTION = replanned()


def with_problem(**changed):
    return replace(SOLUTION, problem=replace(SOLUTION.problem, **changed))


def test_changes_joins_like_weeks_and_leaves_out_those_with_no_news():
    note, _, *rows = lines(SOLUTION, "Changes", slice(changes.KIND))
    assert "2 workers must be told" in note[0]
    assert rows[:2] == [
        ["Ana", "3–4", date(2027, 1, 18), date(2027, 1, 31), 30, 40, 10],
        ["Ana", "Whole year", 100, 120, 20],
    ]
    assert [(row[0], row[1], *row[-3:-1]) for row in rows[2:]] == [
        ("Cy", "4", "New joiner", 20),
        ("Cy", "5", "New joiner", 25),
        ("Cy", "6", "New joiner", 0),
        ("Cy", "Whole year", 0, 45),
    ]


def test_changes_says_so_when_nothing_moves():
    bo = SOLUTION.problem.workers[1]
    assert lines(with_problem(workers=(bo,)), "Changes")[1:] == [["No week changes."]]


def test_weeks_with_no_hours_are_told_apart_and_explained():
    marks = [schedule.details(SOLUTION, worker).marks for worker in SOLUTION.problem.workers]
    assert marks == [".o...o", ".....o", "xxx..o"]
    legend = lines(SOLUTION, "Schedule")[0]
    assert {" Closed or absent", " Not employed", " Past week"} <= set(legend)


def test_a_joiners_card_counts_only_the_weeks_employed():
    values = worker_card.grid(with_problem(workers=SOLUTION.problem.workers[2:])).formula_values
    assert (values[worker_card.AVERAGE], values[worker_card.WEAK_WEEKS]) == (22.5, 3)
    notes = [
        values[worker_card.HEADER_ROW + 1, 4],
        values[worker_card.HEADER_ROW + 3, worker_card.RIGHT + 4],
    ]
    assert notes == ["Not employed", "Off"]


def test_holiday_plan_shows_wishes_and_the_limit():
    wishes = lines(SOLUTION, "Holiday plan", slice(len(holidays.HEADERS), holidays.WIDTH))
    assert wishes[2:5] == [[5, 1, "yes"], [5, "no"], []]
    assert lines(SOLUTION, "Holiday plan", slice(holidays.AWAY, None))[2] == ["Max", 1]


def test_what_the_past_broke_is_shown_as_excused_and_not_as_broken():
    facts = {row[0]: row[1] for row in lines(SOLUTION, "Summary") if len(row) > 1}
    wanted = {"Rules": "Some excused", "Replan": "From week 3", "Wishes met": "1 of 2"}
    wanted |= {"Hours moved": 20, "To be told": "2 workers", "Hours short": 10}
    assert {name: facts[name] for name in wanted} == wanted
    found = [(row[0], *row[1:2], *row[4:5]) for row in lines(SOLUTION, "Checks", slice(5))[2:5]]
    assert found == [
        ("Excused",),
        ("Ana", "Annual hours", "excused"),
        ("Bo", "Weekly bounds", "excused"),
    ]
    shorts = [row[0] for row in lines(SOLUTION, "Overtime", slice(8, 9))[1:]]
    assert shorts == ["Hours short", 10, 0, 0, 10]
    assert "10 h short" in worker_card.grid(SOLUTION).formula_values[worker_card.REMARKS]


def test_the_headline_and_the_json_of_a_replan():
    text = " ".join(headline(SOLUTION))
    assert "Replan from week 3" in text and "£400.00" in text and "20 h, for 2 workers" in text
    result = Result(SOLUTION, fields.new_inputs({}))
    content = json.loads(result.to_json())
    assert (content["moved_hours"], content["shortfalls"]) == (20, {"Ana": 10})
    assert len(result.broken_rules) == 2


@pytest.mark.parametrize(
    ("cut", "step", "ending"),
    [
        (True, 1, "Time limit may narrow it."),
        (False, 1, "can leave such a gap."),
        (False, 0, "on cost."),
    ],
)
def test_a_gap_is_blamed_on_the_time_limit_only_if_the_time_was_used(cut, step, ending):
    solution = replace(with_problem(hour_step=step), cost=Figure(400, 300), cut_short=cut)
    assert verdict(solution).endswith(ending)
