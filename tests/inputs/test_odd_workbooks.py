"""What ahxl has no need of cannot stop it, and what a cell holds is read however it is spelt."""

import math
from datetime import date, timedelta

import openpyxl
import pytest

from ahxl.domain.errors import InputError
from ahxl.inputs.cells.grid import UNSAVED
from ahxl.inputs.reader import read_book
from ahxl.xlsx.file_reader import Sheets, read_file
from ahxl.xlsx.writer import write_book
from tests.inputs.books import edited, small
from tests.inputs.packages import encoded, parts_of, renamed, sub, without, zipped

BOOK, LINKS, STYLES, TEXT = r"workbook\.xml$", r"workbook\.xml\.rels", "styles", "sharedStrings"
SHEETS, WORKERS, OWN, TYPES = "worksheets/sheet", r"/sheet8\.xml", r"/sheet11\.xml", "Content_Types"
GRIDS = edited({"Workers!A2": "Zoë"}, small(Mine=[["Mine", 1]]))


def after_cells(xml):
    return sub(WORKERS, "</sheetData>", f"</sheetData>{xml}")


def add_chart_sheet(workbook):
    chart = workbook.add_chart({"type": "line"})
    chart.add_series({"values": "=Demand!$B$2:$B$7"})
    workbook.add_chartsheet("Picture").set_chart(chart)


ODDITIES = {
    "empty fill": [sub(STYLES, "</fills>", "<fill/></fills>")],
    "short colour": [sub(STYLES, '<color theme="1"/>', '<color rgb="FFF"/>')],
    "style past the end": [sub(SHEETS, "<c ", '<c s="999" ')],
    "style that is no number": [sub(SHEETS, "<c ", '<c s="" ')],
    "unknown number format": [sub(STYLES, 'numFmtId="0"', 'numFmtId="300"')],
    "no styles": [without(STYLES)],
    "empty styles": [sub(STYLES, ".+", "")],
    "styles cut short": [sub(STYLES, "<borders.*", "<bord")],
    "filter on whole rows": [after_cells('<autoFilter ref="1:4"/>')],
    "filter on whole columns": [after_cells('<autoFilter ref="$a:$c"/>')],
    "filter on nothing": [after_cells('<autoFilter ref="#REF!"/>')],
    "odd validation": [
        after_cells('<dataValidations><dataValidation type="any" sqref="A:A"/></dataValidations>')
    ],
    "conditional style past the end": [
        after_cells(
            '<conditionalFormatting sqref="A:A"><cfRule type="uniqueValues" dxfId="900" '
            'priority="1"/></conditionalFormatting>'
        )
    ],
    "malformed validation": [after_cells("<dataValidation><formula1>A1<3&B1</dataValidation>")],
    "odd conditional format": [after_cells('<conditionalFormatting sqref="#REF!"><x:y/>')],
    "many validations": [
        after_cells("<dataValidations>" + " " * 10 * 2**20 + "</dataValidations>")
    ],
    "odd merges": [after_cells('<mergeCells><mergeCell ref="A:"/><mergeCell/></mergeCells>')],
    "odd names": [sub(BOOK, "<calcPr", '<definedName localSheetId="x">a<b&</definedName><calcPr')],
    "broken properties": [sub("docProps", ".+", "<")],
    "no content types": [without(TYPES)],
    "broken content types": [sub(TYPES, ".+", "<<")],
    "no root links": [without("^_rels")],
    "no links at all": [sub(BOOK, '<sheet name="Picture"[^>]*>', ""), without("_rels|chart")],
    "no link to the text": [sub(LINKS, "<Relationship [^>]*sharedStrings[^>]*>", "")],
    "ampersand in a link": [sub(LINKS, "</Rel", '<Relationship Id="x" Target="a?b&c"/></Rel')],
    "upper case": [renamed(".+", lambda name: name[0].upper())],
    "backslashes": [sub(LINKS, "worksheets/", r"worksheets\\"), renamed("/", r"\\")],
    "leading slashes": [renamed("^", "/")],
    "zipped with its folder": [renamed("^", "book/")],
    "absolute targets": [sub(LINKS, 'Target="', 'Target="/xl/')],
    "full targets with no slash": [sub(LINKS, 'Target="', 'Target="xl/')],
    "relative targets with a slash": [sub(LINKS, 'Target="', 'Target="/')],
    "workbook elsewhere": [
        sub("^_rels", "xl/workbook", "a/b/main"),
        renamed("workbook", "main"),
        renamed("^xl", "a/b"),
    ],
    "text elsewhere": [
        sub(LINKS, '"sharedStrings.xml', '"../my%20words.xml'),
        renamed("xl/sharedStrings", "my words"),
    ],
    "prefixes": [
        sub(f"{SHEETS}|{BOOK}|{TEXT}|{STYLES}", r"<(/?)(?=\w)", r"<\1x:"),
        sub(f"{SHEETS}|{BOOK}|{TEXT}|{STYLES}", "xmlns=", "xmlns:x="),
    ],
    "undeclared prefix": [sub(SHEETS, "<row ", '<row x14ac:dyDescent="0.25" ')],
    "no namespaces": [sub(".", r' xmlns(:\w+)?="[^"]*"', "")],
    "single quotes": [sub(".", '"', "'")],
    "indented": [sub(".", "><", ">\r\n  <")],
    "space before the declaration": [sub(".", "^", "\n ")],
    "byte order mark": [encoded("utf-8-sig", "UTF-8")],
    "UTF-16": [encoded("utf-16", "UTF-16")],
    "UTF-16 with no mark": [encoded("utf-16-be", "UTF-16")],
    "UTF-16 in name only": [encoded("utf-8", "UTF-16")],
    "Windows-1252": [encoded("cp1252", "windows-1252")],
    "rows with no number": [sub(SHEETS, r'<row r="\d+"', "<row")],
    "cells with no address": [sub(WORKERS, r' r="\w+"', "")],
    "loose addresses": [sub(SHEETS, r'<c r="(\w)', lambda m: f'<c r="${m[1].lower()}$')],
    "wrong dimension": [sub(SHEETS, '<dimension ref="[^"]*', '<dimension ref="A1:?')],
    "own sheet of another kind": [sub(OWN, ".+", "<dialogsheet/>")],
    "own sheet with no part": [without(OWN)],
    "own sheet with no link": [sub(BOOK, 'r:id="rId11"', 'r:id=""')],
    "own sheet damaged": [sub(OWN, "</row>.*", "\0<")],
    "strict": [
        sub(
            ".",
            "schemas.openxmlformats.org/(spreadsheetml|officeDocument)/2006",
            r"purl.oclc.org/ooxml/\1",
        )
    ],
}
NOT_COPIED, EMPTIED = "the sheets Mine, Picture, are not carried over", "Mine: Damaged cells"
LOSSES = {
    **dict.fromkeys(("empty styles", "styles cut short"), "Damaged formats"),
    **dict.fromkeys(("malformed validation", "odd validation"), "Workers: Damaged validations"),
    "odd conditional format": "Workers: Damaged conditional formats",
    "odd merges": "Workers: Damaged merged cells",
    "filter on nothing": "Workers: Damaged filters",
    **dict.fromkeys(("many validations", "odd names", "no namespaces", "strict"), NOT_COPIED),
    **dict.fromkeys(("own sheet with no part", "own sheet with no link"), EMPTIED),
    **dict.fromkeys(("own sheet damaged", "own sheet of another kind"), EMPTIED),
}


@pytest.fixture(scope="module")
def parts():
    return parts_of(GRIDS, add_chart_sheet)


def saved(folder, parts, *changes):
    for change in changes:
        parts = change(parts)
    (folder / "book.xlsx").write_bytes(zipped(parts))
    return folder / "book.xlsx"


@pytest.mark.parametrize("oddity", ODDITIES)
def test_an_oddity_changes_nothing_that_is_read_and_is_mended_in_the_copy(tmp_path, parts, oddity):
    book, copy = read_file(saved(tmp_path, parts, *ODDITIES[oddity])), tmp_path / "out.xlsx"
    assert book == read_book(GRIDS)
    warnings = write_book(copy, book.inputs)
    assert read_file(copy).problem == book.problem
    assert [LOSSES.get(oddity) in str(each) for each in warnings] == [True] * (oddity in LOSSES)
    opened = openpyxl.load_workbook(copy)  # which refuses most of these oddities
    if LOSSES.get(oddity) not in (NOT_COPIED, EMPTIED):
        assert list(opened["Mine"].values) == [("Mine", 1)]


@pytest.mark.parametrize(
    "damage",
    [
        without(WORKERS),
        sub(WORKERS, ".+", ""),
        sub(WORKERS, '<row r="4".*', ""),
        sub(WORKERS, "</row>", ""),
    ],
)
def test_a_damaged_input_sheet_is_named_and_never_read_in_part(tmp_path, parts, damage):
    with pytest.raises(InputError, match="Workers: The sheet is damaged"):
        read_file(saved(tmp_path, parts, damage))


def test_sheets_with_no_links_are_not_matched_by_a_guess(tmp_path, parts):
    with pytest.raises(InputError, match="The sheet is damaged"):
        read_file(saved(tmp_path, parts, without("_rels")))


def test_a_list_of_sheets_that_is_cut_short_is_refused(tmp_path, parts):
    with pytest.raises(InputError, match="is damaged"):
        read_file(saved(tmp_path, parts, sub(BOOK, '<sheet name="Bounds".*', "")))


def one_cell(cell, *changes):
    """Style 1 is [h]:mm, and the only shared text is "shared"."""

    def fill(workbook):
        workbook.worksheets()[0].write(0, 1, 1, workbook.add_format({"num_format": "[h]:mm"}))

    parts = sub(SHEETS, "<c .*</c>", lambda _: cell)(parts_of({"S": [["shared"]]}, fill))
    for change in changes:
        parts = change(parts)
    return Sheets(zipped(parts))


def inline(text):
    return f'<c t="inlineStr"><is><t>{text}</t></is></c>'


@pytest.mark.parametrize(
    ("cell", "meant", "stored"),
    [
        ("<c><v> 1.5E1 </v></c>", 15, 15),
        ("<c><v>1,5</v></c>", "#VALUE!", UNSAVED),
        ("<c><v>1_5</v></c>", "#VALUE!", UNSAVED),
        ('<c s="1"><v>-INF</v></c>', -math.inf, UNSAVED),
        ("<c><v>1.#INF</v></c>", math.inf, UNSAVED),
        (f"<c><v>{'9' * 5000}</v></c>", math.inf, UNSAVED),
        ('<c t="s"><v>0</v></c>', "shared", "shared"),
        ('<c t="s"><v>1</v></c>', "#VALUE!", UNSAVED),
        ('<c t="s"><v>-1</v></c>', "#VALUE!", UNSAVED),
        ('<c t="b"><v>true</v></c>', True, True),
        ('<c t="e"><v>#N/A</v></c>', "#N/A", UNSAVED),
        ("<c><f>1+1</f><v/></c>", UNSAVED, UNSAVED),
        ('<c t="str"><f>A2</f><v>a_x000d_b</v></c>', "a b", "a\rb"),
        ('<c t="d"><v>2027-01-04T00:00:00Z</v></c>', date(2027, 1, 4), 46391),
        ('<c t="d"><v>12:00:00</v></c>', timedelta(hours=12), 0.5),
        ('<c t="d"><v>PT37H30M</v></c>', timedelta(hours=37.5), 1.5625),
        ('<c t="d" s="1"><v>1900-01-01T13:30:00</v></c>', timedelta(hours=37.5), 1.5625),
        ('<c t="d"><v>soon</v></c>', "#VALUE!", UNSAVED),
        (inline("a_x000D__x000a_b_x0009_"), "a  b ", "a\r\nb\t"),
        (inline("_x005f_x000D_ _x00e9_"), "_x000D_ é", "_x000D_ é"),
        (inline("_xD83D__xDE00_ _xD83D_"), "😀 \ufffd", "😀 \ufffd"),
        (inline("R&D\x0b&#1;&amp;"), "R&D  &", "R&D  &"),
        (inline("a</t><r><rPr><b/></rPr><t>b</t></r><rPh><t>c</t></rPh><t>"), "ab", "ab"),
    ],
    ids=lambda value: str(value)[:40].encode("unicode_escape").decode(),
)
def test_what_a_cell_holds(cell, meant, stored):
    sheets = one_cell(cell)
    assert (sheets.grid("S"), sheets.stored("S")) == ([[meant]], {(0, 0): stored})


@pytest.mark.parametrize("text", ["NaN", "nan", "-1.#IND", "-nan(ind)"])
def test_nan_is_handed_on_whatever_its_format(text):
    sheets = one_cell(f'<c s="1"><v>{text}</v></c>')
    assert math.isnan(sheets.grid("S")[0][0])
    assert sheets.stored("S") == {(0, 0): UNSAVED}


@pytest.mark.parametrize("cell", ["<c><v/></c>", '<c t="s"/>', '<c t="str"><f>""</f><v/></c>'])
def test_an_empty_value_is_a_blank(cell):
    assert one_cell(cell).grid("S") == []


def test_shared_text_in_runs_with_escapes_and_phonetics():
    runs = "<r><t>a_x000d_</t></r><r><t>b</t></r><rPh><t>c</t></rPh>"
    assert one_cell('<c t="s"><v>0</v></c>', sub(TEXT, "<t>.*</t>", runs)).grid("S") == [["a b"]]


def test_number_formats_outlive_damage_to_other_styles():
    sheets = one_cell('<c s="1"><v>1.5625</v></c>', sub(STYLES, "</fonts>", '</x></y><a b="<'))
    assert sheets.grid("S") == [[timedelta(hours=37.5)]]


@pytest.mark.parametrize("part", [SHEETS, TEXT])
def test_no_entity_is_expanded(part):
    declared = sub(part, r"\?>", '?><!DOCTYPE x [<!ENTITY e "more">]>')
    cell = inline("&e;") if part == SHEETS else '<c t="s"><v>0</v></c>'
    sheets = one_cell(cell, declared, sub(TEXT, "shared<", "&e;<"))
    assert sheets.grid("S") == [["&e;"]]
