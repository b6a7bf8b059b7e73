"""Tell Excel which Python to start, as `ahxl setup` and the installer do.

xlwings' VBA reads that from a settings file, with a line of "NAME","value" for each setting. The
file is handled as bytes, so that other settings survive in whatever encoding they have.
"""

import codecs
import locale
import re
import shlex
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum, auto
from importlib import metadata
from importlib.util import find_spec
from pathlib import Path

from ahxl.domain.errors import Fault, InputError
from ahxl.xlsx import paths
from ahxl.xlsx.writer import write_atomically

_SETTING = re.compile(rb'\s*"?([^",]*)"?\s*,\s*"?([^"]*)"?\s*')


class System(Enum):
    WINDOWS = auto()
    MAC = auto()
    OTHER = auto()


@dataclass(frozen=True)
class Machine:
    """A computer, and the places on it where xlwings' VBA looks."""

    system: System
    home: Path
    python: Path  # not resolved: a virtual environment's link is what selects it
    encoding: str  # in which VBA reads text files

    @property
    def pip_install(self) -> str:
        """The command that adds a library. An environment made by `uv tool` has no pip."""
        if find_spec("pip"):
            return f'"{self.python}" -m pip install'
        return f'uv pip install --python "{self.python}"'

    @property
    def config_file(self) -> Path:
        folder = ".xlwings"
        if self.system is System.MAC:
            folder = "Library/Containers/com.microsoft.Excel/Data"
        return self.home / folder / "xlwings.conf"

    @property
    def interpreter_key(self) -> str:
        return "INTERPRETER_MAC" if self.system is System.MAC else "INTERPRETER_WIN"

    @property
    def interpreter(self) -> Path:
        """What Excel should start: this Python, or a launcher if the shell would split its path."""
        if self.system is System.MAC and not needs_no_quotes(self.python):
            return self.home / ".ahxl" / "python"
        return self.python

    def mac_script(self, xlwings_version: str) -> Path:
        folder = self.home / "Library/Application Scripts/com.microsoft.Excel"
        return folder / f"xlwings-{xlwings_version}.applescript"

    def missing_dlls(self, xlwings_version: str) -> list[str]:
        """Those of xlwings' two DLLs that are absent. Excel may be 32-bit, whatever Python is."""
        names = (f"xlwings{bits}-{xlwings_version}.dll" for bits in (32, 64))
        return [n for n in names if not any((f / n).is_file() for f in self.python.parents[:2])]


def this_machine() -> Machine:
    home, python = Path.home(), Path(sys.executable)
    if sys.platform == "darwin":
        return Machine(System.MAC, home, python, "mac_roman")
    system = System.WINDOWS if sys.platform == "win32" else System.OTHER
    return Machine(system, home, python, locale.getencoding())


def needs_no_quotes(path: Path) -> bool:
    """Whether a shell takes the path as it is. On a Mac, xlwings does not quote it."""
    return bool(re.fullmatch(r"[\w./+@-]+", path.as_posix(), re.ASCII))


def read_settings(path: Path, machine: Machine) -> dict[str, str]:
    """The settings in a file, by upper-case name. As in VBA, the first line with a name wins."""
    found: dict[str, str] = {}
    for line in _content(path).splitlines():
        if match := _SETTING.fullmatch(line):
            name, value = (part.decode(machine.encoding, "replace") for part in match.groups())
            found.setdefault(name.upper(), value)
    return found


def is_readable_by_vba(path: Path) -> bool:
    """Whether the file has no byte order mark, and no stray line to shift VBA's pairs."""
    content = _content(path)
    marked = content.startswith((codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    return not marked and all(map(_SETTING.fullmatch, content.splitlines()))


def _settings_with_interpreter(machine: Machine) -> bytes:
    """The user's settings file, changed to name this Python, without lines VBA cannot read."""
    content = _content(machine.config_file)
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        content = content.decode("utf-16", "replace").encode(machine.encoding, "replace")
    elif content.startswith(codecs.BOM_UTF8):
        content = content.decode("utf-8-sig", "replace").encode(machine.encoding, "replace")
    key = machine.interpreter_key
    lines = [
        line
        for line in content.splitlines()
        if (match := _SETTING.fullmatch(line)) and match[1].upper() != key.encode()
    ]
    lines.append(f'"{key}","{machine.interpreter}"'.encode(machine.encoding))
    end = b"\n" if machine.system is System.MAC else b"\r\n"
    return b"".join(line + end for line in lines)


def _content(path: Path) -> bytes:
    return path.read_bytes() if path.is_file() else b""


def connect(machine: Machine) -> Iterator[str]:
    """Write what xlwings needs, and yield a line on each step. Raises `InputError` or `OSError`."""
    if fault := obstacle(machine):
        raise InputError([fault])
    if machine.system is System.MAC:
        yield from _prepare_mac(machine)
    file = machine.config_file
    before = read_settings(file, machine)
    if not is_readable_by_vba(file):
        copy = paths.unused(file.with_name("xlwings-old.conf"))
        _write(copy, file.read_bytes())
        yield f"Excel could not read all of {file.name}. It is mended; the old one is {copy}"
    _write(file, _settings_with_interpreter(machine))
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
    """A shell script that starts this Python, for a path that Excel for Mac cannot start."""
    # A link would not do: Python would not find its virtual environment through it.
    return f'#!/bin/sh\nexec {shlex.quote(str(machine.python))} "$@"\n'.encode()


def _prepare_mac(machine: Machine) -> Iterator[str]:
    """Install xlwings' AppleScript, as `xlwings runpython install` does, and any launcher."""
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
