"""A worksheet function's arguments to a worker, by the same reader as the input sheets."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby
from typing import Any

from ahxl.checker.year import Year
from ahxl.domain.errors import AhxlError, InputError
from ahxl.domain.problem import Bound, Period, Problem, Worker
from ahxl.domain.schema import MAX_WEEKS, Field, Kind
from ahxl.reading import fields
from ahxl.reading.cells.grid import Grid, Grids, is_blank
from ahxl.reading.cells.names import key
from ahxl.reading.cells.parsing import CellError, Context, parse
from ahxl.reading.reader import read_book
from ahxl.results.weeks import HOLIDAY

Weekly = Sequence[float | str | None]  # hours, HOLIDAY, or None outside employment

_HOURS = replace(fields.WORKERS.field("Max hours"), name="Hours")


def year_length(weeks: Grid) -> int:
    return int(_value("weeks", _single("weeks", weeks), fields.SETTINGS.field("Weeks")))


def weekly_hours(hours: Grid) -> Weekly:
    cells = _line("hours", hours)
    if len(cells) > MAX_WEEKS:
        raise AhxlError(f"hours has {len(cells):,} cells. Select one for each week of the year.")
    employed = _filled_weeks("hours", cells)

    def read(week: int, cell: object) -> Any:
        if isinstance(cell, str) and key(cell) == key(HOLIDAY):
            return HOLIDAY
        return _value(f"hours, week {week}", cell, _HOURS) if week in employed else None

    return [read(week, cell) for week, cell in enumerate(cells, 1)]


def contract(
    rules: Grid, weeks: int, min_hours: Grid, max_hours: Grid, agreement: Grid | None
) -> tuple[Problem, Worker]:
    """A year with one worker, who has no holidays or annual hours yet."""
    least, most = _by_week("min_hours", min_hours, weeks), _by_week("max_hours", max_hours, weeks)
    employed = _filled_weeks("max_hours", most)
    bounds = []
    for week in employed:
        place = f", week {week}" if len({*least}) + len({*most}) > 2 else ""
        low = _value(f"min_hours{place}", least[week - 1], fields.WORKERS.field("Min hours"))
        high = _value(f"max_hours{place}", most[week - 1], fields.WORKERS.field("Max hours"))
        if 0 < high < low:
            raise AhxlError(f"min_hours{place} is {low:g}, above max_hours ({high:g}). Lower it.")
        bounds.append(Bound(week, week, low, high))
    problem = _read(_book(rules, weeks, _single("agreement", agreement)))
    worker = replace(
        problem.workers[0],
        min_hours=min(bound.min_hours or 0 for bound in bounds),
        max_hours=max(bound.max_hours or 0 for bound in bounds),
        bounds=tuple(bounds),
    )
    return problem, _employed_in(worker, employed, weeks)


def with_holidays(problem: Problem, worker: Worker, holidays: Grid) -> Worker:
    names = ("Weeks", "Earliest week", "Latest week")
    year = Context(weeks=problem.weeks)
    periods = []
    for number, row in enumerate(holidays, 1):
        if all(map(is_blank, row)):
            continue
        if len(row) != len(names):
            raise AhxlError(f"holidays needs three columns: {', '.join(names)}.")
        place = f"holidays, row {number}"
        if length := _value(place, row[0], fields.HOLIDAYS.field(names[0])):
            first, last = (
                _value(place, row[n], fields.HOLIDAYS.field(names[n]), year) for n in (1, 2)
            )
            if last < first:
                fix = f"End it in week {problem.weeks}, or start it in week 1."
                raise AhxlError(f"{place}: A window cannot run past the end of the year. {fix}")
            if last - first + 1 < length:
                raise AhxlError(f"{place}: The window is shorter than the holiday. Widen it.")
            periods.append(Period(place, length, first, last))
    return replace(worker, periods=tuple(periods))


def year_of(worker: Worker, weekly: Weekly, annual_hours: Grid) -> Year:
    """The row as the checker takes it: each run of H is a period whose window is itself."""
    periods = []
    for away, run in groupby(range(1, len(weekly) + 1), lambda week: weekly[week - 1] == HOLIDAY):
        if away and (weeks := list(run)):
            periods.append(Period(str(weeks[0]), len(weeks), weeks[0], weeks[-1]))
    cell = _single("annual_hours", annual_hours)
    worker = replace(
        _employed_in(worker, _filled_weeks("hours", weekly), len(weekly)),
        annual_hours=_value("annual_hours", cell, fields.WORKERS.field("Annual hours")),
        periods=tuple(periods),
    )
    hours = [0.0 if week is None or isinstance(week, str) else week for week in weekly]
    return Year(worker, hours, {period.name: period.earliest for period in periods}, False)


def _employed_in(worker: Worker, employed: range, weeks: int) -> Worker:
    first = max(employed[0], worker.first_week or 1)
    last = min(employed[-1], worker.last_week or weeks)
    return replace(
        worker, first_week=first if first > 1 else None, last_week=last if last < weeks else None
    )


def _book(rules: Grid, weeks: int, agreement: object) -> Grids:
    """The least workbook around the rules, so that they are read exactly as Solve reads them."""
    contract = {
        field.name: 1
        for field in fields.WORKERS.columns
        if field.required or field.kind is Kind.MONEY
    }
    worker = {**contract, "Worker": "Worker 1", "Category": "Staff", "Agreement": agreement}
    return {
        "Settings": [["Setting", "Value"], ["Format", fields.FORMAT], ["Weeks", weeks]],
        "Rules": rules,
        "Categories": [["Category"], ["Staff"]],
        "Tasks": [["Task", "Temp cost"], ["Work", 1]],
        "Efficiencies": [["Category", "Work"], ["Staff", 1]],
        "Penalties": [["Category", "Work"]],
        "Demand": [["Week", "Work"], *([week, 0] for week in range(1, weeks + 1))],
        "Workers": [list(worker), list(worker.values())],
        "Holidays": [
            [field.name for field in fields.HOLIDAYS.columns if not field.optional_column]
        ],
    }


def _read(grids: Grids) -> Problem:
    try:
        return read_book(grids).problem
    except InputError as error:
        fault = error.faults[0]
        place = f"rules, cell {fault.cell}" if fault.sheet == "Rules" else "agreement"
        raise AhxlError(f"{place}: {fault.problem} {fault.fix}") from None


def _value(place: str, cell: object, field: Field, context: Context | None = None) -> Any:
    if is_blank(cell):
        raise AhxlError(f"{place}: The cell is blank. Fill it in.")
    try:
        return parse(cell, field, context)
    except CellError as error:
        raise AhxlError(f"{place}: {error.problem} {error.fix}") from None


def _line(name: str, cells: Grid | None) -> list[object]:
    if cells and len(cells) > 1 and len(cells[0]) > 1:
        raise AhxlError(f"{name} is a block of cells. Select one row or one column.")
    return [cell for row in cells or () for cell in row] or [None]


def _single(name: str, cells: Grid | None) -> object:
    first, *others = _line(name, cells)
    if others:
        raise AhxlError(f"{name} has {len(others) + 1:,} cells. Select one.")
    return first


def _by_week(name: str, cells: Grid, weeks: int) -> list[object]:
    line = _line(name, cells)
    if len(line) not in (1, weeks):
        raise AhxlError(f"{name} has {len(line):,} cells. Select one, or one for each week.")
    return line * (weeks // len(line))


def _filled_weeks(name: str, cells: Sequence[object]) -> range:
    filled = [week for week, cell in enumerate(cells, 1) if not is_blank(cell)]
    if not filled:
        raise AhxlError(f"{name} is blank. Fill it in.")
    return range(filled[0], filled[-1] + 1)
