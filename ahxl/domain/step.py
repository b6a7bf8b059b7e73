"""Rounds hours up or down to a multiple of the hour step. A step of 0 leaves them as they are."""

from math import ceil, floor

_NOISE = 1e-6  # in steps


def up(hours: float, step: float) -> float:
    return ceil(hours / step - _NOISE) * step if step else hours


def down(hours: float, step: float) -> float:
    return floor(hours / step + _NOISE) * step if step else hours
