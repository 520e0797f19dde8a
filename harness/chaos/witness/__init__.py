"""An integration that writes Home Assistant's events and notifications to a file.

Its sirens, speaker and lock each keep a diary of their own. It also has two actions
for the idle benchmark: one makes the clocks run fast, and one counts Python's memory.
"""

import asyncio
import gc
import json
import sys
import time
from typing import Any

from homeassistant.components import persistent_notification
from homeassistant.const import MATCH_ALL
from homeassistant.core import (
    Event,
    HomeAssistant,
    ServiceCall,
    ServiceResponse,
    SupportsResponse,
    callback,
)
from homeassistant.helpers.typing import ConfigType
from homeassistant.util import dt as dt_util

DOMAIN = "witness"
_EVENT_PREFIXES = ("same_receiver", "esphome.", "witnessed", "call_service")
# An event that seems this old was fired just before the wall clock was stepped.
_CLOCK_STEP_SECONDS = 60
# The fast clock gains a step at each pause, so a day takes about 400 real seconds. The
# firmware's clock stays real: it measures its signal 400 times in such a day.
_STEP_SECONDS = 2
_PAUSE_SECONDS = 0.008


async def async_setup(hass: HomeAssistant, _: ConfigType) -> bool:
    """Start writing. Nothing is buffered, so a kill loses nothing."""
    path = hass.config.path(f"{DOMAIN}.jsonl")
    file = await hass.async_add_executor_job(open, path, "ab", 0)

    def write(kind: str, data: object, ago: float = 0) -> None:
        line = {"at": time.monotonic() - ago, "kind": kind, "data": data}
        file.write(f"{json.dumps(line, default=str)}\n".encode())

    @callback
    def on_event(event: Event) -> None:
        if (kind := str(event.event_type)).startswith(_EVENT_PREFIXES):
            ago = time.time() - event.time_fired_timestamp
            write(kind, event.data, ago if abs(ago) < _CLOCK_STEP_SECONDS else 0)

    @callback
    def on_notifications(change: str, notifications: dict[str, Any]) -> None:
        if change != persistent_notification.UpdateType.REMOVED:
            for notification in notifications.values():
                write("notification", notification)

    hass.bus.async_listen(MATCH_ALL, on_event)
    persistent_notification.async_register_callback(hass, on_notifications)
    hass.services.async_register(
        DOMAIN, "fast_forward", _FastClock().async_fast_forward
    )
    hass.services.async_register(
        DOMAIN, "count_memory", _count_memory, supports_response=SupportsResponse.ONLY
    )
    return True


class _FastClock:
    """Makes the wall clock and the event loop's clock run fast together."""

    _seconds_gained = 0.0

    async def async_fast_forward(self, call: ServiceCall) -> None:
        """Advance both clocks by `seconds`, and run every timer on the way."""
        loop = call.hass.loop
        if not self._seconds_gained:
            time_machine = await loop.run_in_executor(None, __import__, "time_machine")
            self._wall_clock = time_machine.travel(dt_util.utcnow().timestamp()).start()
            loop.time = lambda: time.monotonic() + self._seconds_gained  # type: ignore[method-assign]
        end = loop.time() + call.data["seconds"]
        while loop.time() < end:
            self._seconds_gained += _STEP_SECONDS
            self._wall_clock.shift(_STEP_SECONDS)
            await asyncio.sleep(_PAUSE_SECONDS)
            # The receiver answers in real time, so a command would time out if the
            # clocks ran fast while it waits.
            while _awaits_an_answer(call.hass):  # noqa: ASYNC110
                await asyncio.sleep(_PAUSE_SECONDS)


def _awaits_an_answer(hass: HomeAssistant) -> bool:
    entries = hass.config_entries.async_loaded_entries("same_receiver")
    sources = (entry.runtime_data.source for entry in entries)
    return any(source._command_lock.locked() for source in sources)  # noqa: SLF001


@callback
def _count_memory(_: ServiceCall) -> ServiceResponse:
    gc.collect()
    return {"blocks": sys.getallocatedblocks()}
