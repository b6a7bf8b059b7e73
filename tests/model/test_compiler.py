"""A row that the search cannot take is refused, never dropped."""

import pytest

from ahxl.model.block import compiled
from ahxl.model.compiler import FormulationError
from ahxl.model.variables import CrewColumns
from ahxl.rules.rule import Family


def rows_of(relation):
    def own_rule(crew):
        yield 1, relation(crew)

    return compiled(CrewColumns(2, 0, 1), Family(own_rule))


@pytest.mark.parametrize(
    ("relation", "words"),
    [
        (lambda c: c.hours[0] * c.hours[1] + c.hours[0] <= 9 * c.size, "not linear"),
        (lambda c: abs(c.hours[0]) <= 9 * c.size, "not linear"),
        (lambda c: c.hours[0] <= 40, "not multiplied by the crew's size"),
        (lambda c: c.hours[0] < 40 * c.size, "must be one"),
        (lambda c: True, "must be one"),
    ],
)
def test_a_row_that_cannot_be_compiled_raises(relation, words):
    with pytest.raises(FormulationError, match=f"own_rule.*{words}"):
        rows_of(relation)


def test_a_row_that_scales_is_compiled():
    rows = rows_of(lambda c: c.hours[1] >= 40 * c.size)
    assert (sorted(rows.value), list(rows.upper)) == ([-1, 40], [0])
