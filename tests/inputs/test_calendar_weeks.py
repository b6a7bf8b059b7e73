"""Calendar weeks are placed rightly or questioned, in a year that does not follow the calendar."""

import re
from datetime import date, timedelta

import pytest

from ahxl.inputs.cells.grid import as_shown
from ahxl.inputs.reader import read_book
from ahxl.xlsx.file_reader import read_file
from tests.inputs.books import edited, faults, problem_of, small, warnings, write_template

JUNE, JANUARY = date(2027, 6, 7), date(2027, 1, 4)
WEEKS = range(1, 53)
PLACES = ["Demand!A6", "Holidays!E2", "Bounds!B2", "Absences!C2", "Workers!I2", "Settings!B5"]


def year(start=JUNE, heading="Plan week", weeks=WEEKS):
    settings = [["Format", 2], ["Weeks", 52], ["Year starts", start], ["Replan from week"]]
    grids = small(
        Settings=[["Setting", "Value"], *settings],
        Demand=[[heading, "Kitchen", "Tables"], *([w, n / 4, 4] for n, w in enumerate(weeks))],
        Absences=[["Who", "From week", "To week", "Credited hours"], ["C2", 4, 5]],
    )
    grids["Bounds"].append(["C1", 5, 6, 0, 0])
    grids["Workers"][0].append("Last week")
    return with_agreed(grids, WEEKS)


def with_agreed(grids, weeks):
    rows = ([name, *[20] * 52] for name in ("C1", "C2", "W1"))
    return grids | {"Agreed plan": [["Worker", *weeks], *rows]}


def doubts(grids):
    return [place for place, text in warnings(grids).items() if "calendar weeks" in text]


@pytest.mark.parametrize("place", PLACES)
def test_every_place_for_a_week(place):
    formats = ('"KW "0', '"CW"00', r"\K\W\ General", '00". KW"')
    for cell in ("KW 5", "Calendar week 5", *(as_shown(5, code) for code in formats)):
        assert re.search("calendar weeks.*2028-W05", faults(edited({place: cell}, year()))[place])
    for cell in ("Semaine 5", as_shown(5, '"S"00'), as_shown(5, '"Sem. "0')):
        heading = "Week" if place.startswith("Demand") else "Plan week"
        assert doubts(edited({place: cell}, year(heading=heading))) == [place]
    assert doubts(edited({place: as_shown(5, '"KW "0')}, year(JANUARY))) == []
    assert doubts(edited({place: as_shown(5, '"Week "0')}, year())) == []


@pytest.mark.parametrize("heading", ["Calendar week", "ISO week", "KW", "CW no.", "Week (ISO)"])
def test_a_sure_heading_is_refused_unless_the_weeks_have_their_year(heading):
    assert "calendar weeks" in faults(year(heading=heading))["Demand!A1"]
    assert doubts(year(JANUARY, heading)) == []
    for form in ("%G-W%V", "KW %V/%G"):
        named = [f"{JUNE + timedelta(weeks=week):{form}}" for week in range(52)]
        assert read_book(year(JUNE, heading, named)).problem == read_book(year()).problem


@pytest.mark.parametrize("heading", ["Semaine", "Semana", "wk nr", "Week"])
def test_a_likely_heading_or_a_sorted_year_is_questioned(heading):
    assert doubts(year(heading=heading)) == ["Demand!A1"]
    assert read_book(year(heading=heading)).problem == read_book(year()).problem


@pytest.mark.parametrize(("first", "expected"), [(JUNE, []), (JANUARY, ["Demand!A1"])])
def test_dates_beside_the_weeks_settle_it(first, expected):
    notes = {f"Demand!D{week + 1}": first + timedelta(weeks=week - 1) for week in WEEKS}
    assert doubts(edited(notes | {"Demand!D1": "Date"}, year(heading="Week"))) == expected


def test_the_template_is_not_questioned(tmp_path):
    book = read_file(write_template(tmp_path / "a.xlsx", read_book(year()).inputs))
    assert "calendar" not in str(book.warnings)


def test_a_heading_is_not_just_to_be_renamed():
    assert "calendar weeks" in faults(edited({"Bounds!B1": "From KW"}, year()))["Bounds!B1"]
    assert doubts(edited({"Workers!I1": "Last week (CW)", "Workers!I2": 9}, year())) == [
        "Workers!I1"
    ]


@pytest.mark.parametrize("weeks", [[*range(23, 53), *range(1, 23)], [f"KW {w}" for w in WEEKS]])
def test_the_agreed_plan_is_not_turned_round(weeks):
    book = read_book(with_agreed(year(), weeks))
    assert book.problem.agreed is None
    assert "calendar weeks" in str(book.agreed_faults)


@pytest.mark.parametrize(
    ("earliest", "latest"),
    [
        (50, 2),
        (52, 1),
        (51, 55),
        (date(2027, 12, 13), date(2028, 1, 23)),
        (date(2027, 12, 27), date(2028, 1, 9)),
        (date(2027, 12, 20), date(2027, 1, 10)),
        (date(2026, 12, 14), date(2027, 1, 10)),
    ],
)
def test_the_advice_on_a_window_across_new_year_works(earliest, latest):
    def book(first, last):
        return edited({"Holidays!C2": 3, "Holidays!D2": first, "Holidays!E2": last}, year(JANUARY))

    [fault] = faults(book(earliest, latest)).values()
    ways = re.findall(r"(\d+) as Earliest week and (\d+) as Latest week", fault)
    assert ways
    for first, last in ways:
        [period] = read_book(book(first, last)).problem.workers[0].periods
        assert (period.weeks, period.earliest, period.latest) == (3, int(first), int(last))


def test_a_window_in_calendar_weeks_is_told_how_to_say_so():
    fault = faults(edited({"Holidays!D2": 50, "Holidays!E2": 2}, year()))["Holidays!E2"]
    first, last = re.findall(r"\d{4}-W\d\d", fault)
    [period] = problem_of({"Holidays!D2": first, "Holidays!E2": last}, year()).workers[0].periods
    assert (period.earliest, period.latest) == (28, 32)
