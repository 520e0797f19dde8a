"""When each bit of a burst is sent."""

from dataclasses import dataclass
from typing import Final, Self

import numpy as np

from .detector import Candidate
from .smoothing import nearby_sum
from .tones import Tones
from .waveform import BYTE, PREAMBLE, Floats, signs_of

_PERIODS: Final = np.linspace(0.96, 1.04, 33)
_SHIFTS: Final = np.linspace(-0.625, 0.625, 11)
# In standard deviations of noise. A clean `ZCZC-` with no preamble has 6.3.
_MIN_SIGNIFICANCE: Final = 5.6
_MIN_LIKENESS: Final = 0.5
# How fast the balance of the tones moves between two unlike bits, per bit.
_EDGE_SLOPE: Final = 3.0
_WANDER_REACH: Final = 96
# As many edges as this, around a bit, pull it half-way from the steady clock.
_STIFFNESS: Final = 30
_PASSES: Final = 3

# The audio needed before a word's end, in bits.
MEMORY: Final = (len(PREAMBLE) + 6) * BYTE * _PERIODS[-1]


@dataclass(slots=True)
class Clock:
    """The middle of each bit, from the first of the preamble that was heard."""

    times: Floats
    period: float
    # The signs of the preamble and the word, and where the word begins.
    known: Floats
    lead: int
    significance: float
    # Near 1 only if no other bits could sound like these.
    likeness: float
    # The amplitudes of the space and the mark, which de-emphasis makes unequal.
    levels: Floats

    @classmethod
    def acquire(cls, tones: Tones, candidate: Candidate) -> Self | None:
        """Fit a clock to a candidate. Return None if it is not what it seemed."""
        known = signs_of(PREAMBLE + candidate.word)
        word = len(candidate.word) * BYTE
        before_last = np.arange(1 - len(known), 1)
        grid = np.outer(_PERIODS, before_last) + _SHIFTS[:, np.newaxis, np.newaxis]
        space, mark = abs(tones.phasors) ** 2
        balance = (mark - space) / (mark + space + np.finfo(mark.dtype).tiny)
        nearest = (grid + (candidate.last_bit - tones.start)) / tones.step + 0.5
        trials = balance.take(nearest.astype(int), mode="clip")
        fits = trials @ known
        shift, period = np.unravel_index(fits.argmax(), fits.shape)

        # The preamble may be short: take as much of it as helps.
        heard = trials[shift, period, ::-1]
        agreement = np.cumsum(heard * known[::-1])
        significance = (agreement / np.sqrt(np.cumsum(heard**2) + 1))[word - 1 :: BYTE]
        likeness = agreement[word - 1] / (abs(trials[..., -word:]).sum(2).max() + 1e-6)
        if significance.max() < _MIN_SIGNIFICANCE or likeness < _MIN_LIKENESS:
            return None
        lead = int(significance.argmax()) * BYTE
        known = known[-lead - word :]
        times = grid[shift, period, -lead - word :] + candidate.last_bit
        space, mark = abs(tones.at(times))
        levels = np.array([space[known < 0].mean(), mark[known > 0].mean()])
        return cls(times, _PERIODS[period], known, lead, significance.max(), likeness, levels)

    def time_of(self, bit: int) -> float:
        """Return the middle of a bit, counted from the word's first."""
        index = min(self.lead + bit, len(self.times) - 1)
        return float(self.times[index] + (self.lead + bit - index) * self.period)

    def follow(self, tones: Tones, bits: int) -> None:
        """Run on to that many bits after the preamble, and fit to their edges."""
        index = np.arange(self.lead + bits)
        ahead = np.maximum(index - (len(self.times) - 1), 0)
        self.times = self.times[index - ahead] + ahead * self.period
        for _ in range(_PASSES):
            self._fit(tones)

    def _fit(self, tones: Tones) -> None:
        """Fit a steady clock, then let it wander as far as many edges agree."""
        signs = np.tanh(3 * self._balance(tones, self.times))
        signs[: len(self.known)] = self.known
        turn = np.diff(signs) / 2
        edges = (self.times[:-1] + self.times[1:]) / 2
        weight = turn**2 + 1e-6
        pull = -turn * self._balance(tones, edges) / _EDGE_SLOPE

        index = np.arange(len(edges)) + 0.5
        middle = np.average(index, weights=weight)
        index -= middle
        measured = weight * (edges - edges[0]) + pull
        self.period = float(measured @ index / (weight @ index**2))
        steady = measured.sum() / weight.sum() + self.period * index
        wander = nearby_sum(measured - weight * steady, _WANDER_REACH) / (
            nearby_sum(weight, _WANDER_REACH) + _STIFFNESS
        )
        edges = edges[0] + steady + wander
        self.times = np.append(edges, edges[-1] + self.period) - self.period / 2

    def _balance(self, tones: Tones, times: Floats) -> Floats:
        space, mark = abs(tones.at(times)) / self.levels[:, np.newaxis]
        return np.asarray((mark - space) / np.maximum(mark + space, 1))
