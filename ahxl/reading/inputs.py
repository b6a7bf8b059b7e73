"""The input tables as clean rows: enough to build the problem, or to write the sheets again."""

import hashlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import astuple, dataclass, field, replace
from typing import Any

from ahxl.domain.errors import Fault
from ahxl.domain.problem import Absence, Agreed, Agreement, Problem, Worker
from ahxl.domain.schema import Table
from ahxl.reading import fields
from ahxl.reading.cells.context import Context


class Mark(str):
    """A word on `Agreed plan` that marks a week as an absence, and gives its reason."""


@dataclass(frozen=True)
class Row:
    """One row of a table. Blank cells are left out."""

    values: Mapping[str, Any]  # by field
    series: Mapping[str, Any] = field(default_factory=dict)  # by task or agreement
    notes: Mapping[str, Any] = field(default_factory=dict)  # by the planner's own heading
    cells: Mapping[str, str] = field(default_factory=dict, compare=False)  # addresses, by field
    series_cells: Mapping[str, str] = field(default_factory=dict, compare=False)

    def __getitem__(self, name: str) -> Any:
        return self.values.get(name)

    def cell(self, name: str) -> str:
        return self.cells.get(name, "")


@dataclass(frozen=True)
class Sheet:
    """A table's rows, and the headings of its columns beyond the fixed ones."""

    rows: tuple[Row, ...] = ()
    series: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    corner: str = field(default="", compare=False)  # the address of the first heading
    faults: tuple[Fault, ...] = field(default=(), compare=False)  # that stop only its own use


@dataclass(frozen=True)
class Inputs:
    """All input tables, by sheet name. `Who` rows are as typed, not dealt out to workers."""

    sheets: Mapping[str, Sheet]
    source: bytes = field(default=b"", compare=False, repr=False)  # the file as it was read

    def __getitem__(self, table: Table) -> Sheet:
        return self.sheets.get(table.sheet, Sheet())

    def named_row(self, table: Table, name: str) -> Row:
        """The row with this name in its first column, or an empty one."""
        return next((row for row in self[table].rows if row[table.key.name] == name), Row({}))

    def setting(self, name: str) -> Any:
        value = self.named_row(fields.SETTINGS, name)["Value"]
        return fields.SETTINGS.field(name).default if value is None else value

    def rule(self, name: str, agreement: str) -> Any:
        row = self.named_row(fields.RULES, name)
        return row.series.get(agreement, fields.RULES.field(name).default)

    @property
    def format(self) -> int:
        return int(self.setting("Format") or fields.FORMAT)

    @property
    def tables(self) -> tuple[Table, ...]:
        return fields.tables(self.format)

    def with_settings(self, values: Mapping[str, Any]) -> "Inputs":
        sheet = self[fields.SETTINGS]
        rows = {row["Setting"]: row for row in sheet.rows}
        for name, value in values.items():
            filled = _filled([("Setting", name), ("Value", value)])
            rows[name] = replace(rows.get(name, Row({})), values=filled)
        return self.with_sheet(fields.SETTINGS, replace(sheet, rows=tuple(rows.values())))

    def with_sheet(self, table: Table, sheet: Sheet) -> "Inputs":
        return replace(self, sheets={**self.sheets, table.sheet: sheet})

    @property
    def year(self) -> Context:
        """What it takes to read a week."""
        return Context((), self.setting("Year starts"), self.setting("Weeks"))

    @property
    def fingerprint(self) -> str:
        """Changes when a value does, but not with notes, layout or how a value was typed."""
        # The agreed plan has a say in the next one only when replanning.
        idle = None if self.setting("Replan from week") else fields.AGREED
        tables = (table for table in fields.TABLES if table not in (idle, fields.SCENARIOS))
        content = [_content(table, self[table]) for table in tables]
        content = [part for part in content if part]  # so that a new, unused sheet changes nothing
        return hashlib.sha256(repr(content).encode()).hexdigest()[:16]

    @classmethod
    def from_problem(cls, problem: Problem) -> "Inputs":
        """The sheets that state this problem, with holidays and bounds worker by worker."""
        workers = problem.workers
        agreements = _agreement_names(workers)
        tasks = tuple(task.name for task in problem.tasks)
        categories = problem.categories
        demand = (
            Row({"Week": week + 1}, {task.name: task.demand[week] for task in problem.tasks})
            for week in range(problem.weeks)
        )
        sheets = {
            fields.SETTINGS: _settings(problem),
            fields.RULES: _rules(agreements),
            fields.CATEGORIES: _sheet(
                fields.CATEGORIES, [(c.name, c.max_on_holiday) for c in categories]
            ),
            fields.TASKS: _sheet(
                fields.TASKS,
                [
                    (t.name, t.temp_cost, t.min_temp_hours, t.max_temp_hours, t.shortage_cost)
                    for t in problem.tasks
                ],
            ),
            fields.EFFICIENCIES: Sheet(
                tuple(Row({"Category": c.name}, dict(c.efficiency)) for c in categories), tasks
            ),
            fields.PENALTIES: Sheet(
                tuple(Row({"Category": c.name}, dict(c.penalty)) for c in categories), tasks
            ),
            fields.DEMAND: Sheet(tuple(demand), tasks),
            fields.WORKERS: _sheet(fields.WORKERS, [_contract(w, agreements) for w in workers]),
            fields.HOLIDAYS: _sheet(
                fields.HOLIDAYS, [(w.name, *astuple(p)) for w in workers for p in w.periods]
            ),
            fields.BOUNDS: _sheet(
                fields.BOUNDS, [(w.name, *astuple(b)) for w in workers for b in w.bounds]
            ),
            fields.ABSENCES: _sheet(
                fields.ABSENCES, [(w.name, *astuple(a)) for w in workers for a in w.absences]
            ),
            fields.DAYS_OFF: _sheet(
                fields.DAYS_OFF, [(d.day, d.name, w.name) for w in workers for d in w.days_off]
            ),
            fields.LAST_YEAR: last_year_sheet({w.name: w.last_year for w in workers}),
            fields.AGREED: agreed_sheet(problem.agreed or {}, problem.agreed_absences),
        }
        return cls({table.sheet: sheet for table, sheet in sheets.items()})


def agreed_sheet(agreed: Agreed, absences: Mapping[str, Sequence[Absence]] | None = None) -> Sheet:
    """The `Agreed plan` sheet that holds these hours, and marks these weeks as absences."""
    rows = []
    for name, year in agreed.items():
        cells = {str(week): fields.HOLIDAY if h is None else h for week, h in enumerate(year, 1)}
        marks = {str(a.from_week): Mark(a.reason or "") for a in (absences or {}).get(name, ())}
        rows.append(Row({"Worker": name}, cells | marks))
    return Sheet(tuple(rows), tuple(rows[0].series) if rows else ())


def last_year_sheet(years: Mapping[str, Sequence[float | str]]) -> Sheet:
    """The `Last year` sheet, with its weeks counted back from week 1."""
    rows = tuple(
        Row({"Worker": name}, {str(week): hours for week, hours in enumerate(year, -len(year))})
        for name, year in years.items()
        if year
    )
    return Sheet(rows, max((tuple(row.series) for row in rows), key=len, default=()))


def _content(table: Table, sheet: Sheet) -> list[object]:
    # The template writes a row for every setting and rule, filled in or not.
    rows = [row for row in sheet.rows if not table.rows or row.series or len(row.values) > 1]
    first_agreement = sheet.series[:1] if table == fields.RULES else ()
    weeks = sheet.series if table == fields.LAST_YEAR and rows else ()  # their order matters
    return [
        *first_agreement,
        *weeks,
        *((table.sheet, _sorted(r.values), _sorted(r.series)) for r in rows),
    ]


def _sorted(values: Mapping[str, Any]) -> list[tuple[str, str]]:
    return sorted(
        (name, f"{value:.12g}" if isinstance(value, int | float) else str(value))
        for name, value in values.items()
    )


def _filled(pairs: Iterable[tuple[str, Any]]) -> dict[str, Any]:
    return {name: value for name, value in pairs if value is not None}


def _sheet(table: Table, rows: Iterable[tuple[Any, ...]]) -> Sheet:
    names = [column.name for column in table.columns]
    return Sheet(tuple(Row(_filled(zip(names, row, strict=False))) for row in rows))


def _settings(problem: Problem) -> Sheet:
    values = {
        "Format": fields.FORMAT,
        "Weeks": problem.weeks,
        "Year starts": problem.year_starts,
        "Model": problem.model,
        "Time limit": None if problem.stops_early else problem.time_limit,
        "Gap": problem.gap,
        "Currency": problem.currency or None,
        "Hour step": problem.hour_step or None,
        "Replan from week": problem.replan_from,
        "Prorate annual hours": any(worker.share_of_year < 1 for worker in problem.workers) or None,
        "Working days": next(
            (w.working_days for w in problem.workers if w.working_days != 5), None
        ),
        "Extra cost allowed": problem.extra_cost or None,
    }
    return _sheet(fields.SETTINGS, _filled(values.items()).items())


def _agreement_names(workers: Iterable[Worker]) -> dict[Agreement, str]:
    """A column heading for each agreement, even if two that differ share a name."""
    names: dict[Agreement, str] = {}
    for agreement in dict.fromkeys(worker.agreement for worker in workers):
        taken = agreement.name in names.values()
        names[agreement] = f"{agreement.name} {len(names) + 1}" if taken else agreement.name
    return names


def _rules(agreements: Mapping[Agreement, str]) -> Sheet:
    rows = (
        Row({"Rule": rule.name}, _filled((name, a[rule.name]) for a, name in agreements.items()))
        for rule in fields.RULES.rows
    )
    return Sheet(tuple(row for row in rows if row.series), tuple(agreements.values()))


def _contract(worker: Worker, agreements: Mapping[Agreement, str]) -> tuple[Any, ...]:
    return (
        worker.name,
        worker.category,
        worker.annual_hours,
        worker.min_hours,
        worker.max_hours,
        worker.overtime_cost_1,
        worker.overtime_cost_2,
        agreements[worker.agreement],
        worker.first_week,
        worker.last_week,
        worker.wage,
        worker.opening_balance or None,
        worker.overtime_cost_3,
        worker.overtime_cost_4,
    )
