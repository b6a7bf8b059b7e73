"""Write the exact model as an .lp or .mps file, for any solver. Its objective is the cost."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from ahxl import api
from ahxl.cli import console
from ahxl.cli.console import ExitCode
from ahxl.cli.saving import reason
from ahxl.reading.overrides import parse_settings
from ahxl.xlsx import paths


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("book", metavar="BOOK", type=Path, help="the input workbook; it is never changed")
    add("file", metavar="FILE", type=Path, help="FILE.lp or FILE.mps")
    add("--model", metavar="M", default="M1", help="M1, the default, or M2 for fixed holidays")


def run(arguments: Namespace) -> ExitCode:
    from ahxl.files.file_reader import read_file
    from ahxl.solver.export import as_text
    from ahxl.xlsx.writer import write_atomically

    file: Path = arguments.file
    if file.suffix.lower() not in (".lp", ".mps"):
        raise paths.refusal(file, "does not end in .lp or .mps.", "Give it a name that does.")
    paths.protect(arguments.book, file)
    book = read_file(arguments.book, model=parse_settings(model=arguments.model).get("model"))
    console.warn(book.warnings)
    model = api.build_model(book, arguments.model)
    try:
        write_atomically(file, as_text(model, file.suffix.lower()))
    except OSError as error:
        problem = f"cannot be written ({reason(error)})."
        raise paths.refusal(file, problem, "Choose another name or folder.") from None
    print(f"{model.nvariables():,} variables and {model.nconstraints():,} constraints.")
    print(f"Model: {file.absolute()}")
    return ExitCode.DONE
