"""Lights."""

import asyncio
from typing import Final, override

from homeassistant.components.light.const import ATTR_BRIGHTNESS
from homeassistant.const import SERVICE_TURN_OFF, SERVICE_TURN_ON, STATE_ON

from .base import STALE, Before, Device, async_for_ever

FULL: Final = 255
# Seconds, on and then off. Far slower than the three flashes a second that can cause
# a seizure, and slow enough for a Zigbee network.
FLASH: Final = 1


class Light(Device):
    """A light. Its colour is left alone, as that of one that is off is not known."""

    async def async_shine(self) -> None:
        """Stay at full brightness until cancelled."""
        with self.expect(lambda state: state == STATE_ON) as lit:
            await self.async_confirm(self._async_turn_on, lit)
        await async_for_ever()

    async def async_flash(self) -> None:
        """Flash until cancelled."""
        while True:
            await self.async_insist(self._async_turn_on)
            await asyncio.sleep(FLASH)
            await self.async_send(SERVICE_TURN_OFF, transition=0)
            await asyncio.sleep(FLASH)

    async def _async_turn_on(self) -> bool:
        if self.before is None:
            brightness = self.attributes.get(ATTR_BRIGHTNESS)
            self.remember({"on": self.state == STATE_ON, "brightness": brightness})
        return await self.async_send(SERVICE_TURN_ON, brightness=FULL, transition=0)

    @override
    async def async_restore(self, before: Before, overdue: float) -> bool:
        """Dim the light or turn it off, as it was."""
        if overdue > STALE:
            return True
        if not before.get("on"):
            return await self.async_send(SERVICE_TURN_OFF)
        brightness = before.get("brightness") or FULL
        return await self.async_send(SERVICE_TURN_ON, brightness=brightness)
