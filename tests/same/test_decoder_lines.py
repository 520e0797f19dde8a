"""The lines of other decoders."""

from hypothesis import given, settings, strategies as st
import pytest

from custom_components.same_receiver.same.decoder_lines import Kind, parse_decoder_line
from custom_components.same_receiver.same.rds import parse_group

QUAKE = "ZCZC-CIV-EQW-000000+0005-832326-XDIF/005-"
JSON = '{"demod_name":"EAS","header_begin":"ZCZC","last_message":"%s"}'


@pytest.mark.parametrize(
    ("line", "kind"),
    [
        (f"EAS: {QUAKE}", Kind.MESSAGE),
        (f"2022-03-03 08:40:29: roof: EAS: {QUAKE}\r\n", Kind.MESSAGE),
        (JSON % QUAKE[4:], Kind.MESSAGE),
        (JSON % QUAKE[4:].replace("/", r"\/"), Kind.MESSAGE),
        (f"EAS (part): {QUAKE}", Kind.BURST),
        (f"roof: EAS (part): {QUAKE}", Kind.BURST),
        (f"++++++++++++++++{QUAKE}", Kind.BURST),
        ("\xab" * 16 + QUAKE + "\0\0\0x", Kind.BURST),
        (QUAKE, Kind.MESSAGE),
        (QUAKE[:-1], Kind.MESSAGE),
        (f"match:{QUAKE}", Kind.MESSAGE),
    ],
)
def test_headers(line, kind):
    parsed = parse_decoder_line(line)
    assert (parsed.kind, parsed.header.text) == (kind, QUAKE)
    assert parsed.multimon == ("EAS" in line)


@pytest.mark.parametrize(
    "line",
    [
        "NNNN",
        "EAS: NNNN\r",
        "++++NNNN\0\0",
        "2022-03-03 08:40:29: EAS: NNNN",
        '{"demod_name":"EAS","end_of_message":"NNNN"}',
    ],
)
def test_ends(line):
    assert parse_decoder_line(line).kind is Kind.END


@pytest.mark.parametrize("length", range(len(QUAKE) - 1))
def test_a_cut_off_header_is_no_message(length):
    for form in ("%s", "EAS: %s", "EAS (part): %s"):
        assert parse_decoder_line(form % QUAKE[:length]) is None


@pytest.mark.parametrize(
    "line",
    [
        "Enabled demodulators: EAS",
        "RUNNNNING",
        '{"demod_name":"POCSAG512","alpha":"' + QUAKE + '"}',
        '{"demod_name":"EAS","last_message":7}',
        '{"demod_name":' + "[" * 100_000,
        '"demod_name"',
    ],
    ids=range(6),
)
def test_other_text_is_nothing(line):
    assert parse_decoder_line(line) is None


@pytest.mark.parametrize("after", ["", "\0\0\0\x93", "++++++++"])
def test_with_no_final_dash_the_sender_must_be_whole(after):
    assert parse_decoder_line(QUAKE[:-3] + after) is None
    assert parse_decoder_line(QUAKE[:-1] + after).header.text == QUAKE


@pytest.mark.parametrize("sender", ["KCLE-", "WABC/FM ", "KABC/A/FM"])
def test_other_senders(sender):
    assert parse_decoder_line(QUAKE[:-9] + sender).header.sender == sender.strip("-")


def test_a_header_needs_a_digit():
    assert parse_decoder_line("EAS: ZCZC-WXR-TOR-ABCDEF+XXXX-YYYYYYY-KCLE/NWS-") is None
    assert parse_decoder_line(QUAKE.replace("000000", "0x0000")).header.damaged


@settings(max_examples=300, derandomize=True, deadline=None, database=None)
@given(
    st.sampled_from(
        [QUAKE, JSON % QUAKE[4:], "A201 93E0 1600 6410 @2019/05/05 09:31:10"]
    ),
    st.integers(0, 100),
    st.integers(0, 4),
    st.text(max_size=4),
)
def test_a_damaged_line_gives_a_whole_header_or_none(line, at, lost, noise):
    line = line[:at] + noise + line[at + lost :]
    parsed, group = parse_decoder_line(line), parse_group(line)
    assert parsed is None or (parsed.header.complete and group is None)
