"""`Efficiencies`: which category can do which task, and how fast."""

from dataclasses import replace

from ahxl.domain.problem import Category, Problem
from ahxl.domain.schema import Field, Kind, Names, Table
from ahxl.inputs.findings import Findings
from ahxl.inputs.rows import Inputs
from ahxl.inputs.sheet import InputSheet
from ahxl.inputs.sheets.categories import CATEGORY

# fmt: off
EFFICIENCIES = Table(
    "Efficiencies", "Who can do which task",
    "One column per task. 100% is full speed; at 80%, an hour covers 0.8 h. Blank: cannot do it.",
    columns=(CATEGORY,),
    series=Field("Efficiency", Kind.SHARE, "The demand that an hour of this category covers.",
                 symbol="ρ", unit="%", required=False, default=0.0, high=1, refers_to=Names.TASK),
)
# fmt: on


class Efficiencies(InputSheet):
    table = EFFICIENCIES

    def check(self, inputs: Inputs, findings: Findings) -> None:
        _check_skills(inputs, findings)

    def build(self, inputs: Inputs, problem: Problem) -> Problem:
        def with_efficiency(category: Category) -> Category:
            typed = inputs.named_row(EFFICIENCIES, category.name).series
            able = (task.name for task in problem.tasks if typed.get(task.name))
            return replace(category, efficiency={task: typed[task] for task in able})

        return replace(problem, categories=tuple(map(with_efficiency, problem.categories)))


def _check_skills(inputs: Inputs, findings: Findings) -> None:
    """Check that each category with workers can do some task, as every hour worked goes to one."""
    sheet = inputs[EFFICIENCIES]
    if not sheet.corner or not inputs["Categories"].corner:
        return
    staffed = dict.fromkeys(row["Category"] for row in inputs["Workers"].rows)
    for category in filter(None, staffed):
        row = inputs.named_row(EFFICIENCIES, category)
        unread = any(findings.failed("Efficiencies", cell) for cell in row.series_cells.values())
        if not unread and not any(row.series.values()):
            findings.fault_about(
                "Efficiencies",
                row.cell("Category") or sheet.corner,
                f'The category "{category}" has workers but can do no task.',
                "Give it a row with an efficiency above 0 for at least one task.",
            )
