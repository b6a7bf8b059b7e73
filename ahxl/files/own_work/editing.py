"""Bring a table on the planner's sheet up to date, cell by cell.

No cell moves where anything could depend on its address, so their formulas need no rewriting.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count

from xlsxwriter.utility import xl_cell_to_rowcol

from ahxl.domain.schema import Field, Table
from ahxl.files.own_work.cells import CannotEditError, SheetCells
from ahxl.reading.cells.grid import Grid, is_blank
from ahxl.reading.cells.names import tidy
from ahxl.reading.inputs import Row, Sheet
from ahxl.reading.locate.labels import Labels
from ahxl.results.grid import Cell
from ahxl.xlsx.input_sheets.style import as_typed, number_format

Heading = tuple[str, str]  # "values", "series" or "notes", and a name
_KINDS = ("values", "series", "notes")


def content(table: Table, sheet: Sheet) -> list[str]:
    """What a table says, in any order of rows and without its notes."""
    rows = (row for row in sheet.rows if not table.rows or row.series or len(row.values) > 1)
    return sorted(
        repr(sorted((at, _said(value)) for at, value in _cells(row).items() if at[0] != "notes"))
        for row in rows
    )


def _said(value: object) -> str:
    return f"{value:.12g}" if isinstance(value, int | float) else str(value)


def _cells(row: Row) -> dict[Heading, object]:
    return {(kind, name): value for kind in _KINDS for name, value in getattr(row, kind).items()}


@dataclass
class Placed:
    """Where a table is. A line is one of its rows, and a place one of its columns."""

    table: Table
    sheet: Sheet
    grid: Grid  # with rows and columns swapped if the table is turned
    turned: bool
    header: int
    places: dict[Heading, int]

    @classmethod
    def find(cls, table: Table, sheet: Sheet, grid: Grid) -> "Placed":
        corner = xl_cell_to_rowcol(sheet.corner) if sheet.corner else _corner(table, grid)
        keys = [xl_cell_to_rowcol(row.cell(table.key.name)) for row in sheet.rows[:1]]
        turned = any(row == corner[0] for row, _ in keys)
        if turned:
            width = max(map(len, grid))
            grid = list(zip(*([*row, *[None] * (width - len(row))] for row in grid), strict=True))
        header, labels = corner[turned], Labels(table.columns)
        places: dict[Heading, int] = {}
        for place, cell in enumerate(grid[header]):
            text = _said(cell) if isinstance(cell, int | float) else tidy(str(cell))
            if text not in sheet.notes and (name := labels.find(cell)):
                places.setdefault(("values", name), place)
            elif not is_blank(cell):
                is_note = text in sheet.notes or not table.series
                places.setdefault(("notes" if is_note else "series", text), place)
        for row in sheet.rows[:1]:
            for kind, cells in (("values", row.cells), ("series", row.series_cells)):
                places |= {(kind, n): xl_cell_to_rowcol(a)[not turned] for n, a in cells.items()}
        return cls(table, sheet, grid, turned, header, places)

    def cell(self, line: int, place: int) -> Cell:
        return (place, line) if self.turned else (line, place)

    def line(self, row: Row) -> int:
        return int(xl_cell_to_rowcol(row.cell(self.table.key.name))[self.turned])

    def is_free(self, line: int) -> bool:
        cells = self.grid[line] if line < len(self.grid) else ()
        return all(is_blank(cells[place]) for place in self.places.values() if place < len(cells))


def _corner(table: Table, grid: Grid) -> Cell:
    key = Labels([table.key])
    found = ((r, c) for r, row in enumerate(grid) for c, cell in enumerate(row) if key.find(cell))
    if corner := next(found, None):
        return corner
    raise CannotEditError


def edit_table(
    cells: SheetCells, placed: Placed, after: Sheet, *, since: int, close_up: bool
) -> None:
    """Fields that came after the format `since` get their heading, even if they are blank."""
    table = placed.table
    pairs, gone = _pair(placed, _with_new_rows(table, after, since))
    renamed = dict(zip(placed.sheet.notes, after.notes, strict=False))
    edits = _headings(placed, after, since, renamed)
    for line, old, new in pairs:
        was = {
            (k, renamed.get(n, n) if k == "notes" else n): v for (k, n), v in _cells(old).items()
        }
        now = _cells(new)
        for heading, place in placed.places.items():
            if _said(was.get(heading)) != _said(now.get(heading)):
                edits[line, place] = now.get(heading), _field(table, heading, new)
    edits |= {(line, place): (None, None) for line in gone for place in placed.places.values()}
    cells.require_free({placed.cell(*at) for at in edits})
    for (line, place), (value, field) in sorted(edits.items()):
        like = (line, place - 1) if line == placed.header else (line - 1, place)
        model = placed.cell(*like) if like[0] != placed.header or line == placed.header else None
        typed = as_typed(value, field)
        cells.put(placed.cell(line, place), typed, number_format(typed, field), model)
    if close_up and not placed.turned:
        cells.delete_rows(gone)


def _with_new_rows(table: Table, sheet: Sheet, since: int) -> list[Row]:
    there = {row[table.key.name] for row in sheet.rows}
    new = (field.name for field in table.rows if field.since > since and field.name not in there)
    return [*sheet.rows, *(Row({table.key.name: name}) for name in new)]


def _pair(placed: Placed, rows: list[Row]) -> tuple[list[tuple[int, Row, Row]], list[int]]:
    """Each row's line and what stands there now; and the lines that are left over."""
    table, key = placed.table, placed.table.key.name
    old = {placed.line(row): row for row in placed.sheet.rows}
    known = {row[key] if table.unique else row.cell(key): line for line, row in old.items()}
    lines = [known.pop(row[key] if table.unique else row.cell(key), None) for row in rows]
    gone = sorted(set(old) - set(lines))

    def free() -> Iterator[int]:
        while gone and not table.unique:  # a named row's line may have formulas beside it
            yield gone.pop(0)
        yield from filter(placed.is_free, count(max(old, default=placed.header) + 1))

    spare = free()
    chosen = [next(spare) if line is None else line for line in lines]
    return [(at, old.get(at, Row({})), row) for at, row in zip(chosen, rows, strict=True)], gone


def _headings(
    placed: Placed, after: Sheet, since: int, renamed: dict[str, str]
) -> dict[Cell, tuple[object, Field | None]]:
    """Give a place to each column that lacks one. Returns the headings to write."""
    places, edits = placed.places, dict[Cell, tuple[object, Field | None]]()
    for old, new in renamed.items():
        if old != new and ("notes", old) in places:
            places["notes", new] = places.pop(("notes", old))
            edits[placed.header, places["notes", new]] = new, None
    wanted = [("values", field.name) for field in placed.table.columns if field.since > since]
    wanted += [at for row in after.rows for at in _cells(row) if at[0] != "notes"]
    free = count(max(map(len, placed.grid)))
    for heading in dict.fromkeys(wanted):
        if heading not in places:
            places[heading] = next(free)
            name = heading[1]
            edits[placed.header, places[heading]] = int(name) if name.isdecimal() else name, None
    return edits


def _field(table: Table, heading: Heading, row: Row) -> Field | None:
    kind, name = heading
    if kind == "notes":
        return None
    if table.rows and name != table.key.name:
        return table.field(row[table.key.name]) if row[table.key.name] else None
    return table.series if kind == "series" else table.field(name)
