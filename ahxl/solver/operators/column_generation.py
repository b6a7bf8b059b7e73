"""Column generation: the master mixes whole years, and workers offer better ones at its prices.

A mix of real years hides nothing, so its bound is tighter than an aggregate's.
"""

from collections import deque
from dataclasses import dataclass, field
from math import ceil, inf
from random import Random

import numpy as np

from ahxl.model.matrix import Floats
from ahxl.model.terms import Contract
from ahxl.solver import tuning
from ahxl.solver.crews import long_period
from ahxl.solver.crowding import repaired
from ahxl.solver.master import Master, evaluate
from ahxl.solver.operators.local_search import local_search
from ahxl.solver.operators.operator import Bound, Findings, Known, Operator
from ahxl.solver.stage import Candidate, Stage, Team
from ahxl.solver.subproblem import Subproblem


class ColumnGeneration(Operator):
    """Its turns raise a Lagrangian bound until no better year is found, then dive for a plan."""

    name, proves = "column generation", True

    def __init__(self, stage: Stage, seed: int) -> None:
        super().__init__(stage, seed)
        self._mix: YearMix | None = None
        self._contracts = len(stage.by_contract(stage.everyone))
        self._passes = 0
        self._borrowed: Floats | None = None

    def expected_work(self, known: Known) -> float:
        each = (
            tuning.Expected.PRICING_STARTS if self.stage.plans_holidays else tuning.Expected.PRICING
        )
        return (
            each * max(self._contracts, tuning.Columns.PER_PASS / 2) * self.stage.problem.weeks / 52
        )

    def turn(self, known: Known) -> Findings:
        stage, values = self.stage, tuning.Columns
        gap = max(values.GAP * stage.problem.gap, 1e-4)
        mix = self._mix = self._mix or YearMix(
            stage,
            known.candidate,
            known.prices if known.bound_prices is None else known.bound_prices,
        )
        # Other operators' prices are often far better than its own, which take long to settle.
        if (duals := known.prices) is not self._borrowed and known.relaxed_prices is not None:
            self._borrowed = duals
            mix.add_years_of(known.candidate)
            yield from mix.price(duals)
            return
        if not mix.converged(gap) and self._passes < values.MOST_PASSES:
            self._passes += 1
            yield from mix.generate(1, gap)
            return
        if mix.doubt() > values.DOUBT * gap:
            yield from mix.price(mix.centre, values.NODES)
        self._mix, self._passes = None, 0
        if mixed := repaired(stage, mix.settle(gap, self.random)):
            yield mixed
            yield from local_search(stage, mixed, 2, mix.centre)


@dataclass(eq=False)
class _Convexity:
    """A pricing problem's convexity row in the master, and its columns."""

    pricing: "Pricing"
    workers: list[int]
    row: int
    years: list[Floats] = field(default_factory=list)
    columns: list[int] = field(default_factory=list)


class YearMix:
    """The master of column generation, which starts with a candidate's years and these prices."""

    def __init__(self, stage: Stage, candidate: Candidate, duals: Floats) -> None:
        self.stage, self.centre = stage, duals  # the prices that have promised most
        self._proven, self._promised = 0.0, -inf
        self._master = Master(stage)
        self._master.program.set(simplex_strategy=4)  # primal, since only columns are added
        self._convexity: list[_Convexity] = []
        self._open = {
            contract: self._add(Pricing(stage, contract), workers)
            for contract, workers in stage.by_contract(stage.everyone).items()
        }
        self._stocked: Candidate | None = None
        self.add_years_of(candidate)

    def add_years_of(self, candidate: Candidate) -> None:
        for team in candidate.teams if candidate is not self._stocked else ():
            for contract in self.stage.by_contract(team.workers):
                self._stock(self._open[contract], team.year)
        self._stocked = candidate

    @property
    def holds_everyone(self) -> bool:
        """Whether nobody is settled yet. Only then do its prices prove a bound."""
        return len(self._open) == len(self._convexity)

    def converged(self, gap: float) -> bool:
        """Whether the best mix is within this share of the best that the years found promise."""
        self._master.program.solve()
        objective = self._master.program.objective
        return objective - max(0, self._promised) <= gap * objective + 1e-6

    def doubt(self) -> float:
        """The share of the best mix's objective that no bound has yet explained."""
        self._master.program.solve()
        objective = self._master.program.objective
        return 1 - self._proven / objective if objective > 1e-6 else 0.0

    def generate(self, passes: int, gap: float) -> Findings:
        """Ask for better years at smoothed prices, until the mix has converged."""
        for _ in range(passes):
            if self.converged(gap):
                return
            steadiness = 1 if self._promised == -inf else tuning.Columns.SMOOTHING
            yield from self.price(steadiness * self.centre + (1 - steadiness) * self._master.duals)

    def price(self, duals: Floats, nodes: int = 0) -> Findings:
        """Add the best years at these prices. With `nodes`, pricing branches for a higher bound."""
        priced, shared = self._ask(duals, nodes), self.stage.shared_value(duals)
        promise = shared + sum(len(s.workers) * o.least_found for s, o in priced.items())
        if promise > self._promised:
            self._promised, self.centre = promise, duals
        if self.holds_everyone:
            bound = shared + sum(len(s.workers) * o.least_possible for s, o in priced.items())
            self._proven = max(self._proven, bound)
            yield Bound(bound, duals)

    def settle(self, gap: float, random: Random) -> Candidate:
        """Tie workers to the decisions that the mix favours, a few at a time."""
        while any(own.workers for own in self._open.values()):
            self._master.program.solve()
            self._settle_some(random)
            self._master.program.solve()
            self.centre = (
                tuning.Columns.SMOOTHING * self.centre
                + (1 - tuning.Columns.SMOOTHING) * self._master.duals
            )
            self._promised = -inf
            deque(self.generate(3, gap), maxlen=0)
        return self._candidate()

    def _ask(self, duals: Floats, nodes: int) -> dict[_Convexity, "Priced"]:
        rows = [own for own in self._convexity if own.workers]
        most = ceil(
            tuning.Columns.PER_PASS / max(1, sum(bool(own.workers) for own in self._open.values()))
        )

        def ask(own: _Convexity) -> "Priced":
            offer = own.pricing.offer(duals, own.years, most, nodes)
            if len(rows) > tuning.Columns.MOST_WARM:
                own.pricing.rest()
            return offer

        priced = {own: ask(own) for own in rows}
        for own, offer in priced.items():
            for year in offer.years:
                self._stock(own, year)
        return priced

    def _settle_some(self, random: Random) -> None:
        values = self._master.program.values
        sure, unsure = [], []
        for own in self._open.values():
            for weight, years in _by_decisions(own, values):
                if whole := int(weight + 1e-6):
                    sure.append((own, whole, years))
                if weight - whole > 1e-6:
                    unsure.append(((weight - whole) * random.uniform(0.8, 1), own, years))
        left = sum(len(own.workers) for own in self._open.values())
        undecided = left - sum(count for _, count, _ in sure)
        batch = min(
            ceil(tuning.Columns.DIVE_BATCH * min(left, max(undecided, tuning.Columns.KEPT_OPEN))),
            ceil(undecided / 2),
        )
        unsure.sort(key=lambda choice: -choice[0])
        random.shuffle(sure)
        spare = left - max(tuning.Columns.KEPT_OPEN, undecided) if undecided else left
        for own, count, years in sure:
            self._settle(own, taken := max(0, min(count, spare)), years)
            spare -= taken
        for _, own, years in unsure[:batch]:
            self._settle(own, 1, years)

    def _settle(self, own: _Convexity, count: int, years: list[Floats]) -> None:
        workers, own.workers = own.workers[:count], own.workers[count:]
        self._master.program.bound_row(own.row, len(own.workers), len(own.workers))
        if workers:
            self._add_settled(own.pricing.contract, workers, years)
        if not own.workers:
            own.pricing.rest()

    def _candidate(self) -> Candidate:
        """Once all are settled, each row's mix is itself a valid year."""
        self._master.program.solve()
        values = self._master.program.values
        teams = []
        for own in (own for own in self._convexity if own.workers):
            weights = np.maximum(values[own.columns], 0)
            mix = weights @ np.array(own.years) / weights.sum()
            teams.append(Team(tuple(own.workers), own.pricing.block.tidy(mix)))
        return evaluate(self.stage, tuple(teams))

    def _add(self, pricing: "Pricing", workers: list[int]) -> _Convexity:
        row = self._master.program.add_sum(np.zeros(0, np.intp), len(workers), len(workers))
        self._convexity.append(_Convexity(pricing, workers, row))
        return self._convexity[-1]

    def _add_settled(self, contract: Contract, workers: list[int], years: list[Floats]) -> None:
        own = self._add(Pricing(self.stage, contract, year=years[0]), workers)
        for year in years:
            self._stock(own, year)

    def _stock(self, own: _Convexity, year: Floats) -> None:
        own.years.append(year)
        own.columns.append(self._master.add_year(own.pricing.block, year, 0, inf, own.row))


def _by_decisions(own: _Convexity, values: Floats) -> list[tuple[float, list[Floats]]]:
    """The row's years grouped by their decisions, with how many workers each group has."""
    groups: dict[bytes, list[int]] = {}
    for place, year in enumerate(own.years if own.workers else []):
        groups.setdefault((year[own.pricing.block.decisions] > 0.5).tobytes(), []).append(place)
    weights = values[own.columns]
    return [
        (float(weights[places].sum()), [own.years[place] for place in places])
        for places in groups.values()
    ]


_SAVING = 1e-7  # relative; less than this is noise


@dataclass(frozen=True)
class Priced:
    years: list[Floats]
    least_found: float  # the price of the cheapest year known
    least_possible: float  # proven


class Pricing:
    """Workers with one contract, whose decisions are open or else those of `year`.

    Each start of the long holiday is priced by itself, so that nobody takes half a holiday.
    """

    def __init__(self, stage: Stage, contract: Contract, *, year: Floats | None = None) -> None:
        self.stage, self.contract, self.year = stage, contract, year
        self.block = block = stage.block(contract.terms)
        period = long_period(contract.terms) if year is None else None
        self._starts = (
            block.at["size"].ravel()
            if period is None
            else block.at["start"][period, list(contract.starts[period])]
        )
        self._warm: Subproblem | None = None

    def offer(self, duals: Floats, known: list[Floats], most: int, nodes: int = 0) -> Priced:
        """Up to `most` years that beat the known ones. With `nodes`, branch for a better proof."""
        prices, subproblem = self.stage.prices(self.block, duals), self._subproblem()
        self.stage.clock.spend(tuning.Work.BLOCK)
        to_beat = least_found = min((float(prices @ year) for year in known), default=inf)
        to_beat -= _SAVING * (1 + abs(to_beat)) if known else 0
        relaxed = subproblem.least_by_start(
            prices, self._starts, below=least_found, only_least=most == 1 and not nodes
        )
        years, nudged = [], prices + 1e-3 * self.stage.nudge(self.block)
        for rank, place in enumerate(np.argsort(relaxed, kind="stable")):
            if relaxed[place] >= to_beat or (rank >= most and not nodes):
                break
            with subproblem.tied(self._starts[place]):
                if nodes:
                    found = subproblem.best_year(prices, nodes=nodes, below=least_found)
                    relaxed[place], year = max(relaxed[place], found.bound), found.values
                else:
                    year = (
                        subproblem.good_year(nudged)
                        if self.year is None
                        else subproblem.relaxed(prices)
                    )
            if year is not None:
                years.append(self.block.tidy(year))
                least_found = min(least_found, float(prices @ years[-1]))
        return Priced(years, least_found, min(float(relaxed.min()), least_found))

    def rest(self) -> None:
        """Free the memory of the warm program."""
        self._warm = None

    def _subproblem(self) -> Subproblem:
        block, year = self.block, self.year
        if not self._warm:
            bounds = (
                block.bounds(self.contract.starts) if year is None else block.bounds_as_in(year)
            )
            self._warm = Subproblem(block, bounds, self.stage.clock)
        return self._warm
