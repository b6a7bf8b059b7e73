"""Write next year's workbook, with or without macros, and see whether it can be planned."""

from pathlib import Path

from ahxl import api
from ahxl.domain.errors import Fault, InputError, NoPlanError, OutOfTimeError
from ahxl.files.next_year.dates import next_name
from ahxl.reading.inputs import Inputs
from ahxl.xlsx import paths
from ahxl.xlsx.writer import write_book

SUFFIXES = (".xlsx", ".xlsm")


def suggested_name(name: str) -> str:
    """For example hotel-2028.xlsx for hotel-2027-plan.xlsx, or else hotel-next.xlsx."""
    stem = Path(name).stem.removesuffix("-agreed").removesuffix("-plan")
    later = next_name(stem)
    suffix = ".xlsm" if name.lower().endswith(".xlsm") else ".xlsx"
    return f"{later if later != stem else f'{stem}-next'}{suffix}"


def write_next_book(path: Path, inputs: Inputs) -> list[Fault]:
    """Returns what is doubtful or wrong in the new workbook. No file is replaced."""
    from ahxl.excel.macro_book import write_macro_book  # the other buttons need not wait for it

    if path.suffix.lower() not in SUFFIXES:
        fix = "Use .xlsm for a workbook with buttons, or .xlsx for one with no macros."
        raise paths.refusal(path, "does not end in .xlsx or .xlsm.", fix)
    paths.require_new(path)
    try:
        lost = (write_macro_book if path.suffix.lower() == ".xlsm" else write_book)(path, inputs)
    except OSError as error:
        problem = f"cannot be written ({error.strerror or error})."
        raise paths.refusal(path, problem, "Choose another name or folder.") from None
    return [*lost, *_doubts(path)]


def _doubts(path: Path) -> list[Fault]:
    """A 53rd week, or a day off that has moved, can undo a contract that only just fitted."""
    try:
        book = api.read(path)
    except InputError as error:
        return list(error.faults)
    try:
        api.check(book)
    except (NoPlanError, OutOfTimeError) as error:
        clash = Fault("", "", " ".join(str(error).splitlines()), "Mend this before you solve.")
        return [clash, *book.warnings]
    return list(book.warnings)
