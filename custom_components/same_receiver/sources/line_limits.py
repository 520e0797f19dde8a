"""Cuts a stream into lines, and refuses more than any real receiver sends."""

from collections.abc import Callable, Iterator
from typing import Final

from ..const import LOGGER
from ..rate_limit import RateLimit

# The longest report, a MESSAGE with 31 areas, has under 400 characters.
MAX_LINE_LENGTH: Final = 1024
# A whole journal fits in the burst; 9600 baud carries at most 100 reports a second.
BURST: Final = 500
MESSAGES_PER_SECOND: Final = 20
OTHER_LINES_PER_SECOND: Final = 200

_QUIET_SECONDS = 60


class LineFilter:
    """Applies the limits, with one line in the log for each spell of excess."""

    def __init__(
        self, name: str, on_refusal: Callable[[], None] = lambda: None
    ) -> None:
        """Take the name under which to complain, and whom to tell of a lost line."""
        self._name = name
        self._on_refusal = on_refusal
        self.unfinished = ""
        self._refused_at: float | None = None
        # Apart, so that a flood of lesser lines cannot crowd out a greater one.
        self._earthquakes = RateLimit(BURST, MESSAGES_PER_SECOND)
        self._messages = RateLimit(BURST, MESSAGES_PER_SECOND)
        self._others = RateLimit(BURST, OTHER_LINES_PER_SECOND)

    def feed(self, text: str, now: float) -> Iterator[str]:
        """Yield the acceptable lines that this text completes."""
        *lines, rest = (self.unfinished + text).replace("\r", "\n").split("\n")
        # One character too many is enough to refuse it when it ends.
        self.unfinished = rest[: MAX_LINE_LENGTH + 1]
        yield from (line for line in lines if line and self.allows(line, now))

    def allows(self, line: str, now: float) -> bool:
        """Return whether a whole line is within the limits."""
        if len(line) > MAX_LINE_LENGTH:
            self._refuse("lines that are too long", now)
        elif self._limit_for(line).allows(now):
            return True
        else:
            self._refuse("too many lines", now)
        return False

    def _limit_for(self, line: str) -> RateLimit:
        if "EQW" in line or "CDMX_ALERT_ON" in line:
            return self._earthquakes
        if "ZCZC" in line or "SAME_MESSAGE" in line or "SAME_ALERT_ON" in line:
            return self._messages
        return self._others

    def _refuse(self, what: str, now: float) -> None:
        if self._refused_at is None or now - self._refused_at > _QUIET_SECONDS:
            LOGGER.warning("%s sends %s: ignoring those", self._name, what)
        self._refused_at = now
        self._on_refusal()
