"""Finds where a burst may begin. This search is all the work that idle audio costs."""

from dataclasses import dataclass
from functools import reduce
from typing import Final

import numpy as np

from .tones import REACH, Audio, ToneFilters, product
from .waveform import (
    BYTE,
    END_OF_MESSAGE,
    HEADER_START,
    PREAMBLE_BYTE,
    Floats,
    signs_of,
)

_PATTERN_BYTES: Final = 9
_PATTERNS: Final = {
    word: word.rjust(_PATTERN_BYTES, PREAMBLE_BYTE)
    for word in (HEADER_START, END_OF_MESSAGE)
}
_CHARACTERS: Final = "".join(sorted(set("".join(_PATTERNS.values()))))
# Bit lengths to try. Encoders that round a bit to whole samples are up to 4 % off.
_PERIODS: Final = (0.964, 0.982, 1.0, 1.018, 1.036)
# Noise reaches this correlation a few times a minute, and `acquire` then rejects it.
_THRESHOLD: Final = 0.5
_SILENCE: Final = 1e-30

# The audio needed before a word's end, in bits.
MEMORY: Final = _PATTERN_BYTES * BYTE * max(_PERIODS) + 2 * REACH + 2


@dataclass(frozen=True, slots=True, order=True)
class Candidate:
    """Something like the end of a preamble and the word after it."""

    last_bit: float
    word: str


class Detector:
    """Correlates the audio with the end of a preamble and `ZCZC-` or `NNNN`."""

    def __init__(self, rate: int) -> None:
        """Prepare for a sample rate."""
        self._filters = ToneFilters(rate, per_bit=4)
        per_bit = 1 / self._filters.step
        self._signs = signs_of(_CHARACTERS).reshape(-1, BYTE)
        self._bit_offsets = [round(bit * per_bit) for bit in range(BYTE)]
        before_last = np.arange(1 - _PATTERN_BYTES, 1) * BYTE * per_bit
        offsets = np.rint(np.outer(_PERIODS, before_last)).astype(int)
        self._byte_offsets: list[list[int]] = (offsets - offsets.min()).tolist()

    def search(self, audio: Audio) -> list[Candidate]:
        """Return the candidates that lie wholly within a stretch of audio."""
        (space, mark), start = self._filters.powers(audio)
        # This is from -1 to 1 at any level, so that a click weighs no more than a bit.
        balance = (mark - space) / (mark + space + _SILENCE)

        # Correlate with each character once; every pattern is then a few sums.
        count = len(balance) - self._bit_offsets[-1]
        bits = np.array([balance[at : at + count] for at in self._bit_offsets])
        likeness = dict(zip(_CHARACTERS, product(self._signs, bits), strict=True))
        span = self._byte_offsets[0][-1] + self._bit_offsets[-1]
        energy = np.cumsum(np.square(balance), dtype=float)
        mean = np.append(energy[span], energy[span + 1 :] - energy[: -span - 1]) / span
        scale = np.sqrt(mean, dtype=np.float32) * (_PATTERN_BYTES * BYTE) + 1

        step = self._filters.step
        first = start + span * step
        candidates = []
        for word, pattern in _PATTERNS.items():
            rows = [likeness[character] for character in pattern]
            sums = [_correlate(rows, at, len(word)) for at in self._byte_offsets]
            peaks = _peaks(reduce(np.maximum, sums) / scale)
            candidates += [Candidate(first + peak * step, word) for peak in peaks]
        return candidates


def _correlate(rows: list[Floats], offsets: list[int], word: int) -> Floats:
    count = len(rows[-1]) - offsets[-1]
    parts = [row[at : at + count] for row, at in zip(rows, offsets, strict=True)]
    preamble, word_alone = reduce(np.add, parts[:-word]), reduce(np.add, parts[-word:])
    # The preamble's score is capped by the word's, so a preamble alone is no match.
    return np.asarray(word_alone + np.minimum(preamble, 1.5 * word_alone))


def _peaks(score: Floats) -> list[int]:
    """Return the highest point of each run above the threshold."""
    above = np.flatnonzero(score > _THRESHOLD)
    if not len(above):
        return []
    runs = np.split(above, np.flatnonzero(np.diff(above) > 1) + 1)
    return [int(run[score[run].argmax()]) for run in runs]
