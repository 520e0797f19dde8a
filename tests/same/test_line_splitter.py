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
    [PLUS + TEST[:16], PLUS + TEST[:-5], "x" * 1100, "+" * 1100, "ZCZC" + "x" * 1000],
    ids=["cut off", "cut in the sender", "junk", "preamble", "start and junk"],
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
