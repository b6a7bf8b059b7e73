"""Why a cell cannot be read, in the planner's words."""

import re
from datetime import date, datetime

from ahxl.domain.schema import Field, Kind
from ahxl.inputs.cells.grid import Percent, Unsaved, is_endless
from ahxl.inputs.cells.names import tidy

MAX_TEXT = 255
_ERROR = re.compile(r"#(N/A|N/?[VBD]|[A-ZÀ-Ü¡¿/0_]+[!?]|GETTING_DATA)|Err:\d{3}")
_EXAMPLES = {
    Kind.HOURS: "hours, such as 37.5 or 37:30",
    Kind.SECONDS: "seconds, such as 60",
    Kind.WHOLE: "a whole number, such as 4",
    Kind.WEEK: "a week number, such as 12",
    Kind.SHARE: "a percentage, such as 5%",
    Kind.MONEY: "an amount, such as 25.50",
    Kind.NUMBER: "a number, such as 2",
    Kind.DATE: "a date, such as 2027-01-04",
    Kind.SWITCH: "yes or no",
    Kind.TEXT: "text; an apostrophe in front stops Excel from changing it",
}


class CellError(Exception):
    """A cell that cannot be read. The caller knows its address."""

    def __init__(self, problem: str, fix: str) -> None:
        super().__init__(problem, fix)
        self.problem = problem
        self.fix = fix


def shown(cell: object) -> str:
    """The cell's value in quotes, as a message shows it, cut to 40 characters."""
    if isinstance(cell, datetime):
        cell = cell.date()
    if isinstance(cell, Percent):
        cell = f"{100 * cell:.10g}%"
    text = f"{cell:.10g}" if isinstance(cell, float) else tidy(str(cell))
    return f'"{text[:40]}…"' if len(text) > 40 else f'"{text}"'


def unreadable(cell: object, field: Field) -> CellError:
    """The error for a cell that is not of the field's kind, with an example that is."""
    what = f"the date {shown(cell)}" if isinstance(cell, date) else shown(cell)
    return CellError(f"{field.name} cannot be {what}.", f"Type {_EXAMPLES[field.kind]}.")


def misplaced_percentage(cell: object, field: Field) -> CellError:
    """The error for a percentage where none belongs.

    Its fix names the format, as Excel makes a percentage of any number typed over one.
    """
    fix = f"Format the cell as General, and then type {_EXAMPLES[field.kind]}."
    return CellError(f"{field.name} cannot be a percentage, but is {shown(cell)}.", fix)


def is_broken(cell: object) -> bool:
    """Whether a cell should hold a value, but its formula gives none."""
    return isinstance(cell, Unsaved) or bool(isinstance(cell, str) and _ERROR.fullmatch(cell))


def refuse_broken(cell: object) -> None:
    """Raise `CellError` for what no field can hold: an error value, NaN or too long a text."""
    if isinstance(cell, Unsaved):
        raise CellError(
            "This formula has no saved value.", "Open the workbook in Excel and save it again."
        )
    if isinstance(cell, str) and _ERROR.fullmatch(cell.strip()):
        raise CellError(f"The cell shows {cell.strip()}.", "Mend its formula, or type the value.")
    if isinstance(cell, int) and abs(cell) > 1e300:
        raise CellError("The number is too large.", "Type it again.")
    if is_endless(cell):
        problem = f"A value cannot be {'NaN' if 'nan' in str(cell).lower() else 'infinity'}."
        raise CellError(problem, "Type the value, or mend the program that wrote it.")
    if isinstance(cell, str) and len(tidy(cell)) > MAX_TEXT:
        raise CellError(f"The text is over {MAX_TEXT} characters long.", "Shorten it.")
