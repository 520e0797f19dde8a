"""Gives each line of a log a time, which the rules need to recognize repeats."""

from dataclasses import replace
import math
from typing import Final

from ..decoder_lines import DecoderLine, Kind, parse_decoder_line
from ..events import EARTHQUAKE
from ..header import Header
from ..rds import GROUP_SECONDS, parse_group
from ..rules import REPEAT_SECONDS
from .time_stamps import DAY_SECONDS, time_stamp

# SASMEX sends three messages of three bursts.
_MESSAGES: Final = 3
_BURSTS: Final = 3
# With no time stamps, the clock jumps this far at a new earthquake, so that the rules
# do not take it for a repeat.
_NEXT_EARTHQUAKE: Final = 2 * REPEAT_SECONDS
# A time stamp that steps back by _SMALL_STEP or more counts as this much later.
_LONG_AFTER: Final = 3600.0
# A smaller step back than this is a correction of the logger's clock.
_SMALL_STEP: Final = 5.0
# A pipe that makes us wait this long is live. One that copies a file is quicker.
_LIVE_WAIT: Final = 0.2


class LogClock:
    """Follows time stamps, real time or a count of lines, and never steps back."""

    def __init__(self) -> None:
        """Start at zero."""
        self.now = 0.0
        self.stamped = False
        """Whether the latest header, NNNN or RDS group had a time stamp."""
        self._live = False
        self._stamp: float | None = None
        self._stamp_above: float | None = None
        self._stamped_at = 0.0
        self._counter = _EarthquakeCounter()

    def take(self, line: str, waited: float) -> float:
        """Return the time of the next line, which took `waited` seconds to come."""
        self._live |= waited >= _LIVE_WAIT
        stamp, parsed = time_stamp(line), parse_decoder_line(line)
        # A stamp on a line of its own dates the next.
        stamp = self._stamp_above if stamp is None else stamp
        if parsed is None and parse_group(line) is None:
            self._stamp_above = stamp
            if not self.stamped:
                self.now += waited
            return self.now
        self._stamp_above, self.stamped = None, stamp is not None
        if stamp is not None:
            self._follow(stamp)
        another = parsed is not None and self._counter.begins_another(parsed)
        if stamp is None:
            if parsed is None:
                gap = GROUP_SECONDS
            else:
                gap = _NEXT_EARTHQUAKE if another else 0.0
            self.now += waited if self._live else max(gap, waited)
        return self.now

    def _follow(self, stamp: float) -> None:
        step = 0 if self._stamp is None else stamp - self._stamp
        if 0 < step + DAY_SECONDS < REPEAT_SECONDS:
            # A log with times but no dates has passed midnight.
            step += DAY_SECONDS
        elif step <= -_SMALL_STEP:
            # Logs were joined out of order, or daylight saving time has ended.
            step = _LONG_AFTER
        if step > REPEAT_SECONDS:
            self._counter = _EarthquakeCounter()
        self.now = self._stamped_at = max(self.now, self._stamped_at + step)
        self._stamp = stamp


class _EarthquakeCounter:
    """Tells by counting where one seismic alert ends and the next begins.

    A burst may differ from the last by noise alone. So a different burst ends an alert
    only if the next burst confirms it.
    """

    def __init__(self) -> None:
        self._began = False
        self._previous: Header | None = None
        self._reset()

    def _reset(self) -> None:
        self._over = False
        self._header: Header | None = None
        self._messages = 0
        # The current message's lines: bursts, headers that the decoder voted on, NNNN.
        self._bursts = self._voted = self._ends = 0

    def begins_another(self, line: DecoderLine) -> bool:
        """Take a line, and return whether it begins a further earthquake."""
        if line.header is None:
            self._ends += 1
            self._previous = None
            return False
        if self._ends:
            self._end_message()
        # The sender is ignored, since two transmitters may send one alert.
        header = replace(line.header, sender=None)
        burst = line.kind is Kind.BURST
        second = burst and header == self._previous
        if burst:
            self._previous = header
        earthquake = header.event_code == EARTHQUAKE
        confirmed = (second or not burst) and not line.header.damaged
        if confirmed:
            # Count the bursts before the one now confirmed. If the decoder prints
            # bursts, its voted headers are not further ones.
            sent = self._bursts - 1 if self._bursts else self._voted
            self._over |= (
                not earthquake
                or self._header not in (None, header)
                or self._messages + sent // _BURSTS >= _MESSAGES
            )
        another = earthquake and self._began and self._over
        if another or (earthquake and not self._began):
            self._reset()
            self._began, self._bursts = True, int(second)
        if earthquake and confirmed:
            self._header = header
        if burst:
            self._bursts += 1
        else:
            self._voted += 1
        return another

    def _end_message(self) -> None:
        # A decoder that prints NNNN once prints each header once, too.
        each = 1 if self._ends == 1 and not self._bursts else _BURSTS
        self._messages += math.ceil((self._bursts or self._voted) / each)
        self._bursts = self._voted = self._ends = 0
        self._over |= self._messages >= _MESSAGES
