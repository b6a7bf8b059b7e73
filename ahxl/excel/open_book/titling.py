"""The workbook's title, on the pages that a button has filled."""

from collections.abc import Iterable

from ahxl.excel import edition
from ahxl.excel.open_book.link import OpenBook
from ahxl.excel.open_book.reading import input_tabs
from ahxl.results import messages
from ahxl.results.grid import TITLE_ROW
from ahxl.results.layout import Layout
from ahxl.xlsx.input_sheets import start_sheet
from ahxl.xlsx.pen import printable


def entitle(excel: OpenBook, layouts: Iterable[Layout], title: str | None) -> None:
    if not edition.sets_footers(excel.edition):
        for layout in layouts:
            for column, text in _headings(layout, title).items():
                excel.write(layout.name, (TITLE_ROW, column), [[text]])
        return
    others = [start_sheet.NAME, messages.NAME, *input_tabs(excel).values()]
    for name in (*(layout.name for layout in layouts), *others):
        if name in excel.tabs and excel.run("SetTitle", name, printable(title)):
            excel.refused_pages = True


def _headings(layout: Layout, title: str | None) -> dict[int, str | None]:
    """By column. Where pages run across, the first column is repeated and has no room for it."""
    if layout.page.column_breaks and layout.freeze:
        return dict.fromkeys((layout.freeze[1], *layout.page.column_breaks), title)
    return {at: f"{name}: {title}" if title else name for at, name in layout.titles.items()}
