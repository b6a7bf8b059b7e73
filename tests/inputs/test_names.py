"""Names stay the same text in every sheet, chart and drop-down, and through LibreOffice."""

import re
import shutil
import subprocess
import zipfile
from dataclasses import replace
from datetime import date, datetime, timedelta
from html import unescape

import openpyxl
import pytest

from ahxl.domain.plan import Figure, Plan, Solution
from ahxl.inputs.reader import read_book
from ahxl.xlsx.file_reader import read_file
from ahxl.xlsx.writer import write_book
from tests.inputs.books import edited, plain_workbook, small

RENAMED = {"C1": "=1+1", "C2": "007", "W1": "1-2", "Cooks": "A&B", "Waiters": "+3"}
RENAMED |= {"Kitchen": "=2+2", "Tables": "&P<b>", "Summer": "1/2", "Light": "010"}


@pytest.fixture(scope="module")
def book():
    grids = small(**{"Agreed plan": [["Worker", *range(1, 7)]]})
    grids["Agreed plan"] += [[name, 40, "H", 40, 40, 40, 40] for name in ("C1", "C2", "W1")]
    return read_book({n: [[RENAMED.get(c, c) for c in r] for r in g] for n, g in grids.items()})


@pytest.fixture(scope="module")
def path(book, tmp_path_factory):
    problem = book.problem
    year = (40, 0, 40, 40, 40, 40)
    plan = Plan(
        {worker.name: year for worker in problem.workers},
        {worker.name: {"1/2": 2} for worker in problem.workers},
        {c.name: dict.fromkeys(c.efficiency, year) for c in problem.categories},
        {task.name: year for task in problem.tasks},
    )
    solution = Solution(problem, plan, (), Figure(1, 1), 0, 0, datetime(2026, 11, 2), 1)
    path = tmp_path_factory.mktemp("names") / "plan.xlsx"
    write_book(path, book.inputs, solution)
    return path


def texts(sheet):
    return {cell.value for row in sheet.rows for cell in row if cell.data_type == "s"}


def check_sheets(path):
    workbook = openpyxl.load_workbook(path, data_only=True)
    workers, categories, tasks = {"=1+1", "007", "1-2"}, {"A&B", "+3"}, {"=2+2", "&P<b>"}
    expected = {
        "Workers": workers | categories | {"010"},
        "Agreed plan": workers,
        "Demand": tasks,
        "Efficiencies": categories | tasks,
        "Holidays": {"1/2"},
        "ahxl lists": workers | categories,  # behind the drop-down of Who
        "Schedule": workers | categories,
        "Holiday plan": workers | {"1/2"},
        "Overtime": workers,
        "Task hours": tasks,
        "Worker card": {"=1+1", "A&B"},
    }
    for name, names in expected.items():
        assert names <= texts(workbook[name]), name


def test_in_every_sheet(path):
    check_sheets(path)


def test_in_charts_and_never_in_formulas_or_page_headers(path):
    with zipfile.ZipFile(path) as package:
        parts = {name: package.read(name).decode() for name in package.namelist() if ".xml" in name}
    charts = unescape("".join(text for name, text in parts.items() if "charts/chart" in name))
    assert all(f"<c:v>{task}: capacity" in charts for task in ("=2+2", "&P<b>"))
    code = re.findall(r"<(f|c:f|formula1?|oddHeader|oddFooter)\b[^>/]*>([^<]*)", str(parts))
    assert {"f", "c:f", "formula1", "oddFooter"} <= {tag for tag, _ in code}
    assert not [text for _, text in code if re.search(r"^1\+1|^2\+2|A&amp;B|&lt;b&gt;", text)]


@pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")
def test_files_saved_again_by_libreoffice(book, path, tmp_path):
    start = {"Settings!A5": "Year starts", "Settings!B5": date(2027, 6, 7)}
    typed = {"Workers!C2": "=4*50", "Workers!D2": timedelta(hours=30), "Workers!H2": '=""'}
    typed |= {"Demand!A3": "=Settings!B5+7", "Workers!A2": 7, "Workers!B3": None}
    workbook = plain_workbook(edited(start | typed))
    workbook["Demand"]["A3"].number_format = "dd/mm/yyyy"
    workbook["Workers"]["A2"].number_format = "000"
    workbook["Workers"].merge_cells("B2:B3")
    workbook.save(tmp_path / "typed.xlsx")
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    saved = tmp_path / "saved"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", saved]
    subprocess.run([*command, path, tmp_path / "typed.xlsx"], check=True, timeout=180)
    again = read_file(saved / "plan.xlsx")
    assert replace(again, inputs=book.inputs) == book
    assert again.fingerprint == book.fingerprint
    check_sheets(saved / "plan.xlsx")
    clean = read_book(edited(start | {"Workers!A2": "007"}))
    assert read_file(saved / "typed.xlsx").problem == clean.problem
