"""A workbook's styles, to which those of another are added. No number in use ever changes."""

from copy import deepcopy
from typing import Any

from lxml import etree
from lxml.etree import _Element as Element
from openpyxl.styles import Alignment, Border, Font, Protection
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.styles.fills import Fill
from openpyxl.styles.numbers import BUILTIN_FORMATS

from ahxl.xlsx.own_work.elements import MAIN, child, name_of, number, remove, tag, unset
from ahxl.xlsx.package import parse, text_of

LISTS = ("numFmts", "fonts", "fills", "borders", "cellStyleXfs", "cellXfs", "cellStyles", "dxfs")
_LOOKS = {"fontId": "fonts", "fillId": "fills", "borderId": "borders"}
_FONT_PARTS = (
    *("b", "i", "strike", "condense", "extend", "outline", "shadow", "u", "vertAlign"),
    *("sz", "color", "name", "family", "charset", "scheme"),
)
_FONT_ORDER = {name: at for at, name in enumerate(_FONT_PARTS)}
_FIRST_OWN_FORMAT = 164
_XF = '<xf numFmtId="0" fontId="0" fillId="0" borderId="0"/>'
_NO_FILL = '<fill><patternFill patternType="none"/></fill>'
_LEAST = {
    "fonts": ['<font><sz val="11"/><name val="Calibri"/></font>'],
    "fills": [_NO_FILL, _NO_FILL.replace("none", "gray125")],  # Excel reserves both
    "borders": ["<border/>"],
    "cellStyleXfs": [_XF],
    "cellXfs": [_XF],
    "cellStyles": ['<cellStyle name="Normal" xfId="0" builtinId="0"/>'],
}
_STRICT_READERS: dict[str, Any] = {
    "font": Font,
    "fill": Fill,
    "border": Border,
    "dxf": DifferentialStyle,
    "alignment": Alignment,
    "protection": Protection,
}
EMPTY = f'<styleSheet xmlns="{MAIN}"/>'.encode()


def _element(xml: str) -> Element:
    return parse(f'<x xmlns="{MAIN}">{xml}</x>'.encode())[0]


def _identity(element: Element) -> str:
    return repr([(each.tag, sorted(each.attrib.items())) for each in element.iter()])


class Styles:
    def __init__(self, xml: bytes) -> None:
        self._root = parse(xml)
        self._lists = {name: child(self._root, name, LISTS) for name in LISTS}
        self._known: dict[str, dict[str, int]] = {}
        for name, least in _LEAST.items():
            self._lists[name].extend(map(_element, least[len(self._lists[name]) :]))

    def __len__(self) -> int:
        return len(self._lists["cellXfs"])

    @property
    def conditional(self) -> int:
        """How many styles there are for conditional formats."""
        return len(self._lists["dxfs"])

    def mend(self) -> None:
        """Drop what strict programs refuse, and numbers that would come to mean an added style."""
        for name in ("fonts", "fills", "borders", "dxfs"):
            for each in self._lists[name]:
                _mend(each)
        for font in list(self._root.iter(tag("font"))):  # LibreOffice has an order of its own
            font[:] = sorted(
                font, key=lambda each: _FONT_ORDER.get(name_of(each), len(_FONT_ORDER))
            )
        for xf in (*self._lists["cellStyleXfs"], *self._lists["cellXfs"]):
            for attribute, name in (*_LOOKS.items(), ("xfId", "cellStyleXfs")):
                if number(xf, attribute) >= len(self._lists[name]):
                    xf.set(attribute, "0")
            if number(xf, "numFmtId") >= _FIRST_OWN_FORMAT and not self._code(xf):
                xf.set("numFmtId", "0")
            for part in [part for part in xf if not _is_sound(part)]:
                remove(part)
        for named in list(self._lists["cellStyles"]):
            if not named.get("name") or number(named, "xfId") >= len(self._lists["cellStyleXfs"]):
                remove(named)

    def look(self, style: int, attribute: str) -> Element:
        """The font, fill or border of a cell style."""
        return self._lists[_LOOKS[attribute]][number(self._lists["cellXfs"][style], attribute)]

    def number_format(self, style: int) -> str:
        xf = self._lists["cellXfs"][style]
        return self._code(xf) or BUILTIN_FORMATS.get(number(xf, "numFmtId"), "General")

    def with_format(self, style: int, code: str) -> int:
        """The index of a cell style like `style`, with the number format `code`."""
        xf = deepcopy(self._lists["cellXfs"][style])
        xf.attrib.update({"numFmtId": self._format_id(code), "applyNumberFormat": "1"})
        return self._add("cellXfs", xf)

    def adopt(self, other: "Styles", style: int) -> int:
        """Copy a cell style from another workbook, and return its index here."""
        xf = deepcopy(other._lists["cellXfs"][style])
        for attribute, name in _LOOKS.items():
            look = deepcopy(other.look(style, attribute))
            for scheme in look.findall(tag("scheme")):  # it would take the theme's font
                remove(scheme)
            xf.set(attribute, str(self._add(name, look)))
        if code := other._code(xf):
            xf.set("numFmtId", self._format_id(code))
        xf.set("xfId", "0")
        return self._add("cellXfs", xf)

    def adopt_conditional(self, other: "Styles", style: int) -> int:
        dxf = deepcopy(other._lists["dxfs"][style])
        for each in dxf.iterfind(tag("numFmt")):
            each.set("numFmtId", self._format_id(each.get("formatCode", "General")))
        return self._add("dxfs", dxf)

    def xml(self) -> bytes:
        root = deepcopy(self._root)
        for each in [each for each in root if name_of(each) in LISTS]:
            each.set("count", str(len(each)))
            if not len(each):
                remove(each)
        return text_of(root)

    def _code(self, xf: Element) -> str:
        found = (f for f in self._lists["numFmts"] if f.get("numFmtId") == xf.get("numFmtId"))
        return next((each.get("formatCode", "") for each in found), "")

    def _format_id(self, code: str) -> str:
        formats = self._lists["numFmts"]
        known = {"General": 0} | {f.get("formatCode"): number(f, "numFmtId") for f in formats}
        if code not in known:
            used = (number(each, "numFmtId") + 1 for each in self._root.iter(tag("numFmt")))
            known[code] = max([_FIRST_OWN_FORMAT, *used])
            etree.SubElement(formats, tag("numFmt"), numFmtId=str(known[code]), formatCode=code)
        return str(known[code])

    def _add(self, name: str, element: Element) -> int:
        """The element's index in a list. It is added only if new, so that files do not grow."""
        listed = self._lists[name]
        if name not in self._known:
            self._known[name] = {_identity(each): at for at, each in enumerate(listed)}
        at = self._known[name].setdefault(_identity(element), len(listed))
        if at == len(listed):
            listed.append(element)
        return at


def _is_sound(element: Element) -> bool:
    reader = _STRICT_READERS.get(name_of(element))
    try:
        return reader is None or reader.from_tree(deepcopy(element)) is not None
    except (TypeError, ValueError):
        return False


def _mend(look: Element) -> None:
    """Strip from a font, fill or border whatever openpyxl would refuse."""
    if _is_sound(look):
        return
    unset(look, *map(str, look.attrib))
    parts = list(look)
    look[:] = []
    for part in parts:
        look.append(part)
        if not _is_sound(look):
            remove(part)
    if name_of(look) == "fill" and not len(look):
        look.extend(_element(_NO_FILL))
