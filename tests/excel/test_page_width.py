"""A Mac prints columns a seventh wider than Windows shows them. No page may spill over there."""

from itertools import pairwise

import openpyxl
import pytest
from openpyxl.utils import range_boundaries
from xlsxwriter import Workbook

from ahxl.excel import edition
from ahxl.results import task_hours
from ahxl.results.sheets import result_sheets
from ahxl.xlsx.draw import add_result_sheets
from tests.released import FORMAT_1
from tests.results.real_agreement import with_account
from tests.results.replanned import replanned
from tests.results.sample import sample

MAC_POINTS = 6  # for each unit of a column's width, in the workbook's Calibri 11


def pages(sheet):
    """The width in points of each page across, with any columns that are repeated on it."""
    points = {
        column: 0 if group.hidden else round(MAC_POINTS * group.width)
        for group in sheet.column_dimensions.values()
        for column in range(group.min, group.max + 1)
    }
    for area in sheet.print_area.split(","):
        first, _, last, _ = range_boundaries(area.rpartition("!")[2])
        breaks = [each.id + 1 for each in sheet.col_breaks.brk if first <= each.id < last]
        for start, end in pairwise([first, *breaks, last + 1]):
            repeated = points[1] if start > first else 0
            yield repeated + sum(points[column] for column in range(start, end))


@pytest.mark.parametrize("solution", [sample(weeks=53), with_account(), replanned()])
def test_each_page_fits_across_on_a_mac(tmp_path, solution):
    with Workbook(tmp_path / "plan.xlsx") as workbook:
        add_result_sheets(workbook, solution)
    book, too_wide = openpyxl.load_workbook(tmp_path / "plan.xlsx"), []
    # Task hours has a column for each task, and runs on to as many pages as it needs.
    for sheet in (sheet for sheet in book if sheet.title != task_hours.NAME):
        fitted = sheet.sheet_properties.pageSetUpPr
        if fitted and fitted.fitToPage:
            assert not sheet.col_breaks.brk  # which Excel would ignore
            continue
        paper = 842 if sheet.page_setup.orientation == "landscape" else 595
        room = paper - 72 * (sheet.page_margins.left + sheet.page_margins.right)
        too_wide += [sheet.title for w in pages(sheet) if w * sheet.page_setup.scale / 100 > room]
    assert too_wide == []


def test_an_old_book_gets_page_breaks_for_its_own_scales():
    old = openpyxl.load_workbook(FORMAT_1 / "buttons.xlsm")
    layouts = [edition.layout(1, sheet) for sheet in result_sheets(0)]
    scales = {
        each.name: each.page.scale for each in layouts if each.page.joined and each.name in old
    }
    assert len(scales) > 2
    assert scales == {name: old[name].page_setup.scale for name in scales}
