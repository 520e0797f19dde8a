"""The stream's recent audio, addressed by time."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .tones import Audio
from .waveform import BIT_SECONDS, Floats


class Tape:
    """Keeps each channel's audio until told to forget it. Times are in bits."""

    def __init__(self, rate: int, channels: int, silence: float) -> None:
        """Begin with that much silence before time zero."""
        self.channels = channels
        self._bit = rate * BIT_SECONDS
        self._first = -math.ceil(silence * self._bit)
        self._last = 0
        self._pieces: list[Floats] = [np.zeros((channels, -self._first), np.float32)]

    @property
    def end(self) -> float:
        """Return how far the stream has come."""
        return self._last / self._bit

    def append(self, samples: NDArray[Any]) -> None:
        """Add a row of samples for each channel."""
        self._pieces.append(samples.astype(np.float32, order="C"))
        self._last += samples.shape[1]

    def audio(self, channel: int, start: float, end: float) -> Audio:
        """Return as much of the audio from `start` to `end` as is still kept."""
        first = self._index(start)
        samples = self._joined()[channel, first : self._index(end)]
        return Audio(samples, (self._first + first) / self._bit)

    def forget(self, until: float) -> None:
        """Drop the audio before a time."""
        spent = self._index(until)
        self._pieces = [self._joined()[:, spent:]]
        self._first += spent

    def skip(self, bits: float) -> None:
        """Advance the time over a gap, which is taken for silence."""
        self._pieces = [np.zeros_like(self._joined())]
        self._first += (count := round(bits * self._bit))
        self._last += count

    def _index(self, time: float) -> int:
        return max(int(time * self._bit) - self._first, 0)

    def _joined(self) -> Floats:
        # Join the pieces only when they are read: a live stream has many small ones.
        if len(self._pieces) > 1:
            self._pieces = [np.concatenate(self._pieces, axis=1)]
        return self._pieces[0]
