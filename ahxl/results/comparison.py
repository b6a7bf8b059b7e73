"""`Comparison`: the scenarios on one page, for both sides of the table.

The chart has a fixed place at the top. Its figures lie below all that is printed, a row for each
scenario that there could be; the spare rows are hidden, which takes them off the chart. `k` is the
cost of the yardstick, K, which the other costs are set against.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from enum import StrEnum
from textwrap import shorten, wrap

from ahxl.domain.wording import hours
from ahxl.inputs import fields
from ahxl.inputs.cells.grid import address
from ahxl.inputs.fields import MAX_SCENARIOS
from ahxl.results import comparison_words, in_use, looks
from ahxl.results.grid import TOP, Area, Grid, Row, Value, last_row, padded, tidy
from ahxl.results.layout import (
    Bars,
    Columns,
    Fixed,
    Layout,
    Marks,
    Options,
    Page,
    Style,
    in_column,
    where_filled,
)
from ahxl.scenarios.comparison import FAILED, Answer, Comparison, Price, PricedScenario

HEADERS = (
    None,
    "Scenario",
    "Holidays",
    "Cost",
    "Share of K",
    "Saving against K",
    "Saving per worker",
    "Planning holidays saves",
    "Overtime hours",
    "Temp hours",
    "Could save",
)
COST, SHARE = 3, 4
KIND = len(HEADERS)
SHORTAGE = KIND + 1  # after the hidden column, so that those before it keep their places

NAME = "Comparison"
LEAD_ROWS = range(TOP + 1, TOP + 4)
CHART_ROW, CHART_ROWS = LEAD_ROWS.stop, 15
HEADER_ROW = CHART_ROW + CHART_ROWS
CHART_DATA_ROW = 600
LABEL, FIXED, PLANNED = 1, 3, 4  # the chart's columns
NOTE_LETTERS = 150  # on a line

_WeeklyRange = tuple[float, float]
_ScenarioGrid = dict[tuple[float, _WeeklyRange], PricedScenario]


class RowKind(StrEnum):
    """What a row is. It goes in a hidden column, from which the row takes its look."""

    HEADER = "header"
    HEADING = "heading"
    FIXED = "fixed"
    PLANNED = "planned"
    # Table 9's grid, in shares of K or else in money.
    RANGES = "ranges"
    FIXED_SHARES = "fixed shares"
    PLANNED_SHARES = "planned shares"
    FIXED_COSTS = "fixed costs"
    PLANNED_COSTS = "planned costs"
    NOTE = "note"
    PLAIN = "plain"


def _line(kind: RowKind, *values: Value) -> Row:
    return [*padded(values, KIND), kind.value]


def _table(comparison: Comparison) -> Iterator[Row]:
    """The main table: for each scenario, a row with fixed and a row with planned holidays."""
    k = comparison.yardstick[1] if comparison.yardstick else None

    def with_shortage(row: Row, value: Value) -> Row:
        return [*row, value] if in_use.shortage(comparison.problem) else row

    yield with_shortage(_line(RowKind.HEADER, *HEADERS), "Shortage hours")
    for number, scenario in enumerate(comparison.scenarios, 1):
        fixed = _figures(scenario, scenario.fixed, k, None)
        planned = _figures(scenario, scenario.planned, k, scenario.planning_saves)
        upper = _line(RowKind.FIXED, number, scenario.name, "fixed", *fixed)
        lower = _line(
            RowKind.PLANNED,
            None,
            comparison_words.scenario_changes(comparison, scenario),
            "planned",
            *planned,
        )
        yield with_shortage(upper, _shortage(scenario.fixed))
        yield with_shortage(lower, _shortage(scenario.planned))


def _shortage(answer: Answer) -> Value:
    return tidy(sum(map(sum, answer.plan.shortage.values()))) if isinstance(answer, Price) else "–"


def _figures(
    scenario: PricedScenario, answer: Answer, k: float | None, planning: float | None
) -> Row:
    if not isinstance(answer, Price):
        return [answer.status]
    cost = answer.cost.value
    share = comparison_words.share_of_k(cost, k)
    saving = None if k is None else k - cost
    each = None if saving is None else saving / scenario.workers
    figures = (cost, share, saving, each, planning, answer.overtime_hours, answer.temp_hours)
    return [*(None if f is None else tidy(f) for f in figures), comparison_words.could_save(answer)]


def grid(comparison: Comparison) -> Grid:
    lead = [
        [shorten(text, NOTE_LETTERS, placeholder="…")] for text in comparison_words.lead(comparison)
    ]
    rows: list[Row] = [[comparison_words.stamp(comparison)], *lead]
    rows += [[]] * (HEADER_ROW - TOP - len(rows))
    rows += [*_table(comparison), *table_9(comparison)]
    rows += [[], _line(RowKind.HEADING, "Notes"), *_notes(comparison)]
    del rows[CHART_DATA_ROW - TOP - 3 :]
    printed = last_row(rows)
    rows += [[]] * (CHART_DATA_ROW - 1 - TOP - len(rows))
    rows.append(_line(RowKind.NOTE, "The chart's figures. They are not printed."))
    rows += map(_bars, comparison.scenarios)
    spare = range(last_row(rows) + 1, CHART_DATA_ROW + MAX_SCENARIOS)
    hidden = [range(printed + 2, CHART_DATA_ROW - 1), spare]
    last = SHORTAGE if in_use.shortage(comparison.problem) else KIND - 1
    return Grid(rows, [Area(printed, last)], [span for span in hidden if span])


def blank() -> Grid:
    """The sheet before any comparison. Its chart stays in view, or it could lose its height."""
    return Grid([], [Area(TOP, KIND - 1)])


def _notes(comparison: Comparison) -> Iterator[Row]:
    # Cells cannot be merged anew for each comparison, so a note runs over its empty neighbours.
    for note in comparison_words.notes(comparison):
        for text in wrap(note, NOTE_LETTERS, subsequent_indent="    ", max_lines=4):
            yield _line(RowKind.NOTE, text)


def _bars(scenario: PricedScenario) -> Row:
    """A scenario's row of the chart's figures."""
    fixed, planned = (
        tidy(answer.cost.value) if isinstance(answer, Price) else None
        for answer in (scenario.fixed, scenario.planned)
    )
    name = scenario.name if len(scenario.name) <= 28 else f"{scenario.name[:27]}…"
    lacking = [how for how, cost in (("fixed", fixed), ("planned", planned)) if cost is None]
    failed = FAILED in (scenario.fixed.status, scenario.planned.status)
    why = "no price" if failed else "no plan"
    # A missing bar would look like a cost of 0.
    label = name + {0: "", 1: f" ({why} if {''.join(lacking)})", 2: f" ({why})"}[len(lacking)]
    return _line(RowKind.PLAIN, None, label, None, fixed, planned)


def _scenario_grid(comparison: Comparison) -> _ScenarioGrid:
    """The scenarios by annual hours and weekly range. Empty unless they form a grid."""
    usual, found = comparison.usual, _ScenarioGrid()
    first = comparison.scenarios[0]
    for scenario in comparison.scenarios:
        annual, least, most = (
            now if scenario.row[name] is None else scenario.row[name]
            for name, now in (
                ("Annual hours", usual.annual_hours),
                ("Min hours", usual.min_hours),
                ("Max hours", usual.max_hours),
            )
        )
        if _firm(scenario) == _firm(first):
            found.setdefault((annual, (least, most)), scenario)
    down, across = Counter(a for a, _ in found), Counter(w for _, w in found)
    found = {(a, w): scenario for (a, w), scenario in found.items() if down[a] + across[w] > 2}
    years, weeks = {a for a, _ in found}, {w for _, w in found}
    is_grid = len(years) > 1 and 1 < len(weeks) <= KIND - COST
    return found if is_grid and len(found) >= len(years) + len(weeks) - 1 else {}


def table_9(comparison: Comparison) -> list[Row]:
    """The paper's Table 9, with annual hours down and the weekly range across, or no rows."""
    if not (found := _scenario_grid(comparison)):
        return []
    k = comparison.yardstick[1] if comparison.yardstick else None
    shares = comparison_words.share_of_k(1, k) is not None
    weeks = list(dict.fromkeys(week for _, week in found))
    title = f"{'Share of K' if shares else 'Cost'}, by annual hours and hours a week"
    ranges = (comparison_words.weekly_range(*week) for week in weeks)
    lines = [
        [],
        _line(RowKind.HEADING, title),
        _line(RowKind.RANGES, None, "Year", "Holidays", *ranges),
    ]
    upper = RowKind.FIXED_SHARES if shares else RowKind.FIXED_COSTS
    lower = RowKind.PLANNED_SHARES if shares else RowKind.PLANNED_COSTS
    for annual in sorted({annual for annual, _ in found}, reverse=True):
        scenarios = [found.get((annual, week)) for week in weeks]
        fixed = (_cell(scenario.fixed if scenario else None, k) for scenario in scenarios)
        planned = (_cell(scenario.planned if scenario else None, k) for scenario in scenarios)
        lines += [
            _line(upper, None, hours(annual), "fixed", *fixed),
            _line(lower, None, None, "planned", *planned),
        ]
    if len({_rules(scenario) for scenario in found.values()}) > 1:
        lines.append(_line(RowKind.NOTE, "These scenarios also differ in their rules: see above."))
    return lines


def _cell(answer: Answer | None, k: float | None) -> Value:
    if not isinstance(answer, Price):
        return answer.status if answer else "–"
    share = comparison_words.share_of_k(answer.cost.value, k)
    return tidy(answer.cost.value if share is None else share)


def _firm(scenario: PricedScenario) -> tuple[object, ...]:
    """The scenario's demand, staff and skills, which must be the same all over Table 9."""
    row = scenario.row
    staff = (row["Extra workers"], row["In category"]) if row["Extra workers"] else None
    factor = 1 if row["Demand factor"] is None else row["Demand factor"]
    return factor, staff, row["Train category"], row["For task"], row["At efficiency"]


def _rules(scenario: PricedScenario) -> tuple[object, ...]:
    return tuple(scenario.row[field.name] for field in fields.RULES.rows)


# The look of the sheet.

NOTICE = "ahxl_comparison_notice"
ROW_PIXELS = 20
_FIGURE = {**looks.AMOUNT, "num_format": "#,##0_ ;-#,##0_ ;0_ ;@_ "}
_PERCENT = {"num_format": "0%_ ;-0%_ ;0%_ ;@_ "}
_BAND = {"bg_color": looks.PALE_BLUE}
_TABLE: dict[RowKind, Style] = {
    RowKind.HEADER: looks.HEADER,
    RowKind.HEADING: {"bold": True, "font_color": looks.DARK_BLUE},
    RowKind.FIXED: _BAND,
    RowKind.PLANNED: looks.LINE,
    RowKind.NOTE: {"font_color": looks.GREY},
}
_GRID: dict[RowKind, Style] = {
    RowKind.RANGES: looks.HEADER,
    RowKind.FIXED_SHARES: _BAND,
    RowKind.PLANNED_SHARES: looks.LINE,
    RowKind.FIXED_COSTS: _BAND,
    RowKind.PLANNED_COSTS: looks.LINE,
}
COLUMNS = [
    Columns(26, {**looks.small(looks.CELL), "align": "left"}),
    Columns(250, looks.small(looks.TEXT)),
    Columns(70, {**looks.small(looks.TEXT), "indent": 1}),
    Columns(72, _FIGURE, KIND - COST),
    looks.HIDDEN,
]


def layout() -> Layout:
    styles = [group.style for group in COLUMNS[:-1] for _ in range(group.repeat)]
    styles += [_FIGURE] * (SHORTAGE + 1 - KIND)
    headings = (Fixed(looks.small(looks.heading(style))) for style in styles)
    return Layout(
        NAME,
        [*COLUMNS, Columns(72, _FIGURE)],
        Page(title_rows=TOP, tall=1),
        _marks(),
        rows={TOP: looks.NOTE, **dict.fromkeys(LEAD_ROWS, looks.CELL)},
        cells={(HEADER_ROW, column): fixed for column, fixed in enumerate(headings)},
        heights={HEADER_ROW: 42},
        bars=[_chart()],
        notice=NOTICE,
    )


def _marks() -> list[Marks]:
    """The conditional formats, in blocks of columns that never overlap: a cell takes one look."""
    tag = in_column(HEADER_ROW, KIND)

    def block(first: int, last: int, changed: Sequence[RowKind], change: Style) -> Marks:
        # The grid is narrower than the table, and its bands end with it.
        used = f'*({address(HEADER_ROW, first)}<>"")' if first >= COST else ""
        rules = [
            (
                f'({tag}="{kind}"){used if kind in _GRID else ""}',
                {**style, **(change if kind in changed else {})},
            )
            for kind, style in (_TABLE | _GRID).items()
        ]
        return Marks((HEADER_ROW, first), (CHART_DATA_ROW - 1, last), rules)

    shares = (RowKind.FIXED_SHARES, RowKind.PLANNED_SHARES)
    return [
        block(
            0, COST - 2, (RowKind.FIXED, RowKind.FIXED_SHARES, RowKind.FIXED_COSTS), {"bold": True}
        ),
        block(COST - 1, COST - 1, (), {}),
        block(COST, SHARE - 1, shares, _PERCENT),
        block(SHARE, SHARE, (*shares, RowKind.FIXED, RowKind.PLANNED), _PERCENT),
        block(SHARE + 1, KIND - 1, shares, _PERCENT),
        where_filled(HEADER_ROW, SHORTAGE, SHORTAGE, KIND, _TABLE),
    ]


def _chart() -> Bars:
    def series(name: str, column: int, fill: str) -> Options:
        first, last = CHART_DATA_ROW, CHART_DATA_ROW + MAX_SCENARIOS - 1
        return {
            "name": name,
            "categories": [NAME, first, LABEL, last, LABEL],
            "values": [NAME, first, column, last, column],
            "fill": {"color": fill},
            "border": {"color": "#000000", "width": 0.75},
        }

    width = sum(group.pixels * group.repeat for group in COLUMNS)
    return Bars(
        (CHART_ROW, 0),
        (width - 4, CHART_ROWS * ROW_PIXELS - 8),
        "Cost",
        [
            series("Holidays fixed", FIXED, looks.DARK_BLUE),
            series("Holidays planned", PLANNED, looks.PALE_BLUE),
        ],
        "The cost of each scenario, with holidays fixed and with holidays planned",
    )
