"""Remake what is generated from the field table: `python docs/regenerate.py`."""

import re
from collections.abc import Sequence
from pathlib import Path

import xlsxwriter

from ahxl.domain.schema import HOURS_IN_A_WEEK, HUGE, MAX_WEEKS, Field, Kind, Table
from ahxl.domain.wording import listed
from ahxl.inputs import examples, fields
from ahxl.inputs.cells import grid
from ahxl.xlsx.formats import limits
from ahxl.xlsx.input_sheets import add_input_sheets

ROOT = Path(__file__).parent.parent
REFERENCE = ROOT / "docs" / "sheets.md"
READY_MADE = ("blank", examples.DEMO)
USUAL_MOST = {"hours a week": HOURS_IN_A_WEEK, "weeks": MAX_WEEKS}  # the page says these once

BEGIN = "<!-- Generated from ahxl/inputs/sheets/ by docs/regenerate.py -->\n"
END = "<!-- End of the generated part -->\n"


def write_template(name: str, path: Path) -> None:
    with xlsxwriter.Workbook(path) as workbook:
        add_input_sheets(workbook, examples.inputs(name))


def updated_reference() -> str:
    before, _, rest = REFERENCE.read_text(encoding="utf-8").partition(BEGIN)
    parts = [*map(_table, fields.TABLES), _models(), _limits()]
    return before + BEGIN + "\n" + "\n".join(parts) + "\n" + END + rest.partition(END)[2]


def _markdown(heading: str, text: str, header: list[str], rows: list[list[str]]) -> str:
    lines = [f"| {' | '.join(row)} |\n" for row in (header, ["---"] * len(header), *rows)]
    return f"## {heading}\n\n{text}\n\n{''.join(lines)}"


def _table(table: Table) -> str:
    own = table.rows or table.columns
    if table == fields.SCENARIOS:
        repeated = {field.name for field in fields.RULES.rows}
        own = tuple(field for field in own if field.name not in repeated)
    numbered: dict[str, list[Field]] = {}  # "Overtime cost 1" to 4 share a row
    for field in own:
        numbered.setdefault(re.sub(r" \d", "", field.name), []).append(field)
    rows = [_row(table, first.name, first, more) for first, *more in numbered.values()]
    if table == fields.SCENARIOS:
        rows.append(["*one per row of Rules*", "", "As on Rules, or off."])
    elif table == fields.AGREED:
        rows.append(_row(table, "*one per week*", fields.AGREED_HOURS))
    elif table.series:
        noun = table.series.refers_to.noun if table.series.refers_to else "week"
        rows += [] if table.rows else [_row(table, f"*one per {noun}*", table.series)]
    header = [table.key.name if table.rows else "Column", "Takes", "Meaning"]
    return _markdown(table.sheet, table.help + _since(table), header, rows)


def _row(table: Table, name: str, field: Field, more: Sequence[Field] = ()) -> list[str]:
    """One input's name, values and meaning. `more` differ from it only by their number."""
    name = (f"**{name}**" if field.required else name) + _mark(field.since, table.since)
    numbers = [re.sub(r"\D", "", each.name) + _mark(each.since, field.since) for each in more]
    likewise = f" Likewise for {listed(numbers)}." if more else ""
    return [
        f"{name} ({field.symbol})" if field.symbol else name,
        _takes(field),
        field.help + likewise,
    ]


def _since(table: Table) -> str:
    return f" Needs format {table.since}." if table.since > 1 else ""


def _mark(since: int, known: int = 1) -> str:
    """A dagger for each format after the first, if the input came later than format `known`."""
    return "†" * (since - 1) if since > known else ""


def _takes(field: Field) -> str:
    """The unit, any range but the usual one, and what a blank cell stands for."""
    plain = field.kind in (Kind.TEXT, Kind.DATE, Kind.MODEL, Kind.SWITCH, Kind.WEEK)
    usual = plain or (field.low, field.high) == (0, USUAL_MOST.get(field.unit, HUGE))
    span = "" if usual else field.span.removesuffix(", or hours")
    unit = "" if field.unit == "%" else field.unit
    takes = ", ".join(filter(None, (unit, span, "or off" * field.may_be_off)))
    return "; ".join(filter(None, (takes, field.default_text and f"blank: {field.default_text}")))


def _models() -> str:
    rows = [[model, text] for model, text in fields.MODELS.items()]
    return _markdown("Models", "Any letter case will do.", ["Model", "Gives"], rows)


def _limits() -> str:
    sizes = {
        "Weeks": MAX_WEEKS,
        "Workers": fields.MAX_WORKERS,
        "Categories": fields.MAX_CATEGORIES,
        "Tasks": fields.MAX_TASKS,
        "Scenarios to compare": fields.MAX_SCENARIOS,
        "Rows in Holidays or Bounds": fields.HOLIDAYS.max_rows,
        "Last filled row of an input sheet": grid.MAX_ROWS,
        "Last filled column of an input sheet": grid.MAX_COLUMNS,
        "Cells in an input sheet": grid.MAX_CELLS,
        "File size, MB": limits.MAX_FILE_MB,
        "Unpacked size, MB": limits.MAX_UNPACKED_MB,
        "Unpacked input sheet, without its empty rows, MB": limits.MAX_SHEET_MB,
        "Unpacked text of all sheets, MB": limits.MAX_TEXT_MB,
        "Unpacked styles or names, MB": limits.MAX_STYLES_MB,
    }
    rows = [[name, f"{most:,}"] for name, most in sizes.items()]
    return _markdown("Limits", "Larger input is refused.", ["What", "At most"], rows)


if __name__ == "__main__":
    REFERENCE.write_text(updated_reference(), encoding="utf-8")
    for example in READY_MADE:
        write_template(example, ROOT / "templates" / f"{example}.xlsx")
