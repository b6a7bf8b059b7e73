"""The copy of an odd workbook is sound, and what is damaged in it is named."""

import re

import openpyxl
import pytest

from ahxl.xlsx.file_reader import read_file
from ahxl.xlsx.writer import write_book
from tests.inputs.packages import renamed, sub, without, zipped
from tests.own_work.books import assert_alive, parts, planners_book, schema_errors

OWN, WORKERS = r"/sheet1\.xml$", r"/sheet8\.xml$"


@pytest.fixture
def copied(tmp_path):
    def copy(*changes, more=None):
        """The path of the copy, and the warnings."""
        source, path = tmp_path / "a.xlsx", tmp_path / "b.xlsx"
        found = {n: xml.decode() for n, xml in parts(planners_book(source, more=more)).items()}
        for change in changes:
            found = change(found)
        source.write_bytes(zipped(found))
        book = read_file(source)
        warnings = write_book(path, book.inputs)
        assert read_file(path).problem == book.problem
        return path, [str(warning) for warning in warnings]

    return copy


def test_odd_styles_and_part_names_are_mended(copied):
    path, warnings = copied(
        sub("styles", "</fills>", "<fill/></fills>"),
        sub("styles", '<color theme="1"/>', '<color rgb="FFF"/>'),
        sub(OWN, '<c r="A1"', '<c r="A1" s="6"'),
        sub(WORKERS, "</sheetData>", '</sheetData><autoFilter ref="1:4"/>'),
        sub(r"drawing1\.xml\.rels", "chart1", "my%20chart"),
        renamed("chart1", "my chart"),
        renamed("workbook", "Workbook"),
        without("Content_Types"),
        renamed("/", r"\\"),
    )
    assert warnings == schema_errors(path) == []
    assert_alive(path)
    assert all(re.fullmatch(r"[\w./\[\]]+", name) for name in parts(path))
    assert openpyxl.load_workbook(path)["Forecast"]["A1"].style_id == 0


def test_a_cell_that_excel_would_refuse_becomes_an_error(copied):
    path, _ = copied(
        sub(OWN, '<c r="A1"><v>40', '<c r="A1"><v>NaN'),
        sub(OWN, '<c r="A2"><v>44', '<c r="A2" t="s"><v>60'),
    )
    sheet = openpyxl.load_workbook(path)["Forecast"]
    assert [sheet[cell].value for cell in ("A1", "A2", "A3")] == ["#NUM!", "#VALUE!", 48]


@pytest.mark.parametrize(
    ("damage", "words", "left"),
    [
        (sub(r"sheet1\.xml\.rels", ".+", "<Relation"), "Forecast: Damaged charts", b"mornings"),
        (sub(r"chart1\.xml", "</c:lineChart>.*", ""), "Forecast: Damaged charts", b"the kitchen"),
        (without(r"chart1\.xml"), "Forecast: Damaged charts", b"the kitchen"),
        (sub(r"comments1\.xml$", "</comment>.*", ""), "Workers: Damaged comments", b"the kitchen"),
    ],
)
def test_a_damaged_part_goes_alone_and_is_named(copied, damage, words, left):
    path, (warning,) = copied(damage)
    assert warning.startswith(words) and schema_errors(path) == []
    assert left in b"".join(parts(path).values())
    assert openpyxl.load_workbook(path)["Forecast"]["C2"].value == "=Workers!C4"


def test_no_copy_is_made_in_which_an_input_would_lose_its_meaning(copied):
    def hours(book, sheets):
        sheets["Workers"].write("E2", 2, book.add_format({"num_format": "[h]:mm"}))

    _, (warning,) = copied(sub("styles", "</cellXfs>", "<xf></cellXfs>"), more=hours)
    assert "and the sheets Forecast, are not carried over" in warning


def test_a_shape_keeps_its_link_to_a_place_in_the_workbook(copied):
    def link(book, sheets):
        sheets["Forecast"].insert_textbox("E40", "Go", {"url": "internal:Demand!A1"})

    path, warnings = copied(more=link)
    links = parts(path)["xl/drawings/_rels/drawing1.xml.rels"]
    assert warnings == [] and b'Target="#Demand!A1"/>' in links
