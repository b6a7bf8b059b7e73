"""Make the copy of an odd or damaged workbook sound, and name what that costs."""

import math
import re
from collections.abc import Collection
from typing import NamedTuple

from lxml.etree import _Element as Element

from ahxl.domain.errors import Fault
from ahxl.domain.wording import some
from ahxl.xlsx.formats import values
from ahxl.xlsx.formats.source import UNREADABLE
from ahxl.xlsx.lenient_xml import PREFIX
from ahxl.xlsx.own_work import elements, styles
from ahxl.xlsx.own_work.elements import BLANK_SHEET, child, name_of, number, remove, tag, unset
from ahxl.xlsx.own_work.workbook import TEXT_CELL, WorkbookFile
from ahxl.xlsx.package import LINKS, ROOT, parse, text_of
from ahxl.xlsx.pen import NOT_A_NUMBER

_DRAWINGS = "charts and pictures"
_PART_WORDS = {"comments": "comments", "table": "tables", "pivotTable": "pivot tables"}
_NEEDED = ("officeDocument", "sharedStrings", "externalLink", "pivotCacheDefinition")
_FIX = "If you need them, copy them from the workbook that was read."

CELLS = "cells"
_ORDER = (
    *("sheetPr", "dimension", "sheetViews", "sheetFormatPr", "cols", "sheetData", "sheetCalcPr"),
    *("sheetProtection", "protectedRanges", "scenarios", "autoFilter", "sortState"),
    *("dataConsolidate", "customSheetViews", "mergeCells", "phoneticPr", "conditionalFormatting"),
    *("dataValidations", "hyperlinks", "printOptions", "pageMargins", "pageSetup", "headerFooter"),
    *("rowBreaks", "colBreaks", "customProperties", "cellWatches", "ignoredErrors", "smartTags"),
    *("drawing", "legacyDrawing", "legacyDrawingHF", "drawingHF", "picture", "oleObjects"),
    *("controls", "webPublishItems", "tableParts", "extLst"),
)
_ELEMENT_WORDS = {
    "sheetData": CELLS,
    "autoFilter": "filters",
    "mergeCell": "merged cells",
    "conditionalFormatting": "conditional formats",
    "dataValidation": "validations",
    "hyperlink": "links",
    "drawing": "charts and pictures",
    "legacyDrawing": "comments",
    "tablePart": "tables",
}
_RANGES = {
    **dict.fromkeys(("dimension", "autoFilter", "sortState", "mergeCell", "hyperlink"), "ref"),
    **dict.fromkeys(("conditionalFormatting", "dataValidation"), "sqref"),
}
_LISTS = ("mergeCells", "dataValidations", "hyperlinks", "tableParts")
_CHOICES = {
    "type": "none|whole|decimal|list|date|time|textLength|custom",
    "operator": "between|notBetween|equal|notEqual|(less|greater)Than(OrEqual)?",
    "errorStyle": "stop|warning|information",
}
_ID = f"{{{LINKS}}}id"
_DATA = re.compile(rb"<(%ssheetData)(?:\s[^<>]*)?(?<!/)>" % PREFIX)
_STYLE = re.compile(rb"""\ss=["']([^"']*)""")
_ODD_ADDRESS = re.compile(rb"""\sr=["'](?![A-Z]*[0-9]+["'])""")
_ENDLESS = re.compile(rb"v>\s*[+-]?(?i:[qs]?nan|inf(?:inity)?|1\.#\w+|\xe2\x88\x9e)\s*[(<]")
_CELL = r"[A-Z]{1,3}[1-9]\d{0,6}"


class Mending:
    def __init__(self, book: WorkbookFile) -> None:
        self._book, self._package = book, book.package
        self._lost: dict[str, set[str]] = {}
        self.changed = False  # whether the cells, or their formats, may now read otherwise

    def run(self) -> list[Fault]:
        """Mend the workbook, and return a warning for each sheet that loses something.

        Raises `ValueError` if a part that others depend on is damaged.
        """
        book, package = self._book, self._package
        kinds = package.reached()
        damaged = {part for part, kind in kinds.items() if not self._can_stay(part, kind)}
        if any(kinds[part] in _NEEDED for part in damaged):
            raise ValueError("A part that others depend on is damaged.")
        for tab in filter(book.part, book.sheets):
            below = package.reached(book.part(tab)).keys() & damaged
            self._lose(
                tab, {_PART_WORDS[kinds[part]] for part in below if kinds[part] in _PART_WORDS}
            )
        for part in (ROOT, *kinds) if damaged else ():
            package.links(part)[:] = [to for to in package.links(part) if to.target not in damaged]
        book.styles.mend()
        for tab in list(book.sheets):
            self._mend_sheet(tab, kinds.get(book.part(tab)))
        return [_warning(tab, lost) for tab, lost in self._lost.items()]

    def _can_stay(self, part: str, kind: str) -> bool:
        """Repair a part's XML if need be, and return whether it is then well-formed."""
        if kind == "worksheet" or not part.lower().endswith(".xml"):
            return True
        if elements.is_well_formed(xml := self._package.read_or_nothing(part)):
            return True
        self.changed = True
        xml = elements.repaired(xml)
        if kind == "styles" and not elements.is_well_formed(xml):
            root = elements.whole_children(xml, styles.LISTS)
            xml = styles.EMPTY if root is None else text_of(root)
            self._lose("", {"formats"})
        self._package.write(part, xml)
        return elements.is_well_formed(xml)

    def _mend_sheet(self, tab: str, kind: str | None) -> None:
        book = self._book
        if kind is None:
            book.empty(tab)
            self._lose(tab, {CELLS})
            return
        part = book.part(tab)
        for link in self._package.links(part):
            if link.kind == "drawing" and not link.external:
                self._mend_drawing(tab, link.target)
        if kind == "worksheet":
            links = {link.id for link in self._package.links(part)}
            known = _Targets(len(book.styles), book.styles.conditional, len(book.strings), links)
            xml = self._package.read_or_nothing(part)
            mended, lost = _mended_sheet(xml, known)
            self._lose(tab, lost)
            if mended is not xml:
                self._package.write(part, mended)
                self.changed = True
            if b"/spreadsheetml/2006/main" not in mended:
                book.empty(tab)
                self.changed = True
                self._lose(tab, {CELLS})

    def _mend_drawing(self, tab: str, part: str) -> None:
        """Take out each shape whose chart or picture is gone."""
        root = parse(self._package.read(part))
        known = {"", *(link.id for link in self._package.links(part))}
        for shape in list(root):
            given = (each for element in shape.iter("{*}*") for each in element.items())
            if any(LINKS in str(name) and value not in known for name, value in given):
                remove(shape)
                self._package.write(part, text_of(root))
                self._lose(tab, {_DRAWINGS})

    def _lose(self, tab: str, what: set[str]) -> None:
        if what:
            self._lost.setdefault(tab, set()).update(what)


def _warning(tab: str, lost: set[str]) -> Fault:
    return Fault(tab, "", f"Damaged {some(sorted(lost))} are not carried over.", _FIX)


class _Targets(NamedTuple):
    """How many styles and shared strings there are, and the ids of a sheet's links.

    An index past the end must go, or it would come to mean one that ahxl adds.
    """

    styles: int
    conditional_styles: int
    texts: int
    links: Collection[str]


def _mended_sheet(xml: bytes, known: _Targets) -> tuple[bytes, set[str]]:
    """A sheet's XML without what Excel would refuse, and the planner's words for what it lost.

    A sound sheet comes back as the same object.
    """
    lost: set[str] = set()
    if not elements.is_well_formed(xml):
        xml = _salvaged(elements.repaired(xml), lost)
    start = end = 0
    if data := _DATA.search(xml):
        start, end = data.end(), xml.rindex(b"</" + data[1])
    # The cells are parsed only if they look odd, as a planner's own sheet may be huge.
    frame = parse(xml[:start] + xml[end:])
    before = text_of(frame)
    _mend_frame(frame, known, set())
    if text_of(frame) == before and not _has_odd_cells(xml, start, end, known):
        return xml, lost
    root = parse(xml)
    _mend_frame(root, known, lost)
    for each in root.iter(tag("row"), tag("c")):
        _mend_cell(each, known)
    return text_of(root), lost


def _salvaged(xml: bytes, lost: set[str]) -> bytes:
    if elements.is_well_formed(xml):
        return xml
    root = elements.whole_children(xml, _ORDER)
    if root is None:
        lost.add(CELLS)
        return BLANK_SHEET
    for name, called in _ELEMENT_WORDS.items():
        before = len(re.findall(rb"<%s%s[\s>/]" % (PREFIX, name.encode()), xml))
        if root.find(f".//{tag(name)}") is None and (before or called == CELLS):
            lost.add(called)
    child(root, "sheetData", _ORDER)
    return text_of(root)


def _mend_frame(root: Element, known: _Targets, lost: set[str]) -> None:
    """Mend all of a sheet but its cells, and add to `lost` whatever has to go."""
    around = [each for top in root if name_of(top) != "sheetData" for each in top.iter(tag("*"))]
    for each in around:
        name = name_of(each)
        if name == "col":
            _mend_style(each, "style", known)
        if "dxfId" in each.attrib and number(each, "dxfId") >= known.conditional_styles:
            unset(each, "dxfId")
        if name == "pageSetup" and each.get(_ID) not in known.links:
            unset(each, _ID)
        if not _repair_element(each, known):
            remove(each)
            lost |= {_ELEMENT_WORDS[name]} if name in _ELEMENT_WORDS else set()
    for each in [each for each in root if name_of(each) in _LISTS]:
        if not len(each):
            remove(each)
        elif "count" in each.attrib:
            each.set("count", str(len(each)))


def _repair_element(element: Element, known: _Targets) -> bool:
    """Normalise an element's ranges, and return whether it is then valid."""
    name = name_of(element)
    if attribute := _RANGES.get(name):
        ranges = " ".join(filter(None, map(_range, element.get(attribute, "").split())))
        if not ranges:
            return False
        element.set(attribute, ranges)
    if name == "dataValidation":
        given = ((element.get(key), choices) for key, choices in _CHOICES.items())
        return all(value is None or re.fullmatch(choices, value) for value, choices in given)
    return _ID not in element.attrib or element.get(_ID) in known.links


def _range(text: str) -> str:
    text = text.replace("$", "").upper()
    text = re.sub(r"^(\d+):(\d+)$", r"A\1:XFD\2", text)
    text = re.sub(r"^([A-Z]+):([A-Z]+)$", r"\g<1>1:\g<2>1048576", text)
    return text if re.fullmatch(f"{_CELL}(:{_CELL})?", text) else ""


def _has_odd_cells(xml: bytes, start: int, end: int, known: _Targets) -> bool:
    styles = {each[1] for each in _STYLE.finditer(xml, start, end)}
    return bool(
        any(not style.isdigit() or int(style) >= known.styles for style in styles)
        or any(int(each[2]) >= known.texts for each in TEXT_CELL.finditer(xml, start, end))
        or _ODD_ADDRESS.search(xml, start, end)
        or _ENDLESS.search(xml, start, end)
    )


def _mend_cell(cell: Element, known: _Targets) -> None:
    """Mend the style, address and value of a cell, or the style and number of a row."""
    _mend_style(cell, "s", known)
    given = cell.get("r", "").strip()
    row = str(values.whole(given, 0))
    if place := _range(given) if name_of(cell) == "c" else row * (row != "0"):
        cell.set("r", place)
    else:
        unset(cell, "r")
    saved = cell.find(tag("v"))
    if saved is None or not (text := (saved.text or "").strip()):
        return
    kind, error = cell.get("t", "n"), ""
    if kind == "s" and not 0 <= values.whole(text, -1) < known.texts:
        error = UNREADABLE
    elif kind == "n" and isinstance(value := values.number(text), str | float):
        error = value if isinstance(value, str) else NOT_A_NUMBER * (not math.isfinite(value))
    if error:
        cell.set("t", "e")
        saved.text = str(error)


def _mend_style(element: Element, attribute: str, known: _Targets) -> None:
    if attribute in element.attrib:
        style = values.whole(element.get(attribute), 0)
        element.set(attribute, str(style if 0 <= style < known.styles else 0))
