"""The plan on the result sheets, and the record of which inputs it belongs to."""

from hashlib import sha256

from ahxl.domain.plan import Solution, Standing
from ahxl.domain.problem import Problem
from ahxl.excel import edition
from ahxl.excel.open_book.filling import fill, require_room
from ahxl.excel.open_book.link import OpenBook
from ahxl.excel.open_book.reading import Reading
from ahxl.excel.open_book.titling import entitle
from ahxl.files import watch
from ahxl.reading.reader import Book
from ahxl.results import coverage
from ahxl.results.grid import Grid
from ahxl.results.layout import Layout
from ahxl.results.sheets import result_layouts, result_sheets

# Once the sheets show the agreed plan, its code follows that of the inputs.
_AND = "+"


def sheets(excel: OpenBook) -> list[str]:
    """Those that a plan fills in this book."""
    names = (*(layout.name for layout in result_layouts(0)), watch.NAME)
    return [name for name in names if edition.has_sheet(excel.edition, name)]


def require_fit(excel: OpenBook, problem: Problem) -> None:
    require_room(edition.lacks_for_plan(excel.edition, problem))


def show_plan(excel: OpenBook, reading: Reading, solution: Solution) -> None:
    own, every = sheets(excel), result_sheets(excel.charts(coverage.NAME))
    shown = [sheet for sheet in every if sheet.layout.name in own]
    plan = [
        (edition.layout(excel.edition, sheet), edition.grid(excel.edition, sheet, solution))
        for sheet in shown
    ]
    fill(excel, [*plan, _record(reading, isinstance(solution, Standing))])
    entitle(excel, [sheet.layout for sheet in shown], reading.book.inputs.setting("Title"))


def watch_inputs(excel: OpenBook, reading: Reading, agreed: bool) -> None:
    """Call the plan up to date until the inputs, or with `agreed` the agreed plan, next change."""
    fill(excel, [_record(reading, agreed)])


def lift_false_alarm(excel: OpenBook, reading: Reading) -> None:
    """Cells may have moved, but if they say what they said the plan is not out of date."""
    recorded = _recorded(excel)
    if recorded == _code(reading.book, _AND in recorded):
        watch_inputs(excel, reading, _AND in recorded)


def has_these_inputs(excel: OpenBook, book: Book) -> bool:
    return _recorded(excel).partition(_AND)[0] == book.fingerprint


def has_unkept_plan(excel: OpenBook) -> bool:
    recorded = _recorded(excel)
    return bool(recorded) and _AND not in recorded


def _record(reading: Reading, agreed: bool) -> tuple[Layout, Grid]:
    seen = reading.seen_of(watch.watched(reading.book.inputs, agreed))
    return watch.layout(), watch.grid(seen, _code(reading.book, agreed))


def _code(book: Book, agreed: bool) -> str:
    marks = book.problem.agreed_absences or ""  # with none, a code that was saved earlier holds
    plan = sha256(f"{book.problem.agreed!r}{marks}".encode()).hexdigest()[:16]
    return f"{book.fingerprint}{_AND}{plan}" if agreed else book.fingerprint


def _recorded(excel: OpenBook) -> str:
    return str(excel.read(watch.NAME, watch.FINGERPRINT_CELL, 1, 1)[0][0] or "")
