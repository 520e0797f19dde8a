"""The actions that make the house safe to leave: doors, lights and valves."""

from dataclasses import replace
from functools import partial
from typing import Final

from homeassistant.core import ServiceCall, callback
import probatio

from ..responses.claim import LOWEST_PRIORITY, Terms
from ..responses.devices.door import Door, Gate, Lock
from ..responses.devices.light import Light
from ..responses.devices.valve import Valve
from ..responses.manager import DATA_RESPONSES
from .alert_context import TRIAL, AlertContext
from .fields import ALERT_FIELD, number_between
from .targets import devices, require_target, target_schema

MINUTE: Final = 60
# We keep trying to close a valve for this long, since the shaking may cut its power.
CLOSING_SECONDS: Final = 15 * MINUTE
DAY_MINUTES: Final = 24 * 60

OPEN_DOORS_SCHEMA: Final = probatio.Schema(
    {
        **ALERT_FIELD,
        **target_schema("locks", "gates"),
        probatio.Optional("relock_minutes", default=15): number_between(0, DAY_MINUTES),
    }
)
TURN_ON_LIGHTS_SCHEMA: Final = probatio.Schema(
    {
        **ALERT_FIELD,
        **target_schema("lights", "flashing_lights"),
        probatio.Optional("minutes", default=15): number_between(1, DAY_MINUTES),
    }
)
CLOSE_VALVES_SCHEMA: Final = probatio.Schema({**ALERT_FIELD, **target_schema("valves")})


@callback
def open_doors(call: ServiceCall) -> None:
    """Unlock the locks and open the gates. Dismissing the alert does not relock."""
    require_target(call)
    responses = call.hass.data[DATA_RESPONSES]
    alert: AlertContext = call.data["alert"]
    if (seconds := alert.seconds_left(call.hass)) <= 0:
        return
    deadline = call.hass.loop.time() + seconds
    relock = call.data["relock_minutes"] * MINUTE
    # The last command that the alert allows needs time to show its effect.
    opening = Terms(
        alert.id, alert.priority, seconds + Door.seconds_to_obey, alert.if_cancelled
    )
    unlocked = replace(opening, seconds=relock) if relock else opening
    for lock in devices(call, "locks", Lock):
        work = partial(lock.async_unlock, deadline, relock=relock > 0)
        responses.claim(lock, work, unlocked)
    for gate in devices(call, "gates", Gate):
        work = partial(gate.async_open, deadline, alert.occasion, real=not alert.drill)
        responses.claim(gate, work, opening)


@callback
def turn_on_lights(call: ServiceCall) -> None:
    """Light the way out. Flashing ends with the alarm, and the light stays on."""
    require_target(call)
    responses = call.hass.data[DATA_RESPONSES]
    alert: AlertContext = call.data["alert"]
    if (seconds := alert.seconds_left(call.hass)) <= 0:
        return
    lit_for = seconds if alert is TRIAL else call.data["minutes"] * MINUTE
    ends_with = alert.id if alert.drill else alert.if_cancelled
    # Steady light gets a low priority, so that any later alert can flash it again.
    steady = Terms(
        alert.id, min(alert.priority, LOWEST_PRIORITY + 1), lit_for, ends_with
    )
    flashing = Terms(alert.id, alert.priority, seconds, alert.id)
    for field in ("lights", "flashing_lights"):
        for light in devices(call, field, Light):
            responses.claim(light, light.async_shine, steady)
    for light in devices(call, "flashing_lights", Light):
        responses.claim(light, light.async_flash, flashing)


@callback
def close_valves(call: ServiceCall) -> None:
    """Close the valves. They are never reopened."""
    require_target(call)
    responses = call.hass.data[DATA_RESPONSES]
    alert: AlertContext = call.data["alert"]
    if alert.seconds_left(call.hass) <= 0:
        return
    terms = Terms(alert.id, alert.priority, CLOSING_SECONDS, alert.if_cancelled)
    for valve in devices(call, "valves", Valve):
        responses.claim(valve, valve.async_close, terms)
