"""Next year's inputs, from this year's and its plan."""

from collections.abc import Callable

from ahxl.domain.errors import Fault, InputError
from ahxl.files.next_year import carried, dates, days_off, one_offs, staff
from ahxl.files.next_year.draft import Draft
from ahxl.reading import fields
from ahxl.reading.formats import upgraded
from ahxl.reading.reader import Book
from ahxl.year import keeping

_NO_PLAN = Fault(
    fields.AGREED.sheet,
    "",
    "Next year starts from this year's plan, but there is none here or on Schedule.",
    "Solve first, and use the workbook that holds the plan.",
)


def with_plan(book: Book, from_schedule: Callable[[], Book]) -> tuple[Book, str]:
    """The book with a plan as `problem.agreed`, and that plan's sheet. Raises `InputError`."""
    if book.agreed_faults:
        raise InputError(book.agreed_faults)
    if book.problem.agreed:
        return book, fields.AGREED.sheet
    try:
        return from_schedule(), "Schedule"
    except InputError as error:
        raise InputError([_NO_PLAN] if keeping.NO_PLAN in error.faults else error.faults) from None


def next_year(book: Book, *, carry_balances: bool = False) -> Draft:
    """`book` comes from `with_plan`."""
    inputs, told = upgraded(book.inputs, book.warnings)
    draft = Draft(book.problem, inputs)
    if book.inputs.format < fields.FORMAT:
        draft.say(fields.SETTINGS, f"Format is now {fields.FORMAT}.")
        draft.changes += [news for news in told if news not in book.warnings]
    staff.drop_leavers(draft)
    one_offs.clear_one_offs(draft)
    dates.move_on(draft)
    days_off.renew_days_off(draft)
    staff.settle_joiners(draft)
    carried.open_balances(draft, carry_balances)
    carried.fill_last_year(draft)
    order = [table.sheet for table in fields.TABLES]
    draft.changes.sort(key=lambda news: order.index(news.sheet) if news.sheet in order else 0)
    return draft
