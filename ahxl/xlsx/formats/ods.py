"""OpenDocument spreadsheets (.ods). All sheets are in one part, which is cut up unparsed."""

import re
from bisect import bisect_right
from collections.abc import Iterable, Mapping, Sequence

from lxml.etree import _Element as Element
from openpyxl.styles.numbers import is_date_format

from ahxl.inputs.cells.grid import UNSAVED
from ahxl.xlsx.formats import limits, values
from ahxl.xlsx.formats.source import (
    EPOCH_1900,
    PASSWORD,
    UNREADABLE,
    ErrorText,
    Merge,
    Put,
    RefusedError,
    Source,
)
from ahxl.xlsx.lenient_xml import PREFIX, Events, attributes, body, listen, local, named, tree
from ahxl.xlsx.package import Package

_CONTENT, _STYLES, _MANIFEST = "content.xml", "styles.xml", "META-INF/manifest.xml"
_TABLE = re.compile(rb"""<(%stable)\s(?:[^<>"']|"[^"<]*+"|'[^'<]*+')*+>""" % PREFIX)
_WHOLE = re.compile(rb"</%sspreadsheet\s*>" % PREFIX)
_CELLS = ("table-cell", "covered-table-cell")
_SPACES = {"s": " ", "tab": "\t", "line-break": "\n"}
_LONGEST_GAP = 100
_CODES = {
    **{"year": "yyyy", "month": "mm", "day": "dd", "day-of-week": "ddd", "week-of-year": "ww"},
    **{"hours": "h", "minutes": "mm", "seconds": "ss"},
    **{"fraction": "# ?/?", "scientific-number": "0.00E+00", "text-content": "@"},
}
_MOST_DIGITS = 30


class Ods(Source):
    def __init__(self, package: Package) -> None:
        if b"encryption-data" in limits.styles_part(package, _MANIFEST):
            raise RefusedError(*PASSWORD)
        if package.size(_CONTENT) > limits.MAX_SHEET_MB * limits.MB:
            raise RefusedError(f"holds more than {limits.MAX_SHEET_MB} MB of sheets.", limits.TRIM)
        self._xml = xml = body(package.read(_CONTENT))
        if not _WHOLE.search(xml):
            raise ValueError("It is cut short, or is another kind of document.")
        self._tables: dict[str, re.Match[bytes]] = {}
        for start in _TABLE.finditer(xml):
            name = attributes(tree(start[0])).get("name")
            if name and "'#" not in name:  # which marks the copy of a sheet in a linked file
                self._tables.setdefault(name, start)
        self.tabs = list(self._tables)
        first = min((start.start() for start in self._tables.values()), default=0)
        limits.check_styles(first)
        styles = (limits.styles_part(package, _STYLES), xml[:first])
        self._formats = _number_formats(map(tree, styles))

    def read(self, tab: str, put: Put) -> Sequence[Merge]:
        start, merges = self._tables[tab], list[Merge]()
        if not start[0].endswith(b"/>"):
            end = self._xml.index(b"</%s>" % start[1], start.end()) + len(start[1]) + 3
            listen(self._xml[start.start() : end], lambda: _Cells(self._formats, put, merges))
        return merges


class _Cells(Events):
    """Parses one table's cells. Rows, columns and cells may each be repeated by a count."""

    def __init__(self, formats: Mapping[str, str], put: Put, merges: list[Merge]) -> None:
        super().__init__()
        self._formats, self._put, self._merges = formats, put, merges
        self._column_ends: list[int] = [0]
        self._column_styles: list[str] = [""]
        self._row = self._column = 0
        self._rows, self._row_style = 1, ""
        self._cell: dict[str, str] = {}
        self._lines: list[str] = []
        self._depth = 0  # within a cell; only its own paragraphs count, not those of a comment

    def start(self, name: str, given: dict[str, str]) -> None:
        name = name.rpartition(":")[2]
        if self._depth:
            self._depth += 1
            if self._depth == 2:
                self.pieces.clear()
            elif name in _SPACES:
                self.pieces.append(_SPACES[name] * min(_count(_local(given), "c"), _LONGEST_GAP))
        elif name in _CELLS:
            self._cell, self._lines, self._depth = _local(given), [], 1
            if given.get("calcext:value-type") == "error":
                self._cell["value-type"] = "error"
        elif name == "table-row":
            given = _local(given)
            self._rows, self._column = _count(given, "number-rows-repeated"), 0
            self._row_style = given.get("default-cell-style-name", "")
        elif name == "table-column":
            given = _local(given)
            count = _count(given, "number-columns-repeated")
            self._column_ends.append(self._column_ends[-1] + count)
            self._column_styles.append(given.get("default-cell-style-name", ""))

    def end(self, name: str) -> None:
        name = name.rpartition(":")[2]
        if self._depth:
            self._depth -= 1
            if self._depth == 1 and name in ("p", "h"):
                self._lines.append("".join(self.pieces))
            elif not self._depth:
                self._end_cell()
        elif name == "table-row":
            self._row += self._rows

    def _end_cell(self) -> None:
        cell, left = self._cell, self._column
        self._column += _count(cell, "number-columns-repeated")
        value, usual = self._value()
        if value is None:
            return
        down, across = _count(cell, "number-rows-spanned"), _count(cell, "number-columns-spanned")
        for column in range(left, self._column):
            code = self._format(column, usual)
            for row in range(self._row, self._row + self._rows):
                self._put(row, column, value, code, "formula" in cell)
                if down > 1 or across > 1:
                    self._merges.append((row, column, row + down - 1, column + across - 1))

    def _value(self) -> tuple[object, str]:
        """The current cell's value, and the number format that its type implies."""
        cell, text = self._cell, "\n".join(self._lines)
        kind = cell.get("value-type")
        if kind in ("float", "currency", "percentage"):
            usual = "0%" if kind == "percentage" else values.GENERAL
            return values.number(cell.get("value", "")), usual
        if kind in ("date", "time"):
            return values.moment(cell.get(f"{kind}-value", ""), EPOCH_1900, leap_1900=False)
        if kind == "boolean":
            return values.truth(cell.get("boolean-value", "")), values.GENERAL
        if kind == "error":
            return ErrorText(text) if text.startswith("#") else UNREADABLE, values.GENERAL
        if kind is None and "formula" in cell and not self._lines:
            return UNSAVED, values.GENERAL
        return cell.get("string-value") or text or None, values.GENERAL

    def _format(self, column: int, usual: str) -> str:
        """The number format of the cell's style, or `usual` if that would hide the value's type."""
        at = bisect_right(self._column_ends, column)
        inherited = self._row_style or "".join(self._column_styles[at : at + 1])
        code = self._formats.get(self._cell.get("style-name", inherited), usual)
        if usual == values.GENERAL or ("%" in code if "%" in usual else is_date_format(code)):
            return code
        return usual


def _local(given: dict[str, str]) -> dict[str, str]:
    return {name.rpartition(":")[2]: value for name, value in given.items()}


def _count(given: dict[str, str], name: str) -> int:
    return max(1, values.whole(given[name], 1)) if name in given else 1


def _number_formats(roots: Iterable[Element]) -> dict[str, str]:
    """Excel's code for the number format of each cell style, by the style's name."""
    data_styles, cell_styles = {}, {}
    for each in (each for root in roots for each in root.iter()):
        if local(each.tag).endswith("-style"):
            data_styles[attributes(each).get("name")] = each
        elif (
            local(each.tag) == "style" and (given := attributes(each)).get("family") == "table-cell"
        ):
            cell_styles[given.get("name", "")] = given
    found = {}
    for name, given in cell_styles.items():
        for _ in range(20):  # parents may form a circle
            if "data-style-name" not in given:
                given = cell_styles.get(given.get("parent-style-name", ""), {})
        if "data-style-name" in given and given["data-style-name"] in data_styles:
            style = data_styles[given["data-style-name"]]
            # With several sections, the style itself is the last, and that for positives is mapped.
            maps = (attributes(each) for each in named(style, "map"))
            first = next(
                (m.get("apply-style-name") for m in maps if ">" in m.get("condition", "")), ""
            )
            found[name] = "".join(map(_code, data_styles.get(first, style))) or values.GENERAL
    return found


def _code(part: Element) -> str:
    kind, given = local(part.tag), attributes(part)
    if kind in ("text", "currency-symbol"):
        text, parent = (part.text or "").replace('"', ""), part.getparent()
        scaled = "%" in text and parent is not None and local(parent.tag) == "percentage-style"
        return text if scaled or text in (":", "-", "/", "") else f'"{text}"'
    if kind != "number":
        return _CODES.get(kind, "")
    digits = min(values.whole(given.get("min-integer-digits"), 1), _MOST_DIGITS)
    if "decimal-places" not in given and digits <= 1:
        return values.GENERAL
    decimals = min(values.whole(given.get("decimal-places"), 0), _MOST_DIGITS)
    grouped = "#,##" * (given.get("grouping") == "true")
    return grouped + ("0" * digits or "#") + ("." + "0" * decimals) * (decimals > 0)
