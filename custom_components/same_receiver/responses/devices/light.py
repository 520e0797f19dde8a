"""Lights."""

import asyncio
from dataclasses import replace
from functools import partial
from typing import Final, override

from homeassistant.components.light.const import ATTR_BRIGHTNESS
from homeassistant.const import SERVICE_TURN_OFF, SERVICE_TURN_ON, STATE_ON

from ..pursuit import Goal, async_pursue
from .base import RESTORE_WINDOW_SECONDS, Before, Command, Device, async_for_ever

FULL_BRIGHTNESS: Final = 255
# A flashing light is on for this long, then off for as long. That is far slower than
# the three flashes a second that can cause a seizure, and slow enough for Zigbee.
FLASH_SECONDS: Final = 1


class Light(Device):
    """A light. Its color is left alone: that of an unlit one could not be restored."""

    async def async_shine(self) -> None:
        """Stay at full brightness until cancelled."""
        await async_pursue(self, self._lit())
        await async_for_ever()

    async def async_flash(self) -> None:
        """Flash until cancelled."""
        while True:
            await async_pursue(self, replace(self._lit(), resend_after=()))
            await asyncio.sleep(FLASH_SECONDS)
            await self.async_send(SERVICE_TURN_OFF, {"transition": 0})
            await asyncio.sleep(FLASH_SECONDS)

    def _lit(self) -> Goal:
        return Goal(self._turn_on, lambda: self.state == STATE_ON, judged=True)

    def _turn_on(self) -> Command:
        if self.before is None:
            brightness = self.attributes.get(ATTR_BRIGHTNESS)
            self.remember({"on": self.state == STATE_ON, "brightness": brightness})
        return self.send(SERVICE_TURN_ON, brightness=FULL_BRIGHTNESS, transition=0)

    @override
    async def async_restore(self, before: Before, due: float) -> None:
        """Dim the light or turn it off, as it was."""
        ask = partial(self.send, SERVICE_TURN_OFF)
        if before.get("on"):
            brightness = before.get("brightness") or FULL_BRIGHTNESS
            ask = partial(self.send, SERVICE_TURN_ON, brightness=brightness)
        await async_pursue(self, Goal(ask, lapses_at=due + RESTORE_WINDOW_SECONDS))
