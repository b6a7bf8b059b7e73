"""Next year's staff: leavers go, and joiners stay for a whole year."""

from collections.abc import Sequence
from dataclasses import replace

from ahxl.domain.errors import Fault, InputError
from ahxl.domain.problem import Worker
from ahxl.domain.wording import hours, listed
from ahxl.inputs import fields
from ahxl.inputs.cells.names import loose_key
from ahxl.inputs.reader import build_problem
from ahxl.inputs.rows import Row
from ahxl.inputs.who import RowsByWorker
from ahxl.year.draft import Draft, changed

_SAME_CONTRACT = 0.1  # how far an estimate of a year's hours may lie from a colleague's


def drop_leavers(draft: Draft) -> None:
    """Remove those who leave during the year, and their rows. Raises `InputError` if all do."""
    workers, weeks = draft.ending.workers, draft.ending.weeks
    gone = [worker.name for worker in workers if not worker.employed(weeks)]
    if len(gone) == len(workers):
        cell = draft.rows(fields.WORKERS)[0].cell("Last week")
        fix = "Clear Last week for those who stay."
        raise InputError([Fault("Workers", cell, "Everyone leaves before the year ends.", fix)])
    staying = (row for row in draft.rows(fields.WORKERS) if row["Worker"] not in gone)
    draft.put(
        fields.WORKERS, (changed(r, {"First week": None, "Last week": None}) for r in staying)
    )
    for table in (fields.HOLIDAYS, fields.BOUNDS, fields.ABSENCES, fields.DAYS_OFF):
        draft.put(table, (row for row in draft.rows(table) if draft.person(row) not in gone))
    if gone:
        draft.say(fields.WORKERS, f"Leavers are gone, with all their rows: {listed(gone)}.")
    # A date after the year reads as its last week too, so these may well be staying.
    if unsure := [worker.name for worker in workers if worker.last_week == weeks]:
        change = f"Kept, as their Last week was the last of the year: {listed(unsure)}."
        draft.say(fields.WORKERS, change, "Delete whoever has left, or fill in Last week.")


def settle_joiners(draft: Draft) -> None:
    """Give those who joined during the year a whole year's holidays and hours."""
    staying = [w for w in draft.ending.workers if w.employed(draft.ending.weeks)]
    joiners = [worker for worker in staying if not worker.employed(1)]
    if not joiners:
        return
    settled = [worker for worker in staying if worker.employed(1)]
    for joiner in joiners:
        _usual_holidays(draft, joiner, settled)
    change = f"Joiners have a whole year, and its holidays: {listed([w.name for w in joiners])}."
    draft.say(fields.WORKERS, change, "Check their rows on Holidays.")
    if not draft.inputs.setting("Prorate annual hours"):
        _whole_contracts(draft, joiners, settled)


def _usual_holidays(draft: Draft, joiner: Worker, settled: Sequence[Worker]) -> None:
    """Drop a joiner's own holiday rows. If colleagues need rows of their own, copy one's."""
    rows, dealt = draft.rows(fields.HOLIDAYS), RowsByWorker(draft.inputs, fields.HOLIDAYS)

    def rows_of(worker: Worker) -> list[Row]:
        return dealt.rows(draft.inputs.named_row(fields.WORKERS, worker.name))

    def likeness(other: Worker) -> tuple[bool, ...]:
        return other.agreement == joiner.agreement, other.category == joiner.category

    shared = {loose_key(row["Period"]): row for row in rows_of(joiner) if not draft.person(row)}
    colleague = max(settled, key=likeness, default=None)
    own = []
    for row in filter(draft.person, rows_of(colleague or joiner)):
        usual = shared.get(loose_key(row["Period"]))
        needs_start = usual and draft.ending.model.fixes_holidays and not usual["Fixed start"]
        if row["Weeks"] != 0 and (not shared or needs_start):
            own.append(replace(changed(row, {"Who": joiner.name}), notes={}))
    draft.put(fields.HOLIDAYS, [*(row for row in rows if draft.person(row) != joiner.name), *own])


def _whole_contracts(draft: Draft, joiners: Sequence[Worker], settled: Sequence[Worker]) -> None:
    """Estimate a whole year's hours for joiners, whose Annual hours were for the time employed."""
    workers = build_problem(draft.inputs, draft.ending.model).workers
    coming = {worker.name: worker for worker in workers}
    whole = {}
    for joiner in joiners:
        worked = max(1, _working_weeks(joiner, draft.ending.weeks))
        weekly = (joiner.annual_hours - joiner.credited_hours) / worked
        limits = joiner.min_hours, joiner.max_hours
        alike = [w.annual_hours for w in settled if (w.min_hours, w.max_hours) == limits]
        if joiner.annual_hours in alike and weekly > joiner.max_hours:
            continue  # they were a whole year's all along
        guess = weekly * _working_weeks(coming[joiner.name], draft.inputs.setting("Weeks"))
        by_weeks = joiner.annual_hours * draft.ending.weeks
        by_weeks /= draft.ending.weeks - (joiner.first_week or 1) + 1
        off, usual = min(
            ((min(abs(h - guess), abs(h - by_weeks)), h) for h in alike), default=(0.0, 0.0)
        )
        whole[joiner.name] = usual if off < _SAME_CONTRACT * usual else float(round(guess))
        change = (
            f"{joiner.name} had {hours(joiner.annual_hours)} for part of the year, "
            f"and now has {hours(whole[joiner.name])}."
        )
        draft.say(fields.WORKERS, change, "That is an estimate: check it against the contract.")
    draft.put(
        fields.WORKERS,
        (
            changed(row, {"Annual hours": whole.get(row["Worker"], row["Annual hours"])})
            for row in draft.rows(fields.WORKERS)
        ),
    )


def _working_weeks(worker: Worker, weeks: int) -> int:
    return sum(worker.limits(week)[1] > 0 for week in range(1, weeks + 1)) - worker.holiday_weeks
