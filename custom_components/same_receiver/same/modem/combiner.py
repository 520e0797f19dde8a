"""Sums the bursts of one message, which is worth 5 dB, and never those of two."""

from typing import Final

import numpy as np

from .spelling import BITS, EVENT
from .waveform import BIT_SECONDS, BYTE, Floats

BURSTS: Final = 3
# Two pauses, in bits. With a burst's length, this spans a burst that was lost.
_PATIENCE: Final = 5 / BIT_SECONDS
# Log odds that the same text reaches less than once in 400, whatever the noise.
_DIFFERENT: Final = 6.0
# How many bits another message may be expected to change.
_CHANGED_BITS: Final = 4


class Combiner:
    """Holds the soft text of the bursts before the one being read."""

    def __init__(self) -> None:
        """Start between messages."""
        self._earlier: list[Floats] = []
        self._until = 0.0

    def total(self, soft: Floats, started: float) -> tuple[Floats, int]:
        """Return the sum of a burst and its earlier copies, and how many they are."""
        bursts = [soft, *self._copies(soft, started)]
        total = np.zeros((max(map(len, bursts)), BYTE))
        for burst in bursts:
            total[: len(burst)] += burst
        return total, len(bursts)

    def add(self, soft: Floats, started: float, ended: float) -> None:
        """Keep a whole burst for those that follow it."""
        copies = self._copies(soft, started)
        if len(copies) + 1 == BURSTS:
            self.clear()
            return
        # One that differs may be a damaged copy: the next burst will side with either.
        recent = self._earlier if started < self._until else []
        self._earlier = [*recent[-1:], soft]
        self._until = ended + _PATIENCE + (ended - started)

    def clear(self) -> None:
        """Forget the message, which is over."""
        self._earlier = []

    def _copies(self, soft: Floats, started: float) -> list[Floats]:
        if started >= self._until:
            return []
        return [burst for burst in self._earlier if not _differ(burst, soft)]


def _differ(one: Floats, other: Floats) -> bool:
    count = min(len(one), len(other))
    a, b = one[:count, :BITS], other[:count, :BITS]
    unlike = np.logaddexp(a, b) - np.logaddexp(a + b, 0)
    return max(_odds_of_change(unlike), _odds_of_change(unlike[EVENT])) > _DIFFERENT


def _odds_of_change(unlike: Floats) -> float:
    """Weigh "a few of these bits differ" against "none does"."""
    share = _CHANGED_BITS / (unlike.size + 2 * _CHANGED_BITS)
    return float(np.logaddexp(np.log1p(-share), np.log(share) + unlike).sum())
