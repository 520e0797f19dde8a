"""Keeps an arbiter for each device that alerts use, and saves what to put back."""

import asyncio
from collections import deque
from collections.abc import Iterable
from datetime import timedelta
from functools import partial
from typing import Any, Final

from homeassistant.const import Platform
from homeassistant.core import Event, HomeAssistant, callback, split_entity_id
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.dispatcher import async_dispatcher_connect
from homeassistant.helpers.storage import Store
from homeassistant.util import dt as dt_util
from homeassistant.util.hass_dict import HassKey
import probatio

from ..alerts.log_store import async_set_aside
from ..const import DOMAIN, EVENT_ALERT_ENDED, SIGNAL_DRILL_ENDED
from ..same.reports import Ending
from .arbiter import Arbiter
from .claim import BY_HAND, LOWEST_PRIORITY, Claim, Terms, cancellation_of
from .devices.announcer import Announcer
from .devices.base import HEAD_START_SECONDS, Device, Work, async_for_ever
from .devices.door import Gate, Lock
from .devices.light import Light
from .devices.phone import Phone
from .devices.player import Player
from .devices.satellite import Satellite
from .devices.siren import Siren
from .devices.speaker import Speaker
from .devices.valve import Switch, Valve
from .outcome import Outcome

DATA_RESPONSES: HassKey[ResponseManager] = HassKey(f"{DOMAIN}_responses")
# The file's name and keys are a released format.
STORAGE_KEY: Final = f"{DOMAIN}.holds"
STORAGE_VERSION: Final = 1
STORED_DEVICE: Final = probatio.Schema(
    {
        probatio.Required("before"): dict,
        probatio.Required("until"): cv.datetime,
        probatio.Required("seconds"): probatio.Coerce(float),
        probatio.Required("cause_id"): probatio.Any(None, str),
    },
    extra=probatio.REMOVE_EXTRA,
)
KINDS: Final[dict[str, type[Device]]] = {
    Platform.ASSIST_SATELLITE: Satellite,
    Platform.COVER: Gate,
    Platform.LIGHT: Light,
    Platform.LOCK: Lock,
    Platform.MEDIA_PLAYER: Player,
    Platform.NOTIFY: Announcer,
    Platform.SIREN: Siren,
    Platform.SWITCH: Switch,
    Platform.VALVE: Valve,
}
Audible = Speaker | Siren


class ResponseManager:
    """Hands out devices, and ends the claims of an alert that is over."""

    def __init__(self, hass: HomeAssistant) -> None:
        """Start with no device in use."""
        self._hass = hass
        self._store = Store[dict[str, Any]](
            hass, STORAGE_VERSION, STORAGE_KEY, atomic_writes=True
        )
        self._devices: dict[str, Device] = {}
        self._arbiters: dict[Device, Arbiter] = {}
        # Recently ended ids, whose claims are refused: an alert can end before its
        # automation has called our action.
        self._ended: deque[str] = deque(maxlen=32)
        self._quieted: deque[str | None] = deque(maxlen=32)
        self.latest: dict[str, Outcome] = {}
        """What was seen of each device in its newest claim, which may be a trial."""

    async def async_setup(self) -> None:
        """Resume the responses that a restart interrupted, and follow the alerts."""
        try:
            for entity_id, stored in (await self._store.async_load() or {}).items():
                self._resume(entity_id, STORED_DEVICE(stored))
        except Exception as error:  # noqa: BLE001 - No file may stop the alarm
            await async_set_aside(self._store, error, "holds_unreadable", urgent=True)
            self._save()
        async_dispatcher_connect(self._hass, SIGNAL_DRILL_ENDED, self._drill_ended)
        self._hass.bus.async_listen(EVENT_ALERT_ENDED, self._alert_ended)

    @callback
    def device(self, entity_id: str) -> Device:
        """Return an entity's Device. It is reused, since it knows the earlier state."""
        if entity_id not in self._devices:
            kind = KINDS[split_entity_id(entity_id)[0]]
            self._devices[entity_id] = kind(self._hass, entity_id, self._save)
        return self._devices[entity_id]

    @callback
    def phone(self, device_id: str) -> Phone:
        """Return a new Phone, so that no notification waits for another."""
        return Phone(self._hass, device_id, self._save)

    @callback
    def has_ended(self, ends_with: str | None) -> bool:
        """Return whether that alert or drill has ended lately."""
        return ends_with in self._ended

    @callback
    def claim(self, device: Device, work: Work, terms: Terms) -> None:
        """Run `work` on a device, and log whether the device obeys."""
        quieted = isinstance(device, Audible) and terms.ends_with in self._quieted
        if not (quieted or self.has_ended(terms.ends_with)):
            outcome = self.latest[device.entity_id] = Outcome(device, terms.alert_id)
            claim = Claim(work, terms, device.now() + terms.seconds, outcome)
            self._arbiter(device).add(claim)
            outcome.publish()
            self._save()

    @callback
    def release(self, ends_with: str) -> None:
        """End the claims of an alert, a drill, or what was started by hand."""
        for arbiter in self._arbiters.values():
            arbiter.release(ends_with)
        if any(device.before is not None for device in self._arbiters):
            self._save()

    @callback
    def quiet(self, *causes: str | None) -> bool:
        """Stop those alerts' sounds for good, and return whether any used a device."""
        self._quieted += set(causes) - {None, BY_HAND}
        for device, arbiter in self._arbiters.items():
            if isinstance(device, Audible):
                arbiter.release(*causes)
        self._save()
        return any(each.causes.intersection(causes) for each in self._arbiters.values())

    @callback
    def quiet_all(self, running: Iterable[str]) -> None:
        """Stop every sound. `running` may name alerts that have made none yet."""
        self.quiet(*set(running).union(*(a.causes for a in self._arbiters.values())))

    @callback
    def _alert_ended(self, event: Event) -> None:
        if (alert_id := event.data.get("id")) is None:
            return
        ended = [str(alert_id)]
        if event.data.get("reason") == Ending.CANCELLED:
            # Release these claims first. Otherwise a light that stops flashing would
            # shine steadily for a moment.
            ended.insert(0, cancellation_of(str(alert_id)))
        self._ended += ended
        for ends_with in ended:
            self.release(ends_with)

    @callback
    def _drill_ended(self, drill_id: str) -> None:
        async def async_release() -> None:
            # If a real alert ended the drill, let it claim its devices first, so that
            # no command to stop delays its alarm.
            await asyncio.sleep(HEAD_START_SECONDS)
            self.release(drill_id)

        self._ended.append(drill_id)
        self._hass.async_create_background_task(async_release(), f"{DOMAIN} drill")

    def _resume(self, entity_id: str, stored: dict[str, Any]) -> None:
        device = self.device(entity_id)
        left = dt_util.as_utc(stored["until"]) - dt_util.utcnow()
        # Wait no longer than was left at saving: after a power cut, a computer with no
        # clock battery starts with a date in the past.
        end = self._hass.loop.time() + min(left.total_seconds(), stored["seconds"])
        device.resume(stored["before"], end)
        terms = Terms(None, LOWEST_PRIORITY, stored["seconds"], stored["cause_id"])
        self._arbiter(device).add(Claim(async_for_ever, terms, end, Outcome(device)))

    def _arbiter(self, device: Device) -> Arbiter:
        forget = partial(self._arbiters.pop, device)
        return self._arbiters.setdefault(device, Arbiter(device, forget))

    def _save(self) -> None:
        self._store.async_delay_save(self._stored)

    def _stored(self) -> dict[str, Any]:
        stored = {}
        for device, arbiter in self._arbiters.items():
            if device.before is not None:
                left = (device.keep_until or arbiter.last_claim.end) - device.now()
                stored[device.entity_id] = {
                    "before": device.before,
                    "until": (dt_util.utcnow() + timedelta(seconds=left)).isoformat(),
                    "seconds": left,
                    "cause_id": arbiter.last_claim.terms.ends_with,
                }
        return stored
