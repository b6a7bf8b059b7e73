"""What the reader of any file format gives: the interface, and the values that cells hold."""

from collections.abc import Callable, Sequence
from datetime import datetime

SAVE_AS = "Open it in Excel and save it as an Excel Workbook (.xlsx)."
PASSWORD = ("is password-protected.", "Save a copy without a password.")
EPOCH_1900 = datetime(1899, 12, 30)
EPOCH_1904 = datetime(1904, 1, 1)
Merge = tuple[int, int, int, int]  # top, left, bottom and right, from 0
# Takes a filled cell: its row and column from 0, value, number format, and if it is a formula.
# The value is text, a number, a bool, an `ErrorText` or `UNSAVED`. Dates and times are numbers.
Put = Callable[[int, int, object, str, bool], None]


class RefusedError(Exception):
    """A file that cannot be read. It holds the problem, to follow its name, and the fix."""


class ErrorText(str):
    """An error value, such as #N/A."""


UNREADABLE = ErrorText("#VALUE!")


class Source:
    """An open file, whose sheets are read one at a time."""

    tabs: list[str]
    epoch = EPOCH_1900
    never_calculated = False  # so the values of its formulas may only be stand-ins
    has_escapes = False  # such as _x000D_ in its text

    def read(self, tab: str, put: Put) -> Sequence[Merge]:
        """Call `put` for each filled cell of one sheet, perhaps twice. Returns merged ranges."""
        raise NotImplementedError
