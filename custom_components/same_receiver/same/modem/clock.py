"""When each bit of a burst is sent.

The clock is as supple as the noise allows: it follows a tape's wow and a sound card's
lost samples in a clean signal, and is nearly a straight line in a weak one.
"""

from typing import Final

import numpy as np

from .acquisition import Start
from .tones import Tones
from .waveform import Floats

# The timing noise that we accept, in bits. It costs about 0.1 dB.
_JITTER: Final = 0.02
# How many bits the clock averages over.
_MEMORY_RANGE: Final = (48, 1000)
# In bits: the clock is fitted at points this far apart.
_KNOT: Final = 16
# A spline's smoothing length, as a share of the bits that it averages.
_SPLINE_SHARE: Final = 0.35
_EDGES_PER_BIT: Final = 0.55
# The balance of the tones, this far to each side of an edge, gives its place and slope.
_PROBE: Final = 0.2
_LOWEST_SLOPE: Final = 0.6
_PASSES: Final = 2


class Clock:
    """The middle of each bit, from the first of the preamble that was heard."""

    def __init__(self, start: Start) -> None:
        """Begin with the bits that are known."""
        self.start = start
        self.times = start.times
        self.period = start.period
        self._slope = 1.0
        self._memory = float(_MEMORY_RANGE[-1])

    def time_of(self, bit: int) -> float:
        """Return the middle of a bit, counted from the word's first."""
        wanted = self.start.lead + bit
        index = min(wanted, len(self.times) - 1)
        return float(self.times[index] + (wanted - index) * self.period)

    def follow(self, tones: Tones, bits: int) -> None:
        """Run on to that many bits after the preamble, and fit to their edges."""
        space, mark = abs(tones.phasors) / self.start.levels[:, np.newaxis]
        balance = (mark - space) / np.maximum(mark + space, 1)
        moments = tones.start + tones.step * np.arange(len(balance))
        if len(self.times) == len(self.start.times):
            self._fit(moments, balance)
        self._track(moments, balance, self.start.lead + bits)
        for _ in range(_PASSES):
            self._fit(moments, balance)

    def _track(self, moments: Floats, balance: Floats, count: int) -> None:
        """Step from bit to bit, so that no error grows large enough to slip one."""
        step = float(moments[1] - moments[0])
        half = round(0.5 / step)
        signs = np.tanh(3 * balance)
        turns = (signs[2 * half :] - signs[: -2 * half]) / 2
        pulls = turns * balance[half:-half] / (-self._slope * _EDGES_PER_BIT)
        pull_at, last = pulls.tolist(), len(pulls) - 1
        origin = float(moments[half]) + 0.5 - step / 2

        times, period = self.times[:count].tolist(), self.period
        time = times[-1]
        for heard in range(len(times), count):
            time += period
            pull = pull_at[min(int((time - origin) / step), last)]
            # The gains of a least-squares line through the latest bits.
            memory = min(heard, self._memory)
            time += 4 * pull / memory
            period += 6 * pull / memory**2
            times.append(time)
        self.times = np.array(times)

    def _fit(self, moments: Floats, balance: Floats) -> None:
        """Fit a smooth curve to the edges between unlike bits."""
        edges = self.times - self.period / 2
        middle, before, after = np.interp(
            [self.times, edges - _PROBE, edges + _PROBE], moments, balance
        )
        signs = np.tanh(3 * middle)
        known = self.start.known[: len(signs)]
        signs[: len(known)] = known
        turn = np.diff(signs, prepend=signs[0]) / 2
        weight = turn**2 + 1e-3
        slope = turn @ (after - before) / weight.sum() / (2 * _PROBE)
        self._slope = max(float(slope), _LOWEST_SLOPE)
        pull = turn * (before + after) / (-2 * self._slope)

        variance = pull @ pull / weight.sum()
        memory = variance / _EDGES_PER_BIT / _JITTER**2
        self._memory = min(max(memory, _MEMORY_RANGE[0]), _MEMORY_RANGE[1])
        index = np.arange(len(edges))
        steady = self.times[0] + self.period * index
        measured = weight * (self.times - steady) + pull
        self.times = steady + _spline(measured, weight, self._memory)
        recent = min(int(self._memory), len(edges) - 1)
        self.period = float(self.times[-1] - self.times[-1 - recent]) / recent


def _spline(weighted: Floats, weight: Floats, memory: float) -> Floats:
    """Smooth values, given times their weights, by a penalty on bending."""
    index = np.arange(len(weight))
    knot = index // _KNOT
    weights = np.bincount(knot, weight)
    length = memory * _SPLINE_SHARE / _KNOT
    bends = np.diff(np.eye(len(weights)), 2, axis=0)
    system = np.diag(weights) + bends.T @ bends * (length**4 * _KNOT * _EDGES_PER_BIT)
    values = np.linalg.solve(system, np.bincount(knot, weighted))
    values = np.pad(values, 1, "reflect", reflect_type="odd")
    return np.interp(index, (np.arange(len(values)) - 0.5) * _KNOT, values)
