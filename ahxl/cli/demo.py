"""Solve a bundled example, and say where the plan is."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from ahxl.cli.console import ExitCode
from ahxl.cli.solve import solve_and_save
from ahxl.xlsx import paths

_GAP = 0.03  # a first look should not wait for a closer proof


def add_arguments(parser: ArgumentParser) -> None:
    """The command takes no arguments."""


def run(arguments: Namespace) -> ExitCode:
    from ahxl.inputs import examples

    # An earlier demo plan may hold someone's first edits.
    output = paths.unused(Path("demo-plan.xlsx"))
    code = solve_and_save(examples.load(examples.DEMO), output, None, Path(), _GAP)
    print(
        "The example's data is invented. To start your own plan from it: "
        f"ahxl new my-year.xlsx --example {examples.DEMO}"
    )
    return code
