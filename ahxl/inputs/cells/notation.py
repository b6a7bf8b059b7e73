"""The ways in which people write numbers, hours, money, answers, dates and weeks as text.

Where text can be ambiguous, a function returns every reading that it allows.
"""

import re
import unicodedata
from contextlib import suppress
from datetime import date

from ahxl.inputs.cells.names import key, loose_key

HOURS = "h|hrs?|hours?|std|stunden?|horas?|hores|heures?|ore|uur"
WEEKS = "w|wks?|weeks?|sem|semanas?|setman(?:a|es)|semaines?|wochen?|settiman[ae]|weken"
PER = r" ?(?:/ ?|per |an? )"
_CLOCK = re.compile(
    rf"(\d{{1,6}}|\d[., ]\d{{3}}) ?(?::|{HOURS}) ?([0-5]\d)(?::([0-5]\d))?"
    rf" ?(?:{HOURS}|m|mins?|minutes)?"
)
_FRACTION = re.compile(r"(?:(\d{1,4}) )?(1/2|1/4|3/4)")
_CURRENCY_CODES = (
    "eur|euros?|gbp|pounds?|usd|us|dollars?|chf|fr|sek|nok|dkk|kr|pln|zł|czk|kč|huf|ft|ron|lei"
    "|cad|aud|nzd|jpy|cny|inr|rs|brl|r|mxn|zar|try|tl|руб|円|元"
)
_CURRENCY = re.compile(rf"^(?:{_CURRENCY_CODES})\.?(?![a-z])|(?<![a-z])(?:{_CURRENCY_CODES})\.?$")
_YES = ("yes", "y", "true", "1", "on", "si", "oui", "ja", "sim")
_NO = ("no", "n", "false", "0", "off", "non", "nein", "nee", "nao")
_TIME_OF_DAY = re.compile(r"[t ]\d\d?:\d\d(?::\d\d(?:\.0+)?)?(?: ?[ap]m)?$|t00:00:00(?:\.0+)?z$")
_LEAD = re.compile(r"^(?:w/[cbe]|(?:mo|tu|we|th|fr|sa|su|lu)[a-z]{0,7})[.,]? (?=\d)")
_WEEK_NUMBER = re.compile(r"(?:w|wk|week|cw|kw)\.? ?\d")  # "Week 12 (Mar 2027)" is not 12 March
_MONTH_NAMES = (  # English, Spanish, Catalan, French, German, Italian, Portuguese, Dutch
    "january enero gener janvier januar gennaio janeiro januari",
    "february febrero febrer fevrier februar febbraio fevereiro februari",
    "march marzo marc mars marz marco maart",
    "april abril avril aprile",
    "may mayo maig mai maggio maio mei",
    "june junio juny juin juni giugno junho",
    "july julio juliol juillet juli luglio julho",
    "august agosto agost aout augustus",
    "september septiembre setembre septembre settembre setembro",
    "october octubre octobre oktober ottobre outubro",
    "november noviembre novembre novembro",
    "december diciembre desembre decembre dezember dicembre dezembro",
)
# Words that can only mean calendar weeks.
_CALENDAR_WEEK = (
    r"[ck]w|kwnr|iso[ _-]?(?:weeks?|wk|woche)\w*|(?:calendar|cal\.?)[ _-]?(?:weeks?|wks?)"
    r"|kalender[ -]?(?:w|vecka|uge|uke)\w*|iso|isoweeknum"
    r"|sem\w*\.? (?:d[eu]l? )?(?:calend\w+|civiles?|natural(?:es)?)"
)
# Plain words for a week, from where weeks are mostly counted by the calendar.
_OFTEN_CALENDAR_WEEK = (
    r"s|v|sem|semaines?|semanas?|setmana|settimana|sett|wochen?|vecka|uge|uke|viikko|vko"
    r"|tydzień|týden|(?:week|wk)[ ._-]*(?:nr|no|num|number|nummer|#)|weeknum|week of (?:the )?year"
)


def numbers(text: str) -> dict[str, float]:
    """Every reading of a number, by the decimal mark that each assumes."""
    text = text.replace("−", "-").replace("’", "'").replace("٫", ".")
    readings = {}
    for mark, other in (".,", ",."):
        point, group = re.escape(mark), f"[{other} ']"
        whole = rf"\d+|[1-9]\d{{0,2}}({group})\d{{3}}(?:\1\d{{3}})*"
        if re.fullmatch(rf"[+-]?(?:(?:{whole})(?:{point}\d+)?|{point}\d+)(?:e[+-]\d\d?)?", text):
            readings[mark] = float(re.sub(group, "", text).replace(mark, "."))
    return readings


def clock_hours(text: str) -> float | None:
    """The hours in text such as 37:30 or 37h30, or None."""
    if not (match := _CLOCK.fullmatch(text)):
        return None
    return int(re.sub(r"\D", "", match[1])) + int(match[2]) / 60 + int(match[3] or 0) / 3600


def fraction(text: str) -> float | None:
    """The number in text such as 37 1/2, or None."""
    match = _FRACTION.fullmatch(text.replace("⁄", "/"))
    return int(match[1] or 0) + int(match[2][0]) / int(match[2][2]) if match else None


def without_currency(text: str) -> str:
    """An amount without its currency or "per hour": "€25/h" gives "25"."""
    text = re.sub(rf"(?:{PER}| ?p/?)(?:{HOURS})\.?$", "", text)
    text = re.sub(r"^[a-z]{1,2}\$", "", text)
    if not re.search(r"\d ?[^\d\s.,'’]+ ?\d", text):  # 2€50 is not 250
        text = "".join(c for c in text if unicodedata.category(c) != "Sc").strip()
    return re.sub(r"[.,]-$", "", _CURRENCY.sub("", text).strip())


def yes_or_no(text: str) -> bool | None:
    """The answer in a word such as yes, oui or nein, or None."""
    word = loose_key(text)
    return word in _YES if word in _YES + _NO else None


def dates(text: str, near: date | None = None) -> set[date]:
    """The readings of a date. A year of two digits is understood only within a year of `near`."""
    if _WEEK_NUMBER.match(text):
        return set()
    if by_order := numeric_dates(text, near):
        return set(by_order.values())
    text = _TIME_OF_DAY.sub("", text)
    pattern = r"(\d{4}) ?[-/.年] ?(\d\d?) ?[-/.月] ?(\d\d?)[日.]?"
    if match := re.fullmatch(pattern, _LEAD.sub("", text)):
        return _if_valid(*map(int, match.groups()))
    if match := re.fullmatch(r"(\d\d?)[- ]([^\W\d]{3,})\.?[- ](\d\d)", text):  # Excel's 4-Jan-27
        year = _year(match[3], near)
        return {day for month in months(match[2]) for day in _if_valid(year, month, int(match[1]))}
    digits = sorted(re.findall(r"\d+", text), key=len)
    if len(digits) != 2 or len(digits[0]) > 2 or len(digits[1]) != 4:
        return set()
    named = {month for word in re.findall(r"[^\W\d_]{3,}", text) for month in months(word)}
    return {day for month in named for day in _if_valid(int(digits[1]), month, int(digits[0]))}


def numeric_dates(text: str, near: date | None = None) -> dict[str, date]:
    """The readings of 04/01/2027, 4.1.2027 or 04-01-27, by the order that each assumes."""
    text = _LEAD.sub("", _TIME_OF_DAY.sub("", text))
    match = re.fullmatch(r"(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d\d|\d{4})", text)
    if not match:
        return {}
    first, second, year = int(match[1]), int(match[3]), _year(match[4], near)
    orders = {"day first": (year, second, first)}
    if match[2] != ".":
        orders["month first"] = year, first, second
    if len(match[4]) == 2:
        orders["year first"] = _year(match[1], near), second, int(match[4])
    return {order: day for order, parts in orders.items() for day in _if_valid(*parts)}


def iso_week(text: str) -> date | None:
    """The Thursday of a calendar week such as 2027-W12, which is the middle of that week."""
    year_first = r"(?P<year>\d{4})[-/ ]?[ck]?w ?(?P<week>\d\d?)"
    week_first = r"[ck]w\.? ?(?P<week>\d\d?)[-/ .,]+(?P<year>\d{4})"
    if match := re.fullmatch(year_first, text) or re.fullmatch(week_first, text):
        with suppress(ValueError):
            return date.fromisocalendar(int(match["year"]), int(match["week"]), 4)
    return None


def months(word: str) -> list[int]:
    """The months whose name starts with this word."""
    start = loose_key(word)
    return [
        month
        for month, names in enumerate(_MONTH_NAMES, 1)
        if any(name.startswith(start) for name in names.split())
    ]


def _year(digits: str, near: date | None) -> int:
    """The year that these digits mean, or 0 if two digits are not within a year of `near`."""
    if len(digits) == 4:
        return int(digits)
    return 2000 + int(digits) if near and abs(2000 + int(digits) - near.year) <= 1 else 0


def _if_valid(year: int, month: int, day: int) -> set[date]:
    with suppress(ValueError):
        return {date(year, month, day)}
    return set()


def _whole_words(words: str) -> re.Pattern[str]:
    return re.compile(rf"(?<![^\W\d_])(?<!['’])(?:{words})(?![^\W\d_])")


CALENDAR_WEEK, OFTEN_CALENDAR_WEEK = (
    _whole_words(_CALENDAR_WEEK),
    _whole_words(_OFTEN_CALENDAR_WEEK),
)


def means_calendar_weeks(text: object) -> bool:
    return isinstance(text, str) and bool(CALENDAR_WEEK.search(key(text[:300])))


def often_means_calendar_weeks(text: object) -> bool:
    return isinstance(text, str) and bool(OFTEN_CALENDAR_WEEK.search(key(text[:300])))
