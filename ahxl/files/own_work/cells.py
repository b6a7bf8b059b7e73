"""Change single cells of a sheet in a file, and leave all else as it is."""

import re
from collections.abc import Callable, Collection, Iterator
from datetime import date, time, timedelta

from lxml import etree
from lxml.etree import _Element as Element
from openpyxl.formula.translate import Translator
from openpyxl.styles.numbers import is_date_format
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, to_excel
from xlsxwriter.utility import xl_cell_to_rowcol

from ahxl.files.own_work.workbook import WorkbookFile
from ahxl.files.own_work.xml import number, remove, tag, unset
from ahxl.files.package import parse, text_of
from ahxl.reading.cells.grid import address
from ahxl.results.grid import Cell

_SPACE = "{http://www.w3.org/XML/1998/namespace}space"
_TO_ESCAPE = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9a-fA-F]{4}_)")
_serial: Callable[..., float] = to_excel


class CannotEditError(Exception):
    """The change would break something of the planner's."""


def corners(reference: str) -> tuple[Cell, Cell]:
    first, _, last = reference.partition(":")
    return xl_cell_to_rowcol(first), xl_cell_to_rowcol(last or first)


class SheetCells:
    def __init__(self, book: WorkbookFile, tab: str) -> None:
        self._book, self._tab = book, tab
        self.root = parse(book.xml(tab))
        self._data = next(self.root.iter(tag("sheetData")))
        self._rows: dict[int, Element] = {}
        self.cells: dict[Cell, Element] = {}
        self.lost_formulas: list[str] = []
        at = -1
        for row in self._data.iterfind(tag("row")):
            at, column = number(row, "r") - 1 if row.get("r") else at + 1, -1
            row.set("r", str(at + 1))
            self._rows[at] = row
            for cell in row.iterfind(tag("c")):
                column = xl_cell_to_rowcol(cell.get("r"))[1] if cell.get("r") else column + 1
                cell.set("r", address(at, column))
                self.cells[at, column] = cell

    def formulas(self) -> Iterator[tuple[Cell, Element]]:
        found = ((at, cell.find(tag("f"))) for at, cell in self.cells.items())
        return ((at, formula) for at, formula in found if formula is not None)

    def put(self, at: Cell, value: object, number_format: str, like: Cell | None = None) -> None:
        """A new cell takes the look of `like`. `number_format` replaces one that would mislead."""
        if value is None and at not in self.cells:
            return
        cell = self._cell(at, like)
        if (formula := cell.find(tag("f"))) is not None:
            self._unshare(formula)
            self.lost_formulas.append(address(*at))
        cell[:] = []
        unset(cell, "t", "cm", "vm")
        if isinstance(value, bool):
            cell.set("t", "b")
            etree.SubElement(cell, tag("v")).text = str(int(value))
        elif isinstance(value, int | float | date | time | timedelta):
            epoch = MAC_EPOCH if self._book.counts_from_1904 else WINDOWS_EPOCH
            stored = value if isinstance(value, int | float) else _serial(value, epoch)
            etree.SubElement(cell, tag("v")).text = f"{stored:.16g}"
            styles, style = self._book.styles, number(cell, "s")
            if _meaning(styles.number_format(style)) != _meaning(number_format):
                cell.set("s", str(styles.with_format(style, number_format)))
        elif value is not None:
            cell.set("t", "inlineStr")
            text = etree.SubElement(etree.SubElement(cell, tag("is")), tag("t"))
            text.text = _TO_ESCAPE.sub(lambda sign: f"_x{ord(sign[0]):04X}_", str(value))
            text.set(_SPACE, "preserve")

    def require_free(self, cells: Collection[Cell]) -> None:
        """No cell may be merged, be one of an array formula, or head a column of an Excel table."""
        package = self._book.package
        for link in package.links(self._book.part(self._tab)):
            if link.kind == "table":  # which lists its headings again, and must agree with them
                (top, left), (_, right) = corners(parse(package.read(link.target)).get("ref", "A1"))
                if any(row == top and left <= column <= right for row, column in cells):
                    raise CannotEditError
        arrays = (f for _, f in self.formulas() if f.get("t") in ("array", "dataTable"))
        for each in (*self.root.iter(tag("mergeCell")), *arrays):
            (top, left), (bottom, right) = corners(each.get("ref", "A1"))
            inside = (top <= row <= bottom and left <= column <= right for row, column in cells)
            if (top, left) != (bottom, right) and any(inside):
                raise CannotEditError

    def delete_rows(self, gone: Collection[int]) -> None:
        """Only for a sheet where nothing depends on addresses. No edit may follow."""
        for at, row in self._rows.items():
            new = at + 1 - sum(each < at for each in gone)
            if at in gone:
                remove(row)
            row.set("r", str(new))
            for cell in row.iterfind(tag("c")):
                cell.set("r", cell.get("r", "").rstrip("0123456789") + str(new))

    def save(self) -> None:
        for each in self.root.findall(tag("dimension")):
            last = (max(edge) for edge in zip((0, 0), *self.cells, strict=True))
            each.set("ref", f"A1:{address(*last)}")
        self._book.package.write(self._book.part(self._tab), text_of(self.root))

    def _cell(self, at: Cell, like: Cell | None) -> Element:
        if at not in self.cells:
            if at[0] not in self._rows:
                self._rows[at[0]] = etree.Element(tag("row"), r=str(at[0] + 1))
                self._data.insert(sum(each < at[0] for each in self._rows), self._rows[at[0]])
            row, cell = self._rows[at[0]], etree.Element(tag("c"), r=address(*at))
            unset(row, "spans")
            row.insert(sum((at[0], column) in self.cells for column in range(at[1])), cell)
            if like in self.cells:
                cell.set("s", self.cells[like].get("s", "0"))
            self.cells[at] = cell
        return self.cells[at]

    def _unshare(self, formula: Element) -> None:
        """Cells that were filled from this one hold no formula of their own."""
        if formula.get("t") == "shared" and formula.text:
            group = [(at, f) for at, f in self.formulas() if f.get("si") == formula.get("si")]
            origin = next(at for at, each in group if each is formula)
            translator = Translator(f"={formula.text}", address(*origin))
            for at, each in group:
                each.text = translator.translate_formula(address(*at))[1:]
                unset(each, "t", "si", "ref")


def _meaning(code: str) -> tuple[bool, ...]:
    """What in a format changes how its number is read."""
    dated = is_date_format(code)
    return dated, dated and ":" in code, "%" in code, code == "@", 'h"' in code
