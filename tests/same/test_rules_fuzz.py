"""No input makes a parser raise an exception, or lose the next good message."""

import random

import pytest

from custom_components.same_receiver.same.header import HeaderError, parse_header
from custom_components.same_receiver.same.line_decoder import LineDecoder
from custom_components.same_receiver.same.reports import parse_report
from custom_components.same_receiver.same.rules import Filters, Outcome, Rules
from custom_components.same_receiver.same.rules.burst import Burst
from harness.signals.transmissions import EARTHQUAKE, TORNADO

HEADERS = (EARTHQUAKE, TORNADO, TORNADO.replace("039173", "-".join(["039173"] * 31)))
LINES = (
    *HEADERS,
    f"EAS: {TORNADO}",
    f"2024-05-01 10:00:00: EAS (part): {EARTHQUAKE}",
    f'{{"demod_name":"EAS","header_begin":"ZCZC","last_message":"{TORNADO[4:]}"}}',
    "EAS: NNNN",
    "A201 93E0 1600 6410 @2024/05/01 10:00:00.00",
    f"MESSAGE,id=5f3a91c2-17,outcome=seismic,age=0,time=17,header={EARTHQUAKE}",
    "STATUS,protocol=1,boot=5f3a91c2,radio=ok,rssi=31,snr=18,battery=13.2",
)
AWKWARD = '-+?\0\n 09AZaz/,="{}\xab\xff'


def mutants(seeds, count, rng, awkward=AWKWARD):
    for _ in range(count):
        text = rng.choice(seeds)
        for _ in range(rng.choice([1, 2, 4, 16])):
            at, length = rng.randrange(len(text) + 1), rng.choice([0, 1, 1, 1, 7, 300])
            new = rng.choice(awkward) * rng.choice([0, 1, 1, 1, 7])
            text = text[:at] + new + text[at + length :]
        yield text


@pytest.fixture
def rng():
    return random.Random(0)


def test_a_parsed_header_reads_back_as_itself(rng):
    parsed = 0
    for text in mutants(HEADERS, 4000, rng, AWKWARD + "²٣É"):
        try:
            header = parse_header(text)
        except HeaderError:
            continue
        parsed += 1
        assert header.text.isascii()
        assert header.text.isprintable()
        assert header.duration.total_seconds() > 0
        again = parse_header(header.text)
        assert (again.event_code, again.areas) == (header.event_code, header.areas)
    assert parsed > 500


def test_damaged_bursts_never_turn_a_tornado_into_an_earthquake(rng):
    rules, t, decisions = Rules(), 0, []
    for text in mutants([header[4:] for header in HEADERS[1:]], 500, rng):
        t += rng.choice([1, 1, 1, 30])
        data = text.encode("latin-1")[:255]
        burst = Burst(data, tuple(rng.choices(range(4), [1, 1, 1, 60], k=len(data))), t)
        decisions += rules.partial_burst(burst, t) + rules.whole_burst(burst, t)

    assert {each.outcome for each in decisions} == {Outcome.ALERT}
    assert rules.burst(EARTHQUAKE, t + 1)[0].outcome is Outcome.SEISMIC


def test_the_next_good_line_gets_through(rng):
    decoder, t = LineDecoder(Filters()), 0
    for line in mutants(LINES, 2500, rng, AWKWARD + "²٣\ufffd"):
        t += rng.choice([0, 0.1, 1, 30])
        decoder.feed(line, t)
        parse_report(line)
    decoder.advance(t + 60)

    (found,) = decoder.feed(f"EAS: {EARTHQUAKE}", t + 60)
    assert (found.outcome, found.header.text) == (Outcome.SEISMIC, EARTHQUAKE)
