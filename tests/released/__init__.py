"""The two promises: what a release wrote still opens, and what it offered still works.

Each folder holds files exactly as one release wrote them, from invented data. Never remake them.
`buttons.xlsm` lacks only xlwings' own VBA, and `cards/` the PDFs with their fonts: neither is ours
to ship. These tests use public names alone, so that no refactoring can change them.
"""

from pathlib import Path

FORMAT_1 = Path(__file__).parent / "format_1"
FORMAT_2 = Path(__file__).parent / "format_2"
