"""Has the ESPHome integration connect again as soon as a lost receiver is in reach."""

import asyncio
from collections.abc import Callable
from typing import Final, NoReturn

from homeassistant.config_entries import SOURCE_REAUTH, ConfigEntry
from homeassistant.const import CONF_HOST, CONF_PORT
from homeassistant.core import HomeAssistant

from ...const import LOGGER
from ..base import SourceError
from ..tcp import async_connect

KNOCK_SECONDS: Final = 1
# For ESPHome to manage by itself, as it does when the device announces its return.
GRACE_SECONDS: Final = 0.5


class Redial:
    """Knocks at a lost receiver's port, and reloads its ESPHome entry when it opens.

    ESPHome waits up to a minute between attempts, and so does TCP on a connection
    that has outlived an outage. A seismic alert would be over by then.
    """

    def __init__(
        self, hass: HomeAssistant, stranded: Callable[[], ConfigEntry | None]
    ) -> None:
        """Take what gives the ESPHome entry, while that has no working connection."""
        self._hass = hass
        self._stranded = stranded
        self.tried = False
        """Once is enough, until the receiver has answered or been out of reach."""

    async def async_run(self) -> NoReturn:
        """Keep watch."""
        while True:
            await asyncio.sleep(KNOCK_SECONDS)
            if (entry := self._stranded()) is None:
                continue
            if not await _async_in_reach(entry):
                self.tried = False
                continue
            await asyncio.sleep(GRACE_SECONDS)
            if not self.tried and self._stranded():
                self._reload(entry)

    def _reload(self, entry: ConfigEntry) -> None:
        self.tried = True
        # A reload would close the dialog that asks for the device's key.
        if not any(entry.async_get_active_flows(self._hass, {SOURCE_REAUTH})):
            LOGGER.info("%s is in reach: reloading its ESPHome entry", entry.title)
            # Or it would wait for a goodbye over the dead connection.
            entry.runtime_data.client.force_disconnect()
            self._hass.config_entries.async_schedule_reload(entry.entry_id)


async def _async_in_reach(entry: ConfigEntry) -> bool:
    try:
        async with (
            asyncio.timeout(KNOCK_SECONDS),
            async_connect(entry.data[CONF_HOST], entry.data[CONF_PORT]),
        ):
            return True
    except SourceError, TimeoutError:
        return False
