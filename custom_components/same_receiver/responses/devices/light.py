"""Lights."""

import asyncio
from typing import Final, override

from homeassistant.components.light.const import ATTR_BRIGHTNESS
from homeassistant.const import SERVICE_TURN_OFF, SERVICE_TURN_ON, STATE_ON

from .base import RESTORE_WINDOW_SECONDS, Before, Device, async_for_ever

FULL_BRIGHTNESS: Final = 255
# A flashing light is on for this long, then off for as long. That is far slower than
# the three flashes a second that can cause a seizure, and slow enough for Zigbee.
FLASH_SECONDS: Final = 1


class Light(Device):
    """A light. Its color is left alone: that of an unlit one could not be restored."""

    async def async_shine(self) -> None:
        """Stay at full brightness until cancelled."""
        with self.expect(lambda state: state == STATE_ON) as lit:
            await self.async_confirm(self._async_turn_on, lit)
        await async_for_ever()

    async def async_flash(self) -> None:
        """Flash until cancelled."""
        while True:
            await self.async_insist(self._async_turn_on)
            await asyncio.sleep(FLASH_SECONDS)
            await self.async_send(SERVICE_TURN_OFF, transition=0)
            await asyncio.sleep(FLASH_SECONDS)

    async def _async_turn_on(self) -> bool:
        if self.before is None:
            brightness = self.attributes.get(ATTR_BRIGHTNESS)
            self.remember({"on": self.state == STATE_ON, "brightness": brightness})
        return await self.async_send(
            SERVICE_TURN_ON, brightness=FULL_BRIGHTNESS, transition=0
        )

    @override
    async def async_restore(self, before: Before, overdue: float) -> bool:
        """Dim the light or turn it off, as it was."""
        if overdue > RESTORE_WINDOW_SECONDS:
            return True
        if not before.get("on"):
            return await self.async_send(SERVICE_TURN_OFF)
        brightness = before.get("brightness") or FULL_BRIGHTNESS
        return await self.async_send(SERVICE_TURN_ON, brightness=brightness)
