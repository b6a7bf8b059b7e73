"""The one way to write a cell on a new sheet, and the footer of its printed pages."""

import re
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from math import isfinite

from xlsxwriter import Workbook
from xlsxwriter.format import Format
from xlsxwriter.worksheet import Worksheet

from ahxl.inputs.cells.grid import is_endless
from ahxl.results.layout import Style

A4 = 9  # Excel's number for the paper size

NOT_A_NUMBER = "#NUM!"
_LONGEST = 32_767  # characters in a cell
_HALF_PAIRS = re.compile(r"[\ud800-\udfff]")  # which no encoding takes

_DAY_ZERO = date(1899, 12, 30)  # from which Excel counts days

_LONGEST_TITLE = (
    70  # characters that fit between the other two, and stay within Excel's 255 escaped
)


class Pen:
    """Adds a sheet to a new workbook, and writes its cells. Rows and columns count from 0.

    A cell with no `style` takes that of its row or column. All else about the sheet is set on
    `sheet`, which is XlsxWriter's own.
    """

    def __init__(self, workbook: Workbook, name: str) -> None:
        self.workbook = workbook
        self.sheet: Worksheet = workbook.add_worksheet(name)
        self._formats: dict[tuple[object, ...], Format] = {}

    def format(self, style: Style | None) -> Format | None:
        """XlsxWriter's object for a style, which is made only once."""
        if style is None:
            return None
        key = tuple(style.items())
        if key not in self._formats:
            self._formats[key] = self.workbook.add_format(dict(style))
        return self._formats[key]

    def write(self, row: int, column: int, value: object, style: Style | None = None) -> None:
        """Write a value by its type, so that no text is taken for a formula, number or link."""
        sheet, value, look = self.sheet, storable(value), self.format(style)
        if value is None:
            sheet.write_blank(row, column, None, look)
        elif isinstance(value, date):
            sheet.write_datetime(row, column, value, look)
        elif isinstance(value, bool):
            sheet.write_boolean(row, column, value, look)
        elif not isinstance(value, str):
            sheet.write_number(row, column, value, look)
        elif value.startswith("<r>") and value.endswith("</r>"):
            # XlsxWriter would store this as markup. In pieces, it is escaped.
            sheet.write_rich_string(row, column, "<", "r", value[2:], *([look] if look else []))
        else:
            sheet.write_string(row, column, value, look)

    def formula(
        self, row: int, column: int, formula: str, style: Style | None, shown: object
    ) -> None:
        """Write a formula of ahxl's own. `shown` is its value, for viewers that work out none."""
        shown = storable(shown)
        if isinstance(shown, date):
            shown = shown.toordinal() - _DAY_ZERO.toordinal()
        stored = "" if shown is None else shown
        self.sheet.write_formula(row, column, formula, self.format(style), stored)

    def merge(self, row: int, columns: range, style: Style) -> None:
        """Join these cells of a row. The first is to be written afterwards."""
        self.sheet.merge_range(row, columns[0], row, columns[-1], "", self.format(style))


def storable(value: object) -> str | float | date | None:
    """Any value that a cell may have held, in a form that Excel can store.

    A time becomes its number of days, and NaN or infinity the text of Excel's error.
    """
    if type(value) is float and isfinite(value):  # as most cells are
        return value
    if isinstance(value, str):
        return _HALF_PAIRS.sub("\ufffd", str(value)[:_LONGEST])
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
    return storable(str(value))


def printable(title: str | None) -> str:
    """The title as plain text in a footer, where a single & would start a code."""
    text = "".join(letter for letter in title or "" if letter.isprintable())
    short = text if len(text) <= _LONGEST_TITLE else f"{text[: _LONGEST_TITLE - 1]}…"
    return short.replace("&", "&&")


def set_footer(sheet: Worksheet, title: str | None = None) -> None:
    """Put the sheet's name, the workbook's title and the page number at the foot of each page."""
    sheet.set_footer("", {"margin": 0.28})
    # `set_footer` would take the &G of "R&&Garden" for a picture.
    centre = f"&C{printable(title)}" if title else ""
    sheet.footer = f"&L&9&A{centre}&R&9Page &P of &N"


def entitle(workbook: Workbook, title: str | None) -> None:
    """Put the title in the footer of each sheet that the workbook has so far."""
    for sheet in workbook.worksheets():
        set_footer(sheet, title)
