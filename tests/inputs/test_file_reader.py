from datetime import date, timedelta

import pytest
import xlsxwriter
from openpyxl.utils.datetime import CALENDAR_MAC_1904, CALENDAR_WINDOWS_1900

from ahxl.domain.errors import InputError
from ahxl.inputs.reader import read_book
from ahxl.xlsx.file_reader import read_file
from tests.inputs.books import edited, plain_workbook, small


def test_reads_a_file_and_leaves_it_alone(tmp_path):
    path = tmp_path / "book.xlsx"
    plain_workbook(small(Schedule=[["Worker", 1], ["C1", "=1/0"]])).save(path)
    before = path.read_bytes()
    assert read_file(path) == read_book(small())
    assert path.read_bytes() == before


@pytest.mark.parametrize("epoch", [CALENDAR_WINDOWS_1900, CALENDAR_MAC_1904])
def test_dates_times_padded_ids_and_merged_cells(tmp_path, epoch):
    edits = {
        "Settings!A5": "Year starts",
        "Settings!B5": date(2027, 1, 4),
        "Workers!A2": 7,
        "Workers!C2": timedelta(hours=200),
        "Workers!D2": 1.5625,
    }
    workbook = plain_workbook(edited(edits))
    workbook.epoch = epoch
    workbook["Workers"]["A2"].number_format = "000"
    workbook["Workers"]["D2"].number_format = "h:mm"
    workbook["Workers"].merge_cells("B2:B3")
    workbook.save(tmp_path / "book.xlsx")
    problem = read_file(tmp_path / "book.xlsx").problem
    first, second, _ = problem.workers
    assert problem.year_starts == date(2027, 1, 4)
    assert (first.name, first.annual_hours, first.min_hours) == ("007", 200, 37.5)
    assert second.category == "Cooks"


def test_cells_merged_across_columns(tmp_path):
    grids = small()
    grids["Workers"][1:1] = [["Kitchen team"], ["Bar"]]
    grids["Tasks"] = [[name, None, cost] for name, cost in grids["Tasks"]]
    workbook = plain_workbook(grids)
    for row in (1, 2, 3):
        workbook["Tasks"].merge_cells(f"A{row}:B{row}")
    for row in (2, 3):
        workbook["Workers"].merge_cells(f"A{row}:H{row}")
    workbook.save(tmp_path / "book.xlsx")
    assert read_file(tmp_path / "book.xlsx") == read_book(small())


def test_a_formula_with_no_value_is_not_a_blank(tmp_path):
    plain_workbook(edited({"Rules!B2": "=5/100"})).save(tmp_path / "book.xlsx")
    with pytest.raises(InputError, match="Rules!B2: This formula has no saved value"):
        read_file(tmp_path / "book.xlsx")


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (None, "does not exist"),
        (b"Worker,Hours", "not an Excel workbook"),
        (b"PK\x03\x04 and no more", "cut short"),
        (b"PK\x05\x06" + bytes(18), "damaged"),
        (bytes.fromhex("d0cf11e0a1b11ae1"), "damaged.* Open it in Excel and save it as"),
        (bytes.fromhex("d0cf11e0") + "EncryptedPackage".encode("utf-16-le"), "password"),
    ],
)
def test_files_that_are_not_workbooks(tmp_path, content, words):
    path = tmp_path / "book.xlsx"
    if content:
        path.write_bytes(content)
    with pytest.raises(InputError, match=words):
        read_file(path)


def test_a_workbook_cut_short_anywhere_is_refused(tmp_path):
    path = tmp_path / "book.xlsx"
    plain_workbook(small()).save(path)
    whole = path.read_bytes()
    for size in range(0, len(whole) - 1, len(whole) // 20):
        path.write_bytes(whole[:size])
        with pytest.raises(InputError, match=r"book\.xlsx"):
            read_file(path)


def test_hidden_and_filtered_rows_count(tmp_path):
    workbook = plain_workbook(small())
    workbook["Workers"].auto_filter.ref = "A1:H4"
    workbook["Workers"].auto_filter.add_filter_column(1, ["Waiters"])
    workbook["Workers"].row_dimensions.group(2, 3, hidden=True)
    workbook["Demand"].column_dimensions["B"].hidden = True
    workbook["Holidays"].sheet_state = "hidden"
    workbook.save(tmp_path / "book.xlsx")
    assert read_file(tmp_path / "book.xlsx") == read_book(small())


def test_an_error_cell_is_not_a_blank(tmp_path):
    plain_workbook(edited({"Efficiencies!C2": "#DIV/0!"})).save(tmp_path / "book.xlsx")
    with pytest.raises(InputError, match="Efficiencies!C2: The cell shows #DIV/0!"):
        read_file(tmp_path / "book.xlsx")


def formula_book(path, saved):
    with xlsxwriter.Workbook(path) as workbook:
        for name, rows in small().items():
            sheet = workbook.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
        workbook.get_worksheet_by_name("Demand").write_formula("B2", "=60+1", None, saved)
    return path


def test_a_formula_counts_as_its_saved_value(tmp_path):
    assert read_file(formula_book(tmp_path / "book.xlsx", 61)) == read_book(small())


def test_a_zero_that_only_stands_in_for_a_value_is_refused(tmp_path):
    with pytest.raises(InputError, match="Demand!B2: This formula has no saved value"):
        read_file(formula_book(tmp_path / "book.xlsx", 0))


@pytest.mark.parametrize("money", [r"#,##0.00\ _D_M", r"_-* #,##0.00\ _S_E_K_-;\-* #,##0.00"])
def test_a_money_format_padded_with_letters_is_no_date(tmp_path, money):
    workbook = plain_workbook(small())
    workbook["Tasks"]["B2"].number_format = money
    workbook.save(tmp_path / "year.xlsx")
    assert read_file(tmp_path / "year.xlsx").problem.tasks[0].temp_cost == 30
