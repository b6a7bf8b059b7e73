"""Find and rename the sheets that formulas refer to."""

import re
from collections.abc import Callable
from html import escape, unescape  # xml.sax's own load urllib and ssl, which are slow

# Text in quotes and other workbooks' sheets are matched only to be passed over.
_SHEET = re.compile(r""""[^"]*"|\[\d+\][^!]*!|'((?:[^']|'')+)'!|([\w.]+)!""")
# In cells, names, charts, validations, conditional formats and sparklines, and in links.
_FORMULA = re.compile(
    rb"(<(?:\w+:)?(?:f|formula[12]?|definedName|calculatedColumnFormula)(?: [^>]*)?(?<!/)>)"
    rb"([^<]*![^<]*)"
)
_LINK = re.compile(rb'( location=")([^"]*![^"]*)')
_PIVOT = re.compile(rb'(worksheetSource [^>]*?sheet=")([^"]*)')


def quoted(tab: str) -> str:
    return "'" + tab.replace("'", "''") + "'"


def sheets_in(formula: str) -> set[str]:
    """The sheets that a formula names, in lower case, as Excel ignores case."""
    return {_tab(match).lower() for match in _SHEET.finditer(formula) if _tab(match)}


def formulas_in(xml: bytes) -> set[str]:
    """The formulas in a part that name a sheet. A pivot table's source counts as one."""
    pivots = {f"{quoted(_text(match[2]))}!" for match in _PIVOT.finditer(xml)}
    return {_text(match[2]) for match in _FORMULA.finditer(xml)} | pivots


def renamed(xml: bytes, old: str, new: str) -> bytes:
    """The part with each reference to the sheet `old` changed to `new`."""

    def is_old(tab: str) -> bool:
        return tab.lower() == old.lower()

    def in_formula(text: str) -> str:
        return _SHEET.sub(
            lambda match: f"{quoted(new)}!" if is_old(_tab(match)) else match[0], text
        )

    xml = _edited(_LINK, _edited(_FORMULA, xml, in_formula), in_formula)
    return _edited(_PIVOT, xml, lambda tab: new if is_old(tab) else tab)


def _edited(pattern: re.Pattern[bytes], xml: bytes, edit: Callable[[str], str]) -> bytes:
    def replace(match: re.Match[bytes]) -> bytes:
        before = _text(match[2])
        after = edit(before)
        if after == before:
            return match[0]
        return match[1] + escape(after, quote=False).replace('"', "&quot;").encode()

    return pattern.sub(replace, xml)


def _tab(match: re.Match[str]) -> str:
    return (match[1] or "").replace("''", "'") or match[2] or ""


def _text(xml: bytes) -> str:
    return unescape(xml.decode())
