"""Copy sheets, with all that hangs on them, from one workbook file to another."""

import re
from collections.abc import Callable, Mapping
from copy import deepcopy
from functools import cache

from lxml import etree

from ahxl.xlsx.own_work import references
from ahxl.xlsx.own_work.workbook import STYLED, TEXT_CELL, WorkbookFile
from ahxl.xlsx.package import LINKS, ROOT, Package, parse, text_of

_CONDITIONAL = re.compile(rb'(\s\w*[dD]xfId=")(\d+)')
_MACRO_KINDS = ("vbaProject", "extensibility", "keyMapCustomizations", "attachedToolbars")
_TYPES = {
    False: "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml",
    True: "application/vnd.ms-excel.sheet.macroEnabled.main+xml",
}

_CHART = "{http://schemas.openxmlformats.org/drawingml/2006/chart}"
_TICKS = {"majorTickMark": "out", "minorTickMark": "none"}


def _renumbered(pattern: re.Pattern[bytes], xml: bytes, new: Callable[[bytes], bytes]) -> bytes:
    return pattern.sub(lambda match: match[1] + new(match[2]), xml)


class Copier:
    """Copies sheets and defined names, and renumbers their styles and shared strings.

    `tabs` gives the target's own spelling of sheets that the copies refer to.
    """

    def __init__(self, source: WorkbookFile, target: WorkbookFile, tabs: Mapping[str, str]) -> None:
        self._source, self._target = source, target
        self._tabs = {old: new for old, new in tabs.items() if old != new}
        texts, strings, styles = list(source.strings), target.strings, target.styles
        first, added = len(strings), list[int]()

        def text(at: bytes) -> bytes:
            strings.append(deepcopy(texts[int(at)]))
            added.append(int(at))
            return b"%d" % (first + len(added) - 1)

        self._numbers = {
            TEXT_CELL: cache(text),
            STYLED: cache(lambda at: b"%d" % styles.adopt(source.styles, int(at))),
            _CONDITIONAL: cache(
                lambda at: b"%d" % styles.adopt_conditional(source.styles, int(at))
            ),
        }

    def sheet(self, tab: str) -> None:
        source, target = self._source, self._target
        xml = self._respelt(source.xml(tab))
        for pattern, new in self._numbers.items():
            xml = _renumbered(pattern, xml, new)
        part = _copy_part(source.package, target.package, source.part(tab))
        target.package.write(part, xml)
        target.add(tab, part, hidden=source.sheets[tab].get("state", "visible") != "visible")
        self.names(lambda home, _: home == tab)

    def names(self, wanted: Callable[[str | None, str], bool]) -> None:
        for name, each in self._source.names.items():
            if wanted(*name):
                self._target.names[name] = parse(self._respelt(etree.tostring(each)))

    def _respelt(self, xml: bytes) -> bytes:
        for old, new in self._tabs.items():
            xml = references.renamed(xml, old, new)
        return xml


def copy_macros(source: WorkbookFile, target: WorkbookFile) -> None:
    """Give the target the source's macros and ribbon, if it has any, in place of its own."""
    for theirs, ours in ((ROOT, ROOT), (source.main, target.main)):
        links = target.package.links(ours)
        links[:] = [link for link in links if link.kind not in _MACRO_KINDS]
        for link in source.package.links(theirs):
            if link.kind in _MACRO_KINDS:
                part = _copy_part(source.package, target.package, link.target)
                target.package.link(ours, link.type, part)
    macros = bool(source.package.linked(source.main, "vbaProject"))
    target.package.write(target.main, target.package.read(target.main), _TYPES[macros])
    target.set_code_name("ThisWorkbook" if macros else None)


def lend_theme(source: WorkbookFile, target: WorkbookFile) -> None:
    """Give the target the source's theme if it has none: charts take their colours from it."""
    theme = source.package.linked(source.main, "theme")
    if theme and not target.package.linked(target.main, "theme"):
        part = _copy_part(source.package, target.package, theme)
        target.package.link(target.main, f"{LINKS}/theme", part)


def _copy_part(source: Package, target: Package, part: str) -> str:
    name = part if part.endswith("vbaProject.bin") else target.unused(part)
    content, kind = source.read(part), source.content_type(part)
    target.write(name, _explicit_chart(content) if kind.endswith(".chart+xml") else content, kind)
    target.links(name)[:] = [
        link if link.external else link._replace(target=_copy_part(source, target, link.target))
        for link in source.links(part)
    ]
    return name


def _explicit_chart(xml: bytes) -> bytes:
    """A chart's XML with its defaults written out, so that it looks the same in any workbook.

    LibreOffice picks the defaults by the program that made the workbook. In the planner's, it
    would curve our lines and add tick marks.
    """
    root = parse(xml)
    for series in root.iterfind(f".//{_CHART}lineChart/{_CHART}ser"):
        if series.find(f"{_CHART}smooth") is None:
            series.append(root.makeelement(f"{_CHART}smooth", {"val": "0"}))
    for labels in root.findall(f".//{_CHART}tickLblPos"):
        there = {each.tag: each for each in labels.itersiblings(preceding=True)}
        for name, usual in _TICKS.items():
            tick = f"{_CHART}{name}"
            labels.addprevious(there.get(tick, root.makeelement(tick, {"val": usual})))
    return text_of(root)
