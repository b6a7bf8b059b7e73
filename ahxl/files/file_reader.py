"""Read a workbook from a file. The file is never changed."""

from dataclasses import replace
from os import PathLike
from pathlib import Path

from ahxl.domain.problem import Model
from ahxl.files.file_grid import Sheets
from ahxl.files.formats import limits
from ahxl.files.formats.source import SAVE_AS, RefusedError
from ahxl.reading.cells.grid import Grids
from ahxl.reading.reader import Book, read_book
from ahxl.reading.tables import input_grids
from ahxl.xlsx.paths import refusal


def read_file(path: str | PathLike[str], *, model: Model | None = None) -> Book:
    """Read an .xlsx, .xlsm, .xlsb, .xls or .ods file, or raise `InputError` with all its faults."""
    content = _content(Path(path))
    book = read_book(_grids(Path(path), content), model=model)
    return replace(book, inputs=replace(book.inputs, source=content))


def read_grids(path: Path) -> Grids:
    """The cells of the input sheets. Other sheets are listed, but left empty."""
    return _grids(path, _content(path))


def _grids(path: Path, content: bytes) -> Grids:
    try:
        sheets = Sheets(content)
    except RefusedError as error:
        raise refusal(path, *error.args) from None
    except Exception as error:  # damage can show anywhere in unpacking or parsing
        raise refusal(path, "is damaged, or is not an Excel workbook.", SAVE_AS) from error
    if not sheets.tabs:
        raise refusal(path, "has no sheet that ahxl can read.", SAVE_AS)
    return input_grids(sheets.tabs, sheets.grid)


def _content(path: Path) -> bytes:
    if path.is_dir():
        raise refusal(path, "is a folder.", "Name the workbook inside it.")
    try:
        if path.stat().st_size > limits.MAX_FILE_MB * limits.MB:
            raise refusal(path, f"is larger than {limits.MAX_FILE_MB} MB.", limits.TRIM)
        return path.read_bytes()
    except FileNotFoundError:
        raise refusal(path, "does not exist.", "Check its name and folder.") from None
    except OSError as error:
        fix = "Close it in other programs, and check that you may read it."
        raise refusal(path, f"cannot be read ({error.strerror}).", fix) from None
