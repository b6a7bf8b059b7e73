"""Which files may be written, and under what name."""

import os
from itertools import count
from pathlib import Path

from ahxl.domain.errors import Fault, InputError


def refusal(path: Path, problem: str, fix: str) -> InputError:
    return InputError([Fault("", "", f'"{path}" {problem}', fix)])


def require_xlsx(path: Path) -> None:
    """Excel will not open an .xlsx file that is named as something else."""
    if path.suffix.lower() != ".xlsx":
        raise refusal(path, "does not end in .xlsx.", "Give the workbook a name that does.")


def protect(book: Path, output: Path) -> None:
    """Refuse an output that is the input, by any name or link."""
    try:
        same = Path(os.path.realpath(output)).samefile(book)
    except OSError:
        return
    if same:
        raise refusal(
            output, "is the input workbook, which is never overwritten.", "Choose another name."
        )


def require_new(path: Path) -> None:
    if os.path.lexists(path):
        raise refusal(path, "already exists.", "Choose another name, or delete it first.")


def unused(path: Path) -> Path:
    """`path` if nothing has that name, or else the same with -2, -3 and so on."""
    names = (path.with_stem(f"{path.stem}-{n}") if n > 1 else path for n in count(1))
    return next(name for name in names if not os.path.lexists(name))
