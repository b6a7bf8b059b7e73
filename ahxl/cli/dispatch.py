"""Parse the command line, run its command, and turn each failure into a message and exit code."""

import os
import sys
import traceback
from argparse import ArgumentParser
from collections.abc import Sequence
from importlib import import_module

from ahxl.cli import console
from ahxl.cli.console import ExitCode
from ahxl.domain.errors import InputError, NoPlanError, OutOfTimeError
from ahxl.domain.wording import count
from ahxl.xlsx import paths


def dispatch(commands: Sequence[str], words: Sequence[str]) -> int:
    """Run the one of `commands` that `words` name, and return its exit code."""
    console.escape_unprintable()
    # Only the general help needs to load every command.
    named = [word for word in words[:1] if word in commands]
    code = _run(_parser(named or commands), words)
    console.flush()
    return code


def report_failure(error: Exception) -> ExitCode:
    """Tell the user of an error that no command expects, and return the exit code for it."""
    if isinstance(error, BrokenPipeError):
        # As under `| head`. Files are saved before they are announced, so nothing is lost.
        _abandon_stdout()
        return ExitCode.DONE
    if isinstance(error, OSError) and paths.is_full(error):
        try:
            console.flush()
        except OSError:  # what is full is the file that the output goes to
            _abandon_stdout()
        console.tell(f"A disk is full ({paths.reason(error)}). Free some space, and try again.")
        return ExitCode.BAD_INPUT
    console.tell("".join(traceback.format_exception(error)))
    console.tell("This is a fault in ahxl, not in your workbook. Please report the text above.")
    return ExitCode.DEFECT


def _abandon_stdout() -> None:
    """Python flushes stdout as it ends, which would fail again."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _run(parser: ArgumentParser, words: Sequence[str]) -> int:
    try:
        arguments = parser.parse_args(words)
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
            return int(arguments.run(arguments))
    except InputError as error:
        console.tell(f"{count(len(error.faults), 'thing')} to fix:\n{error}")
        return ExitCode.BAD_INPUT
    except NoPlanError as error:
        console.tell(str(error))
        return ExitCode.NO_PLAN
    except OutOfTimeError as error:
        console.tell(str(error))
        return ExitCode.OUT_OF_TIME


def _parser(commands: Sequence[str]) -> ArgumentParser:
    # Abbreviated flags would stop working whenever a new flag shared their start.
    parser = ArgumentParser(
        prog="ahxl",
        description="Plan a year of work under annualised hours, from an Excel workbook.",
        epilog='New to it? Start with "ahxl demo".',
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="store_true", help="show the version")
    subparsers = parser.add_subparsers(dest="command", title="commands", metavar="COMMAND")
    for name in commands:
        module = import_module(f"ahxl.cli.{name}")
        text = module.__doc__
        command = subparsers.add_parser(name, help=text, description=text, allow_abbrev=False)
        command.set_defaults(run=module.run)
        module.add_arguments(command)
    return parser
