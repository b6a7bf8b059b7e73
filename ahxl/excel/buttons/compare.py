"""The Compare button: price each scenario on `Comparison`, and leave the plan's sheets alone."""

from ahxl.domain.problem import Model
from ahxl.excel import edition
from ahxl.excel.filling import fill, require_room, require_sheets
from ahxl.excel.input_sheets import read_inputs
from ahxl.excel.link import OpenBook
from ahxl.excel.plan_sheets import set_title
from ahxl.excel.stopping import stoppable
from ahxl.results import comparison, watch
from ahxl.results.comparison import layout
from ahxl.results.messages import Outcome
from ahxl.scenarios.run import compare


class _Stopped(Exception):
    """The planner stopped the comparison. Nothing is kept, as a table with holes would mislead."""


def run(excel: OpenBook) -> Outcome:
    require_sheets(excel, [comparison.NAME, watch.COMPARISON.sheet])
    excel.progress("Reading the inputs")
    reading = read_inputs(excel, Model.M1)  # M2 needs no Fixed start here
    require_room(edition.lacks_for_comparison(excel.edition, reading.book.problem))
    excel.progress("Comparing")
    try:
        with stoppable(excel, _Stopped, "give up") as progress:
            compared = compare(reading.book, progress)
    except _Stopped:
        return Outcome("You stopped the comparison. Nothing was changed.", show="")
    seen = watch.grid(reading.seen_of(watch.COMPARED), watch=watch.COMPARISON)
    fill(excel, [(layout(), comparison.grid(compared)), (watch.layout(watch.COMPARISON), seen)])
    set_title(excel, [layout()], reading.book.inputs.setting("Title"))
    return Outcome("Compared. See Comparison.", (), reading.book.warnings, comparison.NAME)
