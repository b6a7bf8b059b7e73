"""Cells that hold a quantity: a number, hours, money or a share."""

import math
import re
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from numbers import Real

from ahxl.domain.schema import Field, Kind
from ahxl.inputs.cells import notation
from ahxl.inputs.cells.cell_error import (
    MAX_TEXT,
    CellError,
    misplaced_percentage,
    shown,
    unreadable,
)
from ahxl.inputs.cells.context import Context
from ahxl.inputs.cells.grid import Hours, Percent
from ahxl.inputs.cells.names import key
from ahxl.inputs.cells.notation import HOURS, PER, WEEKS

_NOISE = 1e-9  # that a formula may leave
_UNITS = {
    Kind.HOURS: rf" ?({HOURS})\.?$",
    Kind.SECONDS: r" ?(s|secs?|seconds?)\.?$",
    Kind.WHOLE: rf" ?({WEEKS})\.?$",
    Kind.WEEK: rf"^({WEEKS}|cw|kw|s|v)\.?[ -]?(no\.? ?|# ?)?(?=\d)|(?<=\d)(\.| \(.*\))$",
    Kind.SHARE: r"^%| ?(%|per ?cent)$",
}
_PER = {
    "hours a week": rf"{PER}({WEEKS})\.?$",
    "days a week": rf" ?days?({PER}({WEEKS}))?\.?$",
    "hours a year": rf"({PER}(y|yr|year|annum)| p\.?a)\.?$",
}
_OWED = re.compile(r"\((\d[^()]*)\)|(\d.*?(?<![.,])) ?[-−]")  # as accounts write -6; but 6.- is 6
_MINUTES = re.compile(r"(\d{1,5}(?:\.\d\d?)?) ?(?:mins?|minutes?)\.?")


def is_number(cell: object) -> bool:
    return isinstance(cell, Real | Decimal) and not isinstance(cell, bool)


def is_bare(cell: object) -> bool:
    """Whether a cell holds a number that does not say what it counts."""
    if isinstance(cell, str):
        return bool(notation.numbers(key(cell)))
    return is_number(cell) and not isinstance(cell, Hours | Percent)


def is_percentage(cell: object) -> bool:
    if not isinstance(cell, str):
        return isinstance(cell, Percent)
    bare, signs = re.subn(_UNITS[Kind.SHARE], "", key(cell))
    return bool(signs and notation.numbers(bare))


def names_hours(cell: object) -> bool:
    """Whether a cell says that it holds hours, as 183 h and 183:00 do."""
    if not isinstance(cell, str):
        return isinstance(cell, Hours) or _time_span(cell) is not None
    return bool(re.search(_UNITS[Kind.HOURS], key(cell))) or bool(notation.clock_hours(key(cell)))


def looks_numeric(cell: object) -> bool:
    """Whether a cell holds a quantity rather than a remark or a date."""
    if isinstance(cell, str):
        text = re.sub(rf" ?(%|{HOURS}|weeks?)$", "", key(cell)[:MAX_TEXT])
        return bool(notation.numbers(text)) or notation.clock_hours(text) is not None
    return is_number(cell) or _time_span(cell) is not None


def number(cell: object, field: Field, context: Context) -> float:
    """The cell's number in the field's unit, not yet checked for range. Raises `CellError`."""
    if field.kind is not Kind.SHARE and is_percentage(cell) and cell != 0:  # 0% is 0 in any unit
        raise misplaced_percentage(cell, field)
    value = None
    if isinstance(cell, str):
        value = _typed_number(cell, field, context)
    elif isinstance(cell, Real | Decimal) and is_number(cell):
        value = float(cell)
    elif field.kind is Kind.HOURS and (span := _time_span(cell)) is not None:
        value = round(span.total_seconds()) / 3600
    if value is None or not math.isfinite(value):
        raise unreadable(cell, field)
    return value


def whole(value: float, field: Field) -> int:
    if abs(value - round(value)) > _NOISE:
        raise CellError(f"{field.name} is {value:g}.", "Type a whole number.")
    return round(value)


def in_range(value: float, field: Field) -> float:
    """The value, rounded if the field is whole. Raises `CellError` if it is out of range."""
    if field.low - _NOISE <= value <= field.high + _NOISE:
        value = float(min(max(value, field.low), field.high))
        return whole(value, field) if field.kind is Kind.WHOLE else value
    if field.kind is Kind.SHARE:
        hint = f" For {value:g}%, type the % sign too." if 1 <= value <= 100 * field.high else ""
        hint += f" For hours, type {value:g} h." if field.or_hours and value > 0 else ""
        raise CellError(
            f"{field.name} is {value:g}, which is {value:.0%}.",
            f"Type a value from 0% to {field.high:.0%}.{hint}",
        )
    limit = f"at least {field.low:g}" if value < field.low else f"at most {field.high:,.0f}"
    raise CellError(f"{field.name} is {value:,.10g}.", f"Type a value of {limit}.")


def _time_span(cell: object) -> timedelta | None:
    """The length of time that a time cell holds, or None for any other cell."""
    if isinstance(cell, time):
        return datetime.combine(date.min, cell, None) - datetime.min
    if isinstance(cell, datetime) and 1899 <= cell.year <= 1902:
        # Excel counts a 29 February 1900 that never was, and COM has dates before 1900.
        early = date(1900, 1, 1) <= cell.date() < date(1900, 3, 1)
        return cell.replace(tzinfo=None) - datetime(1899, 12, 31 if early else 30)
    return cell if isinstance(cell, timedelta) else None


def _typed_number(cell: str, field: Field, context: Context) -> float | None:
    if any(c.isdigit() and not c.isdecimal() for c in cell):
        return None  # the footnote mark in 170¹ is no digit
    text = key(re.sub("([¼½¾])", r" \1", cell))  # or 37½ would become 371/2
    if field.unit in _PER:
        text = re.sub(_PER[field.unit], "", text)
    if field.low < 0 and (owed := _OWED.fullmatch(text)):
        text = f"-{owed[1] or owed[2]}"
    if (span := _typed_span(text, field)) is not None:
        return span
    scale = 100 if field.kind is Kind.SHARE and re.search(_UNITS[Kind.SHARE], text) else 1
    if field.kind is Kind.MONEY:
        text = notation.without_currency(text)
    elif field.kind in _UNITS:
        text = re.sub(_UNITS[field.kind], "", text)
    readings = {mark: value / scale for mark, value in notation.numbers(text).items()}
    if len(set(readings.values())) > 1:
        return _settle(cell, readings, field, context)
    return next(iter(readings.values()), None)


def _typed_span(text: str, field: Field) -> float | None:
    """The hours or seconds in text such as 37:30, 37 1/2 or 2 min, or None."""
    minutes = _MINUTES.fullmatch(text)
    if field.kind is Kind.SECONDS and minutes:
        return float(minutes[1]) * 60
    if field.kind is not Kind.HOURS:
        return None
    if minutes and field.high <= 1:  # elsewhere, minutes are a slip for hours
        return float(minutes[1]) / 60
    if field.low < 0 and text.startswith(("-", "−")):
        span = _typed_span(text[1:], replace(field, low=0))
        return None if span is None else -span
    return notation.fraction(re.sub(_UNITS[Kind.HOURS], "", text)) or notation.clock_hours(text)


def _settle(cell: str, readings: dict[str, float], field: Field, context: Context) -> float:
    """Choose between two readings of "1,700", by the field's range and the cells around it."""
    both = sorted(readings.values())
    believable = [n for n in both if field.usual_from <= n <= field.high]
    if len(believable) < 2:
        return (believable or both)[0]
    votes = {readings[mark] for mark in context.decimal_marks}
    if sizes := context.sizes:
        votes.update(n for n in both if 0.1 <= n / sizes[len(sizes) // 2] <= 10)
    if not votes and context.table:
        votes = {readings[mark] for mark in context.table.decimal_marks}
    if len(votes) == 1:
        return votes.pop()
    raise CellError(
        f"{shown(cell)} could be {both[1]:g} or {both[0]:g}.",
        "Type it again as a number, with no thousands separator.",
    )
