"""Give a workbook its year, and its country's public holidays from the `holidays` library."""

from dataclasses import replace
from datetime import date, timedelta

from ahxl.domain.errors import Fault, InputError
from ahxl.inputs import fields
from ahxl.inputs.rows import Inputs, Row

YEARS = range(2000, 2100)
_LOOK_AHEAD_FROM = 7  # July
_FORM = "Use a country's two letters, such as FR, and add any region: DE-BY or GB-SCT."


def coming_year(today: date) -> int:
    """The year that a planner most likely means."""
    return today.year + (today.month >= _LOOK_AHEAD_FROM)


def first_day(year: int) -> date:
    """The Monday on which this ISO year starts."""
    return date.fromisocalendar(year, 1, 1)


def in_year(inputs: Inputs, year: int) -> Inputs:
    """Move a starter case of 52 weeks to this ISO year. Its days off are dropped."""
    before, weeks = inputs.setting("Weeks"), (first_day(year + 1) - first_day(year)).days // 7
    demand, holidays = inputs[fields.DEMAND], inputs[fields.HOLIDAYS]
    added = (Row({"Week": week + 1}, demand.rows[-1].series) for week in range(before, weeks))
    periods = (
        replace(row, values={**row.values, "Latest week": weeks})
        if row["Latest week"] == before
        else row
        for row in holidays.rows
    )
    settings = {"Year starts": first_day(year), "Weeks": weeks}
    if (start := inputs.setting("Year starts")) and (title := inputs.setting("Title")):
        settings["Title"] = title.replace(str(start.isocalendar().year), str(year))
    return (
        inputs.with_settings(settings)
        .with_sheet(fields.DEMAND, replace(demand, rows=(*demand.rows, *added)))
        .with_sheet(fields.HOLIDAYS, replace(holidays, rows=tuple(periods)))
        .with_sheet(fields.DAYS_OFF, replace(inputs[fields.DAYS_OFF], rows=()))
    )


def with_public_holidays(inputs: Inputs, code: str) -> Inputs:
    """Add a country's public holidays to `Days off`, and set Country. Needs `Year starts`."""
    first, sheet = inputs.setting("Year starts"), inputs[fields.DAYS_OFF]
    last = first + timedelta(weeks=inputs.setting("Weeks"), days=-1)
    listed = {row["Date"] for row in sheet.rows if row["Who"] in (None, fields.ALL)}
    added = (
        Row({"Date": day, "Name": name})
        for day, name in public_holidays(code, first, last)
        if day not in listed
    )
    rows = sorted((*sheet.rows, *added), key=lambda row: row["Date"])
    dated = inputs.with_sheet(fields.DAYS_OFF, replace(sheet, rows=tuple(rows)))
    return dated.with_settings({"Country": standard_code(code)})


def public_holidays(code: str, first: date, last: date) -> list[tuple[date, str]]:
    """The public holidays from `first` to `last`, in order and with their local names.

    `code` is a country or region, such as FR or DE-BY. Raises `InputError` if it is unknown.
    """
    import holidays  # It is slow to load, and most commands have no use for it.

    country, _, region = standard_code(code).partition("-")
    if country == "GB" and not region:
        # The library's bare GB has only the days that all four nations share.
        region = "ENG"
    known = holidays.country_holidays(country, region or None)
    if first.year < known.start_year or last.year > known.end_year:
        problem = (
            f"The public holidays of {code} are known from {known.start_year} to {known.end_year}."
        )
        raise InputError([Fault("", "", problem, "Choose a year among them.")])
    # Left to itself, the library takes the language from the computer's settings.
    days = holidays.country_holidays(
        country,
        region or None,
        years=range(first.year, last.year + 1),
        language=known.default_language,
    )
    return sorted((day, name) for day, name in days.items() if first <= day <= last)


def standard_code(code: str) -> str:
    """A country or region code as the library spells it. Raises `InputError` if it is unknown."""
    import holidays

    country, _, region = (part.strip() for part in code.upper().replace("_", "-").partition("-"))
    country = "GB" if country == "UK" else country
    countries = holidays.list_supported_countries(include_aliases=False)
    if country not in countries:
        raise InputError([Fault("", "", f'There is no country code "{code}".', _FORM)])
    if not region:
        return country
    regions = {name.upper(): name for name in countries[country]}
    if region in regions:
        return f"{country}-{regions[region]}"
    fix = f"Use {country} alone"
    if regions:
        fix += f", or with one of {', '.join(regions.values())}"
    raise InputError([Fault("", "", f'{country} has no region "{region}".', f"{fix}.")])
