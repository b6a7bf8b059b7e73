"""Saving what took time to work out, somewhere else if need be."""

import os
import tempfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from ahxl.cli import console
from ahxl.xlsx import paths

Writer = Callable[[Path], Sequence[object] | None]  # returns its warnings


def save(write: Writer, wanted: Path, spare_folder: Path) -> Path | None:
    """Write to `wanted`, or else under an unused name, and return where. None if all fail."""
    try:
        _require_closed(wanted)
        console.warn(write(wanted) or ())
    except (OSError, RuntimeError) as error:  # a loop of links is a RuntimeError before 3.13
        console.tell(
            f'"{wanted}" cannot be written ({reason(error)}). '
            "Close it if it is open in Excel, or choose another name or folder."
        )
    else:
        return wanted
    with suppress(OSError):
        for spare in _spares(wanted, spare_folder):
            with suppress(OSError):
                console.warn(write(spare) or ())
                console.tell(f'The plan is not lost: it was saved as "{spare.absolute()}".')
                return spare
    console.tell("The plan could not be saved anywhere else either. Is the disk full?")
    return None


def reason(error: Exception) -> str:
    return getattr(error, "strerror", None) or str(error)


def _require_closed(path: Path) -> None:
    """Excel for Mac does not lock an open workbook, and would save the old plan over the new."""
    target = Path(os.path.realpath(path))
    owner = target.parent / f"~${target.name}"
    if target.exists() and os.path.lexists(owner):
        raise PermissionError(f'the hidden file "{owner.name}" beside it says that it is open')


def _spares(wanted: Path, spare_folder: Path) -> Iterator[Path]:
    name = f"{wanted.stem[:50]}-saved{wanted.suffix[:10]}"  # the name may have been too long
    yield paths.unused(wanted.parent / name)
    yield paths.unused(spare_folder / name)
    yield Path(tempfile.mkdtemp(prefix="ahxl-")) / name
