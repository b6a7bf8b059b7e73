"""Every input field, the rules' too. It drives the template, the reader and the manual."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import cache, partial
from typing import Any, TypeVar

from ahxl import rules
from ahxl.domain.problem import Model
from ahxl.domain.schema import (
    HOURS_IN_A_WEEK,
    HUGE,
    MAX_WEEKS,
    Field,
    Kind,
    Names,
    Table,
    switch,
    week_count,
    weekly_hours,
)

FORMAT = 2
ALL = "All"
HOLIDAY = "H"
ABSENT = ("A", "Absent", "Absence", "Sick", "Sickness", "Ill", "Illness", "Training", "Unpaid")
OFF = "off"

MAX_WORKERS = 20_000
MAX_TASKS = 200
MAX_CATEGORIES = 500
MAX_SCENARIOS = 60

_text = partial(Field, kind=Kind.TEXT)
_week = partial(Field, kind=Kind.WEEK, unit="week number", low=1, high=MAX_WEEKS)
_price = partial(Field, kind=Kind.MONEY, unit="money an hour")

_LATER: dict[str, Any] = {"required": False, "optional_column": True, "since": 2}
_YEAR = HOURS_IN_A_WEEK * MAX_WEEKS

_WHO = _text(
    "Who",
    help="All, an agreement, a category or a worker.",
    refers_to=Names.WHO,
    names_agreements=True,
)
_CATEGORY = _text("Category", help="A name from Categories.", symbol="j", refers_to=Names.CATEGORY)

# fmt: off
SETTINGS = Table(
    "Settings", "The year and the search",
    "The year to plan, and how hard to search. Only Format and Weeks must be filled in.",
    columns=(_text("Setting", help="The setting's name."),
             _text("Value", help="Its value.", required=False)),
    rows=(
        Field("Format", Kind.WHOLE, "The version of this workbook's layout. Leave it as it is.",
              low=1),
        _text("Title", help="A name for this workbook, shown on Start and on every printed page.",
              required=False),
        week_count("Weeks", help="Weeks in the year: 52, 53 or fewer.", symbol="T", low=1),
        Field("Year starts", Kind.DATE, "The first day of week 1. With it, the plan shows dates.",
              unit="date", required=False),
        Field("Model", Kind.MODEL, "What to optimise. Start lists the choices.",
              required=False, default=Model.M4),
        Field("Time limit", Kind.SECONDS,
              "The longest a solve may take. "
              "Blank: stop when more search is unlikely to pay, at 60 s at most.",
              unit="seconds", required=False, low=0.1, high=604_800),
        Field("Gap", Kind.SHARE, "Stop once the plan is proven this close to the best.",
              unit="%", required=False, default=0.01, high=0.99),
        _text("Currency", help="A sign or code to show beside costs, such as € or GBP.",
              required=False, default=""),
        Field("Hour step", Kind.HOURS,
              "Weekly hours are multiples of this, such as 0.25, 0.5 or 1. With 0, any will do.",
              unit="hours", required=False, default=0.0, high=1),
        _week("Replan from week", required=False,
              help="Plan again from this week on. Earlier weeks of Agreed plan are facts."),
        switch("Prorate annual hours", required=False, default=False, since=2,
               help="With yes, a joiner or leaver owes their share of a whole year's hours."),
        Field("Working days", Kind.WHOLE,
              "Counted from Monday. A day off among them shortens that week's limits.",
              unit="days a week", required=False, default=5, low=1, high=7, since=2),
        Field("Extra cost allowed", Kind.SHARE,
              "The share above the least cost that may buy wishes, fair overtime and even weeks.",
              unit="%", required=False, default=0.0, high=1, since=2),
        _text("Country", required=False, since=2,
              help="A code such as FR or DE-BY. Next year's Days off get its public holidays."),
        _text("Preset", required=False, since=2,
              help="The law that Rules started from. Clear it to drop its advice from the sheets."),
    ),
)

RULES = Table(
    "Rules", "Rules of the working-time agreement",
    "One column per agreement. Leave all of a rule's rows blank to switch it off.",
    columns=(_text("Rule", help="The rule's name."),),
    series=_text("Agreement", help="The agreement's name heads its column.", required=False,
                 defines=Names.AGREEMENT),
    # The switches come last. A saved plan's fingerprint depends on this order.
    rows=tuple(sorted(
        (replace(field, required=False) for rule in rules.RULES for field in rule.INPUTS),
        key=lambda field: field.name if field.kind is Kind.SWITCH else "",
    )),
)

CATEGORIES = Table(
    "Categories", "Categories of staff",
    "A category is a group of workers with the same skills.",
    columns=(
        _text("Category", help="Its name.", symbol="j", defines=Names.CATEGORY),
        Field("Max on holiday", Kind.WHOLE,
              "The most of its workers on holiday in any one week. Blank means no limit.",
              unit="workers", required=False, optional_column=True, high=MAX_WORKERS),
    ),
    max_rows=MAX_CATEGORIES,
)

TASKS = Table(
    "Tasks", "Tasks and the cost of temps",
    "The kinds of work. Temps cover whatever your own staff do not.",
    columns=(
        _text("Task", help="Its name.", symbol="k", defines=Names.TASK),
        _price("Temp cost", help="What an hour of this task costs when a temp does it.",
               symbol="γ"),
        Field("Min temp hours", Kind.HOURS, "In a week with any temps, at least this many hours.",
              unit="temp hours a week", **_LATER),
        Field("Max temp hours", Kind.HOURS, "The most that can be hired. It needs a Shortage cost.",
              unit="temp hours a week", **_LATER),
        _price("Shortage cost", help="What an hour of demand costs when it is left unmet.",
               **_LATER),
    ),
    max_rows=MAX_TASKS,
)

EFFICIENCIES = Table(
    "Efficiencies", "Who can do which task",
    "One column per task. 100% is full speed; at 80%, an hour covers 0.8 h. Blank: cannot do it.",
    columns=(_CATEGORY,),
    series=Field("Efficiency", Kind.SHARE, "The demand that an hour of this category covers.",
                 symbol="ρ", unit="%", required=False, default=0.0, high=1, refers_to=Names.TASK),
)

PENALTIES = Table(
    "Penalties", "Which tasks each category should do first",
    "One column per task. Lower is preferred. This only breaks ties, and may be left blank.",
    columns=(_CATEGORY,),
    series=Field("Penalty", Kind.NUMBER, "Points against an hour of this category on this task.",
                 symbol="p", unit="points an hour", required=False, default=0.0,
                 refers_to=Names.TASK),
)

DEMAND = Table(
    "Demand", "Hours of work needed",
    "One row per week and one column per task. Type 0 where there is no work.",
    columns=(_week("Week", help="Each week of the year, once.", symbol="t"),),
    series=Field("Demand", Kind.HOURS, "The hours of this task needed in this week.",
                 symbol="r", unit="hours", refers_to=Names.TASK),
)

WORKERS = Table(
    "Workers", "Workers and their contracts",
    "One row per worker. Annual hours are the hours worked, so they leave out holidays.",
    columns=(
        _text("Worker", help="A name or id, used once.", symbol="i", defines=Names.WORKER),
        _CATEGORY,
        Field("Annual hours", Kind.HOURS,
              "Before overtime: for the time employed, or a whole year if Settings prorates them.",
              symbol="H", unit="hours a year", high=_YEAR, usual_from=20),
        weekly_hours("Min hours", help="The fewest hours in a working week.", symbol="hm"),
        weekly_hours("Max hours", help="The most hours in a working week.", symbol="hM"),
        _price("Overtime cost 1", symbol="β1", required=False, was_required=True,
               help="The cost of an hour in block 1."),
        _price("Overtime cost 2", help="The cost of an hour in block 2: at least cost 1.",
               symbol="β2", required=False, was_required=True),
        _text("Agreement", help="A column of Rules. Blank means the first.",
              required=False, optional_column=True, refers_to=Names.AGREEMENT),
        _week("First week", help="A joiner's first week. Blank means from the start of the year.",
              required=False, optional_column=True, may_precede=HUGE),
        _week("Last week", help="A leaver's last week. Blank means to the end of the year.",
              required=False, optional_column=True, may_overrun=HUGE),
        _price("Hourly wage", help="With the premiums on Rules, it prices overtime.", **_LATER),
        Field("Opening balance", Kind.HOURS,
              "Hours already worked in advance. Below 0: hours still owed.",
              unit="hours", low=-_YEAR, high=_YEAR, **_LATER),
        *(_price(f"Overtime cost {block}", help=f"The cost of an hour in block {block}.",
                 symbol=f"β{block}", **_LATER) for block in (3, 4)),
    ),
    max_rows=MAX_WORKERS,
)

HOLIDAYS = Table(
    "Holidays", "Holiday periods",
    "Each period is taken unbroken, within its window. For a period of the same name, "
    "a worker's row beats a category's, which beats All. "
    "For a wish, fill in only Who, Period and Wished start.",
    columns=(
        _WHO,
        _text("Period", help="A name, such as Summer."),
        week_count("Weeks", required=False, inherited=True,
                   help="Its length. 0 removes a period set for All or for the category. "
                        "Blank keeps that period's length, window and Fixed start."),
        _week("Earliest week", help="The first week that it may cover. Needed if Weeks is above 0.",
              required=False, may_precede=1),
        _week("Latest week", help="The last week that it may cover. Needed if Weeks is above 0.",
              required=False, may_overrun=1),
        _week("Fixed start", help="Its first week under M2 and M2+M4, even outside the window.",
              required=False, optional_column=True),
        _week("Wished start", help="The first week asked for. Granted where the least cost allows.",
              required=False, optional_column=True),
        Field("Priority", Kind.WHOLE, "Whose wish comes first: 1, then 2 and so on, then blank.",
              required=False, optional_column=True, low=1),
    ),
    unique=False,
)

BOUNDS = Table(
    "Bounds", "Exceptions to the weekly limits",
    "Optional. A worker's row beats a category's, which beats All. "
    "For a closure, set Max hours to 0.",
    columns=(
        _WHO,
        _week("From week", help="The first week of the exception.", may_precede=1),
        _week("To week", help="Its last week.", may_overrun=1),
        weekly_hours("Min hours", help="Blank keeps the limit.", symbol="hm", required=False),
        weekly_hours("Max hours", help="Blank keeps the limit. 0 lifts the minimum too.",
                symbol="hM", required=False),
    ),
    unique=False, optional=True,
)

ABSENCES = Table(
    "Absences", "Weeks away, other than holidays",
    "Optional. Training, sickness or unpaid leave. The weeks are not worked, and no planned "
    "holiday falls on them.",
    columns=(
        _WHO,
        _week("From week", help="The first week away.", may_precede=1),
        _week("To week", help="The last week away.", may_overrun=1),
        _text("Reason", help="Shown on the schedule and the card.", required=False,
              optional_column=True),
        weekly_hours("Credited hours", required=False,
                     help="Each week counts as this many hours worked. Blank: they are made up."),
    ),
    unique=False, optional=True, since=2,
)

DAYS_OFF = Table(
    "Days off", "Public holidays and other days off",
    "Optional. Each one on a working day shortens that week's limits. The hours due stay the same.",
    columns=(
        Field("Date", Kind.DATE, "The day. Year starts must be filled in.", unit="date"),
        _text("Name", help="Shown on the schedule and the card.", required=False,
              optional_column=True),
        replace(_WHO, help="Blank means All. Rows add up.", required=False, optional_column=True),
    ),
    unique=False, optional=True, since=2,
)

LAST_YEAR = Table(
    "Last year", "The last weeks of last year",
    "Optional. Hours, or H for a holiday. They count in averages, hard blocks and runs of strong "
    "weeks. One column per week, oldest first: the last column is the week just before week 1.",
    columns=(_text("Worker", help="A name from Workers.", refers_to=Names.WORKER),),
    series=weekly_hours("Hours", required=False,
                        help="Hours worked, or H for a holiday. H and blank are 0."),
    optional=True, max_rows=MAX_WORKERS, since=2,
)

_OVERRIDES = (
    replace(WORKERS.field("Annual hours"), help="For the usual full-time contract."),
    replace(WORKERS.field("Min hours"), help="For the usual full-time contract."),
    replace(WORKERS.field("Max hours"), help="For the usual full-time contract."),
    Field("Demand factor", Kind.NUMBER, "All demand is multiplied by this: 1.05 is 5% more.",
          unit="times", high=10),
    Field("Extra workers", Kind.WHOLE,
          "2 adds two with the category's most common contract and holidays; -1 takes one away.",
          unit="+ or −", low=-1000, high=1000),
    _text("In category", help="The category that gains or loses them.", refers_to=Names.CATEGORY),
    _text("Train category", help="A category that learns a task.", refers_to=Names.CATEGORY),
    _text("For task", help="The task that it learns.", refers_to=Names.TASK),
    Field("At efficiency", Kind.SHARE, "Its efficiency at that task. Blank means 100%.",
          symbol="ρ", unit="%", high=1),
    *(replace(row, may_be_off=row.kind is not Kind.SWITCH) for row in RULES.rows),
    *(replace(field, may_be_off=True, help=f"For every task. {field.help}")
      for field in TASKS.columns if field.since > 1),
)
SCENARIOS = Table(
    "Scenarios", "Options to compare",
    "Optional. Compare prices each row. A blank keeps the workbook's value; off in any of a "
    "rule's columns switches the rule off. Type hours for the usual full-time contract: the most "
    "common one within 10% of the highest Annual hours. Each other contract's figure is "
    "multiplied by new ÷ usual, and so are the hours in other agreements. Such a contract's "
    "weekly range then widens where it must, to take in its average week; if Min hours = Max "
    "hours, it is that week. Weeks, percentages and switches hold for all, as typed.",
    columns=(
        _text("Scenario", help="Its name. The first, with fixed holidays, is the yardstick K."),
        *(replace(field, required=False, optional_column=True, default=None, rule="")
          for field in _OVERRIDES),
    ),
    optional=True, max_rows=MAX_SCENARIOS,
)

AGREED_HOURS = weekly_hours(
    "Hours", help="Hours, H for a holiday or A for an absence. Blank only while not employed."
)
AGREED = Table(
    "Agreed plan", "The agreed plan",
    "Optional. One row per worker and one column per week: hours, H for a holiday or A for an "
    "absence. You may paste Schedule here.",
    columns=(_text("Worker", help="A name from Workers.", refers_to=Names.WORKER),),
    series=AGREED_HOURS,
    optional=True, max_rows=MAX_WORKERS,
)
# fmt: on

# A sheet comes after those whose names it uses.
TABLES = (
    SETTINGS,
    RULES,
    CATEGORIES,
    TASKS,
    EFFICIENCIES,
    PENALTIES,
    DEMAND,
    WORKERS,
    HOLIDAYS,
    BOUNDS,
    ABSENCES,
    DAYS_OFF,
    LAST_YEAR,
    SCENARIOS,
    AGREED,
)

RULE_NAMES = tuple(dict.fromkeys(row.rule for row in RULES.rows if row.rule))

# The template's own columns beside the rows of Settings and Rules.
LEGEND = ("Symbol", "Unit", "Meaning")

MODELS = {
    Model.M1: "The least cost. ahxl places the holidays.",
    Model.M2: "The least cost, with the holidays given in Fixed start.",
    Model.M3: "M1's cost, with the most even weeks. Holidays may move again. Slower.",
    Model.M4: "M1's cost and holidays, with the most even weeks. The usual choice.",
    Model.M4_M3: "M4, then M3 in the time left. Never worse than M4.",
    Model.M2_M4: "M2's cost and holidays, with the most even weeks.",
}


# Format 1 keeps its own help, where today's speaks of what it does not have.
_FORMAT_1_WORDS = {
    "an agreement, ": "",
    " and on every printed page": "",
    " For a wish, fill in only Who, Period and Wished start.": "",
    " Blank keeps that period's length, window and Fixed start.": "",
    "Needed if Weeks is above 0": "Needed unless Weeks is 0",
    "Before overtime: for the time employed, or a whole year if Settings prorates them": (
        "The hours to work while employed this year, before overtime"
    ),
    "a year in block 1": "a year at Overtime cost 1",
    "overtime in block 2": "overtime at Overtime cost 2",
    "For a closure,": "For a closure or an absence,",
    "H for a holiday or A for an absence": "or H for a holiday",
}
_Helped = TypeVar("_Helped", Field, Table)


@cache
def tables(version: int) -> tuple[Table, ...]:
    """The tables of one format. To it, a later sheet or column is the planner's own."""
    own = (table.in_format(version) for table in TABLES if table.since <= version)
    return tuple(map(_as_in_format_1, own) if version == 1 else own)


def _as_in_format_1(table: Table) -> Table:
    columns, rows = (tuple(map(_reworded, each)) for each in (table.columns, table.rows))
    series = table.series and _reworded(table.series)
    return replace(_reworded(table), columns=columns, rows=rows, series=series)


def _reworded(item: _Helped) -> _Helped:
    text = item.help
    for now, then in _FORMAT_1_WORDS.items():
        text = text.replace(now, then)
    return replace(item, help=text)


def rule_rows(rule: str) -> list[str]:
    """The rows of `Rules` that make up one rule."""
    own = [row for row in RULES.rows if row.rule == rule]
    return [*(row.needs for row in own if row.needs), *(row.name for row in own)]


def in_use(filled: Collection[str]) -> set[str]:
    """Those of these rows of `Rules` that make up whole rules."""
    rules = (rule_rows(rule) for rule in RULE_NAMES)
    return {row for rows in rules if all(row in filled for row in rows) for row in rows}


def half_filled(filled: Collection[str]) -> Iterator[tuple[str, list[str], list[str]]]:
    """Each rule that these rows begin and do not finish, with the rows it has and lacks."""
    idle = set(filled) - in_use(filled)
    for rule in RULE_NAMES:
        if begun := [row.name for row in RULES.rows if row.rule == rule and row.name in idle]:
            yield rule, begun, [row for row in rule_rows(rule) if row not in filled]
