"""The small workbook with scenarios, and the problems that they ask."""

from ahxl.domain.problem import Model
from ahxl.inputs import fields
from ahxl.inputs.reader import read_book
from ahxl.scenarios.run import ProblemMaker
from tests.inputs.books import edited, small

ALIKE = {  # the three contracts made equal
    **{f"Workers!{column}3": value for column, value in zip("DEG", (30, 48, 24), strict=True)},
    **{f"Workers!{column}4": value for column, value in zip("CDE", (200, 30, 48), strict=True)},
    "Workers!H4": None,
}


def sheet(*scenarios):
    """Each scenario is a dict by heading. One with no name gets a letter."""
    named = [
        {"Scenario": letter, **each} for letter, each in zip("ABCDEFGHIJ", scenarios, strict=False)
    ]
    headings = list(dict.fromkeys(heading for each in named for heading in each))
    return [headings, *([each.get(heading) for heading in headings] for each in named)]


def with_scenarios(*scenarios, edits=None, **sheets):
    return edited(edits or {}, small(Scenarios=sheet(*scenarios), **sheets))


def asked(scenario, model=Model.M1, edits=None, **sheets):
    """What one scenario asks of the model: a problem, or the reason why there is none."""
    inputs = read_book(with_scenarios(scenario, edits=edits, **sheets)).inputs
    assert not inputs[fields.SCENARIOS].faults
    maker = ProblemMaker(inputs)
    return maker.problem(maker.inputs(inputs[fields.SCENARIOS].rows[0]), model)


def staff(*contracts):
    """A Workers sheet of cooks, from each one's annual hours, range and any further cells."""
    header = [*small()["Workers"][0], "First week"]
    rows = ([f"C{n}", "Cooks", *each[:3], 20, 24, *each[3:]] for n, each in enumerate(contracts, 1))
    return [header, *rows]
