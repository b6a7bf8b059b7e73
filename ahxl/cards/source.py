"""Which of a saved workbook's plans goes on the cards."""

import re
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import NamedTuple

from xlsxwriter.utility import xl_cell_to_rowcol

from ahxl.domain.errors import Fault, InputError
from ahxl.inputs import fields
from ahxl.inputs.cells.grid import UNSAVED
from ahxl.inputs.reader import Book
from ahxl.results import schedule, watch
from ahxl.results.grid import Cell
from ahxl.xlsx.file_reader import Sheets
from ahxl.year import keeping

_NO_PLAN = Fault(
    "",
    "",
    "There is no plan to put on cards: Agreed plan and Schedule are empty or missing.",
    'Solve first, and name the workbook that holds the plan: "ahxl solve" writes BOOK-plan.xlsx.',
)
_OUT_OF_DATE = (
    "The inputs have changed since the plan on Schedule was solved, so each card is marked as "
    'out of date. Solve again or, if the plan still stands, agree it with "ahxl keep".'
)
_NOT_SHOWN = (
    "Schedule differs from Agreed plan, which is what the cards show. "
    'To hand out the plan on Schedule, first click Keep this plan or run "ahxl keep".'
)

_BLOCK = re.compile(r"'(.+)'!([A-Z]+\d+)(?::([A-Z]+\d+))?")
_WATCHED, _COPY = 1, 2  # the columns that hold the addresses


class Source(NamedTuple):
    """The plan for the cards, and whether it is the agreed one or the one on Schedule."""

    book: Book  # with the plan as `problem.agreed`
    agreed: bool
    out_of_date: bool = False
    warnings: tuple[str, ...] = ()

    @property
    def sheet(self) -> str:
        return fields.AGREED.sheet if self.agreed else schedule.NAME


def plan_to_hand_out(book: Book, path: Path) -> Source:
    """The agreed plan of the workbook at `path`, or else its Schedule. Raises `InputError`."""
    if book.agreed_faults:
        raise InputError(book.agreed_faults)
    if book.problem.agreed:
        return Source(book, True, warnings=(_NOT_SHOWN,) if _another_plan(book, path) else ())
    try:
        scheduled = keeping.kept_file(path)
    except InputError as error:
        raise InputError([_NO_PLAN] if keeping.NO_PLAN in error.faults else error.faults) from None
    stale = inputs_changed(book)
    return Source(scheduled, False, stale, (_OUT_OF_DATE,) if stale else ())


def _another_plan(book: Book, path: Path) -> bool:
    """Whether Schedule differs from the agreed plan, as after a replan that is not yet kept."""
    try:
        return keeping.kept_file(path).problem.agreed != book.problem.agreed
    except InputError:  # no plan that could be meant instead
        return False


def inputs_changed(book: Book) -> bool:
    """Since the plan on Schedule was solved. The saved notice will not do: only Excel renews it."""
    sheets = Sheets(book.inputs.source)
    if watch.NAME not in sheets.tabs:
        return False
    tabs = {tab.casefold(): tab for tab in sheets.tabs}

    @cache
    def stored(tab: str) -> Mapping[Cell, object] | None:
        return sheets.stored(tabs[tab.casefold()]) if tab.casefold() in tabs else None

    def block(address: object) -> dict[Cell, str]:
        """Its filled cells, by their place within it."""
        found = _BLOCK.fullmatch(str(address))
        if not found or (cells := stored(found[1].replace("''", "'"))) is None:
            return {(0, 0): watch.UNREADABLE}
        (top, left), (bottom, right) = map(xl_cell_to_rowcol, (found[2], found[3] or found[2]))
        return {
            (row - top, column - left): _text(value)
            for (row, column), value in cells.items()
            if top <= row <= bottom and left <= column <= right and value != ""
        }

    record = stored(watch.NAME) or {}
    # A button records a code of the values, which is not upset by cells that merely moved.
    if recorded := record.get(watch.FINGERPRINT_CELL):
        return not str(recorded).startswith(book.fingerprint)
    rows = [row for row, column in record if column == _COPY]
    return any(block(record.get((row, _WATCHED))) != block(record[row, _COPY]) for row in rows)


def _text(value: object) -> str:
    if value is UNSAVED:
        return watch.UNREADABLE
    return f"{value:.15g}" if type(value) in (int, float) else str(value)
