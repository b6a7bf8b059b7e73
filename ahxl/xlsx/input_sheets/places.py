"""Where things are on the input sheets that ahxl lays out. Rows and columns count from 0."""

from dataclasses import dataclass

from xlsxwriter.utility import xl_cell_to_rowcol, xl_rowcol_to_cell

from ahxl.domain.schema import Table
from ahxl.inputs import fields
from ahxl.inputs.rows import Inputs

TITLE_ROW = 0
HELP_ROW = 1
UNIT_ROW = 2
HEADER_ROW = 3
FIRST_ROW = 4

TITLE_WIDTH = 25  # of a first column that prints on every page, so must hold the whole title

SPARE_ROWS = 12  # marked as input cells
SPARE_COLUMNS = 2
VALIDATED_ROWS = 500  # beyond the marked ones

BUTTON_ROW = 3  # on Start, kept free for the macro workbook's buttons


@dataclass(frozen=True)
class Places:
    """The cells that formulas point at, on ahxl's sheets or on the planner's that are `kept`."""

    kept: Inputs

    def corner(self, table: Table) -> tuple[int, int]:
        """The row and column of the heading of the table's first field."""
        if corner := self.kept[table].corner:
            row, column = xl_cell_to_rowcol(corner)
            return row, column
        return HEADER_ROW, int(bool(table.rows))

    def setting(self, name: str) -> str:
        """A formula for the setting's value: its cell, or empty text if it has no row."""
        table = fields.SETTINGS
        cell: tuple[int, int] = FIRST_ROW + table.rows.index(table.field(name)), 2
        if table.sheet in self.kept.sheets:
            if not (own := self.kept.named_row(table, name).cell("Value")):
                return '""'
            cell = xl_cell_to_rowcol(own)
        return f"{table.sheet}!{xl_rowcol_to_cell(*cell, True, True)}"
