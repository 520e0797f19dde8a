"""Keeps a message that waited in a stalled link from passing for a fresh one."""

import asyncio
from collections.abc import Callable
from typing import Final

from ..same.reports import Message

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
        self._held: dict[str, Message] = {}

    def asked(self) -> None:
        """Note that the receiver has been asked for its status."""
        if self._asked_at is None:
            self._asked_at = self._loop.time()

    def answered(self) -> None:
        """Note that nothing more is waiting in the link."""
        self._asked_at = None

    def holds(self, message: Message) -> bool:
        """Take a message if it may be stale, and return whether we did."""
        asked_at = self._asked_at
        stalled = asked_at is not None and self._loop.time() - asked_at > STALL_SECONDS
        if not (stalled or message.id in self._held):
            return False
        if not self._held:
            self._loop.call_later(HOLD_SECONDS, self._release)
        self._held[message.id] = message
        return True

    def _release(self) -> None:
        """Deliver what is held. What the journal has given since changes nothing."""
        held, self._held = self._held, {}
        for message in held.values():
            self._deliver(message)
