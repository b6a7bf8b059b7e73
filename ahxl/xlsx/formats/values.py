"""Numbers, dates and number formats, as files spell them."""

import math
import re
from collections.abc import Mapping
from datetime import datetime, timedelta

from openpyxl.styles.numbers import BUILTIN_FORMATS

from ahxl.xlsx.formats.source import EPOCH_1900, UNREADABLE, ErrorText

GENERAL = "General"
DATE = "yyyy-mm-dd"
DURATION = "[h]:mm"
# Excels for East Asia and Thailand have more built-in formats.
_BUILT_IN = {
    **BUILTIN_FORMATS,
    **dict.fromkeys((*range(27, 32), 36, *range(50, 59), 71, 72, 73, 74, 77, 81), DATE),
    **dict.fromkeys((32, 33, 75, 76, 79), "h:mm"),
    **dict.fromkeys((67, 68), "0%"),
    **dict.fromkeys((78, 80), "mm:ss"),
}
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
_NOT_FINITE = re.compile(r"[+-]?(?:1\.#)?(?:(inf|∞)|[qs]?nan|ind)[\w()]*", re.IGNORECASE)
_AMOUNT = r"(\d+(?:\.\d+)?)"
_SPAN = re.compile(
    rf"(-?)P(?:0+Y)?(?:0+M)?(?:{_AMOUNT}D)?(?:T(?:{_AMOUNT}H)?(?:{_AMOUNT}M)?(?:{_AMOUNT}S)?)?"
)
_CLOCK = re.compile(rf"(-?)()T?(\d+):(\d\d)(?::{_AMOUNT})?Z?")
_DAY = timedelta(days=1)


def format_code(number: int, own: Mapping[int, str]) -> str:
    """The number format with this id: one of the file's `own`, or a built-in one."""
    return own.get(number) or _BUILT_IN.get(number, GENERAL)


def error(code: int) -> ErrorText:
    """The error value that a binary file stores as this code."""
    return ErrorText(_ERRORS.get(code, UNREADABLE))


def whole(text: str | None, otherwise: int) -> int:
    """The index or count in this text, which some write as 3.0, or else `otherwise`."""
    try:
        value = float(text or "")
    except ValueError:
        return otherwise
    return int(value) if value.is_integer() else otherwise


def plain(value: float) -> float:
    """The value as an int if it is whole, as it would be read from XML."""
    return int(value) if value.is_integer() and abs(value) < 1e15 else value


def number(text: str) -> float | ErrorText:
    try:
        value = float(text)
    except ValueError:
        if found := _NOT_FINITE.fullmatch(text):
            return math.nan if not found[1] else -math.inf if text[0] == "-" else math.inf
        return UNREADABLE
    if "_" in text:  # which only Python reads
        return UNREADABLE
    return int(text) if math.isfinite(value) and text.lstrip("+-").isdigit() else value


def truth(text: str) -> bool | ErrorText:
    return {"1": True, "true": True, "0": False, "false": False}.get(text.lower(), UNREADABLE)


def moment(text: str, epoch: datetime, leap_1900: bool) -> tuple[float | ErrorText, str]:
    """An ISO 8601 date, time or duration as a count of days, and a format that shows it.

    `leap_1900` is whether the count includes 29 February 1900, a day that never was.
    """
    if span := _SPAN.fullmatch(text) or _CLOCK.fullmatch(text):
        days, hours, minutes, seconds = (float(part or 0) for part in span.groups()[1:])
        length = days + (hours * 3600 + minutes * 60 + seconds) / 86400
        return -length if span[1] else length, DURATION
    try:
        when = datetime.fromisoformat(text).replace(tzinfo=None)
    except ValueError:
        return UNREADABLE, GENERAL
    early = leap_1900 and epoch == EPOCH_1900 and when.year == 1900 and when.month < 3
    return plain((when - epoch) / _DAY - early), DATE
