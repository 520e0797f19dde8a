"""What an RTL-SDR stick hands over when transmitters frequency-modulate audio."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

CHANNEL_WIDTH_HZ = 12_000
DEVIATION_HZ = 4000
BUFFER_SAMPLES = 131_072
# Channel n is n steps above this frequency.
_CHANNEL_0_HZ = 162_375_000
_CHANNEL_STEP_HZ = 25_000
# The noise's standard deviation and the DC offset, in counts of the 8-bit converter.
_NOISE = 2.0
_DC = 3 - 2j


@dataclass(frozen=True)
class Transmitter:
    """A carrier that is on the air from `start` until its audio, of peak 1, ends."""

    channel: int
    audio: NDArray[np.floating]
    audio_rate: int
    snr: float = 30
    start: float = 0


def buffers(
    transmitters: Sequence[Transmitter],
    *,
    centre: int,
    rate: int,
    ppm: float = 0,
    seed: int = 0,
) -> Iterator[bytes]:
    """Yield 8-bit I and Q for ever, with noise, a DC spike and a frequency error."""
    random = np.random.default_rng(seed)
    # Drawing noise costs more than all the rest, so it is drawn once, and each buffer
    # takes a random slice of it.
    noise = _NOISE * random.standard_normal(16 * BUFFER_SAMPLES, np.float32)
    noise_in_channel = 2 * _NOISE**2 * CHANNEL_WIDTH_HZ / rate
    phases = [0.0] * len(transmitters)
    t = np.arange(BUFFER_SAMPLES) / rate
    while True:
        at = random.integers(len(noise) - 2 * BUFFER_SAMPLES)
        iq = noise[at : at + 2 * BUFFER_SAMPLES].copy().view(np.complex64) + _DC
        for index, each in enumerate(transmitters):
            position = (t - each.start) * each.audio_rate
            on = slice(*np.searchsorted(position, (0, len(each.audio) - 1)))
            if on.start == on.stop:
                continue
            # Resample the audio to the stick's rate, by linear interpolation.
            whole = position[on].astype(np.intp)
            before, after = each.audio[whole], each.audio[whole + 1]
            audio = before + (after - before) * (position[on] - whole)
            carrier = _CHANNEL_0_HZ + _CHANNEL_STEP_HZ * each.channel
            offset = carrier - centre * (1 + ppm / 1e6)
            cycles = phases[index] + np.cumsum(offset + DEVIATION_HZ * audio) / rate
            phases[index] = cycles[-1] % 1
            angle = (2 * np.pi * (cycles - np.floor(cycles))).astype(np.float32)
            amplitude = (noise_in_channel * 10 ** (each.snr / 10)) ** 0.5
            iq.real[on] += amplitude * np.cos(angle)
            iq.imag[on] += amplitude * np.sin(angle)
        yield np.clip(iq.view(np.float32) + 128, 0, 255).astype(np.uint8).tobytes()
        t += BUFFER_SAMPLES / rate
