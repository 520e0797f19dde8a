"""A receiver on Wi-Fi, over the connection that the ESPHome integration holds."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from typing import TYPE_CHECKING, Final, override

from aioesphomeapi import (
    EntityState,
    TextSensorInfo,
    TextSensorState,
    UserService,
)
from aioesphomeapi.core import APIConnectionError
from homeassistant.config_entries import ConfigEntry, ConfigEntryState
from homeassistant.const import CONF_MAC
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import device_registry as dr

from ...alerts.log_store import Memory
from ...health.problems import Problem
from ...same.reports import Status, parse_integer
from ..base import Listener, SourceError
from .commands import REPLY_SECONDS, NoAnswerError
from .esphome_reloader import Redial
from .line_protocol import ProtocolSource

if TYPE_CHECKING:
    from homeassistant.components.esphome.entry_data import RuntimeEntryData

ESPHOME: Final = "esphome"
PROJECT_PREFIX: Final = "same_receiver."
COMMAND_ACTION: Final = "same_receiver_command"
REPORTS_SENSOR: Final = "SAME reports"

_RELOADING = {ConfigEntryState.UNLOAD_IN_PROGRESS, ConfigEntryState.SETUP_IN_PROGRESS}
_LOOK_SECONDS = 0.1


@callback
def async_receiver_entries(hass: HomeAssistant) -> list[ConfigEntry]:
    """Return the ESPHome entries whose device runs our firmware."""
    return [
        entry
        for entry in hass.config_entries.async_loaded_entries(ESPHOME)
        if (info := entry.runtime_data.device_info)
        and (
            info.project_name.startswith(PROJECT_PREFIX) or _action(entry.runtime_data)
        )
    ]


def _action(device: RuntimeEntryData) -> UserService | None:
    return next((s for s in device.services.values() if s.name == COMMAND_ACTION), None)


def _sensor(device: RuntimeEntryData) -> TextSensorInfo | None:
    sensors = device.info.get(TextSensorInfo, {}).values()
    return next(
        (
            s
            for s in sensors
            if isinstance(s, TextSensorInfo) and s.name == REPORTS_SENSOR
        ),
        None,
    )


class _Frames:
    """The frames of one connection. A subscription lasts as long as that does."""

    def __init__(self, device: RuntimeEntryData, sensor: TextSensorInfo) -> None:
        self.device = device
        self.source: ProtocolSource | None = None
        self.flowing = asyncio.Event()
        self.closed = False
        self._key = (sensor.device_id, sensor.key)
        self._counter: int | None = None
        self._current = False
        device.client.subscribe_states(self._on_state)
        device.disconnect_callbacks.add(self._on_disconnect)

    def _on_state(self, state: EntityState) -> None:
        if not isinstance(state, TextSensorState):
            return
        if (state.device_id, state.key) != self._key:
            return
        number, _, reports = state.state.partition("\n")
        previous, self._counter = self._counter, parse_integer(number) or 0
        # The first is an old frame, and each later subscriber has one repeated.
        self.flowing.set()
        if previous in {None, self._counter} or self.source is None:
            return
        # Until our first answer, a frame may have waited since before we subscribed.
        # That answer brings the alarm that is sounding, and the journal the rest.
        self._current = self._current or "\nSTATUS," in state.state
        if not self._current:
            return
        self.source.receive(f"{reports}\n")
        if self._counter - 1 != previous:
            self.source.resync()

    def _on_disconnect(self) -> None:
        self.closed = True
        if self.source:
            self.source.fail(SourceError("ESPHome has lost the connection"))


class EsphomeSource(ProtocolSource):
    """Reads one device's own connection, so that no other device can speak for it."""

    def __init__(
        self, hass: HomeAssistant, entry: ConfigEntry, memory: Memory, report: Listener
    ) -> None:
        """Prepare, without connecting."""
        super().__init__(hass, entry, memory, report)
        self._frames: _Frames | None = None
        self._redial = Redial(hass, self._stranded)
        self._watching: asyncio.Task[None] | None = None

    @property
    @override
    def device_info(self) -> dr.DeviceInfo:
        entry = self._esphome_entry()
        if entry is None or entry.state is not ConfigEntryState.LOADED:
            return dr.DeviceInfo()
        info = dr.DeviceInfo(model="Si4707")
        if firmware := entry.runtime_data.device_info:
            info["sw_version"] = firmware.project_version or None
        if board := dr.async_get(self.hass).async_get_device_by_connection(
            (dr.CONNECTION_NETWORK_MAC, self.entry.data[CONF_MAC]), entry.entry_id
        ):
            info["via_device_id"] = board.id
        return info

    @override
    @asynccontextmanager
    async def _connected(self) -> AsyncIterator[None]:
        self._watching = self._watching or self.entry.async_create_background_task(
            self.hass, self._redial.async_run(), "redial"
        )
        try:
            async with asyncio.timeout(REPLY_SECONDS):
                if self._frames is None or self._frames.closed:
                    self._frames = await self._async_subscribe()
                    self._backlog.reset()
                    self._backlog.asked()
                # An answer that came before the old frame would be taken for it.
                await self._frames.flowing.wait()
        except (TimeoutError, APIConnectionError) as error:
            raise SourceError("ESPHome is not connected to it") from error
        self._frames.source = self
        try:
            yield
        finally:
            self._frames.source = None

    @override
    async def _async_send(self, line: str) -> None:
        frames = self._frames
        if frames is None or frames.closed or not (action := _action(frames.device)):
            raise NoAnswerError
        try:
            await frames.device.client.execute_service(action, {"line": line})
        except APIConnectionError as error:
            raise NoAnswerError from error

    @override
    def _on_status(self, status: Status) -> None:
        self._redial.tried = False
        super()._on_status(status)

    def _stranded(self) -> ConfigEntry | None:
        """Return the ESPHome entry, if its connection has stalled or it has none."""
        entry = self._esphome_entry()
        if entry is None or entry.state is not ConfigEntryState.LOADED:
            return None
        if self._frames and not self._frames.closed:
            return entry if self._backlog.stalled else None
        return None if entry.runtime_data.client.connected_address else entry

    def _esphome_entry(self) -> ConfigEntry | None:
        return self.hass.config_entries.async_entry_for_domain_unique_id(
            ESPHOME, self.entry.data[CONF_MAC]
        )

    def _ready_device(self) -> RuntimeEntryData | None:
        entry = self._esphome_entry()
        if entry and entry.state in _RELOADING:
            return None
        if entry is None or entry.state is not ConfigEntryState.LOADED:
            raise SourceError("ESPHome has not set it up", Problem.ESPHOME_MISSING)
        device: RuntimeEntryData = entry.runtime_data
        # Subscribing while ESPHome lists the entities would cut its list short.
        listed = device.available and device.first_connect_done.is_set()
        return device if listed else None

    async def _async_subscribe(self) -> _Frames:
        # No signal outlives a reload of the ESPHome entry.
        while (device := self._ready_device()) is None:  # noqa: ASYNC110
            await asyncio.sleep(_LOOK_SECONDS)
        if not ((sensor := _sensor(device)) and _action(device)):
            raise SourceError("Its firmware has no link", Problem.FIRMWARE_TOO_OLD)
        return _Frames(device, sensor)
