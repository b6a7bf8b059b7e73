"""The two promises: what a release wrote still opens, and what it offered still works.

Each folder holds files exactly as one release wrote them, from invented data. Never remake them.
`buttons.xlsm` lacks only xlwings' own VBA, and `cards/` the PDFs with their fonts: neither is ours
to ship. These tests use public names alone, so that no refactoring can change them.
"""

import shutil
from pathlib import Path

import pytest

FORMAT_1 = Path(__file__).parent / "format_1"
FORMAT_2 = Path(__file__).parent / "format_2"


def working_copy(release):
    """A fixture that runs each test of a module in its own copy of the release's folder."""

    @pytest.fixture(autouse=True)
    def copies(tmp_path, monkeypatch):
        shutil.copytree(release, tmp_path, dirs_exist_ok=True)
        monkeypatch.chdir(tmp_path)

    return copies
