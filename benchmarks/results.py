"""What each run gave, kept as a line of JSON so that a cut-off benchmark loses nothing."""

import json
from contextlib import suppress
from dataclasses import asdict, dataclass
from pathlib import Path

from ahxl.domain.plan import Figure

AHXL = "ahxl"
WITHOUT = "ahxl without "  # and the name of an operator of the search
EXPORTED = ", ahxl's model"  # after a peer's name: it gets the exported model, not the plain one
LIMITS = (1, 3, 10, 20)  # seconds at which ahxl and its peers are compared

DONE = "done"
NO_PLAN = "no plan"  # in the time given
FAILED = "failed"  # a crash, a hang, or a plan that the checker refused

Key = tuple[str, str, str, str, str]


@dataclass(frozen=True)
class Result:
    """One command, run once."""

    suite: str
    case: str
    model: str = ""
    solver: str = AHXL
    time_limit: float | None = None  # None: Time limit is blank
    workers: int | None = None
    load: float | None = None
    version: str = ""
    machine: str = ""
    outcome: str = DONE
    note: str = ""
    seconds: float = 0.0  # of the whole command
    solve_seconds: float | None = None  # of the part that the time limit covers
    megabytes: float = 0.0
    optimal: bool = False
    cost: float | None = None
    cost_bound: float | None = None
    irregularity: float | None = None
    irregularity_bound: float | None = None
    jumps: int | None = None
    scenarios: dict[str, list[float | None]] | None = None  # M1's cost and M2's
    trace: list[list[float]] | None = None  # a peer's seconds, cost and bound, as they changed

    @property
    def key(self) -> Key:
        return self.suite, self.case, self.model, self.solver, f"{self.time_limit or 0:g}"

    @property
    def cost_gap(self) -> float | None:
        return _gap(self.cost, self.cost_bound)

    @property
    def irregularity_gap(self) -> float | None:
        return _gap(self.irregularity, self.irregularity_bound)


def _gap(value: float | None, bound: float | None) -> float | None:
    return None if value is None or bound is None else Figure(value, bound).gap


class Log:
    """The results file. A later line replaces an earlier one of the same run."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.latest: dict[Key, Result] = {}
        for line in path.read_text(encoding="utf-8").splitlines() if path.exists() else ():
            with suppress(json.JSONDecodeError):  # a line that was cut off
                result = Result(**json.loads(line))
                self.latest[result.key] = result

    def answer(self, asked: Result) -> Result | None:
        """An earlier result that need not be measured again."""
        old = self.latest.get(asked.key)
        return None if old is None or old.outcome == FAILED else old

    def add(self, result: Result) -> None:
        self.latest[result.key] = result
        self.path.parent.mkdir(parents=True, exist_ok=True)
        cut_off = self.path.exists() and self.path.read_bytes()[-1:] not in (b"", b"\n")
        with self.path.open("a", encoding="utf-8") as file:
            file.write("\n" * cut_off + json.dumps(asdict(result)) + "\n")
