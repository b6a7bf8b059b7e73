"""End the installer in plain words, never in a traceback, and run only one at a time."""

import sqlite3
import sys
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from io import TextIOWrapper
from pathlib import Path


class StopError(Exception):
    """A failure whose message is written for the planner."""


def exit_code(work: Callable[[], None]) -> int:
    """Run `work`, print why it failed if it did, and return 0 or 1."""
    if isinstance(sys.stdout, TextIOWrapper):
        # By the line, to stay in order with what other programs print.
        sys.stdout.reconfigure(errors="backslashreplace", line_buffering=True)
    try:
        work()
    except StopError as error:
        print(f"\n{error}")
    except OSError as error:
        print(f"\nA file could not be used: {error}")
    except KeyboardInterrupt:
        print("\nStopped.")
    else:
        return 0
    return 1


@contextmanager
def alone(folder: Path) -> Iterator[None]:
    """Refuse a second double-click, which would clear away the work of the first."""
    folder.mkdir(parents=True, exist_ok=True)
    # SQLite's lock works on every system, and ends with the process however that ends.
    try:
        with closing(sqlite3.connect(folder / "lock", timeout=0)) as lock:
            lock.execute("BEGIN EXCLUSIVE")
            yield
    except sqlite3.OperationalError as error:
        if error.sqlite_errorcode == sqlite3.SQLITE_BUSY:
            raise StopError("The installer is at work in another window. Let it end.") from None
        raise StopError(f"{folder} cannot be written ({error}). Is its disk full?") from None
