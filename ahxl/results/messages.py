"""`Messages`: what the last click found, with a link to each cell that it names."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime

from ahxl.domain.errors import Fault
from ahxl.results import looks
from ahxl.results.grid import TOP, Area, Grid, Kind, Row, last_row, padded
from ahxl.results.layout import Columns, Fixed, Layout, Page, by_kind, in_column
from ahxl.results.words import day

NAME = "Messages"
HEADER_ROW = 3
HEADERS = ("Go to", "", "What was found", "What to do")
# Hidden. Formulas in the first column show the label, as a link if there is a target.
KIND, TARGET, LABEL = range(len(HEADERS), len(HEADERS) + 3)
MOST = 200


@dataclass(frozen=True)
class Outcome:
    """What a button has to tell the planner, and which sheet to show them."""

    headline: str
    errors: Sequence[Fault] = ()
    warnings: Sequence[Fault] = ()
    show: str = NAME  # the sheet to land on, if any
    broken: Sequence[Fault] = ()  # rules that the agreed plan breaks


def grid(outcome: Outcome, tabs: Mapping[str, str], when: datetime) -> Grid:
    """The sheet's values. `tabs` maps each input sheet to its tab's name, as it is spelt there."""
    lines = [_line("Error", fault, tabs) for fault in outcome.errors]
    lines += [_line("Broken", fault, tabs) for fault in outcome.broken]
    lines += [_line("Warning", fault, tabs) for fault in outcome.warnings]
    if len(lines) > MOST:
        rest = Fault("", "", f"There are {len(lines) - MOST + 1:,} more.", "Mend these first.")
        lines[MOST - 1 :] = [_line("", rest, tabs)]
    headline = [*padded([], LABEL), f"{day(when)} {when:%H:%M}. {outcome.headline}"]
    header = [None, *HEADERS[1:], Kind.SECTION.value, None, HEADERS[0]]
    rows: list[Row] = [headline, *([header, *lines] if lines else [])]
    return Grid(rows, [Area(last_row(rows), KIND - 1)])


def _line(level: str, fault: Fault, tabs: Mapping[str, str]) -> Row:
    tab = tabs.get(fault.sheet, "").replace("'", "''")
    target = f"'{tab}'!{fault.cell or 'A1'}" if tab else None
    label = "!".join(filter(None, (fault.sheet, fault.cell)))
    return [None, level, fault.problem, fault.fix, Kind.ROW.value, target, label]


# The look of the sheet.

LINK = {**looks.CENTRED, "align": "left", "font_color": looks.DARK_BLUE, "underline": 1}


def layout() -> Layout:
    """The links are formulas, as xlwings cannot link to a cell."""
    cells = {
        row: Fixed({**looks.CELL, "bold": True}, formula=f'{in_column(row, LABEL)}&""')
        for row in (TOP, HEADER_ROW)
    }
    for row in range(HEADER_ROW + 1, HEADER_ROW + 1 + MOST):
        target, label = in_column(row, TARGET), in_column(row, LABEL)
        link = f'IF({target}="",{label}&"",HYPERLINK("#"&{target},{label}))'
        cells[row] = Fixed(LINK, formula=link)
    rows = {Kind.SECTION: looks.HEADER, Kind.ROW: looks.LINE}
    return Layout(
        NAME,
        [
            Columns(140, looks.TEXT),
            Columns(70, looks.TEXT),
            Columns(450, looks.TEXT),
            Columns(340, looks.TEXT),
            Columns(0, {}, 3),
        ],
        Page(HEADER_ROW + 1, landscape=True),
        [by_kind(HEADER_ROW, KIND - 1, KIND, rows)],
        cells={(row, 0): fixed for row, fixed in cells.items()},
        heights={TOP: 24},
        freeze=(HEADER_ROW + 1, 0),
        formula_columns=1,
    )
