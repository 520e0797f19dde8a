"""A program that was written for a release of the pip package keeps working."""

from importlib import import_module
from importlib.util import find_spec
import json
from pathlib import Path

import pytest

from custom_components.same_receiver.same.rules import Filters
from custom_components.same_receiver.same.rules.burst import SURE, Burst
from custom_components.same_receiver.same.rules.seismic import SeismicWatch
from harness.signals.transmissions import EARTHQUAKE

from .public_names import PACKAGE, attributes, parameters

# For each module of release 02b1a5b: its names, and their parameters if they have any.
RELEASED = json.loads((Path(__file__).parent / "names-0.1.0.json").read_text())


def accepts_every_call(today, released):
    """Return whether today's parameters only add optional ones to those released."""
    positional, keywords, required = _split(today)
    old_positional, old_keywords, old_required = _split(released)
    return (
        positional[: len(old_positional)] == old_positional
        and set(old_keywords) <= {*positional, *keywords}
        and required <= old_required
    )


def _split(text):
    before, _, after = text.replace(",", "").partition("*")
    required = {word for word in (before + after).split() if not word.endswith("=")}
    return before.replace("=", "").split(), after.replace("=", "").split(), required


@pytest.mark.parametrize("module", RELEASED)
def test_every_released_name_is_still_there_and_takes_the_same_arguments(module):
    path = module.replace("same_receiver", PACKAGE)
    assert find_spec(path)

    for name, released in RELEASED[module].items():
        top, _, member = name.partition(".")
        value = getattr(import_module(path), top)
        if member:
            assert member in attributes(value), name
            value = getattr(value, member, None)
        if released is not None:
            today = parameters(value)
            assert today is not None, name
            assert accepts_every_call(today, released), name


@pytest.mark.parametrize(
    ("today", "accepted"),
    [
        ("a, b=, *, c", True),
        ("a=, b=, c=, d=", True),
        ("a, b=, *, c, d", False),
        ("a, b, *, c", False),
        ("a, *, b=, c", False),
        ("a, b=, *, renamed=", False),
        ("b=, a=, *, c", False),
    ],
)
def test_a_change_that_breaks_a_call_is_noticed(today, accepted):
    assert accepts_every_call(today, "a, b=, *, c") is accepted


@pytest.mark.parametrize("on_trial", [True, False])
def test_the_old_keyword_still_makes_an_alert_provisional(on_trial):
    detector, refuted = SeismicWatch(), []

    detector.begin(0, on_trial=on_trial)
    for t, event_code in {0: "EQW", 2: "EWW", 4: "EWW"}.items():
        data = EARTHQUAKE.replace("EQW", event_code).removeprefix("ZCZC").encode()
        refuted.append(detector.refutes(Burst(data, (SURE,) * len(data), t), Filters()))

    assert refuted == [False, False, on_trial]
