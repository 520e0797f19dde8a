"""The actions that make the house safe to leave: doors, lights and valves."""

from functools import partial
from typing import Final

from homeassistant.core import ServiceCall, callback

from ..responses.alert_context import TRIAL, Cause, Priority
from ..responses.devices.door import Gate, Lock
from ..responses.devices.light import Light
from ..responses.devices.valve import Valve
from ..responses.manager import DATA_HOLDS
from ..responses.targets import devices, require_target

MINUTE: Final = 60
# Seconds for which a valve is tried: it may lose its power with the shaking.
CLOSING_SECONDS: Final = 15 * MINUTE


@callback
def open_doors(call: ServiceCall) -> None:
    """Unlock and open. Silencing the alert locks nobody in, nor out."""
    require_target(call)
    holds = call.hass.data[DATA_HOLDS]
    cause: Cause = call.data["alert"]
    if (seconds := cause.seconds_left(call.hass)) <= 0:
        return
    deadline = call.hass.loop.time() + seconds
    relock = call.data["relock_minutes"] * MINUTE
    for lock in devices(call, "locks", Lock):
        work = partial(lock.async_unlock, deadline=deadline, relock=relock > 0)
        holds.claim(lock, work, cause.priority, relock or seconds, cause.if_cancelled)
    for gate in devices(call, "gates", Gate):
        work = partial(gate.async_open, deadline=deadline)
        holds.claim(gate, work, cause.priority, seconds, cause.if_cancelled)


@callback
def turn_on_lights(call: ServiceCall) -> None:
    """Light the way out. Flashing ends with the alarm, and the light stays on."""
    require_target(call)
    holds = call.hass.data[DATA_HOLDS]
    cause: Cause = call.data["alert"]
    if (seconds := cause.seconds_left(call.hass)) <= 0:
        return
    lit_for = seconds if cause is TRIAL else call.data["minutes"] * MINUTE
    ends_with = cause.id if cause.drill else cause.if_cancelled
    # Low enough for any later alert to flash the light again.
    steady = min(cause.priority, Priority.ADVICE)
    for field in ("lights", "flashing_lights"):
        for light in devices(call, field, Light):
            holds.claim(light, light.async_shine, steady, lit_for, ends_with)
    for light in devices(call, "flashing_lights", Light):
        holds.claim(light, light.async_flash, cause.priority, seconds, cause.id)


@callback
def close_valves(call: ServiceCall) -> None:
    """Close the valves, for good."""
    require_target(call)
    holds = call.hass.data[DATA_HOLDS]
    cause: Cause = call.data["alert"]
    if cause.seconds_left(call.hass) <= 0:
        return
    for valve in devices(call, "valves", Valve):
        work = valve.async_close
        holds.claim(valve, work, cause.priority, CLOSING_SECONDS, cause.if_cancelled)
