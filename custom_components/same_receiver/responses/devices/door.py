"""Locks and gates."""

import asyncio
from contextlib import suppress
from functools import partial
from typing import ClassVar, Final, override

from homeassistant.components.cover import CoverState
from homeassistant.components.lock.const import LockState
from homeassistant.const import (
    SERVICE_LOCK,
    SERVICE_OPEN_COVER,
    SERVICE_UNLOCK,
    STATE_UNKNOWN,
)

from ...const import DOMAIN
from ..commands import COMMAND_TIMEOUT
from .base import Before, Device, async_for_ever

NOT_OPENED: Final = "not_opened"
BOLT_DRAWN: Final = frozenset({LockState.OPEN, LockState.OPENING, LockState.UNLOCKED})
UNLOCKED: Final = BOLT_DRAWN | {LockState.UNLOCKING}


class Door(Device):
    """A lock or a gate that is opened to let people out."""

    open_states: ClassVar[frozenset[str]]

    def _is_open(self, state: str) -> bool:
        return state in self.open_states

    def _raise_repair_unless_open(self, deadline: float) -> None:
        """Raise a repair if the last command that may be sent shows no effect.

        The repair stands until the door next obeys us. Opening it by hand proves
        nothing.
        """

        async def async_check() -> None:
            seconds = deadline + COMMAND_TIMEOUT - self.hass.loop.time()
            if await self.async_until(self._is_open, within=seconds):
                self.clear_repair(NOT_OPENED)
            else:
                self.raise_repair(NOT_OPENED)

        self.hass.async_create_background_task(
            async_check(), f"{DOMAIN} {NOT_OPENED} {self.entity_id}"
        )


class Gate(Door):
    """A cover. It is never closed again: somebody may be standing under it."""

    # Unknown counts as open, since many gates have no sensor.
    open_states = frozenset({CoverState.OPEN, CoverState.OPENING, STATE_UNKNOWN})

    async def async_open(self, *, deadline: float) -> None:
        """Open the gate with one command: a second pulse stops many motors."""
        self._raise_repair_unless_open(deadline)
        await self.async_insist(partial(self.async_send, SERVICE_OPEN_COVER))


class Lock(Door):
    """A lock, which is locked again only if it was we who unlocked it."""

    repair = "not_locked"
    safe_state = LockState.LOCKED
    open_states = BOLT_DRAWN

    async def async_unlock(self, *, deadline: float, relock: bool) -> None:
        """Unlock, unless the lock is unreachable until `deadline`, in loop time."""

        async def async_attempt() -> bool:
            if relock and self.state not in UNLOCKED:
                self.remember({"locked": True})
            # Unlock even if the state says unlocked, since the state may be stale.
            return await self.async_send(SERVICE_UNLOCK)

        if self.hass.loop.time() < deadline:
            self._raise_repair_unless_open(deadline)
            with suppress(TimeoutError), self.expect(self._is_open) as opened:
                async with asyncio.timeout_at(deadline):
                    await self.async_confirm(async_attempt, opened)
        await async_for_ever()

    @override
    async def async_watch(self) -> None:
        """Cancel the relock once somebody locks it: a later unlocking is theirs."""
        await self.async_until(lambda state: state in UNLOCKED)
        while True:
            await self.async_until(_is_locked)
            # A lock behind a cloud or a mesh may report its old state for a while.
            if not await self.async_until(
                lambda s: not _is_locked(s), within=COMMAND_TIMEOUT
            ):
                break
        self.remember(None)

    @override
    async def async_restore(self, before: Before, overdue: float) -> bool:
        """Lock, and see that the bolt has moved."""
        return await self.async_send(SERVICE_LOCK) and await self.async_until(
            _is_locked, within=COMMAND_TIMEOUT
        )


def _is_locked(state: str) -> bool:
    return state == LockState.LOCKED
