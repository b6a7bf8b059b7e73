"""The colours and styles that sheets share. Every mark differs in more than colour."""

from collections.abc import Sequence

from ahxl.results.grid import TOP, Cell, Kind
from ahxl.results.layout import Columns, Fixed, Layout, Marks, Page, Style, by_kind, in_row

DARK_BLUE = "#1F3864"
MID_BLUE = "#8EA9DB"
PALE_BLUE = "#DDE5F3"
PALE_YELLOW = "#FFF9DB"
GREY = "#595959"
LINE_GREY = "#BFBFBF"
WHITE = "#FFFFFF"
RED = "#C00000"

TITLE: Style = {"bold": True, "font_size": 16, "font_color": DARK_BLUE}
BANNER: Style = {"bold": True, "font_color": RED}
NOTE: Style = {"font_size": 9, "font_color": GREY, "align": "left", "valign": "vcenter"}

CELL: Style = {"valign": "vcenter"}
TEXT: Style = {**CELL, "text_wrap": True, "align": "left"}
# Shrinking is the last resort that keeps a huge number from showing as ####.
CENTRED: Style = {**CELL, "align": "center", "shrink": True}
AMOUNT: Style = {
    **CELL,
    "align": "right",
    "shrink": True,
    "num_format": '#,##0.00_ ;-#,##0.00_ ;"–"_ ;@_ ',
}
COUNT: Style = {**CENTRED, "num_format": '#,##0;-#,##0;"–"'}
DATE: Style = {**CELL, "align": "right", "shrink": True, "num_format": "d mmm yyyy_ "}
HIDDEN = Columns(0, {})

# For conditional formats, which can set only font style, fill, thin borders and number format.
LINE: Style = {"bottom": 1, "bottom_color": LINE_GREY}
HEADER: Style = {"bold": True, "font_color": WHITE, "bg_color": DARK_BLUE}
TOTAL: Style = {"bold": True, "bg_color": PALE_BLUE, **LINE}
ALERT: Style = {"bold": True, "font_color": WHITE, "bg_color": RED, **LINE}
HOLIDAY: Style = {"bold": True, "bg_color": "#A9D08E"}
STRONG: Style = {"bold": True, "font_color": WHITE, "bg_color": "#843C0C"}
WEAK: Style = {"italic": True, "underline": 1, "bg_color": "#EAF1FB"}
ABSENT: Style = {"bg_color": "#FFE699"}
NO_HOURS: Style = {"font_color": GREY}
PAST: Style = {"font_color": "#404040", "bg_color": "#D9D9D9"}

# Columns made ready where a table grows to the right.
SPARE_COLUMNS = 1000
ROWS = {Kind.ROW: LINE, Kind.TOTAL: TOTAL, Kind.ALERT: ALERT}


def heading(column: Style) -> Style:
    """The style of a header cell, aligned as the column under it."""
    return {"bold": True, "text_wrap": True, "valign": "vcenter", "align": column["align"]}


def small(look: Style) -> Style:
    return {**look, "font_size": 10}


def list_layout(name: str, columns: Sequence[Columns], page: Page) -> Layout:
    """The layout of one table that runs down the pages. Its kind column follows `columns`."""
    header, kind = page.title_rows - 1, sum(group.repeat for group in columns)
    section = {"bold": True, "bg_color": MID_BLUE}
    return Layout(
        name,
        [*columns, HIDDEN],
        page,
        [
            header_marks(header, 0, kind - 1),
            by_kind(header + 1, kind - 1, kind, {**ROWS, Kind.SECTION: section}),
        ],
        rows={TOP: NOTE},
        cells=heading_cells(header, columns),
        freeze=(header + 1, 0),
    )


def heading_cells(row: int, columns: Sequence[Columns]) -> dict[Cell, Fixed]:
    """A header cell in `row` for each of the columns."""
    styles = [group.style for group in columns for _ in range(group.repeat)]
    return {(row, column): Fixed(heading(style)) for column, style in enumerate(styles)}


def header_marks(row: int, first: int, last: int) -> Marks:
    """Give the header's look to each filled cell of `row`, from column `first` to `last`."""
    return Marks((row, first), (row, last), [(f'{in_row(row, first)}<>""', HEADER)])
