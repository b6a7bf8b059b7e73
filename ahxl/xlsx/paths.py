"""Which files may be written, under what name, and what to say when writing fails."""

import errno
import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path

from ahxl.domain.errors import Fault, InputError

_FULL = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)  # the disk, a quota, or a limit on a file's size


def refusal(path: Path, problem: str, fix: str) -> InputError:
    """An error whose message is the quoted path, then `problem`, then `fix`."""
    return InputError([Fault("", "", f'"{path}" {problem}', fix)])


def require_xlsx(path: Path) -> None:
    """Raise `InputError` unless the name ends in .xlsx: Excel opens it under no other."""
    if path.suffix.lower() != ".xlsx":
        raise refusal(path, "does not end in .xlsx.", "Give the workbook a name that does.")


def protect(book: Path, output: Path) -> None:
    """Raise `InputError` if `output` is the input `book`, by any name or link."""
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


def is_full(error: Exception) -> bool:
    """Whether the error says that there is no room to write."""
    return isinstance(error, OSError) and error.errno in _FULL


def reason(error: Exception) -> str:
    """The system's own words for an error, without its number or path."""
    return getattr(error, "strerror", None) or str(error)


def write_failure(path: Path, error: Exception, fix: str) -> InputError:
    """The error that tells the planner why `path` was not written. A full disk has its own fix."""
    if is_full(error):
        fix = "Free some space on its disk, or choose a folder on another."
    return refusal(path, f"cannot be written ({reason(error)}).", fix)


@contextmanager
def writing(path: Path) -> Iterator[None]:
    """Turn an `OSError` from writing `path` into an `InputError` that says what to do."""
    try:
        yield
    except OSError as error:
        raise write_failure(path, error, "Choose another name or folder.") from None


@contextmanager
def temporary_folder() -> Iterator[Path]:
    """Yield an empty folder, for a library that works only on files, and delete it afterwards.

    Raises `InputError` if it cannot be made, or if its disk fills up.
    """
    name = None
    try:
        with tempfile.TemporaryDirectory(prefix="ahxl-", ignore_cleanup_errors=True) as name:
            yield Path(name)
    except OSError as error:
        if name and not is_full(error):
            raise
        folder = f' "{tempfile.tempdir}"' if tempfile.tempdir else ""  # unset if none is usable
        problem = f"The temporary folder{folder} cannot be written ({reason(error)})."
        fix = "Free some space on its disk, or name another folder in the variable TMPDIR."
        raise InputError([Fault("", "", problem, fix)]) from None
