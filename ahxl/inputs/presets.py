"""The starting points in `templates/agreements/`: a country's rules and leave, with sources."""

from collections.abc import Mapping

from ahxl.domain.errors import Fault, InputError
from ahxl.domain.schema import Table
from ahxl.inputs import examples, fields
from ahxl.inputs.cells.names import key
from ahxl.inputs.rows import Inputs
from ahxl.resources import folder

NAMES = ("france", "france-hcr", "spain", "germany", "uk", "netherlands")
SOURCE = "Source"  # the heading of the note beside each figure
_CAUTION = "These figures are a starting point: check them against your firm's own agreement."


def inputs(name: str) -> Inputs:
    """A blank workbook's inputs, with this preset's rules and leave."""
    if name not in NAMES:
        fix = f"Choose one of {', '.join(NAMES)}."
        raise InputError([Fault("", "", f'There is no agreement "{name}".', fix)])
    filled = examples.tables({**examples.grids("blank"), **_sheets(name)})
    settings = {"Preset": name, "Currency": _about(name)["Currency"]}
    return filled.with_settings(settings)


def advice(book: Inputs, table: Table) -> str:
    """What a sheet says about the preset that the workbook started from, if anything."""
    name = key(book.setting("Preset") or "")
    if not name:
        return ""
    about = _about(name) if name in NAMES else {}
    caution = [_CAUTION] if table == fields.RULES else []
    return " ".join(filter(None, [*caution, about.get(table.sheet)]))


def _sheets(name: str) -> dict[str, list[list[object]]]:
    return examples.read_sheets(folder("templates") / "agreements" / f"{name}.csv")


def _about(name: str) -> Mapping[str, str]:
    """A preset's currency, and its advice for each sheet that has any, by label."""
    about: dict[str, list[str]] = {}
    for label, text in _sheets(name)["About"]:
        about.setdefault(str(label), []).append(str(text))
    return {label: " ".join(sentences) for label, sentences in about.items()}
