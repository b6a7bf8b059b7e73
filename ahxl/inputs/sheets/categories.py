"""`Categories`: the groups of workers with the same skills."""

from dataclasses import replace
from typing import ClassVar

from ahxl.domain.problem import Category, Problem
from ahxl.domain.schema import Field, Kind, Names, Table
from ahxl.inputs.findings import Findings
from ahxl.inputs.rows import Inputs
from ahxl.inputs.sheet import InputSheet, Text, check_not_empty

MAX_CATEGORIES = 500
MAX_WORKERS = 20_000

# The column by which other sheets name a category.
CATEGORY = Text("Category", help="A name from Categories.", symbol="j", refers_to=Names.CATEGORY)

# fmt: off
CATEGORIES = Table(
    "Categories", "Categories of staff",
    "A category is a group of workers with the same skills.",
    columns=(
        Text("Category", help="Its name.", symbol="j", defines=Names.CATEGORY),
        Field("Max on holiday", Kind.WHOLE,
              "The most of its workers on holiday in any one week. Blank means no limit.",
              unit="workers", required=False, optional_column=True, high=MAX_WORKERS),
    ),
    max_rows=MAX_CATEGORIES,
)
# fmt: on


class Categories(InputSheet):
    table = CATEGORIES
    other_headings: ClassVar = {
        "Max on holiday": r"max\w*\.? .*(away|off|absent|leave|holidays?|vacation)"
    }

    def check(self, inputs: Inputs, findings: Findings) -> None:
        check_not_empty(CATEGORIES, inputs, findings)

    def build(self, inputs: Inputs, problem: Problem) -> Problem:
        categories = (
            Category(row["Category"], {}, {}, row["Max on holiday"])
            for row in inputs[CATEGORIES].rows
        )
        return replace(problem, categories=tuple(categories))
