"""Locks and gates."""

import asyncio
from contextlib import suppress
from functools import partial
from typing import Final, override

from homeassistant.components.lock.const import LockState
from homeassistant.const import SERVICE_LOCK, SERVICE_OPEN_COVER, SERVICE_UNLOCK

from .commands import TIMEOUT
from .device import Before, Device, async_for_ever

UNLOCKED: Final = {
    LockState.OPEN,
    LockState.OPENING,
    LockState.UNLOCKED,
    LockState.UNLOCKING,
}


class Gate(Device):
    """A cover. It is never closed again: somebody may be standing under it."""

    async def async_open(self) -> None:
        """Open the gate."""
        await self.async_insist(partial(self.async_send, SERVICE_OPEN_COVER))


class Lock(Device):
    """A lock, which is locked again only if it was we who unlocked it."""

    repair = "not_locked"
    safe_state = LockState.LOCKED

    async def async_unlock(self, *, deadline: float, relock: bool) -> None:
        """Unlock, unless the lock stays out of reach until that time of the loop's."""

        async def async_attempt() -> bool:
            if relock and self.state not in UNLOCKED:
                self.remember({"locked": True})
            # Sent whatever the state says, since it may be stale.
            return await self.async_send(SERVICE_UNLOCK)

        if self.hass.loop.time() < deadline:
            with suppress(TimeoutError):
                async with asyncio.timeout_at(deadline):
                    await self.async_insist(async_attempt)
        await async_for_ever()

    @override
    async def async_watch(self) -> None:
        """Let go of a lock that somebody locks: if it opens again, that is theirs."""
        await self.async_until(lambda state: state in UNLOCKED)
        while True:
            await self.async_until(_is_locked)
            # A lock behind a cloud or a mesh may report its old state for a while.
            if not await self.async_until(lambda s: not _is_locked(s), within=TIMEOUT):
                break
        self.remember(None)

    @override
    async def async_restore(self, before: Before, overdue: float) -> bool:
        """Lock, and see that the bolt has moved."""
        return await self.async_send(SERVICE_LOCK) and await self.async_until(
            _is_locked, within=TIMEOUT
        )


def _is_locked(state: str) -> bool:
    return state == LockState.LOCKED
