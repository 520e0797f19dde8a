"""What all the devices that respond to an alert have in common."""

import asyncio
from collections.abc import Awaitable, Callable, Coroutine, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, ClassVar, Final

from homeassistant.const import ATTR_SUPPORTED_FEATURES, STATE_UNAVAILABLE
from homeassistant.core import Context, HomeAssistant, callback
from homeassistant.helpers import issue_registry as ir
from homeassistant.helpers.event import async_track_state_change_event

from ...const import DOMAIN
from ..commands import async_command

# A device gets this long to report the effect of a command.
REPORT_DELAY_SECONDS: Final = 1
# A command that shows no effect is sent again after each of these waits, and no more:
# a player that never reports its state would otherwise stutter for the whole alarm.
RESEND_AFTER_SECONDS: Final = (4, 8)
# A device that has failed for this long gets a repair.
REPAIR_AFTER_SECONDS: Final = 120
# This long after an alert, a speaker is no longer stopped nor a light put back. By then
# the owner may be using it.
RESTORE_WINDOW_SECONDS: Final = 300

type Before = dict[str, Any]
type Attempt = Callable[[], Awaitable[bool]]
type Work = Callable[[], Coroutine[Any, Any, None]]


async def async_for_ever() -> None:
    """Keep a device as it is until the claim on it ends."""
    await asyncio.Event().wait()


class Device:
    """An entity that an alert takes over, and that is put back afterwards."""

    # The repair to raise if the device does not obey, where that puts somebody at risk.
    repair: ClassVar[str | None] = None
    # The state that clears the repair, whoever brings it about.
    safe_state: ClassVar[str | None] = None
    # The state in which the device is busy obeying, so no command is sent again.
    busy_state: ClassVar[str | None] = None

    def __init__(
        self, hass: HomeAssistant, entity_id: str, save: Callable[[], None]
    ) -> None:
        """Take a function that saves `before`."""
        self.hass = hass
        self.entity_id = entity_id
        self.context = Context()
        # The earlier state to put back, or None if we have changed nothing.
        self.before: Before | None = None
        self._save = save
        self._commands: set[asyncio.Task[bool]] = set()

    async def async_watch(self) -> None:
        """Follow the device for as long as a response uses it."""

    async def async_restore(self, before: Before, overdue: float) -> bool:
        """Try to put the device back, `overdue` seconds late. Return if it worked."""
        raise NotImplementedError

    @property
    def state(self) -> str:
        """Return the entity's state. One that does not exist yet is unavailable."""
        state = self.hass.states.get(self.entity_id)
        return state.state if state else STATE_UNAVAILABLE

    @property
    def attributes(self) -> Mapping[str, Any]:
        """Return the entity's attributes."""
        state = self.hass.states.get(self.entity_id)
        return state.attributes if state else {}

    def supports(self, feature: int) -> bool:
        """Return whether the entity has a feature. If it lists none, assume so."""
        return bool(self.attributes.get(ATTR_SUPPORTED_FEATURES, feature) & feature)

    def remember(self, before: Before | None) -> None:
        """Note what to put back, across a restart too."""
        if before != self.before:
            self.before = before
            self._save()

    def send(self, action: str, **data: object) -> asyncio.Task[bool]:
        """Start a command, whose result is whether it succeeded."""
        task = self.hass.async_create_background_task(
            async_command(self.hass, self.entity_id, action, data, self.context),
            f"{DOMAIN} {action} {self.entity_id}",
        )
        if not task.done():
            self._commands.add(task)
            task.add_done_callback(self._commands.discard)
        return task

    async def async_send(self, action: str, **data: object) -> bool:
        """Wait for a command, which goes on even if the caller is cancelled."""
        return await asyncio.shield(self.send(action, **data))

    async def async_insist(self, attempt: Attempt) -> None:
        """Repeat an attempt until it succeeds, pausing while the device is away."""
        delay = REPORT_DELAY_SECONDS
        await self.async_available()
        while not await attempt():
            await asyncio.sleep(delay)
            delay *= 2
            await self.async_available()

    async def async_confirm(self, attempt: Attempt, seen: asyncio.Future[None]) -> None:
        """Insist, and again if no effect is seen: a wireless command can be lost."""
        await self.async_insist(attempt)
        for seconds in RESEND_AFTER_SECONDS:
            if not seen.done():
                await asyncio.wait([seen], timeout=seconds)
            if not seen.done() and self.state != self.busy_state:
                await self.async_insist(attempt)

    async def async_see_through(self, attempt: Attempt) -> None:
        """Insist, with the device's repair raised if that takes too long."""
        if (repair := self.repair) is None:
            await self.async_insist(attempt)
            return
        reporting = self.hass.async_create_background_task(
            self._async_raise_repair_later(repair),
            f"{DOMAIN} {repair} {self.entity_id}",
        )
        try:
            await self.async_insist(attempt)
        finally:
            reporting.cancel()
        self.clear_repair(repair)

    async def _async_raise_repair_later(self, repair: str) -> None:
        await asyncio.sleep(REPAIR_AFTER_SECONDS)
        self.raise_repair(repair)
        # Withdrawing is a task of its own, since the repair outlasts our attempts.
        self.hass.async_create_background_task(
            self._async_withdraw(repair), f"{DOMAIN} {repair} {self.entity_id}"
        )

    async def _async_withdraw(self, repair: str) -> None:
        await self.async_until(lambda state: state == self.safe_state)
        self.clear_repair(repair)

    def raise_repair(self, repair: str) -> None:
        """Raise a repair anew, since the owner may have ignored an earlier one."""
        state = self.hass.states.get(self.entity_id)
        self.clear_repair(repair)
        ir.async_create_issue(
            self.hass,
            DOMAIN,
            f"{repair}_{self.entity_id}",
            is_fixable=False,
            severity=ir.IssueSeverity.ERROR,
            translation_key=repair,
            translation_placeholders={"name": state.name if state else self.entity_id},
        )

    def clear_repair(self, repair: str) -> None:
        """Take a repair back."""
        ir.async_delete_issue(self.hass, DOMAIN, f"{repair}_{self.entity_id}")

    async def async_have_last_word(self, work: Work) -> None:
        """Do the work at once, and again after any earlier command still pending.

        A command cannot be recalled: a slow speaker may start after its stop.
        """
        if stragglers := self._commands.copy():
            early = self.hass.async_create_background_task(
                work(), f"{DOMAIN} {self.entity_id}"
            )
            try:
                await asyncio.wait(stragglers)
            finally:
                early.cancel()
        await work()

    async def async_available(self) -> None:
        """Wait until the entity is available."""
        await self.async_until(lambda state: state != STATE_UNAVAILABLE)

    async def async_until(
        self, wanted: Callable[[str], bool], within: float | None = None
    ) -> bool:
        """Wait for a state, and return whether it came in time."""
        with self.expect(wanted) as seen:
            if not seen.done():
                await asyncio.wait([seen], timeout=within)
            return seen.done()

    @contextmanager
    def expect(self, wanted: Callable[[str], bool]) -> Iterator[asyncio.Future[None]]:
        """Give a future that is done once the state is as wanted, however briefly."""
        seen: asyncio.Future[None] = self.hass.loop.create_future()

        @callback
        def check(*_: object) -> None:
            if not seen.done() and wanted(self.state):
                seen.set_result(None)

        check()
        unsubscribe = async_track_state_change_event(self.hass, self.entity_id, check)
        try:
            yield seen
        finally:
            unsubscribe()
