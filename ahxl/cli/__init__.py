"""The command line: finds the command, runs it, and turns each failure into an exit code."""

import os
import sys
import traceback
from argparse import ArgumentParser
from collections.abc import Sequence

from ahxl.cli import cards, check, compare, console, demo, doctor, export, keep, new, setup, solve
from ahxl.cli import next as next_year
from ahxl.cli.console import ExitCode
from ahxl.domain.errors import InputError, NoPlanError, OutOfTimeError
from ahxl.domain.wording import count

# Each has a docstring for its help, add_arguments(parser) and run(arguments).
COMMANDS = {
    "demo": demo,
    "new": new,
    "solve": solve,
    "compare": compare,
    "keep": keep,
    "check": check,
    "cards": cards,
    "next": next_year,
    "export": export,
    "setup": setup,
    "doctor": doctor,
}


def main(argv: Sequence[str] | None = None) -> int:
    console.tolerate_any_name()
    try:
        code = _run(argv)
        console.flush()
    except KeyboardInterrupt:
        console.tell("Stopped. No file was left half written.")
        return ExitCode.INTERRUPTED
    except BrokenPipeError:
        # As under `| head`. Files are saved before they are announced, so nothing is lost.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return ExitCode.DONE
    except Exception:
        console.tell(traceback.format_exc())
        console.tell("This is a fault in ahxl, not in your workbook. Please report the text above.")
        return ExitCode.DEFECT
    return code


def _run(argv: Sequence[str] | None) -> int:
    parser = _parser()
    try:
        arguments = parser.parse_args(argv)
    except SystemExit as stop:  # argparse has printed the help, or what is wrong
        return int(stop.code or 0)
    if arguments.version:
        from importlib.metadata import version

        print(f"ahxl {version('ahxl')}")
        return ExitCode.DONE
    if not arguments.command:
        console.tell(parser.format_help())
        return ExitCode.BAD_INPUT
    try:
        with console.logging_if(getattr(arguments, "verbose", False)):
            return int(COMMANDS[arguments.command].run(arguments))
    except InputError as error:
        console.tell(f"{count(len(error.faults), 'thing')} to fix:\n{error}")
        return ExitCode.BAD_INPUT
    except NoPlanError as error:
        console.tell(str(error))
        return ExitCode.NO_PLAN
    except OutOfTimeError as error:
        console.tell(str(error))
        return ExitCode.OUT_OF_TIME


def _parser() -> ArgumentParser:
    # Abbreviated flags would stop working whenever a new flag shared their start.
    parser = ArgumentParser(
        prog="ahxl",
        description="Plan a year of work under annualised hours, from an Excel workbook.",
        epilog='New to it? Start with "ahxl demo".',
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="store_true", help="show the version")
    commands = parser.add_subparsers(dest="command", title="commands", metavar="COMMAND")
    for name, module in COMMANDS.items():
        text = module.__doc__
        module.add_arguments(
            commands.add_parser(name, help=text, description=text, allow_abbrev=False)
        )
    return parser
