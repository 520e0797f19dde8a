"""What only the rules in Python are given: summed bursts, and voted headers."""

import pytest

from custom_components.same_receiver.same.rules import Filters, Rules
from custom_components.same_receiver.same.rules.burst import Burst
from harness.signals.transmissions import EARTHQUAKE, TEST, TORNADO

from .cases import CITY, HERE, WIND

includes_earlier = pytest.mark.parametrize("flag", ["summed", "merged"])


def hear(rules, t, text, *, doubted=None, **flags):
    """Give a burst that starts at `t`, and return what it decides."""
    confidence = tuple(0 if at == doubted else 3 for at in range(4, len(text)))
    burst = Burst(text[4:].encode(), confidence, t, **flags)
    return rules.whole_burst(burst, t + 0.8)


def outcomes(decisions):
    return [(each.outcome, each.cancelled) for each in decisions]


@includes_earlier
def test_a_second_burst_that_includes_the_first_does_not_decide_a_message(flag):
    rules = Rules()

    hear(rules, 0, TORNADO)

    assert not hear(rules, 2, TORNADO, **{flag: True})
    assert outcomes(hear(rules, 4, TORNADO)) == [("alert", False)]


@includes_earlier
@pytest.mark.parametrize("which", [2, 4])
def test_a_burst_that_includes_earlier_ones_cancels_nothing(flag, which):
    rules = Rules()

    decisions = hear(rules, 0, EARTHQUAKE)
    for t in (2, 4):
        decisions += hear(rules, t, WIND, **{flag: t == which})

    assert outcomes(decisions) == [("seismic", False)]


@includes_earlier
@pytest.mark.parametrize("which", [0, 2])
def test_a_burst_that_includes_earlier_ones_outvotes_no_doubt(flag, which):
    rules = Rules()

    for t in (0, 2):
        assert not hear(rules, t, EARTHQUAKE, doubted=10, **{flag: t == which})


def test_a_voted_header_is_no_misheard_repeat():
    rules = Rules()

    rules.message(EARTHQUAKE, 0)

    assert outcomes(rules.message(WIND, 10)) == [("held", False)]


def test_a_voted_header_after_a_lone_burst_and_its_end_is_a_new_message():
    rules = Rules()

    decisions = rules.burst(TEST, 0) + rules.end_of_message(1) + rules.message(TEST, 3)

    assert outcomes(decisions) == [("test", False)] * 2


def test_a_change_of_areas_is_no_evidence_against_an_alarm():
    rules = Rules(CITY)

    decisions = hear(rules, 0, HERE)
    rules.filters = Filters(areas=["008001"])
    decisions += hear(rules, 2, HERE) + hear(rules, 4, HERE)

    assert not any(each.cancelled for each in decisions)
