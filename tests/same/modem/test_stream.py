"""When messages are decided, and which bursts belong together."""

import tracemalloc

import numpy as np
import pytest

from custom_components.same_receiver.same.modem import Decoder
from custom_components.same_receiver.same.modem.encoder import modulate
from custom_components.same_receiver.same.rules import (
    Decision,
    EndOfMessage,
    Filters,
    Outcome,
)
from harness.signals.audio_channel import RATE, Encoder, add_noise
from harness.signals.transmissions import EARTHQUAKE, TEST, TORNADO, duration

from .listening import FIRST_BIT, headers, hear, messages

CLOSE = Encoder(gap=0.1)


@pytest.mark.parametrize("chunk", [RATE // 100, 997, None])
def test_the_real_alert_is_one_message_decided_in_its_first_burst(chunk, random):
    audio = CLOSE.bursts(([EARTHQUAKE] * 3 + ["NNNN"] * 3) * 3, random)

    first, whole, *ends = hear(add_noise(audio, RATE, 15, random), chunk=chunk)

    assert (first.outcome, first.header.text) == (Outcome.SEISMIC, EARTHQUAKE[:19])
    assert first.t - FIRST_BIT == pytest.approx(0.558, abs=0.002)
    assert (whole.number, whole.header.text) == (first.number, EARTHQUAKE)
    assert [type(end) for end in ends] == [EndOfMessage] * 9


def test_a_live_stream_gives_the_alert_within_600_ms():
    audio = modulate(EARTHQUAKE, RATE)[: round(0.6 * RATE)]
    decoder = Decoder(RATE)

    heard = [
        each for piece in np.array_split(audio, 30) for each in decoder.feed(piece)
    ]

    assert [each.outcome for each in heard] == [Outcome.SEISMIC]


def test_feeding_only_when_due_loses_no_time():
    audio, decoder, heard = modulate(EARTHQUAKE, RATE), Decoder(RATE), []

    while not heard:
        at = round(decoder.seconds * RATE)
        heard = decoder.feed(audio[at : int(decoder.due * RATE) + 1])

    assert decoder.seconds == pytest.approx(0.558, abs=0.002)


@pytest.mark.parametrize(("seconds", "count"), [(0.6, 1), (0.55, 1), (0.45, 0)])
def test_a_recording_that_stops_after_the_area_gives_the_alert(seconds, count):
    heard = messages(modulate(EARTHQUAKE, RATE)[: round(seconds * RATE)])

    assert [(m.outcome, m.header.areas) for m in heard] == [
        (Outcome.SEISMIC, ("000000",))
    ] * count


def test_an_earthquake_waits_only_for_the_area_that_matches():
    header = EARTHQUAKE.replace("000000", "012000-015000-009000-020000-021000")

    first, *_ = hear(modulate(header, RATE), filters=Filters(areas=["009014"]))

    assert first.t == pytest.approx(duration(header[:34]), abs=0.01)


@pytest.mark.parametrize("cut", [0.2, 0.5, 0.8, 1.3, 1.7])
def test_an_earthquake_that_cuts_in_is_as_prompt_as_ever(cut, random):
    before = CLOSE.bursts([TEST] * 3, random)[: round((FIRST_BIT + cut) * RATE)]
    alert = CLOSE.bursts([EARTHQUAKE] * 3, random)[round(FIRST_BIT * RATE) :]

    heard = messages(add_noise(np.append(before, alert), RATE, 12, random))

    (earthquake,) = (each for each in heard if each.outcome is not Outcome.TEST)
    assert earthquake.header.text == EARTHQUAKE
    assert earthquake.t - FIRST_BIT - cut < 0.6


def test_a_false_first_burst_is_cancelled(random):
    wind = EARTHQUAKE.replace("EQW", "EWW")

    heard = messages(Encoder().bursts([EARTHQUAKE, wind, wind], random))

    assert [(m.header.text, m.cancelled) for m in heard] == [
        (EARTHQUAKE, True),
        (wind, False),
    ]


def test_bursts_as_close_as_a_seismic_alert_s_cancel_nothing(random):
    wind = EARTHQUAKE.replace("EQW", "EWW")

    heard = messages(CLOSE.bursts([EARTHQUAKE, wind, wind], random))

    assert [(m.header.text, m.cancelled) for m in heard] == [(EARTHQUAKE, False)]


@pytest.mark.parametrize("second", [TORNADO, TORNADO.replace("039173", "039171"), TEST])
def test_a_lost_end_merges_no_two_messages(second, random):
    audio = Encoder().bursts([TORNADO] * 3 + [second] * 3, random)

    assert headers(add_noise(audio, RATE, 9, random)) == [TORNADO, second]


def test_a_lone_burst_is_decided_while_the_stream_goes_on():
    decoder = Decoder(RATE)

    heard = decoder.feed(np.pad(modulate(TORNADO, RATE), (0, 10 * RATE)))

    assert [each.header.text for each in heard] == [TORNADO]


def test_an_earthquake_after_a_break_in_the_stream_is_a_new_one():
    decoder, heard = Decoder(RATE), []

    for _ in range(2):
        heard += decoder.feed(modulate(EARTHQUAKE, RATE)) + decoder.finish()
        decoder.skip(30 * 86400)

    times = {each.number: each.t for each in heard if isinstance(each, Decision)}
    assert [*times.values()] == pytest.approx([0.56, 30 * 86400 + 1.43], abs=0.01)


def test_memory_does_not_grow(random):
    audio = np.pad(Encoder(8000).bursts([TORNADO], random), (0, 60 * 8000))
    decoder, allocated = Decoder(8000), []

    tracemalloc.start()
    for _ in range(4):
        assert len(decoder.feed(audio)) == 1
        allocated.append(tracemalloc.get_traced_memory()[0])
    tracemalloc.stop()

    # Keeping the audio would add 2 MB at each pass.
    assert allocated[-1] - allocated[1] < 50_000


def test_a_rate_too_low_for_the_tones_is_refused():
    with pytest.raises(ValueError, match="4000 Hz"):
        Decoder(4000)
