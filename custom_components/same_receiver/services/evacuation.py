"""The actions that make the house safe to leave: doors, lights and valves."""

from functools import partial
from typing import Final

from homeassistant.core import ServiceCall, callback
import probatio

from ..responses.alert_context import TRIAL, AlertContext, Priority
from ..responses.devices.door import Gate, Lock
from ..responses.devices.light import Light
from ..responses.devices.valve import Valve
from ..responses.manager import DATA_RESPONSES
from ..responses.targets import devices, require_target, target_schema
from .fields import ALERT_FIELD, number_between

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
    for lock in devices(call, "locks", Lock):
        work = partial(lock.async_unlock, deadline=deadline, relock=relock > 0)
        responses.claim(
            lock, work, alert.priority, relock or seconds, alert.if_cancelled
        )
    for gate in devices(call, "gates", Gate):
        work = partial(gate.async_open, deadline=deadline)
        responses.claim(gate, work, alert.priority, seconds, alert.if_cancelled)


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
    steady = min(alert.priority, Priority.ADVICE)
    for field in ("lights", "flashing_lights"):
        for light in devices(call, field, Light):
            responses.claim(light, light.async_shine, steady, lit_for, ends_with)
    for light in devices(call, "flashing_lights", Light):
        responses.claim(light, light.async_flash, alert.priority, seconds, alert.id)


@callback
def close_valves(call: ServiceCall) -> None:
    """Close the valves. They are never reopened."""
    require_target(call)
    responses = call.hass.data[DATA_RESPONSES]
    alert: AlertContext = call.data["alert"]
    if alert.seconds_left(call.hass) <= 0:
        return
    for valve in devices(call, "valves", Valve):
        work = valve.async_close
        responses.claim(
            valve, work, alert.priority, CLOSING_SECONDS, alert.if_cancelled
        )
