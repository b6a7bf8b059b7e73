"""Let the planner stop a long job: with the Stop button, or with Esc on Windows.

On Windows, Excel takes no clicks while it waits for Python, so Python watches the key. The macros
tell VBA to ignore it, as any error that it raised could land outside a handler.
"""

import ctypes
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from threading import Event, Thread
from typing import Any

from ahxl.excel import edition
from ahxl.excel.link import OpenBook

_ESCAPE = 0x1B
_DOWN_OR_TAPPED = 0x8001
_POLL_SECONDS = 0.02  # seconds, well under the shortest press of a key


@contextmanager
def stoppable(
    excel: OpenBook, stop: type[Exception], purpose: str
) -> Iterator[Callable[[str], None]]:
    """Yield a progress function, which raises `stop` from the moment that the planner asks.

    `purpose` completes "Press Esc to".
    """
    asked = Event()
    with ExitStack() as stack:
        has_stop = excel.edition != edition.FORMAT_1
        hint = f". Click Stop to {purpose}." if has_stop else ""
        if user32 := _user32():
            if not has_stop:
                excel.ignore_escape()
            stack.enter_context(_listening_for_escape(user32, excel.pid, asked))
            hint = f". Press Esc to {purpose}."

        def progress(news: str) -> None:
            if excel.progress(news if asked.is_set() else news + hint):
                asked.set()
            if asked.is_set():
                raise stop

        try:
            yield progress
        finally:  # however it ends, there is something to write
            excel.wait_until_free("Writing the result")


def _user32() -> Any:
    """The Windows library for the keyboard and windows, or None on another system."""
    library = None
    if sys.platform == "win32":
        library = ctypes.WinDLL("user32")
        library.GetForegroundWindow.restype = ctypes.c_void_p
    return library


@contextmanager
def _listening_for_escape(user32: Any, excel_pid: int, pressed: Event) -> Iterator[None]:
    """Set `pressed` at an Esc that is meant for this Excel. No other key is looked at."""
    done = Event()

    def listen() -> None:
        while not done.wait(_POLL_SECONDS):
            if (
                user32.GetAsyncKeyState(_ESCAPE) & _DOWN_OR_TAPPED
                and _front_process(user32) == excel_pid
            ):
                pressed.set()

    user32.GetAsyncKeyState(_ESCAPE)  # forgets any earlier tap
    thread = Thread(target=listen, daemon=True)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()


def _front_process(user32: Any) -> int:
    """The id of the process whose window has the keyboard."""
    pid = ctypes.c_ulong()
    window = ctypes.c_void_p(user32.GetForegroundWindow())
    user32.GetWindowThreadProcessId(window, ctypes.pointer(pid))
    return pid.value
