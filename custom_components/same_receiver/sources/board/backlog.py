"""Keeps a message that waited in a stalled link from passing for a fresh one."""

import asyncio
from collections.abc import Callable
from dataclasses import replace
from math import inf
from typing import Final

from homeassistant.util import dt as dt_util

from ...same.reports import Message

# A request that has gone unanswered for this long shows that the link has stalled.
STALL_SECONDS: Final = 2
# A message that may be stale waits this long for the journal to give its true age.
# Then it is delivered anyway, since a late warning is better than none.
DEFER_SECONDS: Final = 1


class Backlog:
    """Defers the messages that come out of a stall, whose `age` may be out of date.

    A TCP connection survives a minute without Wi-Fi, then delivers all that waited.
    """

    def __init__(
        self, loop: asyncio.AbstractEventLoop, deliver: Callable[[Message], None]
    ) -> None:
        """Take the function to which the deferred messages are delivered."""
        self._loop = loop
        self._deliver = deliver
        self._requested_at: float | None = None
        self._last_prompt_answer_at = self._draining_until = -inf
        self._deferred: dict[str, Message] = {}

    @property
    def stalled(self) -> bool:
        """Return whether an answer is overdue."""
        requested_at = self._requested_at
        return (
            requested_at is not None
            and self._loop.time() - requested_at > STALL_SECONDS
        )

    def note_request(self) -> None:
        """Note that the board has been asked for something."""
        if self._requested_at is None:
            self._requested_at = self._loop.time()

    def note_status(self) -> None:
        """Note that a status has come."""
        if self.stalled:
            # This status may be an old, unrequested one, with more backlog behind it.
            self._draining_until = self._loop.time() + DEFER_SECONDS
        elif self._loop.time() > self._draining_until:
            self._last_prompt_answer_at = self._loop.time()
        self._requested_at = None

    def reset(self) -> None:
        """Note that the connection is gone, and its backlog with it."""
        self._requested_at = None

    def defer_if_stale(self, message: Message) -> bool:
        """Defer a message if it may be stale, and return whether it was deferred."""
        draining = self._loop.time() < self._draining_until
        if not (self.stalled or draining or message.id in self._deferred):
            return False
        if not self._deferred:
            self._loop.call_later(DEFER_SECONDS, self._deliver_deferred)
        self._deferred[message.id] = message
        return True

    def _deliver_deferred(self) -> None:
        """Deliver the deferred messages. Any that the journal also gave is merged."""
        deferred, self._deferred = self._deferred, {}
        for message in deferred.values():
            self._deliver(self._redated(message))

    def _redated(self, message: Message) -> Message:
        """Return the message, with the time that it waited added to its age.

        The wait comes from the board's clock, and is believed only if the stall lasted
        that long. We cannot rely on the journal for it: each direction of a connection
        recovers by itself, so the backlog can come long before our request arrives.
        """
        if message.time is None or message.age is None:
            return message
        waited = (dt_util.utcnow() - message.time).total_seconds() - message.age
        if 0 < waited < self._loop.time() - self._last_prompt_answer_at + STALL_SECONDS:
            return replace(message, age=message.age + waited)
        return message
