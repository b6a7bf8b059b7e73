"""A workbook that LibreOffice has saved, and the notice as LibreOffice works it out."""

import shutil
import subprocess

import openpyxl

from ahxl.cli import main
from ahxl.results.watch import OUT_OF_DATE
from tests.excel.office.session import require
from tests.own_work.books import parts, planners_book, rewrite, schema_errors

ALWAYS_CALCULATE = """<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Office.Calc/Formula/Load">
<prop oor:name="OOXMLRecalcMode"><value>0</value></prop></item></oor:items>"""


def save_again(folder, *names):
    """Into the folder "saved"."""
    user = folder / "profile" / "user"
    user.mkdir(parents=True, exist_ok=True)
    (user / "registrymodifications.xcu").write_text(ALWAYS_CALCULATE)
    command = ["soffice", f"-env:UserInstallation={user.parent.as_uri()}", "--headless"]
    command += ["--convert-to", "xlsx", "--outdir", "saved", *names]
    subprocess.run(command, cwd=folder, check=True, capture_output=True, timeout=180)


def test_the_plan_is_out_of_date_only_once_the_own_sheet_changes(tmp_path, monkeypatch):
    require("LibreOffice", shutil.which("soffice"))
    monkeypatch.chdir(tmp_path)

    def awkward(book, sheets):
        sheets["Tasks"].write("B2", 100 / 3)
        sheets["Rules"].write_row("A4", ["Holidays count in averages", True])
        sheets["Workers"].write("E2", 2, book.add_format({"num_format": "[h]:mm"}))
        sheets["Workers"].write_formula("I2", "=RAND()", None, 0.5)

    planners_book("a.xlsx", more=awkward)
    save_again(tmp_path, "a.xlsx")
    assert main(["solve", "saved/a.xlsx", "-o", "plan.xlsx", "--gap", "2%"]) == 0
    assert schema_errors("plan.xlsx") == []
    own = "xl/worksheets/sheet1.xml"
    edited = shutil.copy("plan.xlsx", "edited.xlsx")
    rewrite(edited, lambda p: p | {own: p[own].replace(b"<v>1.5</v>", b"<v>2</v>")})
    save_again(tmp_path, "plan.xlsx", edited)
    charts = [xml for name, xml in parts("saved/plan.xlsx").items() if "charts/chart" in name]
    (coverage,) = (xml for xml in charts if b"Coverage!" in xml)
    assert b'smooth val="0"' in coverage and b'smooth val="1"' not in coverage
    for name, notice, demand in (("plan.xlsx", None, 60), (edited, OUT_OF_DATE, 80)):
        book = openpyxl.load_workbook(f"saved/{name}", data_only=True)
        assert (book["ahxl watch"]["A2"].value or None, book["Demand"]["B2"].value) == (
            notice,
            demand,
        )
