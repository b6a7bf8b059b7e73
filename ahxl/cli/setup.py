"""Connect Excel to this Python, so that the buttons in an .xlsm workbook work."""

from argparse import ArgumentParser, Namespace

from ahxl.cli.console import ExitCode
from ahxl.domain.errors import Fault, InputError
from ahxl.excel import connection


def add_arguments(parser: ArgumentParser) -> None:
    """The command takes no arguments."""


def run(arguments: Namespace) -> ExitCode:
    from ahxl.excel.connection import connect
    from ahxl.excel.diagnosis import permission_advice

    here = connection.this_machine()
    if here.system is connection.System.OTHER:
        print("Nothing was changed: the buttons need Excel for Windows or macOS.")
        print('Here, make a workbook with "ahxl new year.xlsx" and plan it with "ahxl solve".')
        return ExitCode.DONE
    try:
        for step in connect(here):
            print(step)
    except OSError as error:
        problem = f"Excel's settings cannot be changed: {error}."
        raise InputError([Fault("", "", problem, permission_advice(here))]) from None
    print('Done. If Excel is open, restart it. For a first workbook, run "ahxl new year.xlsm".')
    return ExitCode.DONE
