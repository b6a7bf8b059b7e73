"""Settings given for one solve, in place of those on the `Settings` sheet."""

from dataclasses import replace
from typing import Any

from ahxl.domain.errors import Fault, InputError
from ahxl.reading import fields
from ahxl.reading.build import build_workers
from ahxl.reading.cells.parsing import CellError, parse
from ahxl.reading.cells.shown_as import is_endless
from ahxl.reading.findings import Findings
from ahxl.reading.periods import doubt_periods
from ahxl.reading.reader import Book
from ahxl.reading.validate.who_tables import check_who_tables

SETTINGS = {"model": "Model", "time_limit": "Time limit", "gap": "Gap"}  # by field of Problem


def parse_settings(**given: object) -> dict[str, Any]:
    """The values that are not None, read and range-checked as their cells would be."""
    values, faults = {}, []
    for name, value in given.items():
        # As text, NaN is refused by the setting's name: there is no cell to point at.
        typed = str(value) if isinstance(value, float) and is_endless(value) else value
        try:
            values[name] = parse(typed, fields.SETTINGS.field(SETTINGS[name]))
        except CellError as error:
            faults.append(Fault("", "", error.problem, error.fix))
    if faults:
        raise InputError(faults)
    return {name: value for name, value in values.items() if value is not None}


def override(book: Book, **given: object) -> Book:
    """The book with these settings, in its sheets too: a saved plan says how it was made."""
    values = parse_settings(**given)
    problem = replace(book.problem, **values)
    if "time_limit" in values:
        problem = replace(problem, stops_early=False)
    warnings = book.warnings
    if problem.model.fixes_holidays != book.problem.model.fixes_holidays:
        # What the Holidays sheet must hold, and what a joiner or leaver keeps of it, changes.
        before, after = Findings(), Findings()
        check_who_tables(book.inputs, problem.model, after)
        after.raise_errors()
        problem = replace(problem, workers=build_workers(book.inputs, problem.model))
        doubt_periods(book.inputs, book.problem.model, before)
        doubt_periods(book.inputs, problem.model, after)
        warnings = (*(w for w in warnings if w not in before.warnings), *after.warnings)
    inputs = book.inputs.with_settings({SETTINGS[name]: values[name] for name in values})
    return Book(problem, inputs, warnings)
