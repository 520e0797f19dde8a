"""From other programs' lines to messages."""

import pytest

from custom_components.same_receiver.same.line_decoder import LineDecoder
from custom_components.same_receiver.same.rules import Filters
from harness.signals.transmissions import EARTHQUAKE, TEST
from tests.rds_station import ORDINARY, lines, message


def verbose(header):
    part = f"EAS (part): {header}"
    return [part, part, f"EAS: {header}", part, *["EAS: NNNN"] * 3]


def decode(*script):
    """Feed one line each second. A number in the script is a pause in seconds."""
    decoder, t, found = LineDecoder(Filters()), 0, []
    for line in script:
        t += line if isinstance(line, int) else 1
        found += decoder.advance(t) if isinstance(line, int) else decoder.feed(line, t)
    return decoder, found


@pytest.mark.parametrize("header", [EARTHQUAKE, TEST])
@pytest.mark.parametrize(
    "form",
    [
        verbose,
        lambda header: [header, "NNNN"],
        lambda header: [f"++++{header}"] * 3 + ["++++NNNN"] * 3,
        lambda header: [f"match:{header}"] * 3,
    ],
    ids=["multimon-ng", "samedec", "encoder", "match"],
)
def test_each_transmission_is_one_message(form, header):
    decoder, found = decode(*form(header), 120, *form(header), 120)
    assert [(d.number, d.header.text) for d in found] == [(1, header), (2, header)]
    assert decoder.hides_repeats is False


def test_an_earthquake_needs_one_burst():
    _, [found] = decode(f"EAS (part): {EARTHQUAKE}")
    assert found.outcome == "seismic"


@pytest.mark.parametrize(
    ("script", "hides"),
    [
        ([f"EAS: {TEST}"], True),
        ([*verbose(TEST), 600, f"EAS: {EARTHQUAKE}"], True),
        ([f"EAS: {TEST}", 600, *verbose(TEST)], False),
        (["EAS: NNNN"] * 3, None),
        (["EAS: NNNN", 10800, "EAS: NNNN"], True),
        ([*verbose(TEST), 10800, "EAS: NNNN", 10800, "EAS: NNNN"], False),
        ([ORDINARY], None),
    ],
)
def test_multimon_without_v1_is_detected(script, hides):
    assert decode(*script)[0].hides_repeats is hides


def test_rds_and_same_share_a_stream():
    _, found = decode(*lines(message()), TEST, "---- ---- ---- ----", 10)
    assert [found[0].data, found[1].header.text] == [message(), TEST]
