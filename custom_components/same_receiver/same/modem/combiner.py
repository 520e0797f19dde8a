"""Adds up the bursts of one message, which gains 5 dB, and keeps two messages apart.

A burst comes as soft text: the log odds of each character's bits. Times are in bits.
"""

from typing import Final

import numpy as np

from .spelling import BITS, EVENT
from .waveform import BIT_SECONDS, BYTE, Floats

BURSTS: Final = 3
# The next burst is awaited for this long plus a burst's length, which outlasts a lost
# burst and the two pauses around it.
_NEXT_BURST_TIMEOUT: Final = 5 / BIT_SECONDS
# Above these log odds, two bursts are different messages. Two copies of one text reach
# them less than once in 400 times, at any level of noise.
_DIFFERENT: Final = 6.0
# How many bits another message may be expected to change.
_CHANGED_BITS: Final = 4


class Combiner:
    """Keeps the soft text of the bursts before the one being read."""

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
        # Keep the last burst even if it differs. One of the two may be a damaged copy,
        # and the next burst is added to whichever it matches.
        recent = self._earlier if started < self._until else []
        self._earlier = [*recent[-1:], soft]
        self._until = ended + _NEXT_BURST_TIMEOUT + (ended - started)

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
    """Return the log odds that a few of these bits differ, rather than none."""
    share = _CHANGED_BITS / (unlike.size + 2 * _CHANGED_BITS)
    return float(np.logaddexp(np.log1p(-share), np.log(share) + unlike).sum())
