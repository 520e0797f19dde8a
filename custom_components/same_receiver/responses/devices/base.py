"""What all the devices that respond to an alert have in common."""

import asyncio
from collections.abc import Callable, Coroutine, Hashable, Mapping
from typing import Any, ClassVar, Final

from homeassistant.const import STATE_UNAVAILABLE, STATE_UNKNOWN
from homeassistant.core import HomeAssistant

from ...alerts.message_log import Response
from ...const import DOMAIN
from ...foreign.entity import COMMAND_TIMEOUT, ForeignEntity
from ...foreign.quirks import Quirks, quirks_of
from ...health.device_repairs import DATA_DEVICE_REPAIRS, name_of
from ..outcome import Outcome

# The longest that one command may delay the next.
HEAD_START_SECONDS: Final = 0.2
# This long after an alert, a speaker is no longer stopped nor a light put back. By then
# the owner may be using it.
RESTORE_WINDOW_SECONDS: Final = 300

type Before = dict[str, Any]
# Its result is that of `ForeignEntity.async_call`.
type Command = asyncio.Task[bool | None]
type Work = Callable[[], Coroutine[Any, Any, None]]


async def async_for_ever() -> None:
    """Keep a device as it is until the claim on it ends."""
    await asyncio.Event().wait()


class Device(ForeignEntity):
    """An entity that an alert takes over, and that is put back afterward."""

    # The repair to raise if it has not obeyed within `seconds_to_obey`.
    disobeyed_repair: ClassVar[str | None] = None
    seconds_to_obey: ClassVar[float] = 4
    # How long after a command its effect may still show.
    late_effect_seconds: ClassVar[float] = COMMAND_TIMEOUT
    # The state in which the device is busy obeying, so no command is sent again.
    busy_state: ClassVar[str | None] = None
    # The states that say nothing of what the device has done.
    passing_states: ClassVar[tuple[str, ...]] = (STATE_UNAVAILABLE, STATE_UNKNOWN)

    def __init__(
        self, hass: HomeAssistant, entity_id: str, save: Callable[[], None]
    ) -> None:
        """Take a function that saves `before`."""
        super().__init__(hass, entity_id)
        self.repairs = hass.data[DATA_DEVICE_REPAIRS]
        self.outcome = Outcome(self)
        # The earlier state to put back, or None if we have changed nothing.
        self.before: Before | None = None
        # `before` is kept until then, even once the device has been put back.
        self.keep_until = 0.0
        # Until then the state may be stale, since a command of ours has yet to show.
        self.stale_until = 0.0
        self.sent_once: dict[Hashable, Command] = {}
        # The commands of earlier claims that had not returned when this one began.
        self.stragglers: set[Command] = set()
        self._save = save
        self._has_had_state = False
        self._claim_tasks: set[asyncio.Task[Any]] = set()
        self._commands: set[Command] = set()

    async def async_watch(self) -> None:
        """Follow the device for as long as a response uses it."""

    async def async_restore(self, before: Before, due: float) -> None:
        """Put the device back. `due` is when that became due, in loop time."""

    def resume(self, before: Before, end: float) -> None:  # noqa: ARG002
        """Take what was remembered before a restart, for a claim that ends then."""
        self.before = before

    def blank_response(self) -> Response:
        """Return the device's entry for the log."""
        name = name_of(self.hass, self.entity_id)
        return Response(entity_id=self.entity_id, name=name)

    @property
    def quirks(self) -> Quirks:
        """Return what is peculiar to the entity's integration."""
        return quirks_of(self.hass, self.entity_id)

    def is_busy(self) -> bool:
        """Return whether the device is on its way to obeying."""
        return self.state == self.busy_state

    def has_state(self) -> bool:
        """Return whether it has a state, or has had one."""
        self._has_had_state |= self.state not in Device.passing_states
        return self._has_had_state

    def reports(self) -> bool:
        """Return whether its state would show that it obeyed."""
        return self.has_state() and self.entity_id not in self.repairs.never_report

    def may_resend(self) -> bool:
        """Return whether a command that shows no effect is worth sending again."""
        return True

    def remember(self, before: Before | None) -> None:
        """Note what to put back, across a restart too."""
        if before != self.before:
            self.before = before
            self._save()

    def end_claim(self) -> None:
        """End the tasks of the running claim, and close its outcome."""
        for task in self._claim_tasks:
            task.cancel()
        self.outcome.close()
        self.outcome = Outcome(self)
        self.stragglers = self._commands.copy()
        self._failing.clear()

    def spawn[T](self, work: Coroutine[Any, Any, T]) -> asyncio.Task[T]:
        """Start a task that ends with the claim."""
        return self._start(work, self._claim_tasks)

    def commit(self, command: Coroutine[Any, Any, bool | None]) -> Command:
        """Start a command that goes on even if the claim ends."""
        return self._start(command, self._commands)

    def _start[T](
        self, work: Coroutine[Any, Any, T], tasks: set[asyncio.Task[Any]]
    ) -> asyncio.Task[T]:
        name = f"{DOMAIN} {self.entity_id}"
        tasks.add(task := self.hass.async_create_background_task(work, name))
        task.add_done_callback(tasks.discard)
        return task

    def send(self, action: str, **data: object) -> Command:
        """Start an action of the entity's domain."""
        return self.commit(self.async_call(action, data))

    async def async_send(self, action: str, *choices: Mapping[str, Any]) -> bool | None:
        """Send an action with each choice of data in turn, until one is not refused."""
        for data in choices or [{}]:
            if (result := await asyncio.shield(self.send(action, **data))) is not False:
                return result
        return False

    async def async_available(self, *, judged: bool = False) -> None:
        """Wait for the entity. With `judged`, its time to obey starts now."""
        if judged:
            self.outcome.start_timer()
        await self.async_until(lambda: not self.is_away())
