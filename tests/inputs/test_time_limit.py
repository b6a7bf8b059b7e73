"""A blank Time limit lets the search stop early, and one that is given does not."""

from dataclasses import replace

import pytest

import ahxl
from ahxl.cli import main
from ahxl.inputs import examples, presets
from ahxl.inputs.reader import override, read_book
from ahxl.xlsx.writer import write_book
from tests.cases import alone, lone_worker
from tests.cases.as_inputs import inputs_of
from tests.inputs.books import edited, with_settings


def limit_of(book):
    return book.problem.time_limit, book.problem.stops_early


@pytest.mark.parametrize("version", [1, 2])
@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ({}, (60, True)),
        ({"Time limit": None}, (60, True)),
        ({"Time limit": " "}, (60, True)),
        ({"Time limit": 60}, (60, False)),
        ({"Time limit": "2 min"}, (120, False)),
    ],
)
def test_only_a_blank_or_missing_limit_stops_early(version, row, expected):
    assert limit_of(read_book(with_settings(row, edited({"Settings!B2": version})))) == expected


def test_a_limit_for_one_solve_is_used_in_full():
    book = read_book(with_settings({}))
    assert limit_of(override(book, time_limit=60)) == (60, False)
    assert limit_of(override(book, time_limit=None, gap=0.05, model="M1")) == (60, True)


def test_examples_and_presets_leave_it_blank():
    for inputs in [*map(examples.inputs, examples.NAMES), *map(presets.inputs, presets.NAMES)]:
        assert inputs.setting("Time limit") is None


def test_it_stays_blank_through_solve_keep_and_next(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    problem = alone(lone_worker(120), [30, 40, 25, 25])
    write_book("year.xlsx", inputs_of(replace(problem, stops_early=True)))
    for command, expected in (
        ("solve year.xlsx -o plan.xlsx", (60, True)),
        ("keep plan.xlsx -o kept.xlsx", (60, True)),
        ("next kept.xlsx -o next.xlsx", (60, True)),
        ("solve year.xlsx --time-limit 30 -o timed.xlsx", (30, False)),
    ):
        assert main(command.split()) == 0
        assert limit_of(ahxl.read(command.split()[-1])) == expected
