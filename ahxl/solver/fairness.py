"""Measures and prices unfair overtime.

Equals are workers of the same category and agreement. A worker's fair share of their equals'
overtime is in proportion to their contract hours.
"""

from collections.abc import Hashable, Iterable, Mapping

import numpy as np

from ahxl.model.block import Block
from ahxl.model.matrix import Ints
from ahxl.solver import tuning
from ahxl.solver.highs import Program
from ahxl.solver.master import Placed
from ahxl.solver.stage import Stage, Team


def equals_of(stage: Stage, worker: int) -> Hashable:
    """A key that is the same for workers who are equals."""
    own = stage.problem.workers[worker]
    return own.category, own.agreement


def among_equals(stage: Stage, teams: Iterable[Team]) -> list[list[Team]]:
    """The teams in lists by category and agreement. Lists of one team are left out."""
    by_key: dict[Hashable, list[Team]] = {}
    for team in teams:
        by_key.setdefault(equals_of(stage, team.workers[0]), []).append(team)
    return [equals for equals in by_key.values() if len(equals) > 1]


def split_by_equals(stage: Stage, teams: Iterable[Team]) -> list[Team]:
    """The teams, split so that each has one category, agreement and figure of contract hours."""
    parts: dict[Hashable, tuple[Team, list[int]]] = {}
    for team in teams:
        for w in team.workers:
            key = team, equals_of(stage, w), stage.problem.workers[w].contract_hours
            parts.setdefault(key, (team, []))[1].append(w)
    return [Team(tuple(workers), team.year) for team, workers in parts.values()]


def above_share(stage: Stage, teams: Iterable[Team]) -> dict[Team, float]:
    """By team: the hours of overtime that each of its workers has above their fair share."""
    above: dict[Team, float] = {}
    for equals in among_equals(stage, teams):
        sizes = np.array([len(team.workers) for team in equals])
        hours = np.array([_overtime(stage, team) for team in equals])
        shares = np.array(_fair_shares(stage, equals))
        above.update(zip(equals, (hours - shares * (sizes @ hours)).tolist(), strict=True))
    return above


def price_unfairness(
    program: Program,
    stage: Stage,
    teams: Iterable[Team],
    moving: Mapping[Team, Placed],
    weight: float,
) -> None:
    """Price the distance of each moving team's overtime from its share of its equals' total."""
    for equals in among_equals(stage, teams):
        if not (own := [team for team in equals if team in moving]):
            continue
        columns, fixed = {}, {team: _overtime(stage, team) for team in equals}
        for team in own:
            overtime = _overtime_columns(stage.block_of(team.workers[0]))
            columns[team] = moving[team].find(overtime)
            fixed[team] = moving[team].fixed[overtime].sum()
        total = program.add_columns(np.zeros(1), np.zeros(1), np.full(1, np.inf))
        sizes = [np.full(len(columns[team]), -len(team.workers)) for team in own]
        program.add_misses(
            np.concatenate([total, *columns.values()])[None],
            np.concatenate([[1.0], *sizes])[None],
            np.array([sum(len(team.workers) * fixed[team] for team in equals)]),
        )
        for team, share in zip(equals, _fair_shares(stage, equals), strict=True):
            if team in moving:
                pieces = [
                    (h, weight * len(team.workers) * price) for h, price in tuning.Calm.UNFAIR
                ]
                program.add_misses(
                    np.append(columns[team], total)[None],
                    np.append(np.ones(len(columns[team])), -share)[None],
                    np.array([-fixed[team]]),
                    over=pieces,
                    under=pieces,
                )


def _fair_shares(stage: Stage, equals: list[Team]) -> list[float]:
    """By team: the fraction of these equals' overtime that is fair for one of its workers."""
    contracts = [stage.problem.workers[team.workers[0]].contract_hours for team in equals]
    total = sum(len(team.workers) * c for team, c in zip(equals, contracts, strict=True))
    return [contract / (total or 1.0) for contract in contracts]


def _overtime(stage: Stage, team: Team) -> float:
    """The hours of overtime, annual and weekly, of one worker of the team."""
    return float(team.year[_overtime_columns(stage.block_of(team.workers[0]))].sum())


def _overtime_columns(block: Block) -> Ints:
    return np.append(block.at["overtime"], block.at["weekly_overtime"])
