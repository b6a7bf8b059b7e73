"""A Mac that keeps Python waiting, and Esc on Windows, each behind a stand-in for its library."""

import sys
from threading import Semaphore
from types import SimpleNamespace

import pytest

from ahxl.domain.errors import StopAndKeep
from ahxl.excel import link, stopping
from ahxl.excel.edition import EDITION
from ahxl.excel.stopping import stoppable

EXCEL, BROWSER = 7, 8  # processes


def open_book(serve, edition=EDITION):
    app = SimpleNamespace(macro=lambda name: serve, pid=EXCEL, api=SimpleNamespace())
    excel = link.OpenBook(SimpleNamespace(app=app, name="a.xlsm", sheet_names=[]))
    excel.edition = edition
    return excel, app


def test_a_mac_waits_for_a_dialog_but_not_for_a_line_of_progress(monkeypatch):
    class Command:
        """An Excel that answers after 90 s, and appscript's rule for giving up."""

        def __call__(self, *arguments, timeout=60):
            if 0 < timeout < 90:
                raise RuntimeError("Apple event timed out.")
            return 1

    monkeypatch.setitem(sys.modules, "appscript.reference", SimpleNamespace(Command=Command))
    excel, _ = open_book(Command())
    with pytest.raises(RuntimeError):
        excel.run("AskWhereToSave")
    link.lift_mac_time_out()
    assert not excel.progress("Solving")
    assert excel.run("AskWhereToSave") == 1


def test_a_solve_outlasts_a_cell_that_is_being_edited(monkeypatch):
    monkeypatch.setattr(link, "_PAUSE", 0)
    answers = [RuntimeError("busy"), None, RuntimeError("busy"), None, 0]

    def serve(*_):
        if isinstance(answer := answers.pop(0), Exception):
            raise answer
        return answer

    with stoppable(open_book(serve)[0], StopAndKeep, "stop") as progress:
        progress("Solving")
    assert answers == []


class Windows:
    """Esc is down, in the window of one process."""

    def __init__(self, front):
        self.front, self._looks = front, Semaphore(0)

    def GetAsyncKeyState(self, key):
        self._looks.release()
        return -32768 if key == 27 else 0

    def GetForegroundWindow(self):
        return 1000 + self.front

    def GetWindowThreadProcessId(self, window, pid):
        pid.contents.value = window.value - 1000

    def be_seen(self):
        while self._looks.acquire(blocking=False):
            pass
        assert all(self._looks.acquire(timeout=60) for _ in range(2))


@pytest.mark.parametrize("edition", [1, EDITION])
def test_esc_stops_only_while_this_excel_is_in_front(monkeypatch, edition):
    windows, status = Windows(BROWSER), []
    monkeypatch.setattr(stopping, "_user32", lambda: windows)
    excel, app = open_book(lambda job, news, _: status.append(news) or 0, edition)
    with stoppable(excel, StopAndKeep, "stop") as progress:
        windows.be_seen()
        progress("Solving")
        windows.front = EXCEL
        windows.be_seen()
        with pytest.raises(StopAndKeep):
            progress("Solving")
    assert status[:2] == ["Solving. Press Esc to stop.", "Solving"]
    assert vars(app.api) == ({} if edition == EDITION else {"EnableCancelKey": 0})


def test_an_old_book_on_a_mac_promises_no_button():
    status = []
    excel, _ = open_book(lambda job, news, _: status.append(news) or 0, edition=1)
    with stoppable(excel, StopAndKeep, "stop") as progress:
        progress("Solving")
    assert status[0] == "Solving"
