"""Judges a condition that comes and goes, such as an outage or a weak signal."""

from math import inf
from typing import Final

# Once the spells have stopped, it takes at most this long to forget them.
RECOVERY_SECONDS: Final = 1200
# One spell counts for at most this share of the limit. However long it is, it is then
# no pattern, and its end is believed at once.
_ONE_SPELL_SHARE = 0.75


class Spells:
    """A leaky bucket that the spells fill, and that the time between them empties.

    They count as recurring from when it is full until it is empty. That gap keeps the
    verdict from coming and going with them. Times are on the event loop's clock.
    """

    def __init__(self, limit: float, now: float) -> None:
        """Take the seconds of spells that fill the bucket."""
        self._limit = limit
        self._level = 0.0
        self._updated_at = now
        self._in_spell: bool | None = None
        self._length: float | None = None
        self._fills_until = -inf
        self.recurring = False

    def has_lasted(self, seconds: float) -> bool:
        """Return whether a spell is under way, and is at least that long."""
        return self._length is not None and self._length >= seconds

    @property
    def over_limit(self) -> bool:
        """Return whether the spells recur, or the present one has reached the limit."""
        return self.recurring or self.has_lasted(self._limit)

    def note(self, now: float, *, in_spell: bool | None) -> None:
        """Take the condition from now on. While it is None, or unknown, time stands."""
        self.advance(now)
        self._in_spell = in_spell
        if in_spell is False:
            self._length = None
        elif in_spell and self._length is None:
            self._length = 0

    def count_at_least(self, seconds: float) -> None:
        """Count the present spell as that long, even if it ends sooner."""
        self._fills_until = self._updated_at + seconds - (self._length or 0)

    def advance(self, now: float) -> None:
        """Count the time until now."""
        elapsed = now - self._updated_at
        filling = self._fills_until - self._updated_at
        self._updated_at = now
        if self._in_spell and self._length is not None:
            filling = max(filling, self._limit * _ONE_SPELL_SHARE - self._length)
            self._length += elapsed
        filling = min(max(filling, 0), elapsed)
        self._level = min(self._level + filling, self._limit)
        self.recurring |= self._level == self._limit
        if self._in_spell is False:
            leaked = (elapsed - filling) * self._limit / RECOVERY_SECONDS
            self._level = max(self._level - leaked, 0)
            self.recurring &= self._level > 0
