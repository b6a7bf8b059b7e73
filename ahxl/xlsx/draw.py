"""Put a layout and its grid on a new worksheet, with XlsxWriter."""

from datetime import date
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.utility import quote_sheetname, xl_range_abs
from xlsxwriter.worksheet import Worksheet

from ahxl.domain.plan import Solution
from ahxl.results import looks
from ahxl.results.grid import BANNER_ROW, TITLE_ROW, TOP, Grid, Value
from ahxl.results.layout import MARGINS, Bars, Chart, Layout, Style
from ahxl.results.pages import row_breaks, row_heights
from ahxl.results.sheets import BLANK, result_sheets
from ahxl.xlsx.pen import A4, set_footer, storable

DAY_ZERO = date(1899, 12, 30)


def draw(workbook: Workbook, layout: Layout, grid: Grid, notice: str | None = None) -> None:
    """`notice` is what the out-of-date notice says for now. With None, the sheet has none."""
    sheet = workbook.add_worksheet(layout.name)
    if layout.hidden:
        sheet.hide()
    sheet.hide_gridlines(2)
    sheet.set_tab_color(looks.DARK_BLUE)
    sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})  # names such as 007
    if layout.freeze:
        sheet.freeze_panes(*layout.freeze)
    _columns(workbook, sheet, layout, grid)
    _rows(workbook, sheet, layout, grid)
    _cells(workbook, sheet, layout, grid)
    if notice is not None:
        for column in layout.titles:
            sheet.write_formula(BANNER_ROW, column, f"={layout.notice}", None, notice)
    _marks(workbook, sheet, layout)
    _page(sheet, layout, grid)
    for chart in layout.charts:
        _chart(workbook, sheet, chart)
    for bars in layout.bars:
        _bars(workbook, sheet, bars)
    for name, formula in layout.names.items():
        workbook.define_name(name, formula)
    for cell, options in layout.validations.items():
        sheet.data_validation(*cell, *cell, dict(options))


def _columns(workbook: Workbook, sheet: Worksheet, layout: Layout, grid: Grid) -> None:
    hidden = {column for span in grid.hidden_columns for column in span}
    first = 0
    for pixels, style, repeat in layout.columns:
        cell_format = workbook.add_format(dict(style))
        for column in range(first, first + repeat):
            options = {"hidden": not pixels or column in hidden}
            sheet.set_column_pixels(column, column, pixels or 64, cell_format, options)
        first += repeat


def _rows(workbook: Workbook, sheet: Worksheet, layout: Layout, grid: Grid) -> None:
    if layout.row_height:
        sheet.set_default_row(layout.row_height)
    hidden = {row for span in grid.hidden_rows for row in span}
    styles = {TITLE_ROW: looks.TITLE, BANNER_ROW: looks.BANNER, **layout.rows}
    heights = row_heights(layout, grid)
    for row in {*styles, *heights, *hidden}:
        cell_format = workbook.add_format(dict(styles[row])) if row in styles else None
        sheet.set_row(row, heights.get(row), cell_format, {"hidden": row in hidden})


def _cells(workbook: Workbook, sheet: Worksheet, layout: Layout, grid: Grid) -> None:
    for column, title in layout.titles.items():
        sheet.write_string(TITLE_ROW, column, title)
    known: dict[str, Any] = {}

    def format_of(style: Style) -> Any:
        if repr(style) not in known:
            known[repr(style)] = workbook.add_format(dict(style))
        return known[repr(style)]

    formats = {cell: format_of(fixed.style) for cell, fixed in layout.cells.items()}
    for cell, fixed in layout.cells.items():
        if fixed.span > 1:
            sheet.merge_range(*cell, cell[0], cell[1] + fixed.span - 1, "", formats[cell])
        if fixed.formula:
            value = _stored(grid.formula_values.get(cell))
            formula = f"{{={fixed.formula}}}" if fixed.array else fixed.formula
            sheet.write_formula(*cell, formula, formats[cell], value)
        else:
            _write(sheet, *cell, fixed.label or None, formats[cell])
    for row, values in enumerate(grid.rows, TOP):
        for column, shown in enumerate(values):
            if shown is not None:
                _write(sheet, row, column, shown, formats.get((row, column)))


def _stored(value: Value) -> str | float:
    value = storable(value)
    if isinstance(value, date):
        return value.toordinal() - DAY_ZERO.toordinal()
    return "" if value is None else value


def _write(sheet: Worksheet, row: int, column: int, value: Value, cell_format: Any) -> None:
    """Write by type, so that no text is ever taken for a formula, a number or a link."""
    value = storable(value)
    if value is None:
        sheet.write_blank(row, column, None, cell_format)
    elif isinstance(value, date):
        sheet.write_datetime(row, column, value, cell_format)
    elif isinstance(value, bool):
        sheet.write_boolean(row, column, value, cell_format)
    elif not isinstance(value, str):
        sheet.write_number(row, column, value, cell_format)
    elif value.startswith("<r>") and value.endswith("</r>"):
        # XlsxWriter would store this as markup. In pieces, it is escaped.
        pieces = [value[0], value[1], value[2:]]
        sheet.write_rich_string(row, column, *pieces, *([cell_format] if cell_format else []))
    else:
        sheet.write_string(row, column, value, cell_format)


def _marks(workbook: Workbook, sheet: Worksheet, layout: Layout) -> None:
    for first, last, rules in layout.marks:
        for condition, look in rules:
            rule = {"type": "formula", "criteria": f"={condition}", "stop_if_true": True}
            rule["format"] = workbook.add_format(dict(look))
            sheet.conditional_format(*first, *last, rule)


def _page(sheet: Worksheet, layout: Layout, grid: Grid) -> None:
    page = layout.page
    sheet.set_paper(A4)
    if page.landscape:
        sheet.set_landscape()
        sheet.print_across()
    sheet.set_margins(**MARGINS)
    set_footer(sheet)
    if page.scale:
        sheet.set_print_scale(page.scale)
    else:
        sheet.fit_to_pages(1, page.tall)
    sheet.repeat_rows(0, page.title_rows - 1)
    if page.title_columns:
        sheet.repeat_columns(*page.title_columns)
    sheet.set_h_pagebreaks(row_breaks(layout, grid))
    sheet.set_v_pagebreaks(list(page.column_breaks))
    # `print_area` takes only one block of cells, so this sets what it would set.
    sheet.print_area_range = ",".join(
        f"{quote_sheetname(sheet.name)}!{xl_range_abs(0, first_column, last_row, last_column)}"
        for last_row, last_column, first_column in grid.print_areas
    )


def _chart(workbook: Workbook, sheet: Worksheet, spec: Chart) -> None:
    chart = workbook.add_chart({"type": "column", "subtype": "stacked"})
    for series in spec.columns:
        chart.add_series({**series, "gap": 25})
    line = workbook.add_chart({"type": "line"})
    line.add_series(dict(spec.line))
    chart.combine(line)
    label = {"name_font": {"size": 10, "bold": False}, "num_font": {"size": 10}}
    grid_lines = {"visible": True, "line": {"color": "#D9D9D9"}}
    chart.set_title({"name": spec.title, "name_font": {"size": 12, "color": looks.DARK_BLUE}})
    # LibreOffice ignores the interval. It thins out labels that are slanted and would overlap.
    slanted = {"size": 10, "rotation": -1}
    chart.set_x_axis({"interval_unit": 2, "num_font": slanted, "num_format": '" "0" "'})
    chart.set_y_axis(
        {
            "name": "Hours, by week",
            "min": 0,
            "num_format": "#,##0",
            "major_gridlines": grid_lines,
            **label,
        }
    )
    chart.set_legend({"position": "bottom", "font": {"size": 10}})
    chart.set_plotarea({"layout": {"x": 0.095, "y": 0.15, "width": 0.895, "height": 0.63}})
    chart.set_chartarea({"border": {"none": True}, "fill": {"color": "#FFFFFF"}})
    chart.set_size({"width": spec.size[0], "height": spec.size[1]})
    # Position 4: a chart on hidden rows hides with them, and comes back at its full size.
    # The offset keeps its edge off the page before.
    place = {"object_position": 4, "y_offset": 3}
    sheet.insert_chart(*spec.at, chart, {**place, "description": spec.description})


def _bars(workbook: Workbook, sheet: Worksheet, spec: Bars) -> None:
    chart = workbook.add_chart({"type": "column"})
    for series in spec.series:
        chart.add_series({**series, "gap": 40})
    chart.set_title({"none": True})
    chart.set_x_axis({"num_font": {"size": 9}, "interval_unit": 1})
    chart.set_y_axis(
        {
            "name": spec.unit,
            "name_font": {"size": 10, "bold": False},
            "min": 0,
            "num_format": "#,##0",
            "num_font": {"size": 9},
            "major_gridlines": {"visible": True, "line": {"color": "#D9D9D9"}},
        }
    )
    chart.set_legend({"position": "top", "font": {"size": 10}})
    chart.set_chartarea({"border": {"none": True}, "fill": {"color": "#FFFFFF"}})
    chart.set_size({"width": spec.size[0], "height": spec.size[1]})
    sheet.insert_chart(*spec.at, chart, {"y_offset": 3, "description": spec.description})


def add_result_sheets(
    workbook: Workbook, solution: Solution | None, task_charts: int = 0, notice: str | None = None
) -> None:
    """Add the result sheets, empty if there is no solution. See `draw` for `notice`.

    `Coverage` gets a chart per task, or `task_charts` if that is more, for a book to be refilled.
    """
    task_charts = max(task_charts, len(solution.problem.tasks) if solution else 0)
    for sheet in result_sheets(task_charts):
        if not solution or sheet.applies(solution):
            draw(workbook, sheet.layout, sheet.grid(solution) if solution else BLANK, notice)
