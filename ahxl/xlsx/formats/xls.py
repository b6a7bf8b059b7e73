"""Workbooks of Excel 97 to 2003 (.xls), through xlrd.

xlrd does not say which cells are formulas, and loads a sheet whatever its size. A quick pass
over the records, named as in [MS-XLS], makes up for both.
"""

from collections.abc import Iterator, Sequence
from io import StringIO
from struct import unpack_from
from typing import Any

import xlrd
from xlrd.compdoc import CompDoc

from ahxl.domain.errors import InputError
from ahxl.inputs.cells.grid import MAX_CELLS, too_large
from ahxl.xlsx.formats import limits, values
from ahxl.xlsx.formats.source import EPOCH_1904, PASSWORD, Merge, Put, RefusedError, Source

_FORMULA, _EOF, _FILE_PASS, _CONTINUE, _BOUND_SHEET = 0x06, 0x0A, 0x2F, 0x3C, 0x85
_MUL_RK, _SST, _RECALC_ID = 0xBD, 0xFC, 0x1C1
_ONE_VALUE = (_FORMULA, 0xFD, 0x203, 0x204, 0x205, 0x27E)


class Xls(Source):
    def __init__(self, content: bytes) -> None:
        file: Any = CompDoc(content, logfile=StringIO(), ignore_workbook_corruption=True)
        self._stream: bytes = file.get_named_stream("Workbook") or file.get_named_stream("Book")
        starts, text, last = [], 0, 0
        self.never_calculated = True
        for kind, data in _records(self._stream, 0):
            last = last if kind == _CONTINUE else kind
            text += len(data) * (last == _SST)
            if kind == _FILE_PASS:
                raise RefusedError(*PASSWORD)
            if kind == _RECALC_ID:  # which names the program that calculated it
                self.never_calculated = False
            elif kind == _BOUND_SHEET and data[5] == 0:  # a worksheet, as xlrd lists no other
                starts.append(unpack_from("<I", data)[0])
        limits.check_text(text)
        self._book: Any = xlrd.open_workbook(
            file_contents=self._stream,
            logfile=StringIO(),
            formatting_info=True,
            on_demand=True,
            ragged_rows=True,
        )
        self.tabs = self._book.sheet_names()
        self._starts = dict(zip(self.tabs, starts, strict=True))
        if self._book.datemode:
            self.epoch = EPOCH_1904
        own = {number: each.format_str for number, each in self._book.format_map.items()}
        codes = (values.format_code(xf.format_key, own) for xf in self._book.xf_list)
        self._formats = dict(enumerate(codes))

    def read(self, tab: str, put: Put) -> Sequence[Merge]:
        formulas = self._formulas(tab)
        sheet = self._book.sheet_by_name(tab)
        for row in range(sheet.nrows):
            for column, kind in enumerate(sheet.row_types(row)):
                if kind not in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                    value = _value(kind, sheet.cell_value(row, column))
                    code = self._formats.get(sheet.cell_xf_index(row, column), values.GENERAL)
                    put(row, column, value, code, (row, column) in formulas)
        self._book.unload_sheet(tab)
        return [(top, left, end - 1, past - 1) for top, end, left, past in sheet.merged_cells]

    def _formulas(self, tab: str) -> set[tuple[int, ...]]:
        """Their rows and columns. Refuses a sheet with too many cells."""
        found, cells = set(), 0
        for kind, data in _records(self._stream, self._starts[tab]):
            cells += len(data) // 6 - 1 if kind == _MUL_RK else kind in _ONE_VALUE
            if cells > MAX_CELLS:
                raise InputError([too_large(tab)])
            if kind == _FORMULA:
                found.add(unpack_from("<HH", data))
        return found


def _records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    while True:
        kind, size = unpack_from("<HH", stream, at)
        if kind == _EOF:
            return
        yield kind, stream[at + 4 : at + 4 + size]
        at += 4 + size


def _value(kind: int, value: Any) -> object:
    if kind == xlrd.XL_CELL_ERROR:
        return values.error(value)
    if kind == xlrd.XL_CELL_BOOLEAN:
        return bool(value)
    return value if kind == xlrd.XL_CELL_TEXT else values.plain(float(value))
