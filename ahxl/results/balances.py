"""`Balances`: each worker's hours account, month by month."""

from collections.abc import Sequence
from datetime import date, timedelta
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

from ahxl.checker import figures
from ahxl.domain.plan import Plan, Solution
from ahxl.domain.problem import Problem, Worker
from ahxl.results import in_use, looks
from ahxl.results.grid import TOP, Area, Grid, Kind, Row, last_row, tagged, tidy
from ahxl.results.layout import LAST_ROW, Columns, Fixed, Layout, Marks, Page, in_column, in_row
from ahxl.results.looks import AMOUNT, HIDDEN, TEXT
from ahxl.results.words import day, stamp

NAME = "Balances"
HEADER_ROW = 6
HEADERS = (
    "Worker",
    "Contract hours",
    "Opening balance",
    "Credited hours",
    "Hours due",
    "Planned hours",
    "Weekly overtime",
    "Yearly overtime",
)
MONTHS = 14  # that 53 weeks can touch
KIND = len(HEADERS) + MONTHS
_OPTIONAL = {
    "Opening balance": in_use.opening_balances,
    "Credited hours": in_use.credits,
    "Hours due": in_use.hours_due,
    "Weekly overtime": in_use.weekly_overtime,
}

UNDATED_WEEKS = 4  # stand for a month in a year with no dates


def grid(solution: Solution) -> Grid:
    problem = solution.problem
    ends = [day(end.day) if end.day else f"Week {end.week}" for end in closings(problem)]
    accounts = (account(problem, solution.plan, worker) for worker in problem.workers)
    lines = [[*own[:-1], *own.running] for own in accounts]
    rows: list[Row] = [[stamp(solution)], *([text] for text in _definition(problem))]
    rows.append([*HEADERS, *ends])
    for worker, line in zip(problem.workers, lines, strict=True):
        rows.append(tagged(Kind.ROW, [worker.name, *line], KIND))
    totals = [tidy(sum(filter(None, column))) for column in zip(*lines, strict=True)]
    rows.append(tagged(Kind.TOTAL, ["Total", *totals], KIND))
    unused = (HEADERS.index(name) for name, used in _OPTIONAL.items() if not used(problem))
    # The definition runs over the columns of months that a short year lacks.
    area = Area(last_row(rows), KIND - 1)
    return Grid(rows, [area], hidden_columns=[range(at, at + 1) for at in unused])


def _definition(problem: Problem) -> list[str]:
    """The lines above the table that say how the balance is worked out."""
    worked = "hours worked" + " less weekly overtime" * in_use.weekly_overtime(problem)
    terms = ["opening balance"] * in_use.opening_balances(problem) + [worked]
    terms += ["credited hours"] * in_use.credits(problem)
    when = "at each month's end" if problem.year_starts else f"every {UNDATED_WEEKS} weeks"
    split = "A week that lies in two months is split by its working days."
    return [
        f"Running balance, {when} = {' + '.join(terms)} − the contract's share, all to date.",
        "The contract is shared evenly over the weeks employed, holidays apart. "
        + (split if problem.year_starts else "For months, fill in Year starts on Settings."),
        "Above 0, the worker is ahead. The last balance is the yearly overtime or, below 0, "
        "the hours short.",
    ]


class Closing(NamedTuple):
    """The end of a month, or of the year if that comes first."""

    days: int  # of the year, up to and including it
    day: date | None

    @property
    def week(self) -> int:
        return (self.days + 6) // 7


class Account(NamedTuple):
    """A worker's year against their contract. Every figure is in hours."""

    contract: float
    opening: float
    credited: float
    due: float
    planned: float
    weekly_overtime: float
    yearly_overtime: float
    running: tuple[float | None, ...]  # at each closing; None before a joiner starts


def closings(problem: Problem) -> tuple[Closing, ...]:
    """The end of each month of the year or, with no dates, of every fourth week."""
    return _closings(7 * problem.weeks, problem.year_starts)


@lru_cache(maxsize=1)  # every worker has the same
def _closings(days: int, start: date | None) -> tuple[Closing, ...]:
    if start is None:
        step = 7 * UNDATED_WEEKS
        return tuple(Closing(end, None) for end in (*range(step, days, step), days))
    year = (Closing(n + 1, start + timedelta(days=n)) for n in range(days))
    return tuple([*month][-1] for _, month in groupby(year, lambda end: end.day and end.day.month))


def account(problem: Problem, plan: Plan, worker: Worker) -> Account:
    """The worker's account. Its last balance is the yearly overtime or minus the hours short."""
    hours, gains = plan.hours[worker.name], _gains(problem, plan, worker)
    weekday = problem.year_starts.weekday() if problem.year_starts else 0
    working = [(weekday + n) % 7 < worker.working_days for n in range(7)]
    starts = next((w for w, h in enumerate(hours) if h or worker.employed(w + 1)), 0)

    def balance(end: Closing) -> float | None:
        if end.days <= 7 * starts:
            return None
        return tidy(worker.opening_balance + _to_date(gains, end, working))

    return Account(
        tidy(worker.contract_hours),
        worker.opening_balance,
        tidy(worker.credited_hours),
        tidy(worker.hours_due),
        tidy(sum(hours)),
        figures.weekly_overtime(worker, hours),
        max(0.0, figures.balance(worker, hours)),
        tuple(map(balance, closings(problem))),
    )


def _gains(problem: Problem, plan: Plan, worker: Worker) -> list[float]:
    """The hours that each week adds to the balance."""
    year = range(1, problem.weeks + 1)
    employed = {week for week in year if worker.employed(week)}
    # Annual hours are net of holidays, so a holiday week owes none of them.
    owing = employed - figures.holiday_weeks(worker, plan) or employed or set(year)
    credits = {week: absence.credited_hours or 0.0 for week, absence in worker.absent.items()}
    return [
        hours
        - figures.weekly_overtime(worker, [hours])
        + credits.get(week, 0.0)
        - (worker.contract_hours / len(owing) if week in owing else 0.0)
        for week, hours in zip(year, plan.hours[worker.name], strict=True)
    ]


def _to_date(gains: Sequence[float], end: Closing, working: Sequence[bool]) -> float:
    """The sum of the weeks' `gains` up to `end`. A week that `end` cuts counts by working days."""
    weeks, days = divmod(end.days, 7)
    part = gains[weeks] * sum(working[:days]) / sum(working) if days else 0.0
    return sum(gains[:weeks]) + part


# The look of the sheet.


def layout() -> Layout:
    header, kind, month = HEADER_ROW, KIND, len(HEADERS)
    signed = {**AMOUNT, "num_format": "+#,##0.00_ ;-#,##0.00_ ;0.00_ ;@_ "}
    columns = [
        Columns(140, looks.small(TEXT)),
        Columns(68, looks.small(AMOUNT), month - 1),
        Columns(58, looks.small(signed), MONTHS),
    ]
    tag, headed = in_column(header + 1, kind), f'{in_row(header, 0)}<>""'
    body = [(f'AND({tag}="{name}",{headed})', look) for name, look in looks.ROWS.items()]
    months = [(f'{in_row(header, month)}<>""', {"bold": True, "bg_color": looks.MID_BLUE})]
    headings = {
        cell: looks.small(fixed.style)
        for cell, fixed in looks.heading_cells(header, columns).items()
    }
    for column in range(month, kind):  # so that every date breaks before its year
        headings[header, column] = {**headings[header, column], "indent": 1}
    return Layout(
        NAME,
        [*columns, HIDDEN],
        Page(header + 1, landscape=True, joined=(kind, Kind.TOTAL)),
        [
            looks.header_marks(header, 0, month - 1),
            Marks((header, month), (header, kind - 1), months),
            Marks((header + 1, 0), (LAST_ROW, kind - 1), body),
        ],
        rows=dict.fromkeys(range(TOP, header), looks.NOTE),
        cells={cell: Fixed(style) for cell, style in headings.items()},
        freeze=(header + 1, 1),
    )
