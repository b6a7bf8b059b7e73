"""Run a button, and report its outcome or its failure on the `Messages` sheet."""

import traceback
from collections.abc import Callable
from contextlib import redirect_stderr, redirect_stdout, suppress
from dataclasses import replace
from datetime import datetime
from importlib import import_module
from io import StringIO
from tempfile import NamedTemporaryFile

from ahxl.domain.errors import AhxlError, Fault, InputError, NoPlanError
from ahxl.domain.wording import count
from ahxl.excel.edition import EDITIONS
from ahxl.excel.filling import RENEW_ADVICE, fill, require_sheets
from ahxl.excel.input_sheets import input_tabs
from ahxl.excel.link import STEPS_SHEET, SURVEY_SHEET, OpenBook
from ahxl.excel.ribbon import BUTTONS
from ahxl.results import messages, schedule
from ahxl.results.messages import Outcome
from ahxl.results.messages import layout as messages_layout

# What the macros in released workbooks call these buttons.
_RELEASED_ACTIONS = {"hand_out": "cards", "move_on": "next_year"}
_KEPT = "Any earlier plan is as it was."
_NO_PAGES = Fault(
    "",
    "",
    "Excel would not set up the pages, so a print may leave out part of the plan.",
    "Add a printer to this computer, and click the button again.",
)


def respond(excel: OpenBook, action: str, edition: int) -> None:
    """Run `buttons/<action>.py`, and then tell the macros that Python has finished."""
    try:
        # A Mac shows anything on stderr as an error.
        with redirect_stderr(StringIO()), redirect_stdout(StringIO()):
            _answer(excel, action, edition)
    finally:
        excel.run("Finish")


def _answer(excel: OpenBook, action: str, edition: int) -> None:
    action = _RELEASED_ACTIONS.get(action, action)
    if edition not in EDITIONS or action not in {button.python for button in BUTTONS}:
        excel.alert(f"Another version of ahxl made this workbook. To renew it, {RENEW_ADVICE}")
        return
    excel.edition = edition
    try:
        require_sheets(excel, [messages.NAME, STEPS_SHEET, SURVEY_SHEET])
        outcome = _outcome(import_module(f"ahxl.excel.buttons.{action}").run, excel)
        if excel.refused_pages:
            warnings = (_NO_PAGES, *outcome.warnings)
            outcome = replace(outcome, warnings=warnings, show=messages.NAME)
        tabs = input_tabs(excel) | {schedule.NAME: schedule.NAME}
        grid = messages.grid(outcome, tabs, datetime.now())
        fill(excel, [(messages_layout(), grid)])
        if outcome.show:
            excel.show(outcome.show)
    except InputError as error:
        excel.alert(str(error))
    except Exception as error:
        excel.alert(str(_defect(error)))


def _outcome(action: Callable[[OpenBook], Outcome], excel: OpenBook) -> Outcome:
    """What the button returns, or else its error in the planner's words."""
    try:
        return action(excel)
    except InputError as error:
        return Outcome(f"{count(len(error.faults), 'thing')} to fix. {_KEPT}", error.faults)
    except AhxlError as error:
        headline = "No plan can exist." if isinstance(error, NoPlanError) else "No plan was found."
        faults = [Fault("", "", line, "") for line in str(error).splitlines() if line]
        return Outcome(f"{headline} {_KEPT}", faults)
    except Exception as error:
        return Outcome(f"ahxl could not finish. {_KEPT}", [_defect(error)])


def _defect(error: Exception) -> Fault:
    """A fault for an unexpected error. It names a temporary file that holds the traceback."""
    report = "report it."
    with (
        suppress(OSError),  # the temporary folder may be full
        NamedTemporaryFile(
            "w", encoding="utf-8", prefix="ahxl-", suffix=".txt", delete=False
        ) as log,
    ):
        traceback.print_exception(error, file=log)
        log.flush()
        report = f'report it with "{log.name}".'
    problem = f"Excel refused a step, or ahxl has a fault: {str(error)[:200]}"
    return Fault("", "", problem, f"Close any dialog, and try again. If it happens again, {report}")
