"""What a command gives the terminal: messages, progress and its exit code.

Outcomes go to stdout. Errors, warnings and progress go to stderr.
"""

import logging
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from enum import IntEnum
from io import TextIOWrapper
from threading import Event, Thread

from ahxl.cli.keyboard import HINT, Keyboard
from ahxl.domain.errors import StopAndKeep

PROGRESS_SECONDS = 3.0


class ExitCode(IntEnum):
    """Scripts rely on these numbers, and on `ahxl.cli.INTERRUPTED` for Ctrl-C."""

    DONE = 0
    BROKEN_RULE = 1
    BAD_INPUT = 2
    NO_PLAN = 3
    OUT_OF_TIME = 4
    DEFECT = 70


def escape_unprintable() -> None:
    """Escape what the console's encoding lacks, rather than fail on a worker's name."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def tell(text: str) -> None:
    """Print a line to stderr."""
    # Under pythonw there is no stderr, and a closed one is no reason to stop a solve.
    if sys.stderr:
        with suppress(OSError):
            print(text, file=sys.stderr, flush=True)


def warn(warnings: Iterable[object]) -> None:
    for warning in warnings:
        tell(f"Warning: {warning}")


def flush() -> None:
    if sys.stdout:
        sys.stdout.flush()


@contextmanager
def progress(*, stoppable: bool = False) -> Iterator[Callable[[str], None]]:
    """Yield a function that takes a line of progress. The latest is shown every few seconds.

    So a quick solve is silent, and a long one never looks stuck. If `stoppable`, the function
    raises `StopAndKeep` once the user types S and Enter.
    """
    latest, done = "Starting", Event()
    keyboard = Keyboard() if stoppable else None

    def note(news: str) -> None:
        nonlocal latest
        latest = news
        if keyboard and keyboard.says_stop():
            tell("Stopping. The best plan so far is being finished and checked.")
            raise StopAndKeep

    def show() -> None:
        hint = f"\n{HINT}" if keyboard and keyboard.listening else ""
        while not done.wait(PROGRESS_SECONDS):
            tell(latest + hint)
            hint = ""

    thread = Thread(target=show, daemon=True)
    thread.start()
    try:
        yield note
    finally:
        done.set()
        thread.join()


@contextmanager
def logging_if(verbose: bool) -> Iterator[None]:
    """Send ahxl's log to stderr, if `verbose`."""
    if not verbose or not sys.stderr:
        yield
        return
    logger, handler = logging.getLogger("ahxl"), logging.StreamHandler(sys.stderr)
    level = logger.level
    logger.addHandler(handler)
    logger.setLevel(logging.INFO)
    try:
        yield
    finally:
        logger.removeHandler(handler)
        logger.setLevel(level)
