"""From a stick's samples to messages."""

from itertools import islice

import numpy as np
import pytest

from custom_components.same_receiver.same.band_decoder import BandDecoder
from custom_components.same_receiver.same.modem.encoder import modulate, transmission
from custom_components.same_receiver.same.rules import Filters
from custom_components.same_receiver.same.sdr import CENTRE_HZ, SAMPLE_RATE
from harness.signals.sdr_stick import BUFFER_SAMPLES, Transmitter, buffers
from harness.signals.transmissions import EARTHQUAKE, TEST

RATE = 32_000
TONE = np.sin(2 * np.pi * 1050 * np.arange(5 * RATE) / RATE)


def transmitter(channel, header, **options):
    return Transmitter(channel, transmission(header, RATE, gap=0.1), RATE, **options)


def air(seconds, *transmitters, ppm=0):
    stick = buffers(transmitters, centre=CENTRE_HZ, rate=SAMPLE_RATE, ppm=ppm)
    return list(islice(stick, round(seconds * SAMPLE_RATE / BUFFER_SAMPLES)))


def hear(chunks, decoder=None):
    """Return each message as it ends up."""
    decoder = decoder or BandDecoder(Filters())
    found = [each for iq in chunks for each in decoder.feed(iq)] + decoder.finish()
    return list({each.decision.number: each for each in found}.values())


def headers(receptions):
    return [each.decision.header.text for each in receptions]


@pytest.mark.parametrize("ppm", [-100, 0, 77])
def test_all_seven_channels_at_once_whatever_the_sticks_error(ppm):
    sent = [TEST.replace("000000", f"00900{channel}") for channel in range(1, 8)]
    stations = [transmitter(at + 1, header) for at, header in enumerate(sent)]
    found = hear(air(2.3, *stations, ppm=ppm))
    assert sorted(headers(found)) == sent
    if ppm == 0:
        assert all(sent[e.carrier.channel - 1] == e.decision.header.text for e in found)


def test_a_weak_station_between_two_strong_ones():
    loud = [Transmitter(channel, TONE, RATE, snr=42) for channel in (3, 5)]
    found = hear(air(3, transmitter(4, TEST, snr=8), *loud, ppm=-60))
    assert headers(found) == [TEST]
    assert found[0].carrier.snr == pytest.approx(8, abs=1.5)


def test_the_first_transmitter_wins_and_the_others_add_no_alert():
    early = transmitter(2, EARTHQUAKE, start=0.1, snr=12)
    late = transmitter(7, EARTHQUAKE.replace("005", "004"), start=0.6, snr=40)
    [found] = hear(air(3, early, late))
    assert (found.carrier.channel, found.decision.header.text) == (2, EARTHQUAKE)
    assert found.decision.t - 0.1 < 0.7


def test_another_transmitter_completes_a_header():
    cut = Transmitter(2, modulate(EARTHQUAKE[:21], RATE), RATE)
    whole = transmitter(5, EARTHQUAKE, start=0.5)
    assert headers(hear(air(2, cut, whole))) == [EARTHQUAKE]


@pytest.mark.parametrize(
    ("header", "pause", "count"),
    [(EARTHQUAKE, 10, 1), (EARTHQUAKE, 21, 2), (TEST, 21, 1), (TEST, 61, 2)],
)
def test_a_copy_on_another_channel_is_told_from_a_new_message_by_time(
    header, pause, count
):
    decoder = BandDecoder(Filters())
    found = hear(air(1.2, transmitter(1, header)), decoder)
    decoder.skip(pause)
    found += hear(air(1.2, transmitter(6, header)), decoder)
    assert headers(found) == [header] * count


def test_a_transmitters_own_repeat_of_a_test_is_a_new_message():
    once = air(4.5, transmitter(3, TEST))
    assert headers(hear(once + once)) == [TEST, TEST]


def test_chunks_may_split_a_sample():
    iq = b"".join(air(1.2, transmitter(3, EARTHQUAKE)))
    chunks = [iq[at : at + 50_001] for at in range(0, len(iq), 50_001)]
    assert headers(hear(chunks)) == [EARTHQUAKE]


@pytest.mark.parametrize(
    "chunks",
    [air(2), [bytes(1 << 19)], [b"\x80" * (1 << 19)]],
    ids=["noise", "rail", "flat"],
)
@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_noise_and_the_dc_spike_are_no_carrier(chunks):
    decoder = BandDecoder(Filters())
    for iq in chunks:
        assert decoder.feed(iq) == []
        assert decoder.strongest is None
