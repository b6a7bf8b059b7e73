"""What the results say of the time limit, when it is typed and when it is blank."""

from dataclasses import replace

import pytest

from ahxl.domain.plan import Figure
from ahxl.results import report
from tests.results.sample import sample
from tests.results.test_acceptance import facts

BY_ITSELF = "The search stopped, as more was unlikely to pay. Type a Time limit to search longer."


def solved(blank, bound=450, hour_step=0, **ending):
    plain = sample()
    problem = replace(plain.problem, stops_early=blank, time_limit=60, hour_step=hour_step)
    return replace(
        plain, problem=problem, cost=Figure(500, bound), irregularity_bound=None, **ending
    )


@pytest.mark.parametrize(
    ("blank", "ending", "advice"),
    [
        (True, {}, f" {BY_ITSELF}"),
        (True, {"cut_short": True}, " Typing a Time limit of over 60 s may {}."),
        (True, {"cut_short": True, "stopped": True}, " You stopped early: a full solve may {}."),
        (True, {"stopped": True}, ""),
        (False, {"cut_short": True}, " A longer Time limit may {}."),
        (False, {}, ""),
    ],
)
def test_a_plan_with_no_proof_says_why_the_search_ended(blank, ending, advice):
    solution = solved(blank, **ending)
    lead, status = (facts(solution)[label][1] for label in ("Plan", "Status"))
    assert lead.endswith("could be saved." + advice.format("find a cheaper plan"))
    assert status.endswith("on cost." + advice.format("narrow it"))
    assert report.headline(solution)[0] == lead


def test_a_proven_plan_has_no_advice_on_time():
    said = "\n".join(report.headline(solved(True, bound=499.9)))
    assert "is proven" in said and "Time limit" not in said


def test_rounding_is_still_named_as_a_cause():
    verdict = report.verdict(solved(True, hour_step=1))
    assert verdict.endswith(f"{BY_ITSELF} Rounding to the Hour step can leave such a gap.")


@pytest.mark.parametrize(
    ("blank", "limit"), [(True, "Time limit blank: 60 s at most"), (False, "a time limit of 60 s")]
)
def test_summary_does_not_pass_the_cap_off_as_a_typed_limit(blank, limit):
    assert facts(solved(blank, seconds=12.0))["Solved"][1] == f"In 12.0 s, with {limit}."
