"""Any value that a cell may have held, in a form that Excel can store."""

import re
from datetime import date, datetime, time, timedelta
from decimal import Decimal

from xlsxwriter import Workbook
from xlsxwriter.worksheet import Worksheet

from ahxl.reading.cells.shown_as import is_endless

A4 = 9  # Excel's number for the paper size


NOT_A_NUMBER = "#NUM!"
_LONGEST = 32_767  # characters in a cell
_HALF_PAIRS = re.compile(r"[\ud800-\udfff]")  # which no encoding takes


def storable(value: object) -> str | float | date | None:
    """A time becomes its number of days, and NaN or infinity the text of Excel's error."""
    if is_endless(value):
        return NOT_A_NUMBER
    if isinstance(value, time):
        value = datetime.combine(date.min, value, None) - datetime.min
    if isinstance(value, timedelta):
        return value / timedelta(days=1)
    if isinstance(value, datetime):
        return value.replace(tzinfo=None)
    if isinstance(value, float | Decimal):
        return float(value)
    if value is None or isinstance(value, int | date):
        return value
    return _HALF_PAIRS.sub("\ufffd", str(value)[:_LONGEST])


_LONGEST_TITLE = (
    70  # characters that fit between the other two, and stay within Excel's 255 escaped
)


def printable(title: str | None) -> str:
    """The title as plain text in a footer, where a single & would start a code."""
    text = "".join(letter for letter in title or "" if letter.isprintable())
    short = text if len(text) <= _LONGEST_TITLE else f"{text[: _LONGEST_TITLE - 1]}…"
    return short.replace("&", "&&")


def set_footer(sheet: Worksheet, title: str | None = None) -> None:
    sheet.set_footer("", {"margin": 0.28})
    # `set_footer` would take the &G of "R&&Garden" for a picture.
    centre = f"&C{printable(title)}" if title else ""
    sheet.footer = f"&L&9&A{centre}&R&9Page &P of &N"


def entitle(workbook: Workbook, title: str | None) -> None:
    """Put the title on each sheet that the workbook has so far."""
    for sheet in workbook.worksheets():
        set_footer(sheet, title)
