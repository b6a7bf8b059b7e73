"""Remake what is generated from the field table: `python docs/regenerate.py`."""

from pathlib import Path

import xlsxwriter

from ahxl.domain.schema import MAX_WEEKS, Field, Kind, Table
from ahxl.files import examples
from ahxl.reading import fields
from ahxl.reading.cells import grid
from ahxl.xlsx.formats import limits
from ahxl.xlsx.input_sheets import add_input_sheets

ROOT = Path(__file__).parent.parent
REFERENCE = ROOT / "docs" / "sheets.md"
READY_MADE = ("blank", examples.DEMO)

BEGIN = "<!-- Generated from ahxl/reading/fields.py by docs/regenerate.py -->\n"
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
    rows = [_field(field.name, field, table.since) for field in own]
    if table == fields.SCENARIOS:
        meaning = "As on Rules, or off."
        rows.append(["*one per row of [Rules](#rules)*", "", "", "", "allowed", meaning, ""])
    if table.series and table.series.refers_to:
        rows.append(_field(f"*one per {table.series.refers_to.noun}*", table.series, table.since))
    if table == fields.AGREED:
        rows.append(_field("*one per week*", fields.AGREED_HOURS, table.since))
    if table == fields.LAST_YEAR:
        rows.append(
            _field("*one per week, headed by any number or date*", table.series, table.since)
        )
    first = table.key.name if table.rows else "Column"
    header = [first, "Symbol", "Unit", "Range", "If blank", "Meaning", "From format"]
    return _markdown(table.sheet, table.help, header, rows)


def _field(name: str, field: Field, since: int) -> list[str]:
    span = "" if field.kind in (Kind.TEXT, Kind.DATE, Kind.MODEL, Kind.SWITCH) else field.span
    if field.kind is Kind.WEEK:
        span = "1 to Weeks"
    span += ", or off" * field.may_be_off
    blank = field.default_text or ("rule is off" if field.rule else "allowed")
    blank = "error" if field.required else blank
    return [name, field.symbol, field.unit, span, blank, field.help, str(max(since, field.since))]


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
