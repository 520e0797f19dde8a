"""Gives one device to the most urgent alert that wants it, then puts it back."""

import asyncio
from collections.abc import Callable, Hashable
from contextlib import suppress
from functools import partial
from math import inf
from operator import attrgetter
from typing import Final

from ..const import DOMAIN, LOGGER
from .claim import BY_HAND, LOWEST_PRIORITY, WAKING_SECONDS, Claim
from .devices.base import Device, Work

# We stop trying to put a device back after this long.
GIVE_UP_SECONDS: Final = 24 * 60 * 60
# A device's earlier state is kept for this long after it is put back. It may report
# late, and a new alert must not take the alarm's state for the owner's.
LATE_REPORT_SECONDS: Final = 5
# A waiting claim with less time left than this is not worth starting.
MIN_USEFUL_SECONDS: Final = 1
# Claims for one purpose that end this close together are the same request.
SAME_TIME_SECONDS: Final = 2
# Speech waits this long for a signal to start, before it counts the signal's seconds.
LONGEST_START_SECONDS: Final = 15


class Arbiter:
    """Runs the most urgent of a device's claims, in a task of its own."""

    def __init__(self, device: Device, on_idle: Callable[[], object]) -> None:
        """Take a function to call once the device has been put back."""
        self.device = device
        self._on_idle = on_idle
        self._now = device.hass.loop.time
        self.claims: list[Claim] = []
        self._ends: dict[Hashable, float] = {}
        self._active: Claim | None = None
        self._task: asyncio.Task[None] | None = None

    @property
    def last_claim(self) -> Claim:
        """Return the claim at whose end the device is put back."""
        return max(self.claims, key=lambda claim: claim.end)

    def add(self, claim: Claim) -> None:
        """Add a claim. If outranked it waits, unless its priority is the lowest."""
        terms = claim.terms
        if abs(self._ends.get(terms.purpose, inf) - claim.end) < SAME_TIME_SECONDS:
            return
        if terms.purpose:
            self._ends[terms.purpose] = claim.end
        claims = [
            old
            for old in self.claims
            if old.end > self._now()
            # A signal started by hand replaces the last one, even if it is less urgent.
            and not old.terms.ends_with == terms.ends_with == BY_HAND
        ]
        claims.append(claim)
        real = [each for each in claims if each.terms.priority > LOWEST_PRIORITY]
        self.claims = real or claims
        if self._task is None or self._most_urgent() is not self._active:
            self._restart()

    @property
    def causes(self) -> set[str | None]:
        """Return the `ends_with` of each claim."""
        return {claim.terms.ends_with for claim in self.claims}

    def release(self, *causes: str | None) -> None:
        """End the claims of some alerts or drills."""
        for claim in self.claims:
            if claim.terms.ends_with in causes:
                claim.end = min(claim.end, self._now())
        if self._active and self._active.terms.ends_with in causes:
            self._restart()

    def move_end(self, claim: Claim, end: float) -> None:
        """Change when a claim ends, unless it has ended."""
        if claim.end > self._now() and claim.end != end:
            claim.end = end
            if claim is self._active:
                self._restart()

    def _most_urgent(self) -> Claim | None:
        """Return the claim whose turn it is."""
        useful = list(filter(self._is_useful, self.claims))
        priority = attrgetter("terms.priority")
        # Of two that are as urgent, the newer signal sounds, but the older speech.
        lasting = (claim for claim in reversed(useful) if not claim.terms.turn)
        signal = max(lasting, key=priority, default=None)
        brief = (claim for claim in useful if claim.terms.turn and not claim.is_stuck)
        speech = max(brief, key=priority, default=None)
        if signal and speech:
            both = (speech, signal) if signal.has_woken else (signal, speech)
            return max(both, key=priority)
        return signal or speech or max(reversed(useful), key=priority, default=None)

    def _is_useful(self, claim: Claim) -> bool:
        if claim is self._active:
            return claim.end > self._now()
        # What is played only once is not played again after it has been cut off.
        played = claim.terms.turn and (claim.outcome.accepted or claim.outcome.obeyed)
        return not played and claim.end > self._now() + MIN_USEFUL_SECONDS

    def _restart(self) -> None:
        if self._task:
            self._task.cancel()
        self._task = self.device.hass.async_create_background_task(
            self._async_run(), f"{DOMAIN} respond with {self.device.entity_id}"
        )

    async def _async_run(self) -> None:
        device = self.device
        device.end_claim()
        async with asyncio.TaskGroup() as group:
            watching = group.create_task(device.async_watch())
            while claim := self._most_urgent():
                self._active, device.outcome = claim, claim.outcome
                device.spawn(self._async_give_way(claim))
                await self._async_until(claim.end, claim.work)
                claim.end = min(claim.end, self._now())
            self._active = None
            if device.before is not None:
                due = self.last_claim.end
                restore = partial(device.async_restore, device.before, due)
                await self._async_until(self._now() + GIVE_UP_SECONDS, restore)
            await asyncio.sleep(LATE_REPORT_SECONDS)
            watching.cancel()
        device.sent_once.clear()
        if device.keep_until > self._now():
            await asyncio.sleep(device.keep_until - self._now())
        device.remember(None)
        self._on_idle()

    async def _async_give_way(self, claim: Claim) -> None:
        """Let speech interrupt a signal that was heard, and go on if speech fails."""
        outcome = claim.outcome
        await self.device.async_available()
        if claim.terms.turn:
            await asyncio.sleep(self.device.seconds_to_obey)
            if outcome.accepted is None:
                await asyncio.sleep(claim.terms.turn)
            claim.is_stuck = not (outcome.accepted or outcome.obeyed)
        else:
            with suppress(TimeoutError):
                await asyncio.wait_for(outcome.under_way.wait(), LONGEST_START_SECONDS)
            await asyncio.sleep(WAKING_SECONDS)
            claim.has_woken = True
        if self._most_urgent() is not claim:
            self._restart()

    async def _async_until(self, end: float, work: Work) -> None:
        try:
            with suppress(TimeoutError):
                async with asyncio.timeout_at(end):
                    await work()
        except Exception:  # noqa: BLE001 - Whatever went wrong, the siren must stop
            LOGGER.exception("Unexpected error with %s", self.device.entity_id)
        self.device.end_claim()
