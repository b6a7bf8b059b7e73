"""Write the exact model as an .lp or .mps file, for any solver. Its objective is the cost."""

import re
import unicodedata
from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import Any

from ahxl import api
from ahxl.cli import console
from ahxl.cli.console import ExitCode
from ahxl.inputs.reader import parse_settings
from ahxl.xlsx import paths

_LONGEST_PART = 40  # letters of one index in a name; .lp allows names of 255


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("book", metavar="BOOK", type=Path, help="the input workbook; it is never changed")
    add("file", metavar="FILE", type=Path, help="FILE.lp or FILE.mps")
    add("--model", metavar="M", default="M1", help="M1, the default, or M2 for fixed holidays")


def run(arguments: Namespace) -> ExitCode:
    from ahxl.xlsx.file_reader import read_file
    from ahxl.xlsx.writer import write_atomically

    file: Path = arguments.file
    if file.suffix.lower() not in (".lp", ".mps"):
        raise paths.refusal(file, "does not end in .lp or .mps.", "Give it a name that does.")
    paths.protect(arguments.book, file)
    book = read_file(arguments.book, model=parse_settings(model=arguments.model).get("model"))
    console.warn(book.warnings)
    model = api.build_model(book, arguments.model)
    content = _as_text(model, file.suffix.lower())
    with paths.writing(file):
        write_atomically(file, content)
    print(f"{model.nvariables():,} variables and {model.nconstraints():,} constraints.")
    print(f"Model: {file.absolute()}")
    return ExitCode.DONE


def _as_text(model: Any, suffix: str) -> bytes:
    """The content of an .lp or .mps file that holds this Pyomo model."""
    options: dict[str, object] = {"labeler": _Labeler()}
    if suffix == ".mps":
        # OBJSENSE is an extension that GLPK rejects. Without it, every solver minimises.
        options["skip_objective_sense"] = True
    with paths.temporary_folder() as folder:
        path = folder / f"model{suffix}"
        model.write(str(path), io_options=options)
        return path.read_bytes()


class _Labeler:
    """Names such as hours(Ana_12). The formats take few signs, so names that meet are numbered."""

    def __init__(self) -> None:
        self._labels: dict[int, str] = {}
        self._taken: set[str] = set()

    def __call__(self, item: Any) -> str:
        if id(item) not in self._labels:
            index = item.index()
            parts = index if isinstance(index, tuple) else () if index is None else (index,)
            name, inside = item.parent_component().local_name, "_".join(map(_plain, parts))
            label = f"{name}({inside})" if parts else name
            if label in self._taken:
                label = f"{label}_{len(self._taken)}"
            self._taken.add(label)
            self._labels[id(item)] = label
        return self._labels[id(item)]


def _plain(part: object) -> str:
    letters = unicodedata.normalize("NFKD", str(part)).encode("ascii", "ignore").decode()
    return re.sub(r"\W+", "_", letters)[:_LONGEST_PART]
