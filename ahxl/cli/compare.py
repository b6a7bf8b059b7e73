"""Price each row of the Scenarios sheet, with holidays planned and with them fixed."""

import json
import shutil
from argparse import ArgumentParser, Namespace
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from ahxl.cli import console, saving, solve
from ahxl.cli.console import ExitCode
from ahxl.cli.saving import Writer, save
from ahxl.domain.errors import Fault
from ahxl.domain.problem import Model
from ahxl.inputs.reader import override, parse_settings
from ahxl.inputs.rows import Inputs
from ahxl.xlsx import paths
from ahxl.xlsx.writer import write_atomically

if TYPE_CHECKING:
    from ahxl.scenarios.comparison import Comparison


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("book", metavar="BOOK", type=Path, help="the input workbook; it is never changed")
    add("-o", "--output", metavar="OUT.xlsx", type=Path, help="default: BOOK-plan.xlsx")
    add("--json", metavar="FILE", type=Path, help="also write the costs as JSON")
    seconds = f"in seconds, for all scenarios together; {solve.TIME_LIMIT_DEFAULT}"
    add("--time-limit", metavar="S", type=solve.number, help=seconds)
    add("--gap", metavar="G", type=solve.number, help="such as 1%%; default: as in Settings")
    add("--verbose", action="store_true", help="log each solve")


def run(arguments: Namespace) -> ExitCode:
    from ahxl.results.comparison_words import printed_lines
    from ahxl.scenarios.run import compare, scenario_rows
    from ahxl.xlsx.file_reader import read_file

    source: Path = arguments.book
    settings = parse_settings(time_limit=arguments.time_limit, gap=arguments.gap)
    book = override(read_file(source, model=Model.M1), **settings)  # M2 needs no Fixed start here
    output = saving.output_for(arguments)
    scenario_rows(book.inputs)  # before the warnings, one of which would repeat its faults
    console.warn(book.warnings)
    with console.progress() as progress:
        comparison = compare(book, progress)
    files: list[tuple[str, Path, Writer]] = [
        ("Comparison", output, partial(_write, source, book.inputs, comparison))
    ]
    if arguments.json:
        content = json.dumps(comparison.records(), allow_nan=False)
        files.append(("JSON", arguments.json, partial(saving.write_json, content)))
    saved = [(label, wanted, save(write, wanted, source.parent)) for label, wanted, write in files]
    print("\n".join(printed_lines(comparison)))
    return saving.announce(saved)


def _write(source: Path, inputs: Inputs, comparison: "Comparison", path: Path) -> list[Fault]:
    """Write the comparison to `path`, where `solve` may have left a plan.

    A plan from the same inputs stays in the workbook. Any other is kept as NAME-earlier.xlsx.
    """
    from ahxl.xlsx.writer import holds_a_plan, solved_from, write_comparison

    if holds_a_plan(source):  # which other settings would put out of date
        inputs = solved_from(source, inputs) or inputs
    if not holds_a_plan(path):
        return write_comparison(inputs, comparison, path)
    if same := solved_from(path, inputs):
        with suppress(FileExistsError):
            return write_comparison(same, comparison, path, plan=path.read_bytes())
    aside = paths.unused(path.with_stem(f"{path.stem}-earlier"))
    write_atomically(aside, path.read_bytes())
    shutil.copystat(path, aside)
    problem = f'"{path.name}" held a plan that does not go with this workbook as it is now.'
    moved = Fault("", "", problem, f'It is kept as "{aside.name}".')
    return [moved, *write_comparison(inputs, comparison, path)]
