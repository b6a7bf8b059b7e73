"""What the buttons do: a function for each row of `ahxl.excel.buttons` that names one."""

from dataclasses import replace

from ahxl import api
from ahxl.domain.errors import Fault, StopAndKeep
from ahxl.excel.open_book import agreeing, comparing, handing_out, moving_on, showing
from ahxl.excel.open_book.filling import REBUILD, require_sheets
from ahxl.excel.open_book.link import OpenBook
from ahxl.excel.open_book.reading import read_inputs
from ahxl.excel.open_book.stopping import stoppable
from ahxl.files import watch
from ahxl.results import coverage, report, summary
from ahxl.results.messages import Outcome

keep, show, compare = agreeing.keep, agreeing.show, comparing.compare
hand_out, move_on = handing_out.hand_out, moving_on.move_on


def solve(excel: OpenBook) -> Outcome:
    require_sheets(excel, showing.sheets(excel))
    excel.progress("Reading the inputs")
    reading = read_inputs(excel)
    showing.require_fit(excel, reading.book.problem)
    charts = excel.charts(coverage.NAME)
    book = reading.book
    if len(book.problem.tasks) > charts:
        problem = f"Coverage has charts for the first {charts} tasks only."
        few = Fault("", "", problem, f"For more, {REBUILD}")
        book = replace(book, warnings=(*book.warnings, few))
    excel.progress("Solving")
    with stoppable(excel, StopAndKeep, "finish now and keep the best plan") as progress:
        solution = api.solve(book, progress=progress)._solution
    showing.show_plan(excel, reading, solution)
    ending = "Stopped early." if solution.stopped else "Solved."
    news = f"{ending} {report.lead(solution)} See Summary."
    return Outcome(news, (), book.warnings, summary.NAME)


def check(excel: OpenBook) -> Outcome:
    require_sheets(excel, [watch.NAME])
    excel.progress("Reading the inputs")
    reading = read_inputs(excel)
    book = reading.book
    showing.lift_false_alarm(excel, reading)
    excel.progress("Checking each worker's rules")
    if agreed := api.check(book):
        return agreeing.reviewed("The inputs are in order.", book, agreed._solution)
    return Outcome(report.in_order(book.problem), (), book.warnings)
