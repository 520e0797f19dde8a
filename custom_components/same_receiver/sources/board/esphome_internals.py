"""All that we take from the insides of Home Assistant's ESPHome integration.

None of it is a public interface, so any release may move it. Whatever has moved raises
EsphomeIncompatibleError, which makes the receiver deaf and raises a repair.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from operator import attrgetter
from typing import TYPE_CHECKING, Final

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_HOST, CONF_PORT

from ...health.problems import Problem
from ..base import SourceError

if TYPE_CHECKING:
    from homeassistant.components.esphome.entry_data import RuntimeEntryData

# Home Assistant chooses this library's version. If a name is gone, only the receivers
# that use ESPHome may fail, and not the import of our whole integration.
try:
    from aioesphomeapi import EntityState, TextSensorInfo, TextSensorState, UserService
    from aioesphomeapi.core import APIConnectionError
except ImportError as import_error:
    _IMPORT_FAILURE = str(import_error)
else:
    _IMPORT_FAILURE = ""

ESPHOME: Final = "esphome"

# Each attribute of the entry's runtime data that this file uses.
_USED_ATTRIBUTES = attrgetter(
    "available",
    "client.connected_address",
    "client.execute_service",
    "client.force_disconnect",
    "client.subscribe_states",
    "device_info",
    "disconnect_callbacks.add",
    "first_connect_done.is_set",
    "info.values",
    "services.values",
)


class EsphomeIncompatibleError(SourceError):
    """The ESPHome integration is not built as this file expects."""


@contextmanager
def _translated_errors() -> Iterator[None]:
    try:
        yield
    except (AttributeError, ImportError, KeyError, TypeError) as error:
        reason = f"The ESPHome integration has changed: {error!r}"
        raise EsphomeIncompatibleError(reason, Problem.ESPHOME_INCOMPATIBLE) from error
    except APIConnectionError as error:
        raise SourceError("ESPHome is not connected to it") from error


class EsphomeDevice:
    """The device of a loaded ESPHome entry. A reload of the entry needs a new one."""

    @_translated_errors()
    def __init__(self, entry: ConfigEntry) -> None:
        """Take the ESPHome integration's entry."""
        if _IMPORT_FAILURE:
            raise ImportError(_IMPORT_FAILURE)
        self._entry = entry
        self._data: RuntimeEntryData = entry.runtime_data

    @_translated_errors()
    def check_compatible(self) -> None:
        """Look up all that we use, including what only an outage would need."""
        _USED_ATTRIBUTES(self._data)
        self.address()
        self.project()

    @_translated_errors()
    def address(self) -> tuple[str, int]:
        """Return its host and port."""
        return self._entry.data[CONF_HOST], self._entry.data[CONF_PORT]

    @_translated_errors()
    def project(self) -> tuple[str, str] | None:
        """Return its firmware's project name and version, once it has told them."""
        info = self._data.device_info
        return (info.project_name, info.project_version) if info else None

    @_translated_errors()
    def is_connected(self) -> bool:
        """Return whether ESPHome has a connection to it, working or not."""
        return bool(self._data.client.connected_address)

    @_translated_errors()
    def is_ready(self) -> bool:
        """Return whether ESPHome is connected, and has listed its entities."""
        return self._data.available and self._data.first_connect_done.is_set()

    @_translated_errors()
    def find_action(self, name: str) -> UserService | None:
        """Return one of its firmware's actions."""
        return next((s for s in self._data.services.values() if s.name == name), None)

    @_translated_errors()
    def find_text_sensor(self, name: str) -> TextSensorInfo | None:
        """Return one of its firmware's text sensors."""
        # Look through every group of entities. If we looked one up by a key that has
        # since changed, we would find nothing and blame the board's firmware.
        for entities in self._data.info.values():
            for entity in entities.values():
                if isinstance(entity, TextSensorInfo) and entity.name == name:
                    return entity
        return None

    @_translated_errors()
    def subscribe(
        self,
        sensor: TextSensorInfo,
        on_text: Callable[[str], None],
        on_disconnect: Callable[[], None],
    ) -> None:
        """Follow a sensor for as long as this connection lasts."""
        wanted = (sensor.device_id, sensor.key)

        def on_state(state: EntityState) -> None:
            if isinstance(state, TextSensorState) and (
                (state.device_id, state.key) == wanted
            ):
                on_text(state.state)

        # Look this up first: a subscription cannot be undone if it has moved.
        add_disconnect_callback = self._data.disconnect_callbacks.add
        self._data.client.subscribe_states(on_state)
        add_disconnect_callback(on_disconnect)

    @_translated_errors()
    def request_states(self) -> None:
        """Ask for the current states again. Every subscriber gets them."""
        self._data.client.subscribe_states(lambda _: None)

    async def async_perform(self, action: UserService, **variables: str) -> None:
        """Perform one of its firmware's actions, or raise SourceError."""
        with _translated_errors():
            await self._data.client.execute_service(action, {**variables})

    @_translated_errors()
    def force_disconnect(self) -> None:
        """Drop the connection, without waiting for the device to acknowledge that."""
        self._data.client.force_disconnect()
