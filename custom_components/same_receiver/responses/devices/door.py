"""Locks and gates."""

from collections.abc import Hashable
from functools import partial
from typing import Final, override

from homeassistant.components.cover import ATTR_CURRENT_POSITION, CoverState
from homeassistant.components.lock.const import LockState
from homeassistant.const import (
    ATTR_ASSUMED_STATE,
    SERVICE_LOCK,
    SERVICE_OPEN_COVER,
    SERVICE_UNLOCK,
    STATE_UNKNOWN,
)
from homeassistant.util import dt as dt_util

from ...foreign.entity import COMMAND_TIMEOUT
from ...health.device_repairs import NOT_OPENED
from ..pursuit import Goal, async_pursue
from .base import Before, Command, Device, async_for_ever

BOLT_DRAWN: Final = frozenset({LockState.OPEN, LockState.OPENING, LockState.UNLOCKED})
UNLOCKED: Final = BOLT_DRAWN | {LockState.UNLOCKING}
FULLY_OPEN: Final = 100
# A gate with no sensor is taken to be open for this long after a real alert's pulse.
OPEN_AFTER_PULSE_SECONDS: Final = 15 * 60


class Door(Device):
    """A lock or a gate that is opened to let people out."""

    disobeyed_repair = NOT_OPENED
    seconds_to_obey = COMMAND_TIMEOUT

    async def _async_open(self, goal: Goal, deadline: float) -> None:
        """Pursue a goal, and give the last command that may be sent time to show."""
        if self.now() >= deadline or await async_pursue(self, goal):
            return
        if goal.wanted and (self.reports() or not self.outcome.accepted):
            left = deadline + COMMAND_TIMEOUT - self.now()
            if await self.async_until(goal.wanted, left):
                self.outcome.note_obeyed()


class Gate(Door):
    """A cover. It is never closed again: somebody may be standing under it."""

    @override
    def reports(self) -> bool:
        return self.state != STATE_UNKNOWN and not self.attributes.get(
            ATTR_ASSUMED_STATE
        )

    def _is_open(self) -> bool:
        position = self.attributes.get(ATTR_CURRENT_POSITION)
        wide = self.state == CoverState.OPEN and position in (None, FULLY_OPEN)
        return self.reports() and (wide or self.state == CoverState.OPENING)

    async def async_open(
        self, deadline: float, occasion: Hashable, *, real: bool
    ) -> None:
        """Open the gate with one pulse at most, since another may stop or close it."""
        if self.reports():
            # An earlier pulse may have it moving, while it still reports closed.
            await self.async_until(self._is_open, self.stale_until - self.now())
        goal = Goal(
            lambda: self.commit(self._async_pulse(real=real)),
            self._is_open,
            judged=True,
            once=occasion,
            toggles=True,
            lapses_at=deadline,
        )
        await self._async_open(goal, deadline)

    async def _async_pulse(self, *, real: bool) -> bool | None:
        earlier, before = self.keep_until, self.before
        if self._is_open() or (real and not self.reports() and self.now() < earlier):
            return True
        if real:
            self.keep_until = self.now() + OPEN_AFTER_PULSE_SECONDS
            self.remember({"pulsed_at": dt_util.utcnow().isoformat()})
        if (result := await self.async_call(SERVICE_OPEN_COVER, {})) is False:
            self.keep_until = earlier
            self.remember(before)
        return result

    @override
    def resume(self, before: Before, end: float) -> None:
        self.before, self.keep_until = before, end


class Lock(Door):
    """A lock, which is locked again only if it was we who unlocked it."""

    # A lock that turns slowly, behind a cloud or a mesh, can report this late.
    late_effect_seconds = 90
    passing_states = (*Door.passing_states, LockState.LOCKING, LockState.UNLOCKING)

    def _is_locked(self) -> bool:
        return self.state == LockState.LOCKED

    async def async_unlock(self, deadline: float, *, relock: bool) -> None:
        """Unlock, unless the lock is unreachable until `deadline`, in loop time."""

        def unlock() -> Command:
            if relock and self.state not in UNLOCKED:
                self.remember({"locked": True})
            # Unlock even if the state says unlocked, since the state may be stale.
            return self.send(SERVICE_UNLOCK)

        goal = Goal(
            unlock, lambda: self.state in BOLT_DRAWN, judged=True, lapses_at=deadline
        )
        await self._async_open(goal, deadline)
        # The repair must not wait for the relock.
        self.end_claim()
        await async_for_ever()

    @override
    async def async_watch(self) -> None:
        """Cancel the relock once somebody locks it: a later unlocking is theirs."""
        await self.async_until(lambda: self.state in UNLOCKED)
        while True:
            await self.async_until(self._is_locked)
            # A lock behind a cloud or a mesh may report its old state for a while.
            if not await self.async_until(
                lambda: not self._is_locked(), within=COMMAND_TIMEOUT
            ):
                break
        self.remember(None)

    @override
    async def async_restore(self, before: Before, due: float) -> None:
        """Lock, and see that the bolt has moved."""
        lock = partial(self.send, SERVICE_LOCK)
        await async_pursue(self, Goal(lock, self._is_locked, repair="not_locked"))
