"""Starts and stops sirens."""

import asyncio
import math
from typing import Final, override

from homeassistant.components.siren.const import (
    ATTR_AVAILABLE_TONES,
    SirenEntityFeature,
)
from homeassistant.const import SERVICE_TURN_OFF, SERVICE_TURN_ON, STATE_OFF, STATE_ON

from .base import REPORT_DELAY_SECONDS, Before, Device

# Seconds on and off, by which a siren with a single tone tells the signals apart.
RHYTHMS: Final = {"shelter": (6, 6), "evacuate": (1, 1)}
# A siren gets this long to report that it is off.
STOP_SECONDS: Final = 10


class Siren(Device):
    """A siren, which cannot play our files."""

    repair = "siren_still_on"
    safe_state = STATE_OFF

    async def async_sound(self, volume: float, end: float, signal: str) -> None:
        """Sound until cancelled: a tone of the signal's name, or else its rhythm."""
        await self.async_available()
        if signal in (self.attributes.get(ATTR_AVAILABLE_TONES) or ()):
            await self._async_steady(end, volume_level=volume, tone=signal)
        elif signal in RHYTHMS and self.supports(SirenEntityFeature.TURN_OFF):
            await self._async_pulse(*RHYTHMS[signal], volume)
        # A siren skips the all-clear, whose steady tone would sound like the alarm.
        elif signal != "all-clear":
            await self._async_steady(end, volume_level=volume)

    async def _async_steady(self, end: float, **options: object) -> None:
        """Sound without a break, starting again a siren that stops by itself."""
        while True:
            with self.expect(lambda state: state == STATE_ON) as started:
                await self.async_confirm(
                    lambda: self._async_start(end - self.hass.loop.time(), **options),
                    started,
                )
                await started
            await asyncio.sleep(REPORT_DELAY_SECONDS)
            await self.async_until(lambda state: state != STATE_ON)

    async def _async_pulse(self, on: float, off: float, volume: float) -> None:
        while True:
            await self.async_insist(lambda: self._async_start(on, volume_level=volume))
            await asyncio.sleep(on)
            await self.async_send(SERVICE_TURN_OFF)
            await asyncio.sleep(off)

    async def _async_start(self, seconds: float, **options: object) -> bool:
        self.remember({"on": False})
        # Home Assistant drops the options that a siren does not support. A siren that
        # takes the duration stops by itself, even if Home Assistant dies meanwhile.
        duration = max(1, math.ceil(seconds))
        return await self.async_send(SERVICE_TURN_ON, duration=duration, **options)

    @override
    async def async_restore(self, before: Before, overdue: float) -> bool:
        """Turn the siren off, and see that it is."""
        if not self.supports(SirenEntityFeature.TURN_OFF):
            return True
        return await self.async_send(SERVICE_TURN_OFF) and await self.async_until(
            lambda state: state != STATE_ON, within=STOP_SECONDS
        )
