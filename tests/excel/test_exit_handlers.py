"""No Python of ours may run xlwings' exit handlers, which end and call other people's Excels."""

import ast
import os
import shlex
import subprocess
import sys
from dataclasses import replace
from importlib.metadata import distribution
from pathlib import Path

import pytest

import ahxl
from ahxl.excel import diagnosis, exit_handlers
from ahxl.excel.connection import this_machine

# Stands in for xlwings on both systems at once. Each handler leaves a file with its module's name.
XLWINGS = {
    "__init__": """
import os
from . import _xlmac, _xlwindows
assert "BROKEN" not in os.environ
func = lambda function: function
arg = ret = lambda *_, **__: func
class Book:
    caller = staticmethod(lambda: 1 / 0)
""",
    "conversion": "Accessor = Pipeline = ValueAccessor = object",
    **dict.fromkeys(
        ("_xlmac", "_xlwindows"),
        """
import atexit, pathlib
@atexit.register
def cleanup():
    pathlib.Path(__file__).parent.with_name(f"ran {__name__}").touch()
""",
    ),
}
BOTH = {exit_handlers.WINDOWS, exit_handlers.MAC}
posix = pytest.mark.skipif(os.name != "posix", reason="starts Python through a shell script")


@pytest.fixture
def python(tmp_path):
    (tmp_path / "xlwings").mkdir()
    for name, text in XLWINGS.items():
        (tmp_path / "xlwings" / f"{name}.py").write_text(text)
    path = shlex.quote(f"{tmp_path}:{Path(ahxl.__file__).parents[1]}")
    script = tmp_path / "python"
    script.write_text(f'#!/bin/sh\nPYTHONPATH={path} exec {shlex.quote(sys.executable)} "$@"\n')
    script.chmod(0o755)
    return script


def ran(python):
    return {file.name.removeprefix("ran ") for file in python.parent.glob("ran *")}


def test_these_are_all_the_handlers_that_xlwings_has():
    found = set()
    for file in Path(distribution("xlwings").locate_file("xlwings")).glob("*.py"):
        text = file.read_text("utf-8")
        for line in (n for n, words in enumerate(text.splitlines()) if "atexit.register" in words):
            [function] = ast.parse("\n".join([*text.splitlines()[line : line + 2], " pass"])).body
            found.add((f"xlwings.{file.stem}", function.name))
    assert found == {(module, exit_handlers.HANDLER) for module in BOTH}


@posix
@pytest.mark.parametrize(
    ("code", "error", "left"),
    [
        ("import xlwings", "", BOTH),
        # As `new` and the worksheet functions do.
        ("import ahxl.excel.macro_book", "", set()),
        # A Mac's handler is what shows the planner this error.
        (
            "import xlwings; from ahxl.excel.open_book import click; click('solve', 1)",
            "ZeroDivisionError",
            {exit_handlers.MAC},
        ),
        (
            f"import xlwings; {exit_handlers.REMOVE_ON_WINDOWS}; import no_ahxl",
            "ModuleNotFoundError",
            {exit_handlers.MAC},
        ),
    ],
)
def test_who_imports_xlwings_takes_its_handlers_back(python, code, error, left):
    ended = subprocess.run([python, "-c", code], capture_output=True, text=True)
    assert error in ended.stderr and bool(ended.returncode) == bool(error)
    assert ran(python) == left


@posix
@pytest.mark.parametrize("broken", [False, True])
def test_the_doctor_tries_xlwings_without_them(python, monkeypatch, broken):
    if broken:
        monkeypatch.setenv("BROKEN", "1")
    assert bool(diagnosis.check_xlwings(replace(this_machine(), python=python)).fix) == broken
    assert ran(python) == set()


def test_no_other_module_imports_xlwings():
    root = Path(ahxl.__file__).parent
    importers = {
        file.stem
        for file in root.rglob("*.py")
        if any(words in file.read_text("utf-8") for words in ("import xlwings", "from xlwings"))
    }
    assert importers == {"udfs", "open_book"}  # the modules that the tests above start
