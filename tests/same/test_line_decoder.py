"""From other programs' lines to messages."""

import pytest

from custom_components.same_receiver.same.line_decoder import LineDecoder
from custom_components.same_receiver.same.rules import Filters
from harness.signals.transmissions import EARTHQUAKE, TEST, TORNADO, duration
from tests.rds_station import ORDINARY, lines, message

DIRE_WOLF = "[0.3] EAS>APDW17:{DE"
MISHEARD = TEST.replace("RWT", "RWP")
ELSEWHERE = TORNADO.replace("039173", "039171")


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
        lambda header: [header] * 3 + ["NNNN"] * 3,
        lambda header: [DIRE_WOLF + line for line in [header] * 3 + ["NNNN"] * 3],
    ],
    ids=["multimon-ng", "samedec", "encoder", "match", "minimodem", "Dire Wolf"],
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


def decisions(*script, **filters):
    """Feed each (time, line), and return every decision."""
    decoder = LineDecoder(Filters(**filters))
    found = [each for t, line in script for each in decoder.feed(line, t)]
    return found + decoder.advance(1e6)


def on_air(*lines, pause=2.0, start=0):
    """Give each line the time of its burst. None is a burst that was lost."""
    step = duration(TEST) + pause
    return [(start + n * step, line) for n, line in enumerate(lines) if line]


def texts(found):
    return [each.header.text for each in found]


@pytest.mark.parametrize("lead", ["", DIRE_WOLF], ids=["minimodem", "Dire Wolf"])
@pytest.mark.parametrize("pause", [1.0, 2.2])
@pytest.mark.parametrize("at", range(3))
@pytest.mark.parametrize(("sent", "wrong"), [(TEST, MISHEARD), (TORNADO, ELSEWHERE)])
def test_two_bursts_outvote_a_wrong_one(sent, wrong, at, pause, lead):
    lines = [lead + (wrong if n == at else sent) for n in range(3)]

    assert texts(decisions(*on_air(*lines, f"{lead}NNNN", pause=pause))) == [sent]


@pytest.mark.parametrize("pause", [1.0, 2.2])
@pytest.mark.parametrize("pair", [(TEST, TEST), (TEST, MISHEARD), (MISHEARD, TEST)])
def test_a_lost_second_burst_leaves_one_test(pair, pause):
    found = decisions(*on_air(pair[0], None, pair[1], "NNNN", pause=pause))

    assert [each.outcome for each in found] == ["test"]


def test_a_late_burst_may_still_bring_our_area():
    found = decisions(*on_air(ELSEWHERE, None, TORNADO, "NNNN"), areas=["039173"])

    assert [each.outcome for each in found] == ["other_area", "alert"]


@pytest.mark.parametrize(
    ("line", "wait"),
    [
        (TORNADO, duration(TORNADO) + 2.3),
        (MISHEARD, 8),
        (EARTHQUAKE, 0),
        (f"EAS: {TORNADO}", 0),
        (f"match:{MISHEARD}", 0),
        (f"SAME_MESSAGE,{TORNADO[4:]}", 0),
    ],
)
def test_how_long_a_lone_line_waits(line, wait):
    assert [each.t for each in decisions((0, line))] == [pytest.approx(wait)]


@pytest.mark.parametrize("header", [TORNADO, MISHEARD])
def test_nnnn_ends_the_wait(header):
    assert [each.t for each in decisions((0, header), (1.5, "NNNN"))] == [1.5]


@pytest.mark.parametrize(("copies", "bursts"), [(2, False), (3, True)])
def test_in_one_read_only_a_third_copy_shows_bursts(copies, bursts):
    found = decisions(*[(0, TEST)] * copies, (100, MISHEARD))

    assert texts(found) == ([TEST] if bursts else [TEST, MISHEARD])


@pytest.mark.parametrize("shown", [[TEST, TEST], ["\xd5" * 15 + "U\xad!"]])
def test_once_a_decoder_has_shown_bursts_a_bare_header_is_one(shown):
    later = [(100, MISHEARD), (110, "NNNN"), (200, TORNADO)]

    bare = [each for each in decisions(*on_air(*shown), *later) if each.t > 99]

    assert [each.t for each in bare] == [decisions((200, DIRE_WOLF + TORNADO))[0].t]


def test_an_earthquakes_three_votes_show_no_bursts():
    found = decisions(*[(n * 5.64, EARTHQUAKE) for n in range(3)], (100, MISHEARD))

    assert texts(found) == [EARTHQUAKE, MISHEARD]


@pytest.mark.parametrize("seismic", [True, False])
@pytest.mark.parametrize("lead", ["", DIRE_WOLF, "EAS (part): "])
@pytest.mark.parametrize("before", [[], [TORNADO], [TORNADO, TORNADO]])
def test_an_earthquake_never_waits(before, lead, seismic):
    script = on_air(*before, *[lead + EARTHQUAKE] * 3, pause=0.1)

    found = decisions(*script, seismic=seismic)

    assert texts(found) == [*before[:1], EARTHQUAKE]
    assert found[-1].t == script[len(before)][0]


@pytest.mark.parametrize("lead", ["", DIRE_WOLF])
def test_a_test_that_is_misheard_as_an_earthquake_is_taken_back(lead):
    lines = [TEST.replace("RWT", "EQW"), TEST, TEST]

    found = decisions(*on_air(*[lead + line for line in lines]))

    assert [(each.outcome, each.cancelled) for each in found] == [
        ("seismic", False),
        ("seismic", True),
        ("test", False),
    ]


def test_different_bare_headers_are_no_repeats():
    sent = [TORNADO, TORNADO.replace("TOR", "SVR"), TEST]

    assert texts(decisions(*[(0, header) for header in sent])) == sent


def test_multimons_vote_on_two_cut_bursts_is_no_second_message():
    cut = TORNADO[:-9]
    parts = on_air(*[f"EAS (part): {text}" for text in (TORNADO, cut, cut)])

    assert texts(decisions(*parts, (parts[-1][0], f"EAS: {cut}"))) == [TORNADO]
