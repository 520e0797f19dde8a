"""Audio to the strength and phase of the two tones."""

from dataclasses import dataclass
from typing import Final

import numpy as np

from .waveform import BIT_SECONDS, CYCLES, Floats, Phasors

# This band passes both tones with their sidebands, but no DC or hum, and little voice.
_BAND_HZ: Final = (800, 2900)
# How far a filter looks to each side of a moment, in bits.
REACH: Final = 1.5
# Past this many multiplications OpenBLAS wakes its threads, which then waste CPU time.
_ONE_THREAD: Final = 1 << 18


@dataclass(frozen=True, slots=True)
class Audio:
    """A stretch of one channel."""

    samples: Floats
    start: float


@dataclass(frozen=True, slots=True)
class Tones:
    """The space and mark tones, measured over one bit at evenly spaced moments."""

    phasors: Phasors
    start: float
    step: float

    def at(self, times: Floats) -> Phasors:
        """Return both tones at any moments."""
        position = np.clip((times - self.start) / self.step, 0, self.count - 1)
        before = np.minimum(position.astype(int), self.count - 2)
        low = self.phasors.take(before, axis=1)
        high = self.phasors.take(before + 1, axis=1)
        return np.asarray(low + (high - low) * (position - before))

    @property
    def count(self) -> int:
        """Return the number of moments."""
        return int(self.phasors.shape[1])


class ToneFilters:
    """A filter matched to one bit of each tone, read about `per_bit` times a bit."""

    def __init__(self, rate: int, per_bit: int) -> None:
        """Design the filters for a sample rate."""
        bit = rate * BIT_SECONDS
        self._hop = round(bit / per_bit)
        self.step = self._hop / bit

        half = int(bit / 2 + 0.5)
        offsets = np.arange(-half, half + 1)
        # A bit is not a whole number of samples, so those at its ends count in part.
        one_bit = np.clip(bit / 2 + 0.5 - abs(offsets), 0, 1) / bit
        matched = one_bit * np.exp(-2j * np.pi * np.outer(CYCLES, offsets / bit))
        taps = np.array([np.convolve(tone, _band_pass(rate)) for tone in matched])
        self._delay = taps.shape[1] // 2 / bit

        # The two complex filters are four real ones. Cutting them into pieces one hop
        # long lets a single matrix product apply all four.
        real = np.concatenate([taps.real, taps.imag], dtype=np.float32)
        real = np.pad(real, ((0, 0), (0, -real.shape[1] % self._hop)))
        self._pieces = real.reshape(4, -1, self._hop).swapaxes(0, 1).copy()

    def powers(self, audio: Audio) -> tuple[Floats, float]:
        """Return the power of both tones, and the time of the first reading."""
        parts = np.square(self._filter(audio.samples))
        return parts[:2] + parts[2:], audio.start + self._delay

    def tones(self, audio: Audio) -> Tones:
        """Return both tones, rotated so that a steady tone has a constant phase."""
        parts = self._filter(audio.samples)
        turns = np.outer(CYCLES, np.arange(parts.shape[1]) * self.step)
        angle = (2 * np.pi * (turns - np.floor(turns))).astype(np.float32)
        phasors = (parts[:2] + 1j * parts[2:]) * (np.cos(angle) - 1j * np.sin(angle))
        return Tones(phasors, audio.start + self._delay, self.step)

    def _filter(self, samples: Floats) -> Floats:
        hops = len(samples) // self._hop
        pieces = len(self._pieces)
        count = hops - pieces + 1
        frames = samples[: hops * self._hop].reshape(hops, self._hop)
        products = product(self._pieces.reshape(-1, self._hop), frames.T)
        total = products[:4, :count].copy()
        for piece in range(1, pieces):
            total += products[4 * piece : 4 * piece + 4, piece : piece + count]
        return total


def product(left: Floats, right: Floats) -> Floats:
    """Multiply matrices on this thread alone, by taking a few columns at a time."""
    result = np.empty((len(left), right.shape[1]), np.float32)
    step = max(_ONE_THREAD // left.size, 1)
    for at in range(0, right.shape[1], step):
        np.matmul(left, right[:, at : at + step], out=result[:, at : at + step])
    return result


def _band_pass(rate: int) -> Floats:
    half = int((REACH - 0.5) * rate * BIT_SECONDS)
    offsets = np.arange(-half, half + 1)
    window = np.hanning(len(offsets))
    low, high = (np.sinc(2 * edge / rate * offsets) * window for edge in _BAND_HZ)
    return np.asarray(high / high.sum() - low / low.sum())
