"""Whether one workbook's buttons will work on this computer."""

import re
from collections.abc import Iterator, Mapping
from contextlib import closing, suppress
from itertools import takewhile
from pathlib import Path

import openpyxl
from pyopenvba import ExcelFile

from ahxl.excel.connect import config
from ahxl.excel.connect.excel_checks import is_this_python
from ahxl.excel.connect.finding import Finding
from ahxl.excel.connect.machine import Machine, System
from ahxl.xlsx import paths

SETTINGS = "xlwings.conf"  # the name of both a sheet and a file


def workbook(machine: Machine, book: Path, xlwings_version: str) -> Iterator[Finding]:
    if not book.is_file():
        yield Finding(f'There is no file "{book}".', "Check the name and the folder.")
        return
    fresh = paths.unused(book.with_name(f"{book.stem}-new.xlsm"))
    renew = f'Copy its inputs to a new workbook: ahxl new "{fresh}" --from "{book}"'
    try:
        on_sheet = _sheet_settings(book)
    except Exception:  # openpyxl has no one error for a file that it cannot read
        yield Finding(f'"{book}" cannot be read as a workbook.', f'Run: ahxl check "{book}"')
        return
    version = _xlwings_version(book)
    if version is None:
        yield Finding(f'"{book}" has no buttons that start Python.', renew)
        return
    if version == xlwings_version:
        yield Finding(f'"{book}" was made with this version of xlwings.')
    else:
        yield Finding(
            f'"{book}" was made with xlwings {version}, but this Python has {xlwings_version}.',
            f"{renew}\n     Or, to keep it as it is, run: "
            f"{machine.pip_install} xlwings=={version}, and then: ahxl setup",
        )
    if machine.system is not System.OTHER:
        beside = book.with_name(SETTINGS)
        yield from _override(machine, on_sheet, f"the workbook's sheet {SETTINGS} (unhide it)")
        yield from _override(machine, config.settings(beside, machine), str(beside))
    if machine.system is System.WINDOWS and _is_from_the_internet(book):
        yield Finding(
            "Windows has marked the workbook as downloaded, so Excel blocks its macros.",
            "If you trust it: close it, right-click the file, choose Properties and tick Unblock.",
        )
    if machine.system is not System.OTHER and "=" in book.name:
        yield Finding("xlwings cannot find a workbook with = in its name.", "Rename the workbook.")
    if machine.system is System.MAC and (signs := re.findall(r'[|"$`\\]', str(book.absolute()))):
        yield Finding(
            f"xlwings cannot start from a workbook with {signs[0]} in its name or folder.",
            "Rename or move the workbook.",
        )


def _xlwings_version(book: Path) -> str | None:
    with suppress(Exception), ExcelFile(book) as file:  # no macros, or none that can be read
        if found := re.search(
            r'XLWINGS_VERSION As String = "([\w.]+)"', file.get_module("xlwings")
        ):
            return found[1]
    return None


def _sheet_settings(book: Path) -> dict[str, str]:
    with closing(openpyxl.load_workbook(book, read_only=True, data_only=True)) as file:
        if SETTINGS not in file.sheetnames:
            return {}
        rows = takewhile(lambda row: row[0], file[SETTINGS].iter_rows(max_col=2, values_only=True))
        return {str(name).upper(): str(value or "") for name, value in rows}


def _override(machine: Machine, settings: Mapping[str, str], place: str) -> Iterator[Finding]:
    """These settings beat the user's own, even when they are blank."""
    key = machine.interpreter_key
    if key in settings and not is_this_python(machine, settings[key]):
        yield Finding(
            f'This workbook starts "{settings[key]}", which is not this Python.',
            f"Delete the row {key} from {place}.",
        )


def _is_from_the_internet(book: Path) -> bool:
    try:
        mark = Path(f"{book}:Zone.Identifier").read_bytes()
    except OSError:
        return False
    return bool(re.search(rb"ZoneId=[34]", mark))
