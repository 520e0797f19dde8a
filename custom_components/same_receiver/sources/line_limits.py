"""Cuts a stream into lines, and refuses more than any real receiver sends."""

from collections.abc import Callable, Iterator
from typing import Final

from ..const import LOGGER
from ..rate_limit import RateLimit

# The longest report, a MESSAGE with 31 areas, has under 400 characters.
MAX_LINE_LENGTH: Final = 1024
# A whole journal may come at once. 9600 baud carries at most 100 reports a second.
LINES_AT_ONCE: Final = 500
MESSAGES_PER_SECOND: Final = 20
OTHER_LINES_PER_SECOND: Final = 200

# Refusals less than this far apart are one spell, and share one warning.
_SPELL_GAP_SECONDS = 60


class LineLimits:
    """Applies the limits to one stream, and logs a warning for each spell of excess."""

    def __init__(
        self, name: str, on_refusal: Callable[[], None] = lambda: None
    ) -> None:
        """Take the receiver's name, and a function to call for each refused line."""
        self._name = name
        self._on_refusal = on_refusal
        self.unfinished = ""
        self._refused_at: float | None = None
        # Each class of line has its own limit, so that a flood of unimportant lines
        # cannot crowd out a message, nor a flood of messages an earthquake.
        self._earthquakes = RateLimit(LINES_AT_ONCE, MESSAGES_PER_SECOND)
        self._messages = RateLimit(LINES_AT_ONCE, MESSAGES_PER_SECOND)
        self._others = RateLimit(LINES_AT_ONCE, OTHER_LINES_PER_SECOND)

    def feed(self, text: str, now: float) -> Iterator[str]:
        """Yield the acceptable lines that this text completes."""
        *lines, rest = (self.unfinished + text).replace("\r", "\n").split("\n")
        # Of an overlong line, keep only enough to refuse it once it ends.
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
        if "EQW" in line.upper() or "CDMX_ALERT_ON" in line:
            return self._earthquakes
        if "ZCZC" in line or "SAME_MESSAGE" in line or "SAME_ALERT_ON" in line:
            return self._messages
        return self._others

    def _refuse(self, what: str, now: float) -> None:
        if self._refused_at is None or now - self._refused_at > _SPELL_GAP_SECONDS:
            LOGGER.warning("%s sends %s: ignoring those", self._name, what)
        self._refused_at = now
        self._on_refusal()
