"""Gather all that is wrong with the input, so that the planner sees it in one go."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from ahxl.domain.errors import Fault, InputError


class Findings:
    """Faults and warnings. A cell keeps only its first fault, as later ones follow from it."""

    def __init__(self, sheets: Sequence[str] = ()) -> None:
        self._sheets = list(sheets)  # the order in which to list their faults
        self._faults: dict[tuple[str, str], Fault] = {}
        self.warnings: list[Fault] = []

    def fault(self, sheet: str, cell: str, problem: str, fix: str) -> None:
        self._faults.setdefault((sheet, cell or problem), Fault(sheet, cell, problem, fix))

    def fault_about(self, sheet: str, cell: str, problem: str, fix: str) -> None:
        """Report something missing, at a cell that only shows where it belongs."""
        self._faults.setdefault((sheet, problem), Fault(sheet, cell, problem, fix))

    def advise(self, sheet: str, cell: str, fix: str) -> None:
        """Give a cell's fault a better fix, once the cells beside it are known."""
        self._faults[sheet, cell] = replace(self._faults[sheet, cell], fix=fix)

    def add(self, faults: Iterable[Fault]) -> None:
        self._faults.update(((fault.sheet, str(fault)), fault) for fault in faults)

    def warn(self, sheet: str, cell: str, problem: str, fix: str) -> None:
        self.warnings.append(Fault(sheet, cell, problem, fix))

    def failed(self, sheet: str, cell: str) -> bool:
        """Whether this cell already has a fault."""
        return (sheet, cell) in self._faults

    @property
    def faults(self) -> tuple[Fault, ...]:
        return tuple(sorted(self._faults.values(), key=self._reading_order))

    def raise_faults(self) -> None:
        if self._faults:
            raise InputError(self.faults)

    def _reading_order(self, fault: Fault) -> tuple[int, int, int, str]:
        column, row = re.findall(r"([A-Z]*)(\d*)", fault.cell)[0]
        sheet = self._sheets.index(fault.sheet) if fault.sheet in self._sheets else -1
        return sheet, int(row or 0), len(column), column
