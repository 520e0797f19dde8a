"""Starts and stops sirens."""

import asyncio
from dataclasses import replace
from datetime import datetime
from functools import partial
from itertools import repeat
import math
from typing import Any, Final, NoReturn, override

from homeassistant.components.siren.const import (
    ATTR_AVAILABLE_TONES,
    ATTR_DURATION,
    ATTR_TONE,
    ATTR_VOLUME_LEVEL,
    SirenEntityFeature as Feature,
)
from homeassistant.const import (
    SERVICE_TURN_OFF,
    SERVICE_TURN_ON,
    STATE_OFF,
    STATE_ON,
    STATE_UNKNOWN,
)

from ...health.device_repairs import NOT_SOUNDED
from ..pursuit import RESEND_AFTER_SECONDS, Goal, async_pursue, async_sustain
from .base import Before, Device, async_for_ever

# Seconds on and off, by which a siren with a single tone tells the signals apart.
RHYTHMS: Final = {"shelter": (6, 6), "evacuate": (1, 1)}
# A siren that has just come back gets this long to tell whether it is on.
RETURN_SECONDS: Final = 1


class Siren(Device):
    """A siren, which cannot play our files."""

    disobeyed_repair = NOT_SOUNDED
    # Since when the siren has been on, if we left it so for lack of a way to stop it.
    _left_on_since: datetime | None = None
    _takes_options = True
    # Whether it accepted our last command to start, and has not been on since.
    _ignored = False

    def _is_on(self) -> bool:
        return self.state == STATE_ON

    def _on_since(self) -> datetime | None:
        state = self.hass.states.get(self.entity_id)
        return state.last_changed if state and self._is_on() else None

    def _has_tone(self, signal: str) -> bool:
        return signal in (self.attributes.get(ATTR_AVAILABLE_TONES) or ())

    async def async_sound(self, volume: float, end: float, signal: str) -> None:
        """Sound until cancelled: a tone of the signal's name, or else its rhythm."""
        # A steady tone for the all-clear would sound like the alarm.
        if signal == "all-clear" and not self._has_tone(signal):
            return
        was_away = self.is_away()
        await self.async_available(judged=True)
        if was_away:
            await self.async_until(lambda: self.state != STATE_UNKNOWN, RETURN_SECONDS)
        if self.before is None and self._on_since() not in (None, self._left_on_since):
            # It may be sounding for smoke, so it is not ours to command.
            self.outcome.note_obeyed()
            await async_for_ever()
        self._takes_options |= not self._is_on()
        self._ignored = False
        tone = {ATTR_TONE: signal} if self._has_tone(signal) else {}
        if signal in RHYTHMS and not tone and self.supports(Feature.TURN_OFF):
            await self._async_pulse(*RHYTHMS[signal], volume)
        goal = self._goal(end, volume, tone)
        if (seconds := self.quirks.seconds_a_command) and not self.reports():
            goal = replace(goal, resend_after=repeat(seconds))
        await async_sustain(self, goal, self._is_on)

    async def _async_pulse(self, on: float, off: float, volume: float) -> NoReturn:
        # The next pulse makes up for a lost command, but the first must not be late.
        resends = [x for x in RESEND_AFTER_SECONDS if x < on and self.reports()]
        while True:
            goal = self._goal(self.now() + on, volume, {})
            await async_pursue(self, replace(goal, resend_after=resends))
            resends.clear()
            await asyncio.sleep(on)
            await self.async_send(SERVICE_TURN_OFF)
            await asyncio.sleep(off)

    def _goal(self, end: float, volume: float, tone: dict[str, Any]) -> Goal:
        start = partial(self._async_start, end, volume, tone)
        return Goal(lambda: self.spawn(start()), self._is_on, judged=True)

    async def _async_start(
        self, end: float, volume: float, tone: dict[str, Any]
    ) -> bool | None:
        self.remember({"on": False})
        # A siren that accepted a command and stayed silent may have taken one of the
        # options in place of sounding.
        self._takes_options &= not self._ignored
        duration, level = self._duration(end - self.now()), self._level(volume)
        if level and self.quirks.volume_does_not_sound:
            await self.async_send(SERVICE_TURN_ON, level)
            level = {}
        choices: list[dict[str, Any]] = []
        for options in (duration | level, level, duration, {}):
            if tone | options not in choices:
                choices.append(tone | options)
        result = await self.async_send(SERVICE_TURN_ON, *choices)
        self._ignored = bool(result) and not self._is_on()
        return result

    @override
    async def async_watch(self) -> None:
        while True:
            await self.async_until(self._is_on)
            self._ignored = False
            await self.async_until(lambda: not self._is_on())

    def _duration(self, seconds: float) -> dict[str, Any]:
        """Return the option that stops the siren even if Home Assistant dies."""
        seconds = max(1, math.ceil(round(seconds, 1)))
        durations = self.quirks.durations
        if durations == () or not (
            self._takes_options and self.supports(Feature.DURATION)
        ):
            return {}
        if durations:
            seconds = next((d for d in durations if d >= seconds), durations[-1])
        return {ATTR_DURATION: seconds}

    def _level(self, volume: float) -> dict[str, Any]:
        useful = self._takes_options and self.supports(Feature.VOLUME_SET)
        quieter = volume == 1 and self.quirks.louder_with_no_volume
        return {ATTR_VOLUME_LEVEL: volume} if useful and not quieter else {}

    @override
    async def async_restore(self, before: Before, due: float) -> None:
        """Turn the siren off, and see that it is."""
        self._left_on_since = self._on_since()
        if self.supports(Feature.TURN_OFF):
            stop = partial(self.send, SERVICE_TURN_OFF)
            goal = Goal(stop, lambda: self.state == STATE_OFF, repair="siren_still_on")
            if await async_pursue(self, goal):
                # If it is on again after this, that is not our doing.
                self.remember(None)
