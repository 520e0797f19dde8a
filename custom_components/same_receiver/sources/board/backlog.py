"""Keeps a message that waited in a stalled link from passing for a fresh one."""

import asyncio
from collections.abc import Callable
from dataclasses import replace
from math import inf
from typing import Final

from homeassistant.util import dt as dt_util

from ...same.reports import Message

# A question that has gone unanswered for this long shows that the link has stalled.
STALL_SECONDS: Final = 2
# Time for the journal to give the true age. After it, when in doubt we warn.
HOLD_SECONDS: Final = 1


class Backlog:
    """Holds back messages whose age was true only when they were sent.

    TCP outlives a minute without Wi-Fi, and then delivers all that was waiting.
    """

    def __init__(
        self, loop: asyncio.AbstractEventLoop, deliver: Callable[[Message], None]
    ) -> None:
        """Take the function that gets the messages in the end."""
        self._loop = loop
        self._deliver = deliver
        self._asked_at: float | None = None
        self._flowed_at = self._drained_at = -inf
        self._held: dict[str, Message] = {}

    @property
    def stalled(self) -> bool:
        """Return whether an answer is overdue."""
        asked_at = self._asked_at
        return asked_at is not None and self._loop.time() - asked_at > STALL_SECONDS

    def asked(self) -> None:
        """Note that the receiver has been asked for something."""
        if self._asked_at is None:
            self._asked_at = self._loop.time()

    def answered(self) -> None:
        """Note that a status has come."""
        if self.stalled:
            # It may be one that nobody asked for, with more backlog behind it.
            self._drained_at = self._loop.time() + HOLD_SECONDS
        elif self._loop.time() > self._drained_at:
            self._flowed_at = self._loop.time()
        self._asked_at = None

    def reset(self) -> None:
        """Note that the connection is gone, and all that waited in it."""
        self._asked_at = None

    def holds(self, message: Message) -> bool:
        """Take a message if it may be stale, and return whether we did."""
        draining = self._loop.time() < self._drained_at
        if not (self.stalled or draining or message.id in self._held):
            return False
        if not self._held:
            self._loop.call_later(HOLD_SECONDS, self._release)
        self._held[message.id] = message
        return True

    def _release(self) -> None:
        """Deliver what is held. What the journal has given since changes nothing."""
        held, self._held = self._held, {}
        for message in held.values():
            self._deliver(self._redated(message))

    def _redated(self, message: Message) -> Message:
        """Go by the receiver's clock, if the stall is enough to explain what it says.

        Each direction of a connection recovers by itself, so the backlog can come
        long before our request for the journal gets through.
        """
        if message.time is None or message.age is None:
            return message
        waited = (dt_util.utcnow() - message.time).total_seconds() - message.age
        if 0 < waited < self._loop.time() - self._flowed_at + STALL_SECONDS:
            return replace(message, age=message.age + waited)
        return message
