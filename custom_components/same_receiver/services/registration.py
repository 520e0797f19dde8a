"""The table of every action, and the one place where actions are registered."""

from collections.abc import Callable, Coroutine
from dataclasses import dataclass
from typing import Any, Final

from homeassistant.core import (
    HomeAssistant,
    ServiceCall,
    ServiceResponse,
    SupportsResponse,
    callback,
)
from homeassistant.helpers.typing import VolSchemaType
import probatio

from ..const import DOMAIN
from . import cap, drill_and_dismiss, evacuation, log, self_test
from .warn import phones, quiet, sounds, speech, wake_the_house


@dataclass(frozen=True)
class Action:
    """An action's handler, the schema of its fields, and whether it returns data."""

    handler: Callable[
        [ServiceCall], Coroutine[Any, Any, ServiceResponse] | ServiceResponse
    ]
    schema: VolSchemaType
    returns: SupportsResponse = SupportsResponse.NONE


_NO_FIELDS = probatio.Schema({})

# The actions that drive devices. The self-test checks the automations that call them.
# They return without waiting for a device to obey.
RESPONSE_ACTIONS: Final = {
    "close_valves": Action(evacuation.close_valves, evacuation.CLOSE_VALVES_SCHEMA),
    "notify_phones": Action(phones.notify_phones, phones.NOTIFY_PHONES_SCHEMA),
    "open_doors": Action(evacuation.open_doors, evacuation.OPEN_DOORS_SCHEMA),
    "sound_alarm": Action(sounds.sound_alarm, sounds.SOUND_ALARM_SCHEMA),
    "sound_signal": Action(sounds.sound_signal, sounds.SOUND_SIGNAL_SCHEMA),
    "speak": Action(speech.async_speak, speech.SPEAK_SCHEMA),
    "stop_signal": Action(sounds.stop_signal, _NO_FIELDS),
    "turn_on_lights": Action(
        evacuation.turn_on_lights, evacuation.TURN_ON_LIGHTS_SCHEMA
    ),
    "wake_the_house": Action(
        wake_the_house.wake_the_house, wake_the_house.WAKE_THE_HOUSE_SCHEMA
    ),
}
ACTIONS: Final = RESPONSE_ACTIONS | {
    "add_note": Action(log.add_note, log.ADD_NOTE_SCHEMA),
    "dismiss": Action(
        drill_and_dismiss.async_dismiss, drill_and_dismiss.DISMISS_SCHEMA
    ),
    "drill": Action(drill_and_dismiss.drill, drill_and_dismiss.DRILL_SCHEMA),
    "get_cap": Action(cap.async_get_cap, cap.GET_CAP_SCHEMA, SupportsResponse.ONLY),
    "get_log": Action(log.get_log, log.GET_LOG_SCHEMA, SupportsResponse.ONLY),
    "quiet": Action(quiet.async_quiet, quiet.QUIET_SCHEMA),
    "self_test": Action(
        self_test.async_self_test, _NO_FIELDS, SupportsResponse.OPTIONAL
    ),
}


@callback
def async_register_actions(hass: HomeAssistant) -> None:
    """Register every action."""
    for name, action in ACTIONS.items():
        hass.services.async_register(
            DOMAIN, name, action.handler, action.schema, action.returns
        )
    quiet.async_follow_quiet_buttons(hass)
