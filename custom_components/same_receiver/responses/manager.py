"""Keeps an arbiter for each device that alerts use, and saves what to put back."""

import asyncio
from collections import deque
from datetime import timedelta
from pathlib import Path
from typing import Any, Final

from homeassistant.const import Platform
from homeassistant.core import Event, HomeAssistant, callback, split_entity_id
from homeassistant.helpers import config_validation as cv, issue_registry as ir
from homeassistant.helpers.dispatcher import async_dispatcher_connect
from homeassistant.helpers.storage import Store
from homeassistant.util import dt as dt_util
from homeassistant.util.hass_dict import HassKey
import probatio

from ..const import DOMAIN, EVENT_ALERT_ENDED, LOGGER, SIGNAL_DRILL_ENDED
from ..same.reports import Ending
from .alert_context import Priority, cancellation_of
from .arbiter import Arbiter, Claim
from .commands import HEAD_START_SECONDS
from .devices.base import Device, Work, async_for_ever
from .devices.door import Gate, Lock
from .devices.light import Light
from .devices.siren import Siren
from .devices.speaker import Speaker
from .devices.valve import Switch, Valve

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
    Platform.COVER: Gate,
    Platform.LIGHT: Light,
    Platform.LOCK: Lock,
    Platform.MEDIA_PLAYER: Speaker,
    Platform.SIREN: Siren,
    Platform.SWITCH: Switch,
    Platform.VALVE: Valve,
}


class ResponseManager:
    """Hands out devices, and ends the claims of an alert that is over."""

    def __init__(self, hass: HomeAssistant) -> None:
        """Start with no device in use."""
        self._hass = hass
        self._store = Store[dict[str, Any]](
            hass, STORAGE_VERSION, STORAGE_KEY, atomic_writes=True
        )
        self._arbiters: dict[str, Arbiter] = {}
        # Recently ended ids, whose claims are refused: an alert can end before its
        # automation has called our action.
        self._ended: deque[str] = deque(maxlen=32)

    async def async_setup(self) -> None:
        """Resume the responses that a restart interrupted, and follow the alerts."""
        try:
            for entity_id, stored in (await self._store.async_load() or {}).items():
                self._resume(entity_id, STORED_DEVICE(stored))
        except Exception as error:  # noqa: BLE001 - No file may stop the alarm
            await self._async_set_aside(error)
        async_dispatcher_connect(self._hass, SIGNAL_DRILL_ENDED, self._drill_ended)
        self._hass.bus.async_listen(EVENT_ALERT_ENDED, self._alert_ended)

    @callback
    def device(self, entity_id: str) -> Device:
        """Return an entity's Device. It is reused, since it knows the earlier state."""
        if entity_id not in self._arbiters:
            kind = KINDS[split_entity_id(entity_id)[0]]
            self._arbiters[entity_id] = Arbiter(kind(self._hass, entity_id, self._save))
        return self._arbiters[entity_id].device

    @callback
    def claim(
        self,
        device: Device,
        work: Work,
        priority: Priority,
        seconds: float,
        ends_with: str | None = None,
    ) -> None:
        """Run `work` on a device for that long, or until that alert or drill ends."""
        if ends_with not in self._ended:
            end = self._hass.loop.time() + seconds
            self._arbiters[device.entity_id].add(Claim(work, priority, end, ends_with))
            self._save()

    @callback
    def release(self, ends_with: str) -> None:
        """End the claims of an alert, a drill, or what was started by hand."""
        for arbiter in self._arbiters.values():
            arbiter.release(ends_with)
        if any(
            arbiter.device.before is not None for arbiter in self._arbiters.values()
        ):
            self._save()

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
        device.before = stored["before"]
        left = dt_util.as_utc(stored["until"]) - dt_util.utcnow()
        # Wait no longer than was left at saving: after a power cut, a computer with no
        # clock battery starts with a date in the past.
        end = self._hass.loop.time() + min(left.total_seconds(), stored["seconds"])
        self._arbiters[entity_id].add(
            Claim(async_for_ever, Priority.LOWEST, end, stored["cause_id"])
        )

    async def _async_set_aside(self, error: Exception) -> None:
        """Rename a damaged or too new file, so that saving cannot replace it."""
        kept = f"{self._store.path}.unreadable.{dt_util.utcnow():%Y%m%dT%H%M%S}"
        LOGGER.error("Cannot read %s: %r", self._store.path, error)
        try:
            await self._hass.async_add_executor_job(Path(self._store.path).rename, kept)
        except OSError:
            kept = self._store.path
            self._store.make_read_only()
        self._save()
        ir.async_create_issue(
            self._hass,
            DOMAIN,
            "holds_unreadable",
            is_fixable=False,
            severity=ir.IssueSeverity.ERROR,
            translation_key="holds_unreadable",
            translation_placeholders={"path": kept},
        )

    def _save(self) -> None:
        self._store.async_delay_save(self._stored)

    def _stored(self) -> dict[str, Any]:
        stored = {}
        for entity_id, arbiter in self._arbiters.items():
            if arbiter.device.before is not None:
                left = arbiter.last_claim.end - self._hass.loop.time()
                stored[entity_id] = {
                    "before": arbiter.device.before,
                    "until": (dt_util.utcnow() + timedelta(seconds=left)).isoformat(),
                    "seconds": left,
                    "cause_id": arbiter.last_claim.ends_with,
                }
        return stored
