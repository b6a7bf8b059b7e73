"""Valid `Inputs` to a `Problem`."""

from ahxl.domain.problem import (
    Absence,
    Agreement,
    Bound,
    Category,
    DayOff,
    Model,
    Problem,
    Task,
    Worker,
)
from ahxl.reading import fields
from ahxl.reading.agreed import agreed_absences, agreed_hours
from ahxl.reading.inputs import Inputs, Row
from ahxl.reading.last_year import last_years
from ahxl.reading.periods import fitted
from ahxl.reading.validate.hour_step import hour_step
from ahxl.reading.who import Dealt, employment


def build_problem(inputs: Inputs, model: Model) -> Problem:
    return Problem(
        weeks=inputs.setting("Weeks"),
        categories=tuple(_category(inputs, row) for row in inputs[fields.CATEGORIES].rows),
        tasks=_tasks(inputs),
        workers=build_workers(inputs, model),
        year_starts=inputs.setting("Year starts"),
        currency=inputs.setting("Currency"),
        model=model,
        time_limit=inputs.setting("Time limit") or Problem.time_limit,
        stops_early=inputs.setting("Time limit") is None,
        gap=inputs.setting("Gap"),
        hour_step=hour_step(inputs),
        agreed=agreed_hours(inputs),
        replan_from=inputs.setting("Replan from week"),
        agreed_absences=agreed_absences(inputs),
        extra_cost=inputs.setting("Extra cost allowed"),
    )


def _bound(row: Row) -> Bound:
    return Bound(row["From week"], row["To week"], row["Min hours"], row["Max hours"])


def _absence(row: Row) -> Absence:
    return Absence(row["From week"], row["To week"], row["Reason"], row["Credited hours"])


def _days_off(rows: list[Row], inputs: Inputs) -> tuple[DayOff, ...]:
    start, weeks = inputs.setting("Year starts"), inputs.setting("Weeks")
    days = (DayOff(row["Date"], row["Name"], (row["Date"] - start).days // 7 + 1) for row in rows)
    return tuple(sorted((off for off in days if 1 <= off.week <= weeks), key=lambda off: off.day))


def _category(inputs: Inputs, category: Row) -> Category:
    name = category["Category"]
    tasks = [row["Task"] for row in inputs[fields.TASKS].rows]
    efficiency = inputs.named_row(fields.EFFICIENCIES, name).series
    penalty = inputs.named_row(fields.PENALTIES, name).series
    return Category(
        name,
        {task: efficiency[task] for task in tasks if efficiency.get(task)},
        {task: penalty[task] for task in tasks if task in penalty},
        category["Max on holiday"],
    )


def _tasks(inputs: Inputs) -> tuple[Task, ...]:
    weeks = sorted(inputs[fields.DEMAND].rows, key=lambda row: row["Week"])
    return tuple(
        Task(
            row["Task"],
            row["Temp cost"],
            tuple(week.series[row["Task"]] for week in weeks),
            row["Min temp hours"],
            row["Max temp hours"],
            row["Shortage cost"],
        )
        for row in inputs[fields.TASKS].rows
    )


def _agreement(inputs: Inputs, name: str) -> Agreement:
    values = ((field, inputs.rule(field.name, name)) for field in fields.RULES.rows)
    return Agreement(name).changed({f.name: value for f, value in values if value != f.default})


def build_workers(inputs: Inputs, model: Model) -> tuple[Worker, ...]:
    """The model decides which holidays a joiner or leaver keeps."""
    names = inputs[fields.RULES].series
    agreements = {name: _agreement(inputs, name) for name in names}
    holidays, bounds = Dealt(inputs, fields.HOLIDAYS), Dealt(inputs, fields.BOUNDS)
    absences, days_off = Dealt(inputs, fields.ABSENCES), Dealt(inputs, fields.DAYS_OFF)
    weeks, prorated, before = (
        inputs.setting("Weeks"),
        inputs.setting("Prorate annual hours"),
        last_years(inputs),
    )
    working_days = inputs.setting("Working days")
    return tuple(
        Worker(
            name=row["Worker"],
            category=row["Category"],
            annual_hours=row["Annual hours"],
            min_hours=row["Min hours"],
            max_hours=row["Max hours"],
            overtime_cost_1=row["Overtime cost 1"],
            overtime_cost_2=row["Overtime cost 2"],
            agreement=agreements[row["Agreement"] or names[0]],
            periods=tuple(filter(None, (fitted(r, row, model) for r in holidays.periods(row)))),
            bounds=tuple(map(_bound, bounds.rows(row))),
            first_week=row["First week"],
            last_week=row["Last week"],
            wage=row["Hourly wage"],
            opening_balance=row["Opening balance"] or 0.0,
            overtime_cost_3=row["Overtime cost 3"],
            overtime_cost_4=row["Overtime cost 4"],
            share_of_year=len(employment(row, weeks)) / weeks if prorated else 1.0,
            absences=tuple(map(_absence, absences.rows(row))),
            days_off=_days_off(days_off.rows(row), inputs),
            working_days=working_days,
            last_year=before.get(row["Worker"], ()),
        )
        for row in inputs[fields.WORKERS].rows
    )
