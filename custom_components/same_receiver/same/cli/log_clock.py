"""When each line of a log was heard, since only time tells repeats from news."""

from typing import Final

from ..decoder_lines import Kind, parse_decoder_line, time_stamp
from ..rds import GROUP_SECONDS, parse_group

# With no time stamps, lines are taken to follow as in a seismic alert. Three messages
# then fall within its 20 s, and a fourth is another earthquake.
_BURST_SECONDS: Final = 1.0
_MESSAGE_SECONDS: Final = 7.0
_LONG_AFTER: Final = 3600.0
# A clock that is being corrected steps back by less.
_SMALL_STEP: Final = 5.0


class LogClock:
    """Never steps back. It follows the time stamps, or else the order of the lines."""

    def __init__(self) -> None:
        """Start at zero."""
        self.now = 0.0
        self._stamp: float | None = None
        self._began = 0.0
        self._event: str | None = None
        self._ended = False

    @property
    def stamped(self) -> bool:
        """Return whether the log has told the time."""
        return self._stamp is not None

    def take(self, line: str, waited: float) -> float:
        """Return the time of the next line, which took `waited` seconds to come."""
        if (stamp := time_stamp(line)) is None:
            # A line with no stamp, among lines with one, goes with the one before.
            self.now += 0 if self.stamped else max(self._usual_gap(line), waited)
            return self.now
        step = 0 if self._stamp is None else stamp - self._stamp
        # Logs get joined in any order, and summer time ends.
        self.now += max(step, 0) if step > -_SMALL_STEP else _LONG_AFTER
        self._stamp = stamp
        return self.now

    def _usual_gap(self, line: str) -> float:
        if parse_group(line):
            return GROUP_SECONDS
        if (parsed := parse_decoder_line(line)) is None:
            return 0
        if parsed.header is None:
            self._ended = True
            return 0
        gap, repeat = _BURST_SECONDS, parsed.header.event_code == self._event
        # One burst may differ from the last by noise alone.
        if self._ended or not (repeat or (self._event and parsed.kind is Kind.BURST)):
            wait = self._began + _MESSAGE_SECONDS - self.now if repeat else _LONG_AFTER
            gap = max(gap, wait)
            self._began = self.now + gap
        self._event, self._ended = parsed.header.event_code, False
        return gap
