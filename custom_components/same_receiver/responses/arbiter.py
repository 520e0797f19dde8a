"""Holds one device for as long as some alert wants it, then puts it back."""

import asyncio
from contextlib import suppress
from dataclasses import dataclass
from typing import Final

from ..const import DOMAIN, LOGGER
from .alert_context import BY_HAND, Priority
from .devices.base import SETTLE, Device, Work

# Seconds after which a device that cannot be put back is given up.
GIVE_UP: Final = 24 * 60 * 60
# Seconds for which `before` outlives the restoring, as a device may report late.
LINGER: Final = 5


@dataclass(eq=False)
class Claim:
    """One use of a device. It lasts until its work returns or its time is up."""

    work: Work
    priority: Priority
    # On the event loop's clock, which a step of the wall clock does not move.
    end: float
    # The alert or drill whose end also ends the claim.
    cause_id: str | None = None


class Hold:
    """Works a device for its most urgent claim, in a task of its own."""

    def __init__(self, device: Device) -> None:
        """Start with no claim."""
        self.device = device
        self._now = device.hass.loop.time
        self._claims: list[Claim] = []
        self._working_for: Claim | None = None
        self._task: asyncio.Task[None] | None = None

    @property
    def last_claim(self) -> Claim:
        """Return the claim at whose end the device is put back."""
        return max(self._claims, key=lambda claim: claim.end)

    def add(self, claim: Claim) -> None:
        """Take a claim. One that is outranked waits, unless it is a rehearsal."""
        claims = [
            old
            for old in self._claims
            # A person's latest signal stands, though it be the all-clear.
            if old.end > self._now() and not old.cause_id == claim.cause_id == BY_HAND
        ]
        claims.append(claim)
        real = [each for each in claims if each.priority > Priority.REHEARSAL]
        self._claims = real or claims
        if self._task is None or self._most_urgent() is not self._working_for:
            self._restart()

    def release(self, cause_id: str) -> None:
        """End the claims of an alert or a drill."""
        for claim in self._claims:
            if claim.cause_id == cause_id:
                claim.end = min(claim.end, self._now())
        if self._working_for and self._working_for.cause_id == cause_id:
            self._restart()

    def _most_urgent(self) -> Claim | None:
        """Return the newest of the most urgent claims with time left to be of use."""
        return max(
            (
                claim
                for claim in reversed(self._claims)
                if claim.end > self._now() + (claim is not self._working_for) * SETTLE
            ),
            key=lambda claim: claim.priority,
            default=None,
        )

    def _restart(self) -> None:
        if self._task:
            self._task.cancel()
        self._task = self.device.hass.async_create_background_task(
            self._async_run(), f"{DOMAIN} hold {self.device.entity_id}"
        )

    async def _async_run(self) -> None:
        async with asyncio.TaskGroup() as group:
            watching = group.create_task(self.device.async_watch())
            while claim := self._most_urgent():
                self._working_for = claim
                await self._async_work(claim)
                claim.end = min(claim.end, self._now())
            self._working_for = None
            await self.device.async_have_last_word(self._async_restore)
            await asyncio.sleep(LINGER)
            watching.cancel()
        self.device.remember(None)

    async def _async_work(self, claim: Claim) -> None:
        try:
            with suppress(TimeoutError):
                async with asyncio.timeout_at(claim.end):
                    await self.device.async_have_last_word(claim.work)
        except Exception:  # noqa: BLE001 - Whatever went wrong, the siren must stop
            LOGGER.exception("Unexpected error with %s", self.device.entity_id)

    async def _async_restore(self) -> None:
        device, due = self.device, self.last_claim.end

        async def async_attempt() -> bool:
            return device.before is None or await device.async_restore(
                device.before, overdue=self._now() - due
            )

        if device.before is not None:
            with suppress(TimeoutError):
                async with asyncio.timeout(GIVE_UP):
                    await device.async_see_through(async_attempt)
