"""Tell Excel which Python to start."""

import shlex
from collections.abc import Iterator
from importlib import metadata
from pathlib import Path

from ahxl.domain.errors import Fault, InputError
from ahxl.excel.connect import config
from ahxl.excel.connect.machine import Machine, System, needs_no_quotes
from ahxl.xlsx import paths
from ahxl.xlsx.writer import write_atomically


def connect(machine: Machine) -> Iterator[str]:
    """Write what xlwings needs, and yield a line on each step. Raises `InputError` or `OSError`."""
    if fault := obstacle(machine):
        raise InputError([fault])
    if machine.system is System.MAC:
        yield from _prepare_mac(machine)
    file = machine.config_file
    before = config.settings(file, machine)
    if not config.is_readable_by_vba(file):
        copy = paths.unused(file.with_name("xlwings-old.conf"))
        _write(copy, file.read_bytes())
        yield f"Excel could not read all of {file.name}. It is mended; the old one is {copy}"
    _write(file, config.with_interpreter(machine))
    yield f"Excel will start {machine.interpreter}"
    yield f"That is set in {file}"
    earlier = before.get(machine.interpreter_key) or before.get("INTERPRETER")
    if earlier and earlier != str(machine.interpreter):
        yield (
            f"It was {earlier}. If another xlwings workbook needs that Python, "
            f"set {machine.interpreter_key} on its xlwings.conf sheet."
        )


def obstacle(machine: Machine) -> Fault | None:
    """Why Excel cannot be connected to this Python, if it cannot."""
    move = "Install ahxl in a folder such as {}, and run setup from there."
    if machine.system is System.MAC:
        if not machine.config_file.parent.is_dir():
            problem = "Excel has not been started on this Mac."
            return Fault("", "", problem, 'Open Excel once, then run "ahxl setup".')
        if not needs_no_quotes(machine.interpreter):
            problem = f"Excel cannot start {machine.python}: its path has spaces or accents."
            return Fault("", "", problem, move.format("/Users/Shared/ahxl"))
    try:
        str(machine.interpreter).encode(machine.encoding)
    except UnicodeEncodeError:
        problem = f"Excel's macros cannot read some letters in {machine.python}."
        return Fault("", "", problem, move.format(r"C:\ahxl"))
    return None


def launcher_text(machine: Machine) -> bytes:
    # A link would not do: Python would not find its virtual environment through it.
    return f'#!/bin/sh\nexec {shlex.quote(str(machine.python))} "$@"\n'.encode()


def _prepare_mac(machine: Machine) -> Iterator[str]:
    """The first step is what `xlwings runpython install` does."""
    xlwings = metadata.distribution("xlwings")
    script = machine.mac_script(xlwings.version)
    _write(script, Path(str(xlwings.locate_file(f"xlwings/{script.name}"))).read_bytes())
    yield f"Installed {script}"
    if machine.interpreter != machine.python:
        _write(machine.interpreter, launcher_text(machine))
        machine.interpreter.chmod(0o755)
        yield f"Made {machine.interpreter}, as Excel cannot start {machine.python} directly"


def _write(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    write_atomically(path, content)
