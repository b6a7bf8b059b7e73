"""Open XML workbooks (.xlsx, .xlsm), strict or not: the sheets, shared text and number formats."""

import re
from collections.abc import Sequence

from ahxl.files.formats import limits, values
from ahxl.files.formats.parts import shared_part, sheet_parts
from ahxl.files.formats.sheet_xml import rows_and_merges
from ahxl.files.formats.source import EPOCH_1900, EPOCH_1904, Merge, Put, Source
from ahxl.files.formats.xlsx_cells import Cells, Lookups, merged_range, shared_strings
from ahxl.files.lenient_xml import PREFIX, attributes, body, listen, local, named, tree
from ahxl.xlsx.package import Package

_SHEETS = re.compile(rb"<%ssheets[\s>].*?</%ssheets\s*>" % (PREFIX, PREFIX), re.DOTALL)


class Xlsx(Source):
    has_escapes = True

    def __init__(self, package: Package, main: str) -> None:
        self._package = package
        book = body(limits.list_part(package, main))
        # Only whole: a list that is cut short would lose sheets without a word.
        if not (listed := _SHEETS.search(book)):
            raise ValueError("There is no list of sheets.")
        sheets = [attributes(each) for each in named(tree(listed[0]), "sheet")]
        parts = sheet_parts(package, main, [each.get("id", "") for each in sheets])
        self._parts: dict[str, str | None] = {}
        for each, part in zip(sheets, parts, strict=True):
            name = each.get("name", "")
            self._parts[name] = self._parts.get(name) or part
        self.tabs = list(self._parts)
        self.epoch = EPOCH_1904 if _is_set(book, b"date1904", b"1|true|on") else EPOCH_1900
        self.never_calculated = _is_set(book, b"fullCalcOnLoad", b"1|true|on")
        self._lookups = Lookups(
            shared_strings(limits.text_part(package, shared_part(package, main, "sharedStrings"))),
            _number_formats(limits.styles_part(package, shared_part(package, main, "styles"))),
            self.epoch,
            leap_1900=not _is_set(book, b"dateCompatibility", b"0|false|off"),
        )

    def read(self, tab: str, put: Put) -> Sequence[Merge]:
        if (part := self._parts[tab]) is None:
            raise ValueError("The sheet has no part.")
        with self._package.open(part) as source:
            rows, merges = rows_and_merges(source, tab)
        if rows:
            listen(rows, lambda: Cells(self._lookups, put))
        return [merge for merge in map(merged_range, merges) if merge]


def _is_set(book: bytes, name: bytes, to: bytes) -> bool:
    return bool(re.search(rb"""%s\s*=\s*["'](?i:%s)["']""" % (name, to), book))


def _number_formats(xml: bytes) -> list[str]:
    """That of each cell style. Each list is parsed alone, out of reach of faults in the others."""
    xml = body(xml)
    own = {
        values.whole(each.get("numFmtId"), -1): each.get("formatCode", "")
        for each in named(tree(_element(xml, b"numFmts")), "numFmt")
    }
    parents = [xf.get("numFmtId") for xf in named(tree(_element(xml, b"cellStyleXfs")), "xf")]
    inherited = {str(at): number for at, number in enumerate(parents)}
    numbers = (
        xf.get("numFmtId") or inherited.get(xf.get("xfId", ""))
        for xf in tree(_element(xml, b"cellXfs")).iter()
        if local(xf.tag) == "xf"
    )
    return [values.format_code(values.whole(number, 0), own) for number in numbers]


def _element(xml: bytes, name: bytes) -> bytes:
    if not (start := re.search(rb"<%s%s[\s>/]" % (PREFIX, name), xml)):
        return b""
    end = re.compile(rb"</%s%s\s*>" % (PREFIX, name)).search(xml, start.end())
    return xml[start.start() : end.end() if end else None]
