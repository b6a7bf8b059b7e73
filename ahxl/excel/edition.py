"""Which layouts and VBA a macro workbook was made with. Its macros pass this to Python.

A later edition only adds sheets, and columns on the right that stay empty until an input needs
them. So the same grids fit an earlier edition, as long as those inputs are not in use.
`grid` makes the two exceptions fit.
"""

from dataclasses import replace

from ahxl.domain.plan import Solution
from ahxl.domain.problem import Problem
from ahxl.results import (
    balances,
    changes,
    holidays,
    in_use,
    overtime,
    schedule,
    summary,
    wall_chart,
)
from ahxl.results.grid import Grid
from ahxl.results.holidays import why_refused
from ahxl.results.layout import Layout
from ahxl.results.sheets import ResultSheet

EDITION = 4
EDITIONS = range(1, EDITION + 1)
_SHEETS_SINCE = {balances.NAME: 2, wall_chart.NAME: 3}
# The last edition that printed a sheet at another scale, and that scale.
_OLD_SCALES = {
    schedule.NAME: (3, 81),
    wall_chart.NAME: (3, 138),
    holidays.NAME: (3, 76),
    changes.NAME: (3, 84),
    overtime.NAME: (1, 80),
}


def has_sheet(edition: int, name: str) -> bool:
    """In an edition without it, a sheet of that name is the planner's own."""
    return edition >= _SHEETS_SINCE.get(name, 1)


def sets_footers(edition: int) -> bool:
    return edition >= 3


def has_stop(edition: int) -> bool:
    """A Stop button, and macros that ignore Esc."""
    return edition >= 4


def saves_copies(edition: int) -> bool:
    return edition >= 4


def layout(edition: int, sheet: ResultSheet) -> Layout:
    """Page breaks must suit the scale that the sheet was made with."""
    latest = sheet.layout
    until, scale = _OLD_SCALES.get(latest.name, (0, None))
    return replace(latest, page=latest.page._replace(scale=scale)) if edition <= until else latest


def grid(edition: int, sheet: ResultSheet, solution: Solution) -> Grid:
    """Before edition 3, `Overtime` has no columns for calm, and only `Summary` room for reasons."""
    name = sheet.layout.name
    if edition < 3 and name == overtime.NAME:
        return overtime.grid(solution, with_comfort=False)
    if edition < 3 and name in (summary.NAME, holidays.NAME):
        reasons = tuple(
            f"{r.worker}'s wish for {r.period}: {' '.join(why_refused(solution, r))}"
            for r in solution.refusals
        )
        return sheet.grid(replace(solution, refusals=(), warnings=solution.warnings + reasons))
    return sheet.grid(solution)


def lacks_for_comparison(edition: int, problem: Problem) -> list[str]:
    return ["shortage"] if edition < 2 and in_use.shortage(problem) else []


def lacks_for_plan(edition: int, problem: Problem) -> list[str]:
    """What is in use, and has no place on this edition's sheets."""
    used = {
        "opening balances": in_use.opening_balances(problem),
        "absences": in_use.absences(problem),
        "days off": in_use.days_off(problem),
        "overtime blocks 3 and 4": in_use.block(problem, 3),
        "weekly overtime": in_use.weekly_overtime(problem),
        "shortage": in_use.shortage(problem),
    }
    return [name for name, found in used.items() if found and edition < 2]
