"""Which of a saved workbook's plans goes on the cards."""

from functools import cache
from pathlib import Path
from typing import NamedTuple

from ahxl.domain.errors import Fault, InputError
from ahxl.inputs import fields
from ahxl.inputs.reader import Book
from ahxl.results import schedule, watch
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
    stale = _is_out_of_date(book)
    return Source(scheduled, False, stale, (_OUT_OF_DATE,) if stale else ())


def _another_plan(book: Book, path: Path) -> bool:
    """Whether Schedule differs from the agreed plan, as after a replan that is not yet kept."""
    try:
        return keeping.kept_file(path).problem.agreed != book.problem.agreed
    except InputError:  # no plan that could be meant instead
        return False


def _is_out_of_date(book: Book) -> bool:
    sheets = Sheets(book.inputs.source)
    if watch.NAME not in sheets.tabs:
        return False
    stored = cache(sheets.stored)
    fingerprint = str(stored(watch.NAME).get(watch.FINGERPRINT_CELL) or "")
    return watch.inputs_changed(book, fingerprint, sheets.tabs, stored)
