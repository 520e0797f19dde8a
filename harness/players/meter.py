"""Records when a player's output was loud enough to hear."""

import asyncio
import time
from typing import Any, Final, NamedTuple

import numpy as np
from numpy.typing import NDArray

RATE: Final = 44100
# A sample above this is audible: it is 40 dB below full scale.
THRESHOLD: Final = 2**15 / 100
# A silence longer than this, in seconds, ends a sound. The alarm's own last 0.02 s.
LONG_GAP: Final = 0.5


class Sound(NamedTuple):
    """A stretch of sound with no long gap. Its ends are values of `time.time()`."""

    start: float
    end: float


class Meter:
    """Takes samples with the time of their playing, which need not be now."""

    def __init__(self) -> None:
        """Start with nothing heard."""
        # This is added to each time that `add` was given, earlier ones included.
        self.origin = 0.0
        self._loud: list[Sound] = []

    def add(self, at: float, samples: NDArray[Any]) -> None:
        """Meter a short block of one channel, on the scale of 16 bits."""
        (loud,) = np.nonzero((samples > THRESHOLD) | (samples < -THRESHOLD))
        if loud.size:
            self._loud.append(Sound(at + loud[0] / RATE, at + loud[-1] / RATE))

    def drop_unplayed(self) -> None:
        """Forget the samples whose time has not come."""
        now = time.time() - self.origin
        self._loud = [block for block in self._loud if block.start <= now]

    def sounds(self, since: float, gap: float = LONG_GAP) -> list[Sound]:
        """Return what has sounded from `since` until now."""
        sounds: list[Sound] = []
        now = time.time()
        for block in self._loud:
            start, end = (float(self.origin + moment) for moment in block)
            if since <= start <= now:
                if sounds and start - sounds[-1].end <= gap:
                    start = sounds.pop().start
                sounds.append(Sound(start, end))
        return sounds

    async def until_sound(self, since: float, within: float) -> float | None:
        """Return when sound began, or None if it did not `within` s of `since`."""
        while not (sounds := self.sounds(since)) and time.time() < since + within:  # noqa: ASYNC110
            await asyncio.sleep(0.1)
        return sounds[0].start if sounds else None
