"""Makes the ESPHome integration reconnect as soon as a lost board is reachable."""

import asyncio
from collections.abc import Callable
from contextlib import suppress
from typing import Final, NoReturn

from homeassistant.config_entries import SOURCE_REAUTH, ConfigEntry
from homeassistant.core import HomeAssistant

from ...const import LOGGER
from ..base import SourceError
from ..tcp import async_connect
from .esphome_internals import EsphomeDevice, EsphomeIncompatibleError

PROBE_SECONDS: Final = 1
# ESPHome gets this long to reconnect by itself, as it does when a board announces its
# return on the network.
GRACE_SECONDS: Final = 0.5


class EsphomeReloader:
    """Probes a lost board's port, and reloads its ESPHome entry once the port opens.

    ESPHome waits up to a minute between attempts, and so does TCP on a connection
    that has outlived an outage. A seismic alert would be over by then.
    """

    def __init__(
        self, hass: HomeAssistant, entry_without_link: Callable[[], ConfigEntry | None]
    ) -> None:
        """Take a function that returns the ESPHome entry while its link is down."""
        self._hass = hass
        self._entry_without_link = entry_without_link
        self.error: EsphomeIncompatibleError | None = None
        """Set if ESPHome's connection could not be dropped, which delays a reload."""
        self.has_reloaded = False
        """Prevents another reload, until the board answers or is unreachable again."""

    async def async_run(self) -> NoReturn:
        """Check the link each second, until cancelled."""
        while True:
            await asyncio.sleep(PROBE_SECONDS)
            # The source makes the same calls when it connects, and tells the owner.
            with suppress(EsphomeIncompatibleError):
                await self._async_check()

    async def _async_check(self) -> None:
        if (entry := self._entry_without_link()) is None:
            return
        if not await _async_is_reachable(*EsphomeDevice(entry).address()):
            self.has_reloaded = False
            return
        await asyncio.sleep(GRACE_SECONDS)
        if not self.has_reloaded and self._entry_without_link():
            self._reload(entry)

    def _reload(self, entry: ConfigEntry) -> None:
        self.has_reloaded = True
        # A reload would close the dialog that asks the owner for the board's key.
        if not any(entry.async_get_active_flows(self._hass, {SOURCE_REAUTH})):
            LOGGER.info("%s is in reach: reloading its ESPHome entry", entry.title)
            try:
                # Otherwise unloading would wait for a reply over the dead connection.
                EsphomeDevice(entry).force_disconnect()
            except EsphomeIncompatibleError as error:
                self.error = error
            self._hass.config_entries.async_schedule_reload(entry.entry_id)


async def _async_is_reachable(host: str, port: int) -> bool:
    try:
        async with asyncio.timeout(PROBE_SECONDS), async_connect(host, port):
            return True
    except SourceError, TimeoutError:
        return False
