"""Hours that were a time cell and lost their format: 37:30 is then 1.5625, a count of days.

A number is taken for days only on evidence, and never without a warning. Hours with a unit,
typed or in their format, such as "2 h" or 2:00, are beyond doubt. Each sheet weighs its own
evidence, in `InputSheet.find_lost_times`.
"""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from statistics import median

from ahxl.domain.schema import HOURS_IN_A_WEEK, HUGE, Field, Kind, Names, Table
from ahxl.inputs.findings import Findings
from ahxl.inputs.rows import Row

FEW_HOURS = 3.5  # as days, 84 h: no working week is longer


def days_to_hours(number: float) -> float:
    """The hours in this many days, to the minute."""
    return round(number * 1440) / 60


def looks_like_days(number: float) -> bool:
    """Whether nobody would type these hours, while as days they are whole minutes."""
    return is_whole(number * 1440) and not is_whole(number * 100)


def needs_unit(hours: float, field: Field) -> bool:
    """Whether these hours, written as a bare number, might be read back as days."""
    if field.kind is not Kind.HOURS or field.refers_to is Names.TASK or field.high <= 1:
        return False
    weekly = field.high == HOURS_IN_A_WEEK
    return 0 < hours <= FEW_HOURS if weekly else looks_like_days(hours)


def is_whole(number: float) -> bool:
    return abs(number - round(number)) < 1e-3


def clock(hours: float) -> str:
    """Hours as a time, such as 37:30."""
    minutes = round(hours * 60)
    return f"{minutes // 60}:{minutes % 60:02}"


@dataclass(frozen=True)
class HoursCell:
    """A cell of hours, as it was read."""

    address: str
    number: float  # 0 if it is blank

    @property
    def few(self) -> bool:
        """Whether the number is so small that it could be a working week in days."""
        return 0 < self.number <= FEW_HOURS


class LostTimes:
    """Gathers the cells of one table that are taken for days, and then turns them into hours."""

    def __init__(self, table: Table, bare: Collection[str], findings: Findings) -> None:
        self.table = table
        self.bare = bare  # the addresses of the hours that name no unit: only these can be days
        self.findings = findings
        self.days: dict[str, float] = {}  # the cells that are taken for days, by address

    def take(self, cells: Iterable[HoursCell]) -> None:
        """Take these cells for days, except those that are blank or name their unit."""
        self.days.update(
            (c.address, c.number) for c in cells if c.address in self.bare and c.number
        )

    def hours(self, cell: HoursCell) -> float:
        """The cell's hours, as things stand."""
        return days_to_hours(cell.number) if cell.address in self.days else cell.number

    def weekly(
        self, cells: list[HoursCell], *, sure: bool = False, never_few: bool = False
    ) -> None:
        """Judge cells of weekly hours together: one that looks like days speaks for the others.

        With `sure`, every small number is taken for days. Without evidence, the planner is asked to
        say which is meant. `never_few` makes that a fault, where a few hours are not believable.
        """
        few = [c for c in cells if c.few and c.address in self.bare and c.address not in self.days]
        if sure or any(looks_like_days(cell.number) for cell in few):
            self.take(few)
            return
        likely = [cell for cell in few if not never_few and is_whole(cell.number)]
        for cell in [*likely[:1], *(c for c in few if never_few or not is_whole(c.number))]:
            report = self.findings.warn if likely and cell is likely[0] else self.findings.fault
            number, hours = cell.number, days_to_hours(cell.number)
            report(
                self.table.sheet,
                cell.address,
                f"This is {number:g} h a week, or else {hours:g} h as a time that lost its format.",
                f"Type {clock(number)} or {clock(hours)}, to say which.",
            )

    def apply(self, rows: list[Row]) -> list[Row]:
        """The rows with the cells that were taken for days as hours. Warns once of them."""
        if not self.days:
            return rows
        address, number = next(iter(self.days.items()))
        time = clock(days_to_hours(number))
        more = f", as are {len(self.days) - 1} more cells" if len(self.days) > 1 else ""
        self.findings.warn(
            self.table.sheet,
            address,
            f"{number:g} is read as the time {time}, without its format{more}.",
            "Format such cells as [h]:mm, or type the hours.",
        )
        return [
            replace(
                row,
                values={n: self._new(row.cell(n), v) for n, v in row.values.items()},
                series={n: self._new(row.series_cells[n], v) for n, v in row.series.items()},
            )
            for row in rows
        ]

    def _new(self, address: str, value: object) -> object:
        return days_to_hours(self.days[address]) if address in self.days else value


def hours_cell(row: Row, name: str) -> HoursCell:
    return HoursCell(row.cell(name), row[name] or 0)


def series_cells(rows: list[Row]) -> list[list[HoursCell]]:
    """The positive numbers in these rows, in a list for each task, agreement or week."""
    columns: dict[str, list[HoursCell]] = {}
    for row in rows:
        for name, value in row.series.items():
            if isinstance(value, float) and 0 < value < HUGE:
                columns.setdefault(name, []).append(HoursCell(row.series_cells[name], value))
    return list(columns.values())


def take_outliers(times: LostTimes, cells: list[HoursCell]) -> None:
    """Take for days each cell that looks like days, and would then be near the median."""
    usual = median(cell.number for cell in cells)
    times.take(c for c in cells if looks_like_days(c.number) and 0.5 <= 24 * c.number / usual <= 2)


def restore_week_columns(
    table: Table, rows: list[Row], bare: Collection[str], findings: Findings
) -> list[Row]:
    """The rows of a table with a column for each week, with lost times turned into hours.

    One week of 2 h is believable, as it may be a week of illness. A whole row of them is not.
    """
    times = LostTimes(table, bare, findings)
    for row in rows:
        cells = [cell for column in series_cells([row]) for cell in column]
        if len(cells) > 1 and all(cell.few for cell in cells):
            times.take(cells)
        elif cells:
            take_outliers(times, cells)
    return times.apply(rows)
