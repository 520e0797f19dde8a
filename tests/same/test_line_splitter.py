"""A decoder's output, with or without line endings."""

import pytest

from custom_components.same_receiver.same.decoder_lines import Kind, parse_decoder_line
from custom_components.same_receiver.same.line_splitter import MAX_LINE, LineSplitter
from harness.signals.transmissions import EARTHQUAKE, TEST

PLUS = "+" * 16


def split(text, size):
    splitter = LineSplitter()
    chunks = (text[at : at + size] for at in range(0, len(text), size))
    return [line for chunk in chunks for line in splitter.feed(chunk)]


@pytest.mark.parametrize("size", [1, 50, 10_000])
@pytest.mark.parametrize("tail", ["", "\0\0\0\x93x"])
@pytest.mark.parametrize(
    "before",
    [PLUS + TEST[:16], PLUS + TEST[:22], "x" * 1100, "+" * 1100, "ZCZC" + "x" * 1000],
    ids=["cut off", "cut in a time", "junk", "preamble", "start and junk"],
)
def test_nothing_deafens_it_to_the_bursts_that_follow(before, tail, size):
    bursts = [EARTHQUAKE, EARTHQUAKE, "NNNN", TEST]

    lines = split(before + "".join(PLUS + burst + tail for burst in bursts), size)

    found = [(line, parsed) for line in lines if (parsed := parse_decoder_line(line))]
    assert [p.header.text if p.header else "NNNN" for _, p in found] == bursts
    assert {parsed.kind for _, parsed in found} == {Kind.BURST, Kind.END}
    assert max(len(line) for line, _ in found) <= MAX_LINE


@pytest.mark.parametrize("lead", ["EAS: ", "EAS (part): ", "match:"])
def test_a_word_goes_with_the_header_after_it(lead):
    lines = [lead + TEST[:-5], lead + EARTHQUAKE]

    assert split("".join(lines), 1000) == lines


def test_a_line_keeps_its_time_stamp():
    line = f"{TEST},2024-05-01 10:00:00"

    assert split(f"{line}\r\n", 1000) == [line]


def heard(lines):
    parsed = filter(None, map(parse_decoder_line, lines))
    return [each.header.text if each.header else "NNNN" for each in parsed]


@pytest.mark.parametrize("size", [1, 1000])
@pytest.mark.parametrize("header", [TEST, TEST[:-1], f"{TEST[:-9]}Cableco", TEST[:-9]])
def test_minimodem_runs_everything_together(header, size):
    lines = split(f"\xe0\xa2a{header * 3}NNNNNNNN\xacT!aNNNN{EARTHQUAKE}", size)

    assert heard(lines) == [*[header.rstrip("-") + "-"] * 3, *["NNNN"] * 3, EARTHQUAKE]


@pytest.mark.parametrize("at", range(1, len(TEST) - 10))
def test_a_link_that_stalls_loses_no_header(at):
    splitter = LineSplitter()

    lines = splitter.feed(TEST[:at]) + splitter.pause() + splitter.feed(TEST[at:])

    assert heard(lines) == [TEST]


@pytest.mark.parametrize(("header", "early"), [(TEST, 0), (EARTHQUAKE, 1)])
def test_a_cut_off_header_is_not_kept_for_the_next_message(header, early):
    splitter, cut = LineSplitter(), header[:25]

    assert heard(splitter.feed(cut) + splitter.pause()) == [cut] * early
    assert not splitter.has_pending_line
    assert heard(splitter.feed(f"\x98\x16\xa2{TEST}")) == [TEST]


def test_an_earthquake_does_not_wait_for_noise_to_end():
    cut = EARTHQUAKE[:25]

    assert heard(split(cut + "\x98" * 100, 1)) == [cut]
