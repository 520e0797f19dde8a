from contextlib import suppress
from datetime import timedelta

from hypothesis import given, settings, strategies as st
import pytest

from custom_components.same_receiver.same.header import (
    Header,
    HeaderError,
    parse_header,
)

QUAKE = "ZCZC-CIV-EQW-000000+0005-832326-XDIF/005-"
TORNADO = "ZCZC-WXR-TOR-039173-039051+0030-1591829-KCLE/NWS-"


def test_real_seismic_alert():
    assert parse_header(QUAKE) == Header(
        "CIV", "EQW", ("000000",), "0005", "832326", "XDIF/005"
    )


@pytest.mark.parametrize(
    "text",
    [
        TORNADO,
        "ZCZC-CIV-EQW-009000-015000+0001-0832326-XCMX/011-",
        "ZCZC-XYZ-ZZW-039173-039173-057530+9930-1591829-WABC-",
        "ZCZC-EAS-RWT-039173+0015-1591829-Kxyz FM -",
        "ZCZC-EAS-RWT-039173+0015-1591829-KA/B/NWS1-",
        "ZCZC-EAS-RWT-039173+0015-1591829-{{1,<b>+-",
        "ZCZC-WXR-SVR" + "-039173" * 31 + "+0030-1591829-KCLE/NWS-",
    ],
)
@pytest.mark.parametrize("noise", ["", "\0\0\0\xf3-,", "...H.", " .@,-. -1234-"])
def test_real_forms_survive_noise(text, noise):
    for form in (text + noise, text.removeprefix("ZCZC") + noise, text[:-1]):
        header = parse_header(form)
        assert (header.text, header.complete, header.damaged) == (text, True, False)


@pytest.mark.parametrize("end", ["?", "...H.", "\0\0\0x", ".-"])
def test_noise_in_place_of_the_final_dash(end):
    assert parse_header(QUAKE[:-1] + end).text == QUAKE


@pytest.mark.parametrize("rest", ["", "-", "+00", "-0150", "+000?", "+" + "?" * 13])
def test_cut_off_header_stops_after_an_area(rest):
    header = parse_header("ZCZC-CIV-EQW-009000" + rest)
    assert (header.text, header.complete) == ("ZCZC-CIV-EQW-009000", False)


@pytest.mark.parametrize(
    ("rest", "times", "issued"),
    [
        ("+0130", "+0130-", None),
        ("+0130-123164", "+0130-", None),
        ("+0130-???????-", "+0130-", None),
        ("+0130-832326-", "+0130-832326-", "832326"),
        ("+0130-1231645", "+0130-1231645-", "1231645"),
        ("+0130-12x1645-", "+0130-12?1645-", "12?1645"),
    ],
)
def test_cut_off_header_keeps_its_times(rest, times, issued):
    header = parse_header("ZCZC-WXR-TOR-048113" + rest)
    assert (header.text, header.issued) == ("ZCZC-WXR-TOR-048113" + times, issued)
    assert (header.duration, header.complete) == (timedelta(minutes=90), False)
    assert parse_header(header.text) == header


def test_only_the_originator_and_the_event_are_folded():
    header = parse_header("ZCZC-wxr-tOr-039173+0030-1591829-Kcle/nws-")
    assert header.text == "ZCZC-WXR-TOR-039173+0030-1591829-Kcle/nws-"
    assert parse_header("-civ-\xdfqw-000000").text == "ZCZC-CIV-?QW-000000"


@pytest.mark.parametrize("lost", ["?", "\0"])
def test_unknown_characters(lost):
    text = "ZCZC-W?R-TOR-0?9173+00?0-15918?9-KCLE/?WS-"
    header = parse_header(text.replace("?", lost))
    assert (header.text, header.damaged) == (text, True)


@pytest.mark.parametrize("text", [QUAKE, TORNADO])
def test_lost_separators(text):
    assert parse_header(text.replace("-", "?").replace("+", "?")).text == text


@pytest.mark.parametrize(
    ("purge", "minutes"),
    [("0005", 5), ("0000", 15), ("9930", 5970), ("00?0", 15), ("01?0", 60)],
)
def test_duration(purge, minutes):
    header = parse_header(QUAKE.replace("0005", purge))
    assert header.duration == timedelta(minutes=minutes)


@pytest.mark.parametrize(
    "text", ["", "NNNN", "ZCZC-CIV-EQW-", "ZCZC-CIV-EQW-00000", "-CIV-EQW-0000000"]
)
def test_no_header(text):
    with pytest.raises(HeaderError):
        parse_header(text)


@settings(derandomize=True, max_examples=200, deadline=None)
@given(st.dictionaries(st.integers(0, len(TORNADO) - 1), st.characters(), max_size=6))
def test_any_damage_gives_printable_text_or_an_error(damage):
    with suppress(HeaderError):
        header = parse_header("".join(damage.get(*at) for at in enumerate(TORNADO)))
        assert header.text.isascii()
        assert header.text.isprintable()
        assert header.duration > timedelta(0)
