"""Numbers and dates as they read in a sentence."""

import unicodedata
from datetime import date

from ahxl.domain.plan import Solution, Standing


def number(value: float) -> str:
    return f"{value:,.2f}".rstrip("0").rstrip(".")


def money(value: float, currency: str) -> str:
    """A sign such as £ or US$ goes in front, and a word or code such as kr or EUR behind."""
    if currency and unicodedata.category(currency[-1]) == "Sc":
        return f"{currency}{value:,.2f}"
    return f"{value:,.2f} {currency}".strip()


def percent(share: float) -> str:
    """A share to two decimals, where a trace never reads as none."""
    return "under 0.01%" if 0 < share < 0.0001 else f"{number(100 * share)}%"


def day(when: date) -> str:
    return f"{when.day} {when:%b %Y}"


def stamp(solution: Solution) -> str:
    """What tells two printed plans apart."""
    plan = "Agreed plan," if isinstance(solution, Standing) else "Plan of"
    return f"{plan} {day(solution.solved_at)} {solution.solved_at:%H:%M}"
