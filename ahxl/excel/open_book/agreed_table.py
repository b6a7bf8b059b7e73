"""Put a kept plan on the open book's `Agreed plan`."""

from collections.abc import Iterable, Mapping
from datetime import date, datetime, timedelta
from itertools import count

from xlsxwriter.utility import xl_cell_to_rowcol, xl_range

from ahxl.domain.wording import runs
from ahxl.excel.open_book.link import OpenBook
from ahxl.reading import fields
from ahxl.reading.cells.shown_as import Hours
from ahxl.reading.inputs import Row, Sheet
from ahxl.reading.validate.day_fractions import clock
from ahxl.results.grid import Cell
from ahxl.xlsx.input_sheets.places import FIRST_ROW, HEADER_ROW
from ahxl.xlsx.input_sheets.style import HOURS_UNIT, as_typed

_TABLE = fields.AGREED


def holds_anything(excel: OpenBook, tab: str, sheet: Sheet) -> bool:
    return bool(sheet.rows or sheet.faults) or excel.height(tab) > FIRST_ROW


def copy_name(tabs: Iterable[str], when: datetime) -> str:
    taken = {tab.casefold() for tab in tabs}
    names = (f"Replaced {when:%Y-%m-%d}{f' ({n})' if n > 1 else ''}" for n in count(1))
    return next(name for name in names if name.casefold() not in taken)


def write_agreed(excel: OpenBook, tab: str, before: Sheet, after: Sheet) -> None:
    """Only the hours change, if the weeks are where the template has them."""
    excel.run("Unfilter", tab)
    if before.rows and all(_in_place(row, after.series) for row in before.rows):
        _update(excel, tab, before, after)
    else:
        _rewrite(excel, tab, after)


def _in_place(row: Row, weeks: tuple[str, ...]) -> bool:
    cells = {"0": row.cell("Worker"), **row.series_cells}
    columns = {week: xl_cell_to_rowcol(cell)[1] for week, cell in cells.items()}
    return columns == {week: int(week) for week in ("0", *weeks)}


def _update(excel: OpenBook, tab: str, before: Sheet, after: Sheet) -> None:
    """Each worker keeps their row, and so the notes and formulas beside it."""
    waiting = {row["Worker"]: _line(row, after) for row in after.rows}
    blank: list[object] = [None] * (1 + len(after.series))
    lines = {
        xl_cell_to_rowcol(row.cell("Worker"))[0]: waiting.pop(row["Worker"], blank)
        for row in before.rows
    }
    end = excel.height(tab)
    lines |= dict(enumerate(waiting.values(), end))
    _mark(excel, tab, range(end, end + len(waiting)), len(after.series))
    for run in runs(sorted(lines)):
        _make_plain(excel, tab, (run[0], 1), (run[-1], len(after.series)))
        excel.write(tab, (run[0], 0), [lines[row] for row in run])
    _show_units(excel, tab, lines)


def _rewrite(excel: OpenBook, tab: str, after: Sheet) -> None:
    header = [_TABLE.key.name, *map(int, after.series), *after.notes]
    lines = [
        [*_line(row, after), *(_note(row.notes.get(n)) for n in after.notes)] for row in after.rows
    ]
    height = max(excel.height(tab), FIRST_ROW + len(lines))
    width = max(excel.width(tab), len(header))
    # The title and the dates stay, unless something was pasted over them.
    top = HEADER_ROW if excel.read(tab, (HEADER_ROW, 0), 1, 2) == [header[:2]] else 0
    _make_plain(excel, tab, (top, 1), (height - 1, width - 1))
    excel.clear(tab, (top, 0), height - top, width)
    if not top:
        excel.write(tab, (0, 0), [[_TABLE.title], [None, _TABLE.help]])
    excel.write(tab, (HEADER_ROW, 0), [header, *lines])
    _show_units(excel, tab, dict(enumerate(lines, FIRST_ROW)))
    _mark(excel, tab, range(FIRST_ROW, FIRST_ROW + len(lines)), len(after.series))


def _line(row: Row, sheet: Sheet) -> list[object]:
    return [row["Worker"], *(as_typed(row.series[w], fields.AGREED_HOURS) for w in sheet.series)]


def _note(note: object) -> object:
    """Its cell loses its format, and a date or a time would be left as a count of days."""
    if isinstance(note, timedelta):
        return "-" * (note.days < 0) + clock(abs(note) / timedelta(hours=1))
    return str(note) if isinstance(note, date) else note


def _show_units(excel: OpenBook, tab: str, lines: Mapping[int, list[object]]) -> None:
    for row, line in lines.items():
        for run in runs([column for column, cell in enumerate(line) if isinstance(cell, Hours)]):
            excel.add_to_format(tab, (row, run[0]), run[-1] + 1 - run[0], HOURS_UNIT)


def _mark(excel: OpenBook, tab: str, rows: range, weeks: int) -> None:
    if rows:
        excel.run("MarkInputs", tab, xl_range(rows[0], 0, rows[-1], weeks))


def _make_plain(excel: OpenBook, tab: str, first: Cell, last: Cell) -> None:
    excel.run("MakePlain", tab, xl_range(*first, *last))
