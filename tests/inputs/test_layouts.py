"""However a table is laid out, it gives the same problem or an error at the right cell."""

from datetime import date, timedelta

import pytest

from ahxl.inputs.cells.grid import Banner
from ahxl.inputs.reader import read_book
from tests.inputs.books import (
    edited,
    faults,
    problem_of,
    small,
    warnings,
    with_rows,
    with_settings,
)

CLEAN = read_book(small()).problem


def padded(rows):
    width = max(map(len, rows))
    return [[*row, *[None] * (width - len(row))] for row in rows]


def each_text(change):
    return lambda rows: [[change(c) if isinstance(c, str) else c for c in row] for row in rows]


def each_heading(change):
    return lambda rows: [*each_text(change)(rows[:1]), *rows[1:]]


LAYOUTS = {
    "title rows": lambda rows: [["Payroll export", 2027], ["Printed", date(2026, 11, 2)], *rows],
    "away from A1": lambda rows: [[], [], *([None, None, *row] for row in rows)],
    "empty rows": lambda rows: [line for row in rows for line in (row, [None, " "])],
    "empty columns": lambda rows: [[c for cell in row for c in (cell, None)] for row in rows],
    "a note column": lambda rows: [["Comment", *rows[0]], *(["seen", *row] for row in rows[1:])],
    "a numeric note": lambda rows: [["Note 1", *rows[0]], *([7, *row] for row in rows[1:])],
    "a header on each page": lambda rows: [*rows[:2], *each_text(str.upper)(rows[:1]), *rows[2:]],
    "stray spaces": each_text(lambda text: f"\u00a0{text.replace(' ', '  ')} \u200b"),
    "a row of units": lambda rows: [rows[0], [None, "-", "(h)", "€/h"], *rows[1:]],
    "a rule under the header": lambda rows: [rows[0], ["----"] * len(rows[0]), *rows[1:]],
    "links to empty rows": lambda rows: [*rows, *[[0] * len(rows[0])] * 2 * (len(rows[0]) > 1)],
    "numbered rows": lambda rows: [[n or "No.", *row] for n, row in enumerate(rows)],
    "an unheaded index": lambda rows: [[n or None, *row] for n, row in enumerate(rows)],
    "a footnote": lambda rows: [*rows, [], ["* as agreed in October"]],
    "wrapped headings": each_heading(lambda text: text.replace(" ", "\n")),
    "numbers as text": lambda rows: [
        [str(c).replace(".", ",") if isinstance(c, int | float) else c for c in row] for row in rows
    ],
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_sheet_in_another_layout(layout):
    book = read_book({name: LAYOUTS[layout](rows) for name, rows in small().items()})
    assert (book.problem, book.warnings) == (CLEAN, ())


def test_another_order_of_rows_and_columns():
    grids = small()
    for name in grids.keys() - {"Rules"}:  # where the first agreement is the usual one
        grids[name] = [row[::-1] for row in padded(grids[name])]
    for name in ("Settings", "Rules", "Efficiencies", "Demand"):
        grids[name][1:] = grids[name][:0:-1]
    assert read_book(grids).problem == CLEAN


def test_any_letter_case_and_accents():
    edits = {"Categories!A2": "Cóoks", "Workers!B2": "COOKS", "Workers!D1": "MIN. HOURS (h)"}
    grids = edited(edits | {"Demand!B1": "kitchén", "Settings!A3": "weeks:"})
    problem = read_book({f" {name.upper()} ": rows for name, rows in grids.items()}).problem
    assert [worker.category for worker in problem.workers] == ["Cóoks", "Cóoks", "Waiters"]
    assert (problem.tasks, problem.workers[0].min_hours) == (CLEAN.tasks, 30)


@pytest.mark.parametrize(
    ("name", "who"),
    [
        ("Иван", "ИВАН"),
        ("王伟", "王伟 "),
        ("José", "Jose\u0301"),
        (1001, "1001"),
        ("007", 7.0),
        ("O’Neil", "O'Neil"),
        ("Işık", "IŞIK"),
        ("Søren", "Soren"),
    ],
)
def test_names_in_any_script_and_ids(name, who):
    workers = problem_of({"Workers!A2": name, "Holidays!A2": who}).workers
    assert (workers[0].name, [len(w.periods) for w in workers]) == (str(name), [1, 0, 0])


def test_ids_that_differ_only_in_zeros_stay_apart():
    workers = problem_of({"Workers!A2": "007", "Workers!A3": 7, "Holidays!A2": "7"}).workers
    assert [(w.name, len(w.periods)) for w in workers[:2]] == [("007", 0), ("7", 1)]


@pytest.mark.parametrize(
    ("sheet", "row"),
    [
        ("Workers", ["TOTAL", None, 550]),
        ("Workers", ["Total", 3, 550]),
        ("Workers", ["Total (3 workers)", None, 550]),
        ("Workers", [None, "Cooks Total", 400]),
        ("Workers", [None, None, 550, 90]),
        ("Demand", ["Total for the year", 381, 180]),
        ("Demand", [None, 381, 180]),
        ("Demand", ["Source: last year's tills"]),
        ("Tasks", ["Total", 55]),
        ("Tasks", ["Total cost", 55]),
        ("Demand", ["January", 246, 120]),
        ("Demand", ["Max", 66, 30]),
        ("Efficiencies", ["Sum", 1, 1.8]),
        ("Workers", ["Printed 2 November 2026"]),
        ("Workers", [Banner("Kitchen team")]),
    ],
)
def test_totals_and_remarks(sheet, row):
    assert read_book(with_rows(sheet, row)).problem == CLEAN


def test_a_name_is_not_mistaken_for_a_total():
    places = ("Tasks!A2", "Efficiencies!B1", "Penalties!B1", "Demand!B1")
    problem = problem_of(dict.fromkeys(places, "Total care") | {"Workers!A4": "Suma"})
    assert (problem.tasks[0].name, problem.workers[2].name) == ("Total care", "Suma")


def test_a_worker_called_suma_keeps_her_absence():
    problem = problem_of({"Workers!A2": "Suma"}, with_rows("Bounds", ["Suma", 2, 2, None, 0]))
    assert problem.workers[0].limits(2) == (0, 0)


@pytest.mark.parametrize(
    ("sheet", "row", "place"),
    [
        ("Workers", ["Suma Patel", None, 200, 30, 48, 20, 24], "Workers!B5"),
        ("Workers", ["C9"], "Workers!C5"),
        ("Bounds", [None, 2, 2, None, 0, "Total closure"], "Bounds!A2"),
        ("Holidays", ["C1"], "Holidays!B3"),
    ],
)
def test_a_half_filled_row_is_not_passed_over(sheet, row, place):
    assert place in faults(with_rows(sheet, row))


def test_subheadings():
    grids = small()
    grids["Workers"][3:3] = [["Waiters"]]
    assert (read_book(grids).problem, warnings(grids)) == (CLEAN, {})
    assert "fill in its row" in warnings(with_rows("Workers", ["Ana de la Cruz"]))["Workers!A5"]


@pytest.mark.parametrize(
    "edits",
    [
        {"Workers!A1": "Worker ID", "Workers!D1": "Minimum hours", "Tasks!B1": "Temp cost €"},
        {"Workers!E1": "Max hours (h/week)", "Workers!D1": "Min hours per week"},
        {"Workers!I1": "Worker ID", "Workers!I2": 17},
        {"Demand!A1": "Week no.", "Demand!B1": "Kitchen hours"},
        {"Demand!A1": "Semana", "Efficiencies!A1": None, "Penalties!A1": "Category / Task"},
    ],
)
def test_headings_in_other_words(edits):
    assert problem_of(edits) == CLEAN


def turned(rows):
    return [list(column) for column in zip(*padded(rows), strict=True)]


@pytest.mark.parametrize("sheet", ["Demand", "Efficiencies", "Penalties"])
@pytest.mark.parametrize("corner", [{}, {"A1": "Task"}, {"A1": None}])
def test_tasks_down_the_side(sheet, corner):
    grids = small(**{sheet: turned(small()[sheet])})
    assert problem_of({f"{sheet}!{cell}": text for cell, text in corner.items()}, grids) == CLEAN
    assert list(faults(edited({f"{sheet}!B3": -1}, grids))) == [f"{sheet}!B3"]


def test_categories_named_after_tasks_need_a_corner():
    names = {"Cooks": "Kitchen", "Waiters": "Tables"}
    grids = {n: each_text(lambda text: names.get(text, text))(g) for n, g in small().items()}
    grids["Efficiencies"] = turned(grids["Efficiencies"])
    problem = problem_of({"Efficiencies!A1": "Task"}, grids)
    assert problem.categories[0].efficiency == {"Kitchen": 1, "Tables": 0.8}
    assert "Efficiencies!A1" in faults(edited({"Efficiencies!A1": None}, grids))


def test_a_second_header_in_another_order():
    grids = small()
    grids["Demand"][4:4] = [["Week", "Tables", "Kitchen"]]
    assert "second header differs" in faults(grids)["Demand!B5"]


def test_an_empty_column_before_the_rules_is_no_agreement():
    rules = [[None if n else "Checked", *row] for n, row in enumerate(small()["Rules"])]
    assert read_book(small(Rules=rules)).problem == CLEAN


def test_the_table_settles_what_the_column_cannot():
    grids = long_year(date(2027, 1, 4), range(1, 53))
    edits = {"Holidays!D2": "01/06/2027", "Holidays!E2": "30/09/2027"}
    problem = problem_of(edits, grids)
    assert problem.workers[0].periods[0].earliest == 22
    demand = [["Week", "Kitchen", "Tables"], *([week, "1.250", "30,5"] for week in range(1, 7))]
    assert read_book(small(Demand=demand)).problem.tasks[0].demand == (1250,) * 6


def test_a_last_row_without_a_name_is_no_total():
    assert "Workers!A5" in faults(with_rows("Workers", [None, None, 200]))


@pytest.mark.parametrize("sheet", ["Workers", "Holidays", "Rules", "Penalties"])
def test_a_row_sorted_above_the_header_is_not_lost(sheet):
    grids = small()
    grids[sheet][:2] = grids[sheet][1::-1]
    assert "above the header in row 2" in faults(grids)[f"{sheet}!A1"]


def long_year(start, labels):
    demand = [["Week", "Kitchen", "Tables"], *([w, n, 0] for n, w in enumerate(labels, 1))]
    grids = with_settings({"Year starts": start}, small(Demand=demand))
    return edited({"Settings!B3": len(labels)}, grids)


@pytest.mark.parametrize("start", [date(2027, 6, 7), date(2026, 4, 1), date(2025, 12, 29)])
def test_53_weeks_as_dates(start):
    days = [start + timedelta(weeks=week) for week in range(53)]
    problem = problem_of({"Holidays!D2": days[30], "Holidays!E2": days[52]}, long_year(start, days))
    assert problem.tasks[0].demand == tuple(range(1, 54))
    assert (problem.workers[0].periods[0].earliest, problem.workers[0].periods[0].latest) == (
        31,
        53,
    )


def test_calendar_weeks_do_not_turn_the_year_round():
    weeks = [*range(23, 53), *range(1, 23)]
    assert "calendar weeks" in faults(long_year(date(2027, 6, 7), weeks))["Demand!A2"]
    assert "calendar weeks" in warnings(long_year(None, weeks))["Demand!A2"]


def test_a_misspelt_sheet():
    grids = small()
    grids["Bound"] = grids.pop("Bounds")
    assert "rename that sheet" in warnings(grids)["Bound!"]
    grids["Worker"] = grids.pop("Workers")
    assert 'If "Worker" is meant' in faults(grids)["Workers!"]
