"""Simulated annealing on the holidays, which decide most of the cost.

Holidays must tile a season, and a linear program hides that by spreading them thin. So they are
held whole here, and the crews' program says what each move is worth. Its value is convex in the
counts of starts, so each solve leaves a plane that lies below it everywhere. Those planes rule out
most moves with no solve at all.
"""

from collections.abc import Mapping, Sequence
from math import inf, log
from random import Random

import numpy as np

from ahxl.domain.problem import Problem
from ahxl.model.goals import Goal
from ahxl.model.matrix import Floats, Ints
from ahxl.rules.frame import Starts
from ahxl.solver import tuning
from ahxl.solver.benders import BendersMaster
from ahxl.solver.crews import Crew, PlacedCrew, by_start, crews_of, few_crews_of, solved_crews
from ahxl.solver.disaggregation import Style, disaggregate, draw_everyone, with_best_hours
from ahxl.solver.holiday_counts import HolidayCounts
from ahxl.solver.master import Master
from ahxl.solver.operators.local_search import local_search
from ahxl.solver.operators.operator import Findings, Known, Operator, TrialPrices
from ahxl.solver.stage import Stage, without

_CHAIN = 4  # starts that one move may shift


class HolidayAnnealing(Operator):
    """Anneals on as few crews as can be, and then tries the best holidays on the workers."""

    name, copies, share = "holiday annealing", 3, 5.0

    @classmethod
    def suits(cls, stage: Stage) -> bool:
        planned = stage.plans_holidays and not stage.problem.replan_from
        return stage.goal is Goal.COST and planned and not stage.stepped

    def __init__(self, stage: Stage, seed: int) -> None:
        super().__init__(stage, seed)
        # The last copy has more crews, which are slower but stand closer to the workers.
        self._crews = crews_of(
            stage, stage.everyone, 1 if seed < self.copies else tuning.Crews.MOST
        )
        self._begun: tuple[BendersMaster, Annealing] | None = None
        self._runs = min(seed, tuning.Holidays.RUNS)  # a short first turn serves a short limit
        self._trials = HolidayTrials(stage)
        self._stuck = False  # the last turn found nothing better

    def expected_work(self, known: Known) -> float:
        crews = tuning.Expected.ANNEALING * len(self._crews) ** 2 * self.stage.problem.weeks / 52
        return crews + tuning.Expected.DRAW * self.stage.size

    def turn(self, known: Known) -> Findings:
        values = tuning.Holidays
        if not self._begun:
            benders = BendersMaster(self.stage, self._crews)
            self._begun = benders, Annealing(benders.master, benders.crews, self.random)
        benders, annealing = self._begun
        benders.catch_up(known.trial_prices)
        if not annealing.restart():
            self.exhausted = True
            return
        before = annealing.least
        heat = values.HEAT * max(before, self.stage.crowding_price / 5)
        if self._stuck:
            annealing.run(values.MOVES // 2, values.KICK * heat)
            annealing.forget_best()
        for _ in range(self._runs):
            annealing.run(values.MOVES, heat)
            if annealing.return_to_best():  # the crews' own prices give cuts that cost little
                benders.cut(benders.master.duals)
            if not annealing.return_to_best():
                return
        self._runs, self._stuck = values.RUNS, annealing.least > before - heat / 10
        promised = self._trials.least
        yield from self._trials.of(annealing.holidays(), known.candidate.objective)
        # Each turn builds on the cuts of the last, so a copy that is still learning goes on.
        learning = self._trials.least < (1 - values.DOUBT) * promised
        self.share = values.LEARNING_SHARE if learning else HolidayAnnealing.share


class FineAnnealing(Operator):
    """Anneals the holidays of a few workers, each with their own rows, from the best candidate.

    Their colleagues keep their decisions and give way with their hours. Nobody is in a crew, so
    nothing is lent, and a move's worth is close to the truth.
    """

    name, share = "fine annealing", 2.0

    @classmethod
    def suits(cls, stage: Stage) -> bool:
        return HolidayAnnealing.suits(stage)

    def expected_work(self, known: Known) -> float:
        return tuning.Expected.FINE_ANNEALING * min(self.stage.size, tuning.Holidays.MOVERS)

    def turn(self, known: Known) -> Findings:
        stage, values, movers = self.stage, tuning.Holidays, self._movers()
        others = without(known.candidate.teams, movers)
        self.random.shuffle(others)
        master, moving = Master(stage), tuning.Neighbourhoods.GIVING_WAY
        master.add_teams(others[moving:], frozen=True)
        master.add_teams(others[:moving])
        alone = (Crew(stage.contracts[worker].terms, [worker], exact=True) for worker in movers)
        crews = [PlacedCrew(master, crew, split=False) for crew in alone]
        annealing = Annealing(master, crews, self.random)
        if not annealing.start_from_holidays(stage.holidays(known.candidate.teams)):
            return
        heat = values.FINE_HEAT * max(annealing.least, stage.crowding_price / 5)
        if self.random.random() < values.KICKED:
            annealing.run(values.MOVES // 5, values.KICK * heat)
            annealing.forget_best()
        annealing.run(values.MOVES, heat)
        if annealing.least < known.candidate.objective and annealing.return_to_best():
            narrow = stage.choosing(annealing.holidays())
            style = Style(team=0, seed=self.random.randrange(1 << 30))
            if drawn := disaggregate(master, crews, style, narrow):
                yield drawn
                if drawn.objective < known.candidate.objective * (1 + values.WORTH_POLISHING):
                    yield from local_search(stage, drawn, 2)

    def _movers(self) -> list[int]:
        """Mostly colleagues of one category, as their holidays must tile the same season."""
        stage, random = self.stage, self.random
        category = stage.contracts[random.choice(stage.everyone)].terms.category
        ranks = {
            worker: random.random()
            + tuning.Holidays.OWN_CATEGORY * (contract.terms.category != category)
            for worker, contract in enumerate(stage.contracts)
        }
        return sorted(ranks, key=ranks.__getitem__)[: tuning.Holidays.MOVERS]


class HolidayTrials:
    """Benders' subproblem: tries whole holidays on small crews, and makes the best into plans."""

    def __init__(self, stage: Stage) -> None:
        self._stage, self.least = stage, inf  # the least that any holidays have promised

    def of(self, holidays: Mapping[int, Starts], to_beat: float) -> Findings:
        narrow = self._stage.choosing(holidays)
        if len(small := by_start(narrow)) > tuning.Crews.MOST_BY_START:
            small = few_crews_of(narrow)
        if not (solved := solved_crews(narrow, small, nudged=True)):
            return
        master, crews = solved
        yield TrialPrices(master.duals)
        values = master.program.values
        promise = master.program.objective - sum(crew.nudged_by(values) for crew in crews)
        # Averaged crews can promise more than a plan costs, so promises are compared too.
        self.least = min(self.least, promise)
        if promise > max(to_beat, self.least * (1 + tuning.Holidays.DOUBT)):
            return
        if found := with_best_hours(narrow, draw_everyone(narrow, master, crews)):
            yield found
            for better in local_search(self._stage, found, tuning.Neighbourhoods.PASSES):
                yield better
                if better.objective > to_beat * (1 + tuning.Holidays.WORTH_POLISHING):
                    return


class Annealing:
    """`least` is the master's value at the best counts so far."""

    def __init__(self, master: Master, crews: Sequence[PlacedCrew], random: Random) -> None:
        self._program, self._clock = master.program, master.stage.clock
        self._starts = HolidayCounts(master, crews, random)
        self._random = np.random.default_rng(random.randrange(1 << 30))
        self._moves = _Moves(self._starts, master.stage.problem, self._random)
        # A row for each plane: its slope by start, then 0 for "no start", then its height at 0.
        self._planes = np.zeros((0, len(self._starts.columns) + 2))
        self._counts: Floats = np.zeros(0)
        self._best: Floats | None = None
        self._value = self.least = inf

    def start_from(self, counts: Floats) -> bool:
        """Make these counts the best so far. False if the master has no solution with them."""
        if not self._starts.tie(counts):
            return False
        self.least = inf
        self._add_plane(counts)
        self._accept(counts)
        return True

    def start_from_holidays(self, holidays: Mapping[int, Sequence[int]]) -> bool:
        """The same from the week in which each worker starts each period."""
        counts = np.zeros(len(self._starts.columns))
        for window in self._starts.windows:
            for worker in window.workers:
                counts[window.places[window.weeks == holidays[worker][window.period]]] += 1
        return self.start_from(counts)

    def return_to_best(self) -> bool:
        return self._best is not None and self.start_from(self._best)

    def restart(self) -> bool:
        """From the best so far or the rounded relaxation, whichever costs less under the cuts."""
        fresh = self._starts.dive()
        value = inf if fresh is None else self._program.objective
        if self.return_to_best() and self.least <= value:
            return True
        return fresh is not None and self.start_from(fresh)

    def forget_best(self) -> None:
        self._best, self.least = self._counts, self._value

    def holidays(self) -> dict[int, Starts]:
        assert self._best is not None
        return self._starts.dealt(self._best)

    def run(self, moves: int, heat: float) -> None:
        """Try so many moves. At first one that loses `heat` is taken about one time in three."""
        program, columns = self._program, self._starts.columns
        moves = min(moves, len(columns))  # a small firm soon runs out of moves worth trying
        for move in range(moves):
            leeway = -heat * (1 - move / moves) * log(1 - self._random.random())
            cutoff = self._value + leeway - tuning.Stopping.CLOSE_ENOUGH
            if (counts := self._promising(cutoff)) is None:
                continue
            changed = np.flatnonzero(counts != self._counts)
            program.bound_columns(columns[changed], counts[changed], counts[changed])
            better = program.solve_below(cutoff)
            self._add_plane(counts)
            if better:
                self._accept(counts)
            else:
                program.bound_columns(
                    columns[changed], self._counts[changed], self._counts[changed]
                )

    def _promising(self, cutoff: float) -> Floats | None:
        """The counts after a move that no plane shows to cost `cutoff` or more."""
        self._clock.spend(tuning.Work.DRAWING_MOVES)
        old, new = self._moves.draw(self._counts)
        slopes = self._slopes
        hopeful = np.flatnonzero(self._value + (slopes[new] - slopes[old]).sum(axis=0) < cutoff)
        hopeful = hopeful[: tuning.Holidays.SCREENED]
        old, new, planes = old[:, hopeful], new[:, hopeful], self._planes.T
        here = self._counts @ planes[:-2] + planes[-1]
        least = (here + (planes[new] - planes[old]).sum(axis=0)).max(axis=1, initial=-inf)
        passing = np.flatnonzero(least < cutoff)[: tuning.Holidays.TOURNAMENT]
        for best in passing[np.argsort(least[passing], kind="stable")]:
            counts = np.append(self._counts, 0)
            np.subtract.at(counts, old[:, best], 1)
            np.add.at(counts, new[:, best], 1)
            if counts.min() >= 0 and (counts[:-1] != self._counts).any():
                return counts[:-1]
        return None

    def _add_plane(self, counts: Floats) -> None:
        """From the duals of the last solve, which hold even where a cutoff ended it."""
        if (slopes := self._program.slopes(self._starts.columns)) is not None:
            plane = np.append(slopes, [0, self._program.objective - slopes @ counts])
            self._planes = np.vstack([self._planes[1 - tuning.Holidays.PLANES :], plane])

    def _accept(self, counts: Floats) -> None:
        self._counts, self._value, self._slopes = counts, self._program.objective, self._planes[-1]
        if self._value < self.least:
            self._best, self.least = counts, self._value


class _Moves:
    """Draws many moves at once. A start is its place in the counts; the last place is "none"."""

    def __init__(
        self, starting: HolidayCounts, problem: Problem, random: np.random.Generator
    ) -> None:
        self._random, windows = random, starting.windows
        self._none = len(starting.columns)
        sizes = [len(window.weeks) for window in windows]
        # By start. "None" has a window of its own, with no weeks.
        self._window = np.repeat(np.arange(len(windows) + 1), [*sizes, 1])
        self._week = np.concatenate([*(window.weeks for window in windows), [0]])
        self._category = np.array([*(w.category for w in windows), 0])[self._window]
        self._length = np.array([*(w.length for w in windows), 0])[self._window]
        self._first = np.array([*(w.places[0] for w in windows), self._none])[self._window]
        self._choices = np.array([*sizes, 1])[self._window]
        # By window and week, with a spare week at the end for any that lies outside the year.
        self._start = np.full((len(windows) + 1, problem.weeks + 1), self._none)
        self._start[self._window[:-1], self._week[:-1]] = np.arange(self._none)
        self._categories = len(problem.categories)

    def draw(self, counts: Floats) -> tuple[Ints, Ints]:
        """The starts that each move gives up, and those that it takes: a column to a move."""
        random, none, week, each = self._random, self._none, self._week, tuning.Holidays.DRAWN
        taken = random.permutation(np.flatnonzero(counts))
        taken = taken[np.argsort(self._category[taken], kind="stable")]
        first = taken[random.integers(len(taken), size=each)]
        # The second start is mostly a colleague's, from the same category.
        low, high = (
            np.searchsorted(self._category[taken], self._category[first], side)
            for side in ("left", "right")
        )
        anyone = random.random(each) < tuning.Holidays.STRANGERS
        second = taken[
            random.integers(np.where(anyone, 0, low), np.where(anyone, len(taken), high))
        ]
        shift = random.choice((-1, 1), each)
        chain = self._following_on(first, taken)
        kinds = (
            ([first], [self._at(first, week[first] + shift)]),
            ([first], [self._anywhere(first)]),
            ([first, second], [self._at(first, week[second]), self._at(second, week[first])]),
            ([first, second], [self._at(first, week[second]), self._anywhere(second)]),
            (
                [first, second],
                [self._at(first, week[first] + shift), self._at(second, week[second] - shift)],
            ),
            (chain, [self._at(start, week[start] + shift) for start in chain]),
        )
        moves = np.full((2, _CHAIN, len(kinds), each), none)
        for kind, (old, new) in enumerate(kinds):
            moves[:, : len(old), kind] = old, new
        gone, come = moves.reshape(2, _CHAIN, -1)[:, :, random.permutation(len(kinds) * each)]
        possible = ((gone == none) == (come == none)).all(axis=0) & (gone[0] != come[0])
        return gone[:, possible], come[:, possible]

    def _at(self, starts: Ints, weeks: Ints) -> Ints:
        """The starts in these weeks, in the same windows."""
        found: Ints = self._start[self._window[starts], np.minimum(weeks, self._start.shape[1] - 1)]
        return found

    def _anywhere(self, starts: Ints) -> Ints:
        anywhere: Ints = self._first[starts] + self._random.integers(self._choices[starts])
        return anywhere

    def _following_on(self, first: Ints, taken: Ints) -> list[Ints]:
        """For each first start, colleagues' holidays that each begin where the one before ends."""
        begins = np.full((self._categories, self._start.shape[1]), self._none)
        begins[self._category[taken], self._week[taken]] = taken
        chain = [first]
        while len(chain) < _CHAIN:
            last = chain[-1]
            following = begins[self._category[last], self._week[last] + self._length[last]]
            chain.append(np.where(last == self._none, last, following))
        return chain
