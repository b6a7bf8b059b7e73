"""The linear program in which crews, teams and fixed years meet the demand together."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ahxl.model.block import Block
from ahxl.model.cover import Cover
from ahxl.model.goals import Goal
from ahxl.model.matrix import Entries, Flags, Floats, Ints, Rows
from ahxl.model.presolve import Presolved, presolve
from ahxl.solver import tuning
from ahxl.solver.clock import TimeUpError
from ahxl.solver.highs import Program
from ahxl.solver.stage import Candidate, Stage, Team


@dataclass(eq=False)
class Placed:
    """A presolved block inside a program."""

    presolved: Presolved
    columns: Ints  # the program's, for the block's open ones
    constant: int | None = None  # in a master: the one column for all that is fixed

    def read(self, values: Floats) -> Floats:
        return self.presolved.expand(values[self.columns])

    def find(self, columns: Ints) -> Ints:
        return self.columns[self.presolved.find(columns)]

    @cached_property
    def fixed(self) -> Floats:
        """The block's columns, with the open ones at 0."""
        return self.presolved.expand(np.zeros(len(self.columns)))


def place(program: Program, rows: Rows, bounds: tuple[Floats, Floats]) -> Placed | None:
    """Add the rows, at no price and tied to nothing else. None if the bounds clash."""
    program.clock.spend(tuning.Work.BLOCK)
    if not (presolved := presolve(rows, *bounds)):
        return None
    lower, upper = presolved.lower[presolved.open], presolved.upper[presolved.open]
    columns = program.add_columns(np.zeros(len(lower)), lower, upper)
    program.add_rows(presolved.rows, columns)
    return Placed(presolved, columns)


_ONE = np.ones(1)
_TRACE = 1e-5  # hours of demand


class Master:
    def __init__(self, stage: Stage) -> None:
        self.stage = stage
        stage.clock.spend(tuning.Work.BLOCK)
        self.program = program = Program(stage.clock)
        cover = stage.cover
        free = np.full(len(cover), np.inf)
        columns = program.add_columns(cover.shares[stage.goal], np.zeros(len(cover)), free)
        program.add_rows(cover.matrix, columns)
        program.bound_columns(
            cover.decisions, np.zeros(len(cover.decisions)), np.ones(len(cover.decisions))
        )
        crowding = cover.at["crowding"].ravel()
        program.price_columns(crowding, np.full(len(crowding), stage.crowding_price))
        self._excess: list[int] = crowding.tolist()
        for cap, most in stage.caps.items():
            price = stage.excess_price(cap) * _ONE
            self._excess.append(excess := int(program.add_columns(price, 0 * _ONE, free[:1])[0]))
            used = np.flatnonzero(cover.shares[cap])
            value = np.append(cover.shares[cap][used], -1)
            row = Rows(
                np.zeros(len(value), np.intp), np.arange(len(value)), value, -free[:1], most * _ONE
            )
            program.add_rows(row, np.append(used, excess))
        self._solved = False
        self._shared_rows = program.size
        if stage.booked_weeks is not None:
            self._book_in(stage.booked_weeks)
        if stage.temp_means is not None:
            program.bound_columns(cover.at["mean"], stage.temp_means, stage.temp_means)
            for mean_row in cover.mean_rows:
                program.bound_row(mean_row, -np.inf, np.inf)
        self._teams: list[tuple[Team, Placed | None]] = []

    def _book_in(self, weeks: Flags) -> None:
        """Temps in any other week are an excess, so that any years still make a candidate."""
        cover, program = self.stage.cover, self.program
        for k, hired in zip(cover.lumpy, weeks, strict=True):
            task, columns = cover.problem.tasks[k], cover.at["temps"][k]
            least = np.where(hired, task.min_temp_hours or 0.0, 0.0)
            program.bound_columns(columns, least, np.full(len(columns), np.inf))
            extra = tuning.Prices.UNBOOKED * self.stage.hours_worth(self.stage.goal)
            program.price_columns(
                columns[~hired], cover.shares[self.stage.goal][columns[~hired]] + extra
            )
            self._excess += columns[~hired].tolist()

    def place(
        self, block: Block, lower: Floats, upper: Floats, weight: int = 1, *, lazily: bool = False
    ) -> Placed | None:
        """Add a block within these column bounds, to count `weight` times. None if they clash."""
        self.stage.clock.check()
        self.stage.clock.spend(tuning.Work.BLOCK)
        if (presolved := presolve(block.rows, lower, upper)) is None:
            return None
        links, own = self.stage.links(block), presolved.open
        places = presolved.places[links.column]
        live = places >= 0
        columns = self.program.add_columns(
            weight * self.stage.share(block)[own],
            presolved.lower[own],
            presolved.upper[own],
            Entries(links.row[live], places[live], weight * links.value[live]),
        )
        (self.program.add_lazily if lazily else self.program.add_rows)(presolved.rows, columns)
        placed = Placed(presolved, columns)
        if placed.fixed.any():
            placed.constant = self.add_year(block, placed.fixed, weight, weight)
        return placed

    def add_year(
        self, block: Block, year: Floats, least: float, most: float, count_row: int | None = None
    ) -> int:
        """Add a column: how many workers work exactly this year."""
        cost = float(self.stage.share(block) @ year)
        return self._add_column(cost, self._in_shared_rows(block, year), least, most, count_row)

    def _in_shared_rows(self, block: Block, year: Floats) -> Floats:
        self.stage.clock.spend(tuning.Work.YEAR)
        links = self.stage.links(block)
        values = links.value * year[links.column]
        return np.bincount(links.row, values, self._shared_rows).astype(float, copy=False)

    def _add_column(
        self, cost: float, shared: Floats, least: float, most: float, count_row: int | None = None
    ) -> int:
        row = np.flatnonzero(np.abs(shared) > 1e-9)
        value = shared[row]
        if count_row is not None:
            row, value = np.append(row, count_row), np.append(value, 1)
        entries = Entries(row, np.zeros(len(row), np.intp), value)
        return int(self.program.add_columns(cost * _ONE, least * _ONE, most * _ONE, entries)[0])

    def add_teams(self, teams: Iterable[Team], *, frozen: bool = False) -> None:
        """Add teams whose decisions are made. Their hours still move, unless `frozen`."""
        cost, shared = 0.0, np.zeros(self._shared_rows)  # of all whose hours are fixed
        for team in teams:
            block, size = self.stage.block_of(team.workers[0]), len(team.workers)
            placed = None if frozen else self.place(block, *block.bounds_as_in(team.year), size)
            if placed is None:
                cost += size * float(self.stage.share(block) @ team.year)
                shared += size * self._in_shared_rows(block, team.year)
            self._teams.append((team, placed))
        if cost or shared.any():
            self._add_column(cost, shared, 1, 1)

    def solve(self) -> bool:
        limits = tuning.Machine
        large = self.program.size > (
            limits.INTERIOR_ROWS if self.stage.goal is Goal.COST else limits.INTERIOR_ROWS_EVEN
        )
        interior, self._solved = large and not self._solved, True
        return self.program.solve(interior=interior)

    def forbid_excess(self) -> None:
        for column in self._excess:
            self.program.bound_column(column, 0, 0)

    @property
    def duals(self) -> Floats:
        return self.program.duals[: self._shared_rows]

    def candidate(self) -> Candidate | None:
        """Solve, once everyone is in a team."""
        if not decide_bookings(self.program, self.stage.cover) or not self.solve():
            return None
        candidate = self._read()
        if not candidate.within_caps:
            self.forbid_excess()
            if self.program.solve():
                return self._read()
        return candidate

    def _read(self) -> Candidate:
        values = self.program.values
        teams = tuple(
            Team(team.workers, self.stage.block_of(team.workers[0]).tidy(placed.read(values)))
            if placed
            else team
            for team, placed in self._teams
        )
        temps = values[self.stage.cover.at["temps"]]
        within_caps = bool((values[self._excess] <= 1e-7).all())
        return Candidate(teams, temps, self.program.objective, self.duals, within_caps)


def evaluate(stage: Stage, teams: tuple[Team, ...]) -> Candidate:
    """The candidate with just these hours."""
    master = Master(stage)
    tidied = (Team(t.workers, stage.block_of(t.workers[0]).tidy(t.year)) for t in teams)
    master.add_teams(tidied, frozen=True)
    candidate = master.candidate()
    assert candidate, "temps are unlimited and caps give way, so any years make a candidate"
    return candidate


def decide_bookings(program: Program, cover: Cover) -> bool:
    """Fix the weeks in which tasks with Min temp hours get temps. False if there is no solution.

    The program's first columns must be the cover's.
    """
    if not len(hired := cover.decisions):
        return True
    found = program.solve_mip(hired, gap=1e-6)
    if found.infeasible:
        return False
    if found.values is None:
        raise TimeUpError
    booked = found.values[hired].round()
    program.bound_columns(hired, booked, booked)
    if not program.solve():
        # Branch and bound passed over a trace of demand. A linear program must do the same, and
        # any need that is larger than that gets its booking.
        needed = found.values[cover.at["temps"][cover.lumpy].ravel()] > _TRACE / 2
        booked = np.maximum(booked, needed)
        program.bound_columns(hired, booked, booked)
        program.set(primal_feasibility_tolerance=_TRACE)
    return True
