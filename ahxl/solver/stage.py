"""One minimisation: a goal, the caps that earlier goals set, and the workers' choices."""

import logging
from collections.abc import Hashable, Iterable, Mapping, Sequence
from copy import copy
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ahxl.domain.problem import Problem
from ahxl.model.block import Block
from ahxl.model.cover import SUMS, Cover
from ahxl.model.goals import Goal
from ahxl.model.matrix import Entries, Flags, Floats
from ahxl.model.terms import Contract, Terms
from ahxl.rules.frame import Starts
from ahxl.solver import tuning
from ahxl.solver.clock import Clock


@dataclass(frozen=True, eq=False)
class Team:
    """Workers, by index, who all work the same year: a vector over their block's columns."""

    workers: tuple[int, ...]
    year: Floats


@dataclass(frozen=True, eq=False)
class Candidate:
    """A year for everyone. It is a plan unless it breaks a cap or crowds a week, at a price."""

    teams: tuple[Team, ...]
    temps: Floats
    objective: float
    duals: Floats  # of the shared rows
    within_caps: bool = True


def without(teams: Iterable[Team], workers: Iterable[int]) -> list[Team]:
    """The teams that are left when these workers are taken out."""
    gone = set(workers)
    return [
        Team(staying, team.year)
        for team in teams
        if (staying := tuple(worker for worker in team.workers if worker not in gone))
    ]


class Stage:
    def __init__(
        self,
        problem: Problem,
        contracts: list[Contract],
        goal: Goal,
        caps: Mapping[Goal, float],
        clock: Clock,
    ) -> None:
        self.problem, self.contracts, self.clock = problem, contracts, clock
        self.goal, self.caps = goal, dict(caps)
        self.measured = (goal, *caps)
        self.cover = Cover(problem, self.measured)
        self.stepped = False  # set where only plans on the hour step and Min temp hours count
        # By task with Min temp hours, and week: whether temps come, once that is decided.
        self.booked_weeks: Flags | None = None
        # By task: a weekly mean to measure the temps against, in place of their own. Idle temp
        # hours then gain nothing, as they can only make the temps look more even by raising it.
        self.temp_means: Floats | None = None
        self._blocks: dict[Terms, Block] = {}
        self._links: dict[Hashable, Entries] = {}

    @property
    def cap_rows(self) -> dict[Goal, int]:
        return {cap: len(self.cover.matrix) + n for n, cap in enumerate(self.caps)}

    @cached_property
    def exact_cover(self) -> Cover:
        """With Min temp hours."""
        return Cover(self.problem, self.measured, exact=True) if self.cover.lumpy else self.cover

    def booking_freely(self) -> "Stage":
        """The same stage, in which each candidate decides anew in which weeks temps come."""
        cover, stage = self.exact_cover, copy(self)
        stage.cover, stage.booked_weeks = cover, None
        return stage

    def booking_in(self, weeks: Flags | None) -> "Stage":
        """The same stage with those weeks tied down. It proves nothing about this."""
        stage = copy(self)
        stage.booked_weeks = weeks
        return stage

    def around_temps_of(self, candidate: Candidate) -> "Stage":
        """The same stage, with the temps' evenness measured against this candidate's means."""
        stage = copy(self)
        stage.temp_means = candidate.temps.mean(axis=1)
        return stage

    def capped(self, caps: Mapping[Goal, float]) -> "Stage":
        """The same stage with other caps, on goals that it measures already."""
        stage = copy(self)
        stage.caps = dict(caps)
        return stage

    def block(self, terms: Terms) -> Block:
        if terms not in self._blocks:
            self._blocks[terms] = Block(terms, self.measured, stepped=self.stepped)
        return self._blocks[terms]

    def block_of(self, worker: int) -> Block:
        return self.block(self.contracts[worker].terms)

    def then(
        self, goal: Goal, caps: Mapping[Goal, float], contracts: list[Contract], clock: Clock
    ) -> "Stage":
        """The next stage, which reuses the blocks of this one if it measures the same goals."""
        stage = Stage(self.problem, contracts, goal, caps, clock)
        stage.booked_weeks = self.booked_weeks
        stage = stage.on_step() if self.stepped else stage
        if stage.measured == self.measured:
            stage._blocks = self._blocks
        return stage

    def timed(self, clock: Clock) -> "Stage":
        stage = copy(self)
        stage.clock = clock
        return stage

    def with_grace(self) -> "Stage":
        """The same stage with a moment more, to save work that ended with the time."""
        return self.timed(self.clock.at_least(tuning.Time.GRACE))

    def unhurried(self) -> "Stage":
        """The same stage with no time limit, for a quick step that a plan cannot do without."""
        return self.timed(Clock())

    def under(self, contracts: list[Contract]) -> "Stage":
        stage = copy(self)
        stage.contracts = contracts
        return stage

    def on_step(self) -> "Stage":
        stage = copy(self)
        stage.stepped, stage._blocks, stage.booked_weeks = True, {}, None
        stage.cover = self.exact_cover
        return stage

    def about(self, problem: Problem) -> "Stage":
        """The same stage for the same workers, with other demand."""
        stage = copy(self)
        stage.problem, stage.cover = problem, Cover(problem, self.measured)
        vars(stage).pop("exact_cover", None)
        return stage

    def narrowed(self, holidays: Mapping[int, Sequence[int]]) -> "Stage":
        """The same stage with these workers' holidays tied down."""
        return self.choosing({w: tuple((t,) for t in weeks) for w, weeks in holidays.items()})

    def choosing(self, starts: Mapping[int, Starts]) -> "Stage":
        """The same stage with only these starts for these workers. It proves nothing about this."""
        contracts = list(self.contracts)
        for worker, own in starts.items():
            contracts[worker] = Contract(contracts[worker].terms, own)
        return self.under(contracts)

    def holidays(self, teams: Iterable[Team]) -> dict[int, tuple[int, ...]]:
        """The week in which each worker starts each period."""
        starts = {team: self.block_of(team.workers[0]).starts(team.year) for team in teams}
        return {worker: weeks for team, weeks in starts.items() for worker in team.workers}

    def by_contract(self, workers: Iterable[int]) -> dict[Contract, list[int]]:
        """These workers, gathered into those who are interchangeable."""
        alike: dict[Contract, list[int]] = {}
        for worker in workers:
            alike.setdefault(self.contracts[worker], []).append(worker)
        return alike

    @property
    def plans_holidays(self) -> bool:
        """Whether anyone has a choice of start."""
        return any(len(weeks) > 1 for contract in self.contracts for weeks in contract.starts)

    @property
    def everyone(self) -> range:
        return range(len(self.contracts))

    @property
    def size(self) -> float:
        """Workers, counted in years of 52 weeks: what most of the search's work grows with."""
        return len(self.contracts) * self.problem.weeks / 52

    def hours_worth(self, goal: Goal) -> float:
        """About how much an hour's work moves this goal."""
        return self._usual_price if goal is Goal.COST else 1.0

    @cached_property
    def _usual_price(self) -> float:
        temps = np.array([task.temp_cost for task in self.problem.tasks])
        overtime = np.median([max(each.terms.annual.prices) for each in self.contracts])
        cheapest = min((price for price in (*temps, overtime) if price > 0), default=1.0)
        usual = np.minimum(temps, tuning.Prices.DEAREST_USUAL * cheapest).mean()
        return float(usual or cheapest)

    def excess_price(self, cap: Goal) -> float:
        return tuning.Prices.EXCESS * self.hours_worth(self.goal) / self.hours_worth(cap)

    @property
    def crowding_price(self) -> float:
        return tuning.Prices.CROWDING * self.hours_worth(self.goal)

    def links(self, block: Block) -> Entries:
        """A block's entries in the rows that all crews share."""
        key = self.cover, block, *self.caps
        if key not in self._links:
            self._links[key] = self._links_of(block)
        return self._links[key]

    def _links_of(self, block: Block) -> Entries:
        row, column, value = [], [], []
        for total, part in SUMS.items():
            entries = self.cover.links(total, block.terms.category)
            row.append(entries.row)
            column.append(block.at[part][entries.column])
            value.append(entries.value)
        for cap, cap_row in self.cap_rows.items():
            used = np.flatnonzero(block.shares[cap])
            row.append(np.full(len(used), cap_row))
            column.append(used)
            value.append(block.shares[cap][used])
        return Entries(np.concatenate(row), np.concatenate(column), np.concatenate(value))

    def log(self, step: str, value: float, bound: float | None = None) -> None:
        """Write a line for `--verbose`, or for any handler on the logger "ahxl"."""
        figures = f"{value:,.2f}", "–" if bound is None else f"{bound:,.2f}"
        line = "%6.2f s  %-24s %s %s, bound %s"
        logging.getLogger("ahxl.search").info(
            line, self.clock.elapsed, step, self.goal.value, *figures
        )

    def share(self, block: Block) -> Floats:
        """What each of a block's columns adds to the goal: nothing, if it does not measure that."""
        return block.shares[self.goal] if self.goal in block.shares else np.zeros(block.width)

    def prices(self, block: Block, duals: Floats) -> Floats:
        """What each of a block's columns adds to the goal, given the shared rows' duals."""
        links = self.links(block)
        earned = np.bincount(links.column, links.value * duals[links.row], block.width)
        return self.share(block) - earned

    def nudge(self, block: Block) -> Floats:
        """Prices too small to matter, which break ties in favour of room to move."""
        return tuning.Prices.NUDGE * self.hours_worth(self.goal) * block.lightness

    def shared_value(self, duals: Floats) -> float:
        """With every worker's least price added, this is a Lagrangian bound on the goal."""
        rows = self.cover.matrix
        return float(duals @ np.concatenate([rows.upper, list(self.caps.values())]))


def just_above(objective: float) -> float:
    """A cap that a candidate with this objective keeps in spite of rounding errors."""
    return objective * (1 + 1e-10) + 1e-6
