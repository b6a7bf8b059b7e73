"""Binary workbooks (.xlsb). The names of records are those of [MS-XLSB], without "Brt".

The libraries for this format give no number formats, without which 80% would pass for 0.8 hours.
"""

from collections.abc import Iterator, Sequence
from struct import unpack_from

from ahxl.domain.errors import InputError
from ahxl.inputs.cells.grid import too_large
from ahxl.xlsx.formats import limits, values
from ahxl.xlsx.formats.parts import shared_part, sheet_parts
from ahxl.xlsx.formats.source import EPOCH_1904, UNREADABLE, Merge, Put, Source
from ahxl.xlsx.package import Package

_ROW_HDR, _BLANK, _RK, _ERROR, _BOOL, _REAL, _ST, _ISST = range(8)
_FORMULAS = {8: _ST, 9: _REAL, 10: _BOOL, 11: _ERROR}  # which start with their value
_SHORT = {kind + 11: kind for kind in range(_BLANK, _ISST + 1)}  # in the next column
_SST_ITEM, _FMT, _XF, _RSTRING = 19, 44, 47, 62
_END_SHEET, _END_BUNDLE_SHS, _WB_PROP, _BUNDLE_SH, _CALC_PROP = 130, 144, 153, 156, 157
_MERGE_CELL, _BEGIN_CELL_XFS, _END_CELL_XFS = 176, 617, 618
_NO_TEXT = 0xFFFFFFFF


class Xlsb(Source):
    def __init__(self, package: Package, main: str) -> None:
        self._package = package
        self.tabs, ids = [], []
        for kind, data in _records(limits.list_part(package, main), until=_END_BUNDLE_SHS):
            if kind == _WB_PROP and data[0] & 1:
                self.epoch = EPOCH_1904
            elif kind == _BUNDLE_SH:
                link, end = _text(data, 8)
                ids.append(link)
                self.tabs.append(_text(data, end)[0])
        self.never_calculated = any(
            kind == _CALC_PROP and data[24:25] and data[24] & 1
            for kind, data in _records(package.read(main))
        )
        self._parts = dict(zip(self.tabs, sheet_parts(package, main, ids), strict=True))
        strings = limits.text_part(package, shared_part(package, main, "sharedStrings"))
        self._strings = [_text(data, 1)[0] for kind, data in _records(strings) if kind == _SST_ITEM]
        styles = limits.styles_part(package, shared_part(package, main, "styles"))
        self._formats = dict(enumerate(_number_formats(styles)))

    def read(self, tab: str, put: Put) -> Sequence[Merge]:
        if (part := self._parts[tab]) is None:
            raise ValueError("The sheet has no part.")
        if self._package.size(part) > limits.MAX_SHEET_MB * limits.MB:
            raise InputError([too_large(tab)])
        merges, row, column = [], 0, -1
        for kind, data in _records(self._package.read(part), until=_END_SHEET):
            if kind == _ROW_HDR:
                row, column = _integer(data, 0), -1
            elif kind == _MERGE_CELL:
                top, bottom, left, right = unpack_from("<4I", data)
                merges.append((top, left, bottom, right))
            elif kind < _SST_ITEM or kind == _RSTRING:
                column, data = (
                    (column + 1, data) if kind in _SHORT else (_integer(data, 0), data[4:])
                )
                held = _SHORT.get(kind) or _FORMULAS.get(kind, kind)
                if held != _BLANK and (value := self._value(held, data[4:])) != "":
                    code = self._formats.get(_integer(data, 0) & 0xFFFFFF, values.GENERAL)
                    put(row, column, value, code, kind in _FORMULAS)
        return merges

    def _value(self, kind: int, data: bytes) -> object:
        if kind == _RK:
            return _packed_number(data)
        if kind == _REAL:
            return values.plain(unpack_from("<d", data)[0])
        if kind == _ISST:
            at = _integer(data, 0)
            return self._strings[at] if at < len(self._strings) else UNREADABLE
        if kind in (_ST, _RSTRING):
            return _text(data, 1 if kind == _RSTRING else 0)[0]
        return bool(data[0]) if kind == _BOOL else values.error(data[0])


def _records(part: bytes, until: int | None = None) -> Iterator[tuple[int, bytes]]:
    """Each whole record's type and data. The part is damaged if it ends before `until`."""
    at = 0
    while at < len(part):
        kind, at = _varying(part, at)
        size, at = _varying(part, at)
        if kind == until:
            return
        if at + size <= len(part):
            yield kind, part[at : at + size]
        at += size
    if until is not None:
        raise ValueError("The part is cut short.")


def _varying(part: bytes, at: int) -> tuple[int, int]:
    """The number at `at`, stored at seven bits to the byte, and the offset just after it."""
    value = 0
    for count, byte in enumerate(part[at : at + 4]):
        value |= (byte & 0x7F) << 7 * count
        if byte < 0x80:
            return value, at + count + 1
    return value, at + 4


def _integer(data: bytes, at: int, size: int = 4) -> int:
    return int.from_bytes(data[at : at + size], "little")


def _text(data: bytes, at: int) -> tuple[str, int]:
    """The text at `at`, and the offset just after it."""
    length = _integer(data, at)
    end = at + 4 + (0 if length == _NO_TEXT else 2 * length)
    return data[at + 4 : end].decode("utf-16-le", "replace"), end


def _packed_number(data: bytes) -> float:
    """The number in an RK value: 30 bits of an integer or a double, and a flag for hundredths."""
    (bits,) = unpack_from("<i", data)
    top = bytes(4) + bytes([data[0] & 0xFC]) + data[1:4]
    value = float(bits >> 2) if bits & 2 else unpack_from("<d", top)[0]
    return values.plain(value / 100 if bits & 1 else value)


def _number_formats(styles: bytes) -> list[str]:
    own, numbers, of_cells = {}, [], False
    for kind, data in _records(styles):
        if kind == _FMT:
            own[_integer(data, 0, 2)] = _text(data, 2)[0]
        elif kind in (_BEGIN_CELL_XFS, _END_CELL_XFS):
            of_cells = kind == _BEGIN_CELL_XFS
        elif kind == _XF and of_cells:
            numbers.append(_integer(data, 2, 2))
    return [values.format_code(number, own) for number in numbers]
