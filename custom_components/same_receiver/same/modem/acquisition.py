"""Checks that a candidate is a burst's start, and measures its bit length and level.

A "word" is what follows the preamble: `ZCZC-` or `NNNN`. Times are in standard bits.
"""

from dataclasses import dataclass
from typing import Final

import numpy as np

from .detector import Candidate
from .tones import Tones
from .waveform import BYTE, PREAMBLE, PREAMBLE_BYTE, Floats, signs_of

# The bit lengths, and the shifts from the candidate's time, that are tried.
_PERIODS: Final = np.linspace(0.955, 1.045, 37)
_SHIFTS: Final = np.linspace(-0.75, 0.75, 13)
# In standard deviations of noise. A clean `ZCZC-` with no preamble has 5.8.
_MIN_SIGNIFICANCE: Final = 5.5
_MIN_LIKENESS: Final = 0.5
# The preamble's byte, starting at each of its eight bits.
_PREAMBLES: Final = np.array([np.roll(signs_of(PREAMBLE_BYTE), n) for n in range(BYTE)])
# A tone counts for at most this many times its usual level. Anything louder is a click.
_LOUDEST: Final = 2.0

# The audio needed before a word's end, in bits.
MEMORY: Final = (len(PREAMBLE) + 6) * BYTE * float(_PERIODS[-1])


@dataclass(frozen=True, slots=True)
class Start:
    """As much of a preamble as was heard, and the word after it."""

    # The middle of each bit.
    times: Floats
    # Each bit's sign: +1 for a one, and -1 for a zero.
    known: Floats
    # How many of the bits are preamble.
    lead: int
    # The length of a bit.
    period: float
    # How far the match stands above noise, in standard deviations.
    significance: float
    # How well the audio matches the word. It is near 1 only if no other bits fit.
    likeness: float
    # The amplitudes of the space and the mark, which de-emphasis makes unequal.
    levels: Floats


def acquire(tones: Tones, candidate: Candidate) -> Start | None:
    """Try each bit length on a candidate. Return None if no burst starts there."""
    known = signs_of(PREAMBLE + candidate.word)
    word = len(candidate.word) * BYTE
    # A character's eighth bit may be 0 or 1, so it is left out of the match.
    known[-1:-word:-BYTE] = 0
    before_last = np.outer(_PERIODS, np.arange(1 - len(known), 1))
    space, mark = abs(tones.phasors) ** 2
    balance = (mark - space) / (mark + space + np.finfo(mark.dtype).tiny)
    last_bits = candidate.last_bit + _SHIFTS
    nearest = np.add.outer(
        ((last_bits - tones.start) / tones.step + 0.5).astype(np.float32),
        (before_last / tones.step).astype(np.float32),
    )
    nearest = np.clip(nearest.astype(np.intp), 0, tones.count - 1)
    readings = balance.take(nearest)
    fits = readings @ known
    shift, period = np.unravel_index(fits.argmax(), fits.shape)

    # The preamble may be short, so use the length of it that matches best.
    readings *= abs(known)
    heard = readings[shift, period, ::-1]
    agreement = np.cumsum(heard * known[::-1])
    significance = (agreement / np.sqrt(np.cumsum(heard**2) + 1))[word - 1 :: BYTE]
    likeness = agreement[word - 1] / (abs(readings[..., -word:]).sum(2).max() + 1e-6)
    # With an echo, a preamble can resemble a word. Check that it is not a better match.
    as_preamble = _PREAMBLES @ readings[shift, period, -word:].reshape(-1, BYTE).sum(0)
    if (
        significance.max() < _MIN_SIGNIFICANCE
        or likeness < _MIN_LIKENESS
        or as_preamble.max() > agreement[word - 1]
    ):
        return None
    lead = int(significance.argmax()) * BYTE
    known, nearest = known[-lead - word :], nearest[..., -lead - word :]
    sizes = abs(tones.phasors)
    space, mark = sizes[:, nearest[shift, period]]
    levels = np.array([space[known < 0].mean(), mark[known > 0].mean()])

    # Refine the timing by loudness. If the phase jumps between bits, the tones may
    # differ most well away from a bit's middle, but the right tone is loudest there.
    sizes = np.minimum(sizes / levels[:, np.newaxis], _LOUDEST)
    loudness = sizes.take(nearest + tones.count * (known > 0)) @ abs(known)
    shift, period = np.unravel_index(loudness.argmax(), fits.shape)
    times = before_last[period, -lead - word :] + last_bits[shift]
    space, mark = abs(tones.at(times)) / levels[:, np.newaxis]
    known = np.where(known == 0, np.sign(mark - space), known)
    bit_length = float(_PERIODS[period])
    return Start(times, known, lead, bit_length, significance.max(), likeness, levels)
