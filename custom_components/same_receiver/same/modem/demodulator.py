"""A stream of audio to bursts, in constant memory.

A burst is read after each area that may raise a seismic alert, and wherever it may end.
Those moments do not depend on how the audio is cut into chunks. Times are in bits,
unless they are said to be in seconds.
"""

from dataclasses import dataclass
import math
from typing import Any, Final, Protocol

import numpy as np
from numpy.typing import NDArray

from ..events import EARTHQUAKE
from ..rules.burst import SURE, Burst
from . import acquisition, detector
from .acquisition import Start, acquire
from .bits import weigh_bits
from .clock import Clock
from .combiner import BURSTS, Combiner
from .detector import Candidate, Detector
from .spelling import (
    AREA_LENGTH,
    EVENT,
    FIRST_AREA_END,
    LONGEST,
    Spelling,
    heard_length,
    spell,
)
from .tape import Tape
from .tones import REACH, ToneFilters, Tones
from .waveform import BIT_SECONDS, BYTE, END_OF_MESSAGE, PREAMBLE, Floats

# How often to search for a burst. `ZCZC-` is further than this from the end of the
# first area, so waiting for a search delays no alert.
_SEARCH_EVERY: Final = 80
# Audio is processed in blocks: long enough to spread NumPy's overhead, and short enough
# to stay in the processor's cache.
_BLOCK: Final = 4096
# Candidates closer than this are the same burst.
_SAME_BURST: Final = 2 * BYTE
_SAME_PREAMBLE: Final = len(PREAMBLE) * BYTE
# A false header start does no harm in silence. But a false start that ends a burst or a
# message loses it, so such a start needs more evidence.
_LIKENESS_TO_END: Final = 0.8
_SIGNIFICANCE_TO_END: Final = 6.5
# The digits 9999, read two bits late, are NNNN. So within a header, NNNN needs a
# significance that only a preamble can give.
_SIGNIFICANCE_TO_INTERRUPT: Final = 8.0
# A burst is over once this many characters are missing.
_DROPOUT: Final = 10
_MARGIN: Final = REACH + 1.5
_ZCZC: Final = len("ZCZC")


class Listener(Protocol):
    """Takes what the demodulator hears, with the time in seconds, in order."""

    def on_header_start(self, t: float) -> None:
        """Take note that a header has begun."""

    def on_partial_burst(self, burst: Burst, t: float) -> None:
        """Take a burst as far as it has arrived."""

    def on_burst(self, burst: Burst, t: float) -> None:
        """Take a whole burst."""

    def on_end_of_message(self, t: float) -> None:
        """Take NNNN."""


@dataclass(slots=True)
class _ArrivingBurst:
    """A header burst that has begun."""

    clock: Clock
    channel: int
    # How many characters the next reading takes.
    length: int = FIRST_AREA_END + 1

    @property
    def started(self) -> float:
        return float(self.clock.times[0]) - 0.5

    @property
    def due(self) -> float:
        return self.clock.time_of(self.length * BYTE - 1) + _MARGIN


class Demodulator:
    """Finds bursts on any channel, and reads each from the channel that has it best."""

    def __init__(self, rate: int, channels: int, listener: Listener) -> None:
        """Start listening at time zero."""
        self._block = round(_BLOCK * rate * BIT_SECONDS)
        self._listener = listener
        self._detector = Detector(rate)
        self._filters = ToneFilters(rate, per_bit=8)
        self._combiner = Combiner()
        # Silence before the start lets a stream begin in mid-preamble.
        self._tape = Tape(rate, channels, silence=acquisition.MEMORY + _MARGIN)
        self._searched = 0.0
        self._arriving: _ArrivingBurst | None = None
        self._latest = -math.inf

    @property
    def seconds(self) -> float:
        """Return the length of the stream so far."""
        return self._tape.end * BIT_SECONDS

    @property
    def settled(self) -> float:
        """Return the time in seconds before which nothing more will be reported."""
        return self._searched * BIT_SECONDS

    @property
    def due(self) -> float:
        """Return the time in seconds before which `feed` only stores its audio."""
        reading = self._arriving.due if self._arriving else math.inf
        return min(reading, self._searched + _SEARCH_EVERY) * BIT_SECONDS

    def feed(self, samples: NDArray[Any]) -> None:
        """Take more audio, a row for each channel."""
        for at in range(0, samples.shape[1], self._block):
            self._tape.append(samples[:, at : at + self._block])
            if self.seconds >= self.due:
                self._catch_up()

    def finish(self) -> None:
        """Report all that there is, since the audio stops here."""
        self._catch_up()
        self._cut(self._tape.end, self._tape.end)

    def skip(self, seconds: float) -> None:
        """Pass over a gap in the stream, once what came before it is finished."""
        self._tape.skip(seconds / BIT_SECONDS)
        self._searched = self._tape.end

    def _tones(self, channel: int, start: float, end: float) -> Tones:
        audio = self._tape.audio(channel, start - _MARGIN, end + _MARGIN)
        return self._filters.tones(audio)

    def _catch_up(self) -> None:
        for candidate, channel in self._search():
            now = min(max(candidate.last_bit + _MARGIN, self._searched), self._tape.end)
            self._read_until(now)
            self._consider(candidate, channel, now)
        self._read_until(self._tape.end)
        self._searched = self._tape.end

        keep = self._tape.end - acquisition.MEMORY - detector.MEMORY
        if self._arriving:
            keep = min(keep, self._arriving.started - 2 * _MARGIN)
        self._tape.forget(keep)

    def _search(self) -> list[tuple[Candidate, int]]:
        since, end = self._searched - detector.MEMORY, self._tape.end
        audios = [self._tape.audio(n, since, end) for n in range(self._tape.channels)]
        return sorted(
            (candidate, channel)
            for channel, audio in enumerate(audios)
            if channel == 0 or not np.array_equal(audio.samples, audios[0].samples)
            for candidate in self._detector.search(audio)
        )

    def _consider(self, candidate: Candidate, channel: int, now: float) -> None:
        is_end = candidate.word == END_OF_MESSAGE
        end = candidate.last_bit
        apart = end - self._latest
        if is_end and apart < _SAME_PREAMBLE:
            return
        start = acquire(self._tones(channel, end - acquisition.MEMORY, end), candidate)
        if start is None:
            return
        if self._arriving and apart < _SAME_PREAMBLE:
            if start.significance > self._arriving.clock.start.significance:
                self._latest, self._arriving = (
                    end,
                    _ArrivingBurst(Clock(start), channel),
                )
            return
        if apart < _SAME_BURST or not self._has_enough_evidence(start, is_end=is_end):
            return
        self._latest = end
        self._cut(start.times[0], now)
        if is_end:
            self._combiner.clear()
            self._listener.on_end_of_message(now * BIT_SECONDS)
        else:
            self._arriving = _ArrivingBurst(Clock(start), channel)
            self._listener.on_header_start(now * BIT_SECONDS)

    def _has_enough_evidence(self, start: Start, *, is_end: bool) -> bool:
        least = _SIGNIFICANCE_TO_INTERRUPT if self._arriving else _SIGNIFICANCE_TO_END
        if is_end and start.significance < least:
            return False
        return start.likeness >= _LIKENESS_TO_END or not (is_end or self._arriving)

    def _read_until(self, now: float) -> None:
        while (arriving := self._arriving) and (due := arriving.due) <= now:
            soft = self._soft_text(arriving, arriving.length)
            total, count = self._combiner.total(soft, arriving.started)
            spelling = spell(total[: len(soft)])
            if (
                len(soft) >= min(spelling.length, LONGEST)
                or len(soft) - heard_length(soft) >= _DROPOUT
            ):
                self._deliver(arriving, soft, due)
            else:
                burst = _burst(spelling, arriving, summed=count > 1)
                self._listener.on_partial_burst(burst, due * BIT_SECONDS)
                arriving.length = spelling.length
                # Any area of an EQW may be the one that raises the alarm.
                if spelling.text[EVENT] == EARTHQUAKE and "+" not in spelling.text:
                    arriving.length = min(len(soft) + AREA_LENGTH, spelling.length)

    def _cut(self, end: float, now: float) -> None:
        """End the arriving burst where the audio stops, or another begins."""
        if arriving := self._arriving:
            bits = (end - arriving.clock.time_of(0)) / arriving.clock.period
            self._arriving = None
            if (length := int(bits + 1.5) // BYTE) >= FIRST_AREA_END:
                self._deliver(arriving, self._soft_text(arriving, length), now)

    def _soft_text(self, arriving: _ArrivingBurst, length: int) -> Floats:
        clock = arriving.clock
        end = clock.time_of(length * BYTE - 1)
        tones = self._tones(arriving.channel, arriving.started, end)
        clock.follow(tones, length * BYTE)
        scaled = tones.at(clock.times) / clock.start.levels[:, np.newaxis]
        odds, heard = weigh_bits(scaled, clock.start.known)
        soft = odds[clock.start.lead :].reshape(-1, BYTE)
        # The eighth bit means nothing. Its column holds the odds that there was signal.
        soft[:, -1] = heard[clock.start.lead :].reshape(-1, BYTE).sum(axis=1)
        return soft

    def _deliver(self, arriving: _ArrivingBurst, soft: Floats, now: float) -> None:
        self._arriving = None
        soft = soft[: heard_length(soft)]
        spelling, count = spell(soft), 1
        if len(soft) < FIRST_AREA_END or spelling.fit < 0:
            return
        # Only an unsure burst is added to the earlier ones. A sure one goes to the
        # rules as it is, so that their vote has independent copies.
        if not all(spelling.sure) or len(spelling.text) < spelling.length:
            total, count = self._combiner.total(soft, arriving.started)
            spelling = spell(total, last=count == BURSTS)
        self._combiner.add(soft, arriving.started, now)
        burst = _burst(spelling, arriving, summed=count > 1)
        self._listener.on_burst(burst, now * BIT_SECONDS)


def _burst(spelling: Spelling, arriving: _ArrivingBurst, *, summed: bool) -> Burst:
    return Burst(
        spelling.text[_ZCZC:].encode(),
        tuple(SURE * sure for sure in spelling.sure[_ZCZC:]),
        arriving.started * BIT_SECONDS,
        summed,
    )
