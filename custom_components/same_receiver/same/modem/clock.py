"""When each bit of a burst is sent.

The clock adapts as quickly as the noise allows. In a clean signal it follows a tape's
wow and a sound card's lost samples. In a weak one it is nearly a straight line.
"""

from dataclasses import dataclass
from typing import Final, Self

import numpy as np

from .acquisition import Start
from .tones import Tones
from .waveform import Floats

# The timing noise that we accept, in bits. It costs about 0.1 dB.
_JITTER: Final = 0.04
# The fewest and the most bits that the clock averages over.
_MEMORY_RANGE: Final = (48, 1000)
# In bits: the clock is fitted at points this far apart.
_KNOT: Final = 16
# A spline's smoothing length, as a share of the bits that it averages.
_SPLINE_SHARE: Final = 0.35
_EDGES_PER_BIT: Final = 0.55
# An edge is found by comparing the louder tone this many bits before and after it: at
# the true edge, the two are equal. Probing nearer would be more sensitive, but there a
# jump in phase can look like half a bit of delay.
_PROBE: Final = 0.28
# How much those two probes differ, for each bit of timing error.
_SLOPE: Final = 1.1
_CLEAR_EDGE: Final = 0.5
_PASSES: Final = 2


@dataclass(frozen=True, slots=True)
class _Cues:
    """For each moment: the likelier bit's sign, and how far ahead an edge would be."""

    moments: Floats
    signs: Floats
    ahead: Floats

    @classmethod
    def of(cls, tones: Tones, levels: Floats) -> Self:
        moments = tones.start + tones.step * np.arange(tones.count)
        space, mark = abs(tones.phasors) / levels[:, np.newaxis]
        louder = np.maximum(space, mark)
        before, after = np.interp([moments - _PROBE, moments + _PROBE], moments, louder)
        # Scaled so that a click counts for no more than a bit.
        ahead = (before - after) / np.maximum(_SLOPE * (before + after) / 2, _SLOPE)
        return cls(moments, np.tanh(3 * (mark - space)), ahead)


class Clock:
    """The middle of each bit, from the first of the preamble that was heard."""

    def __init__(self, start: Start) -> None:
        """Begin with the bits that are known."""
        self.start = start
        self.times = start.times
        self.period = start.period
        self._memory = float(_MEMORY_RANGE[-1])

    def time_of(self, bit: int) -> float:
        """Return the middle of a bit, counted from the word's first."""
        wanted = self.start.lead + bit
        index = min(wanted, len(self.times) - 1)
        return float(self.times[index] + (wanted - index) * self.period)

    def follow(self, tones: Tones, bits: int) -> None:
        """Extend the clock to `bits` after the preamble, and fit it to their edges."""
        cues = _Cues.of(tones, self.start.levels)
        if len(self.times) == len(self.start.times):
            self._fit(cues)
        self._track(cues, self.start.lead + bits)
        for _ in range(_PASSES):
            self._fit(cues)

    def _track(self, cues: _Cues, count: int) -> None:
        """Step from bit to bit, so that no error grows large enough to slip one."""
        step = float(cues.moments[1] - cues.moments[0])
        half = round(0.5 / step)
        turns = abs(cues.signs[2 * half :] - cues.signs[: -2 * half]) / 2
        pulls = turns * cues.ahead[half:-half] / _EDGES_PER_BIT
        pull_at, last = pulls.tolist(), len(pulls) - 1
        origin = float(cues.moments[half]) + 0.5 - step / 2

        times, period = self.times[:count].tolist(), self.period
        time = times[-1]
        for heard in range(len(times), count):
            time += period
            pull = pull_at[min(int((time - origin) / step), last)]
            # 4/n and 6/n² are the gains of a least-squares line through n bits.
            memory = min(heard, self._memory)
            time += 4 * pull / memory
            period += 6 * pull / memory**2
            times.append(time)
        self.times = np.array(times)

    def _fit(self, cues: _Cues) -> None:
        """Fit a smooth curve to the edges between unlike bits."""
        edges = self.times - self.period / 2
        signs = np.interp(self.times, cues.moments, cues.signs)
        known = self.start.known[: len(signs)]
        signs[: len(known)] = known
        weight = abs(np.diff(signs, prepend=signs[0])) / 2 + 1e-3
        pull = weight * np.interp(edges, cues.moments, cues.ahead)

        # Neighboring edges share the clock's error, so their differences are noise.
        variance = np.mean(np.diff(pull[weight > _CLEAR_EDGE]) ** 2) / 2
        memory = variance / _EDGES_PER_BIT / _JITTER**2
        self._memory = min(max(memory, _MEMORY_RANGE[0]), _MEMORY_RANGE[1])
        index = np.arange(len(edges))
        steady = self.times[0] + self.period * index
        measured = weight * (self.times - steady) + pull
        self.times = steady + _spline(measured, weight, self._memory)
        recent = min(int(self._memory), len(edges) - 1)
        self.period = float(self.times[-1] - self.times[-1 - recent]) / recent


def _spline(weighted: Floats, weight: Floats, memory: float) -> Floats:
    """Fit a curve with a penalty on bending. `weighted` is each value times weight."""
    index = np.arange(len(weight))
    knot = index // _KNOT
    weights = np.bincount(knot, weight)
    length = memory * _SPLINE_SHARE / _KNOT
    bends = np.diff(np.eye(len(weights)), 2, axis=0)
    bending = np.diff(np.pad(bends, ((2, 2), (0, 0))), 2, axis=0)
    system = np.diag(weights) + bending * (length**4 * _KNOT * _EDGES_PER_BIT)
    values = np.linalg.solve(system, np.bincount(knot, weighted))
    values = np.pad(values, 1, "reflect", reflect_type="odd")
    knots = (np.arange(len(values)) - 0.5) * _KNOT
    return np.asarray(np.interp(index, knots, values))
