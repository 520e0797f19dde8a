"""Whether a candidate is truly a burst's start, and at what pace and level it comes."""

from dataclasses import dataclass
from typing import Final

import numpy as np

from .detector import Candidate
from .tones import Tones
from .waveform import BYTE, PREAMBLE, PREAMBLE_BYTE, Floats, signs_of

_PERIODS: Final = np.linspace(0.955, 1.045, 37)
_SHIFTS: Final = np.linspace(-0.75, 0.75, 13)
# In standard deviations of noise. A clean `ZCZC-` with no preamble has 5.8.
_MIN_SIGNIFICANCE: Final = 5.5
_MIN_LIKENESS: Final = 0.5
_PREAMBLES: Final = np.array([np.roll(signs_of(PREAMBLE_BYTE), n) for n in range(BYTE)])
# As a multiple of the usual level. More is a click.
_LOUDEST: Final = 2.0

# The audio needed before a word's end, in bits.
MEMORY: Final = (len(PREAMBLE) + 6) * BYTE * float(_PERIODS[-1])


@dataclass(frozen=True, slots=True)
class Start:
    """As much of a preamble as was heard, and the word after it."""

    # The middle and the sign of each bit, and which of them begins the word.
    times: Floats
    known: Floats
    lead: int
    period: float
    significance: float
    # Near 1 only if no other bits could sound like the word's.
    likeness: float
    # The amplitudes of the space and the mark, which de-emphasis makes unequal.
    levels: Floats


def acquire(tones: Tones, candidate: Candidate) -> Start | None:
    """Try each pace on a candidate. Return None if it is not what it seemed."""
    known = signs_of(PREAMBLE + candidate.word)
    word = len(candidate.word) * BYTE
    # A character's eighth bit may be either.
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
    trials = balance.take(nearest)
    fits = trials @ known
    shift, period = np.unravel_index(fits.argmax(), fits.shape)

    # The preamble may be short: take as much of it as helps.
    trials *= abs(known)
    heard = trials[shift, period, ::-1]
    agreement = np.cumsum(heard * known[::-1])
    significance = (agreement / np.sqrt(np.cumsum(heard**2) + 1))[word - 1 :: BYTE]
    likeness = agreement[word - 1] / (abs(trials[..., -word:]).sum(2).max() + 1e-6)
    # An echo can make more preamble sound somewhat like a word.
    as_preamble = _PREAMBLES @ trials[shift, period, -word:].reshape(-1, BYTE).sum(0)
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

    # Where the phase breaks, the tones may be most unlike well off a bit's middle.
    # Only its middle has the right tone at its loudest.
    sizes = np.minimum(sizes / levels[:, np.newaxis], _LOUDEST)
    loudness = sizes.take(nearest + tones.count * (known > 0)) @ abs(known)
    shift, period = np.unravel_index(loudness.argmax(), fits.shape)
    times = before_last[period, -lead - word :] + last_bits[shift]
    space, mark = abs(tones.at(times)) / levels[:, np.newaxis]
    known = np.where(known == 0, np.sign(mark - space), known)
    pace = float(_PERIODS[period])
    return Start(times, known, lead, pace, significance.max(), likeness, levels)
