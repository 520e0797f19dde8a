"""The lines of other decoders."""

from hypothesis import given, settings, strategies as st
import pytest

from custom_components.same_receiver.same.decoder_lines import Kind, parse_decoder_line
from custom_components.same_receiver.same.rds import parse_group

QUAKE = "ZCZC-CIV-EQW-000000+0005-832326-XDIF/005-"
TORNADO = "ZCZC-WXR-TOR-048113-048111+0030-1231645-KXYZ/NWS-"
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
        (f"SAME_MESSAGE,{QUAKE[4:]}", Kind.MESSAGE),
        (f"[0.3] EAS>APDW17:{{DE{QUAKE}", Kind.BURST),
        (f"\x1b[38;2;0;192;0m[0] EAS>APDW16:{{DE{QUAKE}", Kind.BURST),
        ("[0] EAS>APDW16:{DE" + QUAKE.replace("V-", "V<0x0d>"), Kind.BURST),
        (QUAKE.replace("CIV-EQW", "civ-eqw"), Kind.MESSAGE),
    ],
)
def test_headers(line, kind):
    parsed = parse_decoder_line(line)
    assert (parsed.kind, parsed.header.text) == (kind, QUAKE)
    assert parsed.multimon == ("EAS" in line and "{DE" not in line)


@pytest.mark.parametrize(
    ("before", "bare"),
    [
        *[(lead, True) for lead in ("", "10:00:00 ", "pi minimodem: ", "eas.log:")],
        *[(lead, True) for lead in ("radio:", "pi.local: ", "dedup:")],
        *[(lead, False) for lead in ("EAS: ", "match:", "dup: ", "local:", "{DE")],
    ],
)
def test_a_label_shows_no_vote(before, bare):
    assert parse_decoder_line(before + TORNADO).bare is bare


@pytest.mark.parametrize(
    "line",
    [
        "NNNN",
        "EAS: NNNN\r",
        "++++NNNN\0\0",
        "[0.3] EAS>APDW17:{DENNNN",
        "\xacT!aNNNN",
        "NNNNm\xf4\xea",
        "2022-03-03 08:40:29: EAS: NNNN",
        '{"demod_name":"EAS","end_of_message":"NNNN"}',
    ],
)
def test_ends(line):
    assert parse_decoder_line(line).kind is Kind.END


FORMS = ("%s", "EAS: %s", "EAS (part): %s")
NOISE = "\x98\x16,\xa2$\xa3\x17\x0cl\x18\xcb0\xef\x06@\x10\x04" * 3


@pytest.mark.parametrize("form", FORMS)
def test_an_earthquake_needs_one_whole_area(form):
    for length in range(len(QUAKE)):
        parsed = parse_decoder_line(form % QUAKE[:length])
        if length <= len("ZCZC-CIV-EQW-000000"):
            assert parsed is None
        else:
            assert (parsed.header.areas, parsed.closed) == (("000000",), False)


@pytest.mark.parametrize("form", FORMS)
def test_another_header_needs_all_its_areas(form):
    for length in range(TORNADO.index("+") + 2):
        assert parse_decoder_line(form % TORNADO[:length]) is None
    for cut in (TORNADO[:32], TORNADO[:40]):
        assert parse_decoder_line(form % cut).header.text == cut


@pytest.mark.parametrize("event", ["TOR", "EQW"])
@pytest.mark.parametrize("form", FORMS)
def test_noise_is_no_area(form, event):
    for length in range(len("ZCZC-WXR-TOR-"), TORNADO.index("+")):
        line = form % (TORNADO.replace("TOR", event)[:length] + NOISE)
        parsed = parse_decoder_line(line)
        assert parsed is None or set(parsed.header.areas) <= {"048113", "048111"}


@pytest.mark.parametrize(
    "line",
    [
        "Enabled demodulators: EAS",
        "RUNNNNING",
        f"MESSAGE,id=a-1,outcome=seismic,ended=expired,header={QUAKE}",
        '{"demod_name":"POCSAG512","alpha":"' + QUAKE + '"}',
        '{"demod_name":"EAS","last_message":7}',
        '{"demod_name":' + "[" * 100_000,
        '"demod_name"',
    ],
    ids=range(7),
)
def test_other_text_is_nothing(line):
    assert parse_decoder_line(line) is None


@pytest.mark.parametrize("after", ["", "\0\0\0\x93", "++++++++"])
@pytest.mark.parametrize("sender", ["XDIF/005", "Cableco", "KCLE", "XD", ""])
def test_with_no_final_dash_the_sender_is_what_was_heard(sender, after):
    header = parse_decoder_line(QUAKE[:-9] + sender + after).header
    assert (header.issued, header.damaged) == ("832326", False)
    assert header.sender == (sender if len(sender) >= 4 else None)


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
def test_a_damaged_line_gives_a_legible_header_or_none(line, at, lost, noise):
    line = line[:at] + noise + line[at + lost :]
    parsed, group = parse_decoder_line(line), parse_group(line)
    assert parsed is None or (parsed.header.areas[0].strip("?") and group is None)
