"""Gives each line of a log a time, which the rules need to recognize repeats."""

from dataclasses import replace
import math
import re
from typing import Final

from ..bare_headers import air_seconds, may_be_copies, message_seconds
from ..decoder_lines import DecoderLine, Kind, parse_decoder_line
from ..events import EARTHQUAKE, KNOWN_CODES
from ..header import Header
from ..rds import GROUP_SECONDS, parse_group
from ..rules import REPEAT_SECONDS
from .time_stamps import DAY_SECONDS, DateOrder, time_stamp

# SASMEX sends three messages of three bursts.
_MESSAGES: Final = 3
_BURSTS: Final = 3
# With no time stamps, the clock jumps this far at a new earthquake, so that the rules
# do not take it for a repeat.
_NEXT_EARTHQUAKE: Final = 2 * REPEAT_SECONDS
# The seconds between the bursts of a test. Only bursts that are far apart can show a
# seismic alert to be false.
_TEST_PAUSE: Final = 2.0
# A time stamp that steps back by _SMALL_STEP or more counts as this much later.
_LONG_AFTER: Final = 3600.0
# A smaller step back than this is a correction of the logger's clock.
_SMALL_STEP: Final = 5.0
# A pipe that makes us wait this long is live. One that copies a file is quicker.
_LIVE_WAIT: Final = 0.2
# Only a modem prints the zero bytes or the noise after a header.
_RAW_BURST: Final = re.compile(r"ZCZC.*[\0\x80-\xff]")


class LogClock:
    """Follows time stamps, real time or a count of lines, and never steps back."""

    def __init__(self) -> None:
        """Start at zero."""
        self.now = 0.0
        self.stamped = False
        """Whether the latest header, NNNN or RDS group had a time stamp."""
        self.date_order = DateOrder()
        self._live = False
        # Lines are kept in place of their times, since the order of dates may change.
        self._stamped_line: str | None = None
        self._stamped_line_above: str | None = None
        self._stamped_at = 0.0
        self._counter = _EarthquakeCounter()
        # The event codes of the last two headers since NNNN.
        self._codes: list[str] = []
        self._bare_bursts = False

    def take(self, line: str, waited: float, *, bare_bursts: bool = False) -> float:
        """Return the time of the next line, which took `waited` seconds to come.

        `bare_bursts` says that the decoder's bare headers are known to be bursts.
        """
        self._live |= waited >= _LIVE_WAIT
        parsed = parse_decoder_line(line)
        # A stamp on a line of its own dates the next.
        stamped = self._stamped_line_above if time_stamp(line) is None else line
        if parsed is None and parse_group(line) is None:
            self._stamped_line_above = stamped
            if not self.stamped:
                self.now += waited
            return self.now
        self._stamped_line_above, self.stamped = None, stamped is not None
        if stamped is not None:
            self._follow(stamped)
        self._bare_bursts |= bare_bursts or _RAW_BURST.search(line) is not None
        if parsed and parsed.bare and self._bare_bursts:
            parsed = replace(parsed, kind=Kind.BURST, bare=False)
        gap = self._likely_gap(parsed) if parsed else GROUP_SECONDS
        if stamped is None:
            self.now += waited if self._live else max(gap, waited)
        return self.now

    def _likely_gap(self, line: DecoderLine) -> float:
        """Take a line, and return how much later than the last it must count as.

        Most lines take no time, since a pause would pass for proof of bursts. A burst
        after NNNN must be too late for that message, and the two after an EQW must be
        slow enough to take it back, unless they may be its repeats.
        """
        header, before = line.header, self._codes
        self._codes = [*before[-1:], header.event_code] if header else []
        if self._counter.begins_another(line):
            return _NEXT_EARTHQUAKE
        if header is None or header.event_code not in KNOWN_CODES - {EARTHQUAKE}:
            return 0.0
        if line.kind is Kind.MESSAGE and not line.bare:
            return 0.0
        gap = air_seconds(header) + _TEST_PAUSE
        if not before:
            return gap + message_seconds(header)
        return gap if EARTHQUAKE in before else 0.0

    def _follow(self, line: str) -> None:
        before, now = (
            time_stamp(each, month_first=self.date_order.month_first) or 0.0
            for each in (self._stamped_line or line, line)
        )
        step = now - before
        if 0 < step + DAY_SECONDS < REPEAT_SECONDS:
            # A log with times but no dates has passed midnight.
            step += DAY_SECONDS
        elif step <= -_SMALL_STEP:
            # Logs were joined out of order, or daylight saving time has ended.
            step = _LONG_AFTER
        if step > REPEAT_SECONDS:
            self._counter = _EarthquakeCounter()
        self.now = self._stamped_at = max(self.now, self._stamped_at + step)
        self._stamped_line = line


class _EarthquakeCounter:
    """Tells by counting where one seismic alert ends and the next begins.

    A burst may differ from the last by noise alone. So a different burst ends an alert
    only if the next burst confirms it.
    """

    def __init__(self) -> None:
        self._began = False
        self._previous: Header | None = None
        self._repeats_bare_headers = False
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
        if line.bare and self._previous and may_be_copies(self._previous, header):
            if not self._repeats_bare_headers:
                # The last header was taken for a vote, but it may have been a burst.
                self._header = None
            self._repeats_bare_headers = True
        unvoted = burst or (line.bare and self._repeats_bare_headers)
        second = unvoted and header == self._previous
        if burst or line.bare:
            self._previous = header
        earthquake = header.event_code == EARTHQUAKE
        confirmed = (second or not unvoted) and not line.header.damaged
        if confirmed:
            # Count the bursts before the one now confirmed. If the decoder prints
            # bursts, its voted headers are not further ones.
            sent = self._bursts - 1 if self._bursts else self._voted
            self._over |= (
                not earthquake
                or (self._header is not None and _differ(self._header, header))
                or self._messages + sent // _BURSTS >= _MESSAGES
            )
        another = earthquake and self._began and self._over
        if another or (earthquake and not self._began):
            self._reset()
            self._began, self._bursts = True, int(second and burst)
            self._voted = int(second and not burst)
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


def _differ(one: Header, other: Header) -> bool:
    """Return whether two headers differ by more than where they were cut off."""
    return not (one.text.startswith(other.text) or other.text.startswith(one.text))
