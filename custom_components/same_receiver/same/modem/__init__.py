"""Audio in, messages out. docs/decoder.md tells how the stages fit together."""

from typing import Any, Final

import numpy as np
from numpy.typing import NDArray

from ..rules import Decision, EndOfMessage, Filters, Rules
from ..rules.burst import Burst
from .demodulator import Demodulator
from .encoder import transmission
from .waveform import HIGHEST_RATE, LOWEST_RATE

__all__ = ["Decoder", "Heard", "transmission"]

Heard = Decision | EndOfMessage

# No 32-bit integer sample is this large. A larger float, or a NaN, is a fault that
# would overflow the filters, so it is replaced by silence.
_LOUDEST: Final = 1e12


class Decoder:
    """Decodes a stream of audio: the demodulator, followed by the firmware's rules."""

    def __init__(
        self, rate: int, filters: Filters | None = None, *, channels: int = 1
    ) -> None:
        """Start listening. Times are seconds of audio from here."""
        if not LOWEST_RATE <= rate <= HIGHEST_RATE:
            raise ValueError(f"Unusable sample rate: {rate} Hz")
        self.rules = Rules(filters)
        self._channels = channels
        self._listener = _RulesListener(self.rules)
        self._demodulator = Demodulator(rate, channels, self._listener)

    @property
    def seconds(self) -> float:
        """Return the length of the stream so far."""
        return self._demodulator.seconds

    @property
    def due(self) -> float:
        """Return how long the stream must be before `feed` can decide anything more."""
        return self._demodulator.due

    def feed(self, samples: NDArray[Any]) -> list[Heard]:
        """Take any number of samples, at any scale, with the channels interleaved."""
        if samples.dtype.kind == "f" and not abs(samples).max(initial=0) < _LOUDEST:
            samples = np.where(abs(samples) < _LOUDEST, samples, 0)
        self._demodulator.feed(samples.reshape(-1, self._channels).T)
        return self._listener.take() + self.rules.advance(self._demodulator.settled)

    def finish(self) -> list[Heard]:
        """Decide what is pending, because the audio has stopped. More may follow."""
        self._demodulator.finish()
        return self._listener.take() + self.rules.end_of_message(self.seconds)

    def skip(self, seconds: float) -> None:
        """After `finish`, advance the clock by the time for which no audio came."""
        self._demodulator.skip(seconds)


class _RulesListener:
    """Passes what the demodulator hears to the rules, and keeps their answers."""

    def __init__(self, rules: Rules) -> None:
        self._rules = rules
        self._heard: list[Heard] = []

    def take(self) -> list[Heard]:
        heard, self._heard = self._heard, []
        return heard

    def on_header_start(self, t: float) -> None:
        self._heard += self._rules.header_start(t)

    def on_partial_burst(self, burst: Burst, t: float) -> None:
        self._heard += self._rules.partial_burst(burst, t)

    def on_burst(self, burst: Burst, t: float) -> None:
        self._heard += self._rules.whole_burst(burst, t)

    def on_end_of_message(self, t: float) -> None:
        self._heard += [*self._rules.end_of_message(t), EndOfMessage(t)]
