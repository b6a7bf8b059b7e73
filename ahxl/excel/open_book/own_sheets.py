"""The planner's own sheets, formulas and formatting, which only a saved copy of the book holds."""

from contextlib import suppress
from dataclasses import replace

from ahxl.domain.errors import Fault, InputError
from ahxl.domain.wording import listed
from ahxl.excel import edition
from ahxl.excel.hidden_sheets import SETTINGS_SHEET
from ahxl.excel.open_book import showing
from ahxl.excel.open_book.link import OpenBook
from ahxl.excel.open_book.reading import input_tabs
from ahxl.files.file_reader import read_file
from ahxl.reading.inputs import Inputs
from ahxl.results import comparison, messages
from ahxl.xlsx.input_sheets import start_sheet

_OURS = (start_sheet.NAME, messages.NAME, comparison.NAME, SETTINGS_SHEET)
_HIDDEN = "ahxl "  # starts the name of each of our other sheets


def with_own_work(excel: OpenBook, inputs: Inputs) -> tuple[Inputs, list[Fault]]:
    """Inputs that bring that work along when they are written, or else a warning that names it."""
    if edition.saves_copies(excel.edition):
        # Excel may refuse, or the copy may have a password.
        with suppress(RuntimeError, OSError, InputError):
            return replace(inputs, source=_content(excel)), []
    ours = {*_OURS, *showing.sheets(excel), *input_tabs(excel).values()}
    own = [f'"{tab}"' for tab in excel.tabs if tab not in ours and not tab.startswith(_HIDDEN)]
    sheets = f", and neither {'are' if own[1:] else 'is'} {listed(own)}" if own else ""
    problem = f"Your own formulas and formatting are not carried over{sheets}."
    fix = f'Copy them by hand, or save this workbook and run: ahxl next "{excel.name}"'
    return inputs, [Fault("", "", problem, fix)]


def _content(excel: OpenBook) -> bytes:
    copy = excel.saved_copy()
    try:
        return read_file(copy).inputs.source
    finally:
        with suppress(OSError):
            copy.unlink()
