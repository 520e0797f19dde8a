"""The rtl_tcp source's load, delay and sensitivity, on a simulated stick."""

from collections.abc import Iterator, Sequence
from itertools import islice
import time

import numpy as np

from custom_components.same_receiver.same.band_decoder import BandDecoder
from custom_components.same_receiver.same.modem.encoder import modulate, transmission
from custom_components.same_receiver.same.rules import Decision, Filters
from custom_components.same_receiver.same.sdr import CENTRE_HZ, SAMPLE_RATE
from harness.signals.sdr_stick import BUFFER_SAMPLES, Transmitter, buffers
from harness.signals.transmissions import EARTHQUAKE, TEST

RATE = 32_000
BUFFER_SECONDS = BUFFER_SAMPLES / SAMPLE_RATE
ATTEMPTS = 20


def _stick_buffers(
    transmitters: Sequence[Transmitter], seconds: float, ppm: float, seed: int = 0
) -> Iterator[bytes]:
    stick = buffers(
        transmitters, centre=CENTRE_HZ, rate=SAMPLE_RATE, ppm=ppm, seed=seed
    )
    return islice(stick, round(seconds / BUFFER_SECONDS))


def _load(transmitters: Sequence[Transmitter]) -> str:
    decoder, spent = BandDecoder(Filters()), 0.0
    for iq in _stick_buffers(transmitters, 20, ppm=50):
        started = time.process_time()
        decoder.feed(iq)
        spent += time.process_time() - started
    return f"{100 * spent / decoder.seconds:.1f} % of one core"


def _delay() -> str:
    """Return the least and the most time from the first bit to the alert.

    rtl_tcp hands over whole buffers, so it depends on where in one the burst starts.
    """
    delays = []
    for start in np.linspace(0, BUFFER_SECONDS, ATTEMPTS, endpoint=False):
        sender = Transmitter(4, modulate(EARTHQUAKE, RATE), RATE, start=start)
        decoder = BandDecoder(Filters())
        # Feed buffers until the first that gives a decision.
        next(iq for iq in _stick_buffers([sender], 2, ppm=100) if decoder.feed(iq))
        delays.append(decoder.seconds - start)
    return f"{min(delays):.2f} to {max(delays):.2f} s"


def _count_exact(snr: float) -> int:
    """Count the tests decoded exactly, over all channels and from -100 to 100 ppm."""
    audio, exact = transmission(TEST, RATE, gap=0.3), 0
    for seed in range(ATTEMPTS):
        sender = Transmitter(seed % 7 + 1, audio, RATE, snr, start=0.3)
        decoder = BandDecoder(Filters())
        last: dict[int, Decision] = {}
        ppm = 200 * seed / (ATTEMPTS - 1) - 100
        for iq in _stick_buffers([sender], 5, ppm=ppm, seed=seed):
            last |= {each.decision.number: each.decision for each in decoder.feed(iq)}
        exact += [each.header.text for each in last.values()] == [TEST]
    return exact


def main() -> None:
    """Print the table."""
    voice = np.sin(2 * np.pi * np.cumsum(np.linspace(300, 3000, 20 * RATE)) / RATE)
    alert = np.tile(transmission(EARTHQUAKE, RATE, gap=0.1), 5)
    rows = {
        "An empty band": _load([]),
        "Seven stations on the air": _load(
            [Transmitter(channel, voice, RATE) for channel in range(1, 8)]
        ),
        "Seven stations sending alerts without a pause": _load(
            [Transmitter(channel, alert, RATE) for channel in range(1, 8)]
        ),
        "First bit to `EQW`, with the stick 100 ppm off": _delay(),
    }
    for snr in (6, 3, 2, 1, 0):
        rows[f"Exact at {snr} dB of SNR, within ±100 ppm"] = (
            f"{_count_exact(snr)} of {ATTEMPTS}"
        )
    print("| Measure | Result |\n|---|---|")
    for measure, result in rows.items():
        print(f"| {measure} | {result} |")
