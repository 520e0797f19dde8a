"""Registers the actions that the blueprints call. None waits for a device."""

from collections.abc import Callable, Coroutine
from typing import Any, Final

from homeassistant.const import Platform
from homeassistant.core import HomeAssistant, ServiceCall, callback
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.typing import VolDictType, VolSchemaType
import probatio

from ..const import DOMAIN
from ..responses.alert_context import parse_cause
from ..responses.targets import target_schema
from ..same.sounds import SIGNAL_SECONDS
from .evacuation import close_valves, open_doors, turn_on_lights
from .warnings import (
    async_speak,
    notify_phones,
    sound_alarm,
    sound_signal,
    stop_signal,
)

type Handler = Callable[[ServiceCall], Coroutine[Any, Any, None] | None]


def _number(lowest: int, highest: int) -> VolSchemaType:
    return probatio.All(probatio.Coerce(float), probatio.Range(min=lowest, max=highest))


DAY_MINUTES: Final = 24 * 60
ALERT: Final[VolDictType] = {probatio.Required("alert"): parse_cause}
VOLUME: Final[VolDictType] = {probatio.Optional("volume", default=100): _number(1, 100)}
SOUND: Final = probatio.Schema(
    {
        probatio.Required("media_content_id"): cv.string,
        probatio.Required("media_content_type"): cv.string,
    },
    extra=probatio.REMOVE_EXTRA,
)

SOUND_ALARM_SCHEMA: Final = probatio.Schema(
    {
        **ALERT,
        **target_schema("speakers", "sirens"),
        **VOLUME,
        # The editor leaves an empty value behind when a field is cleared.
        probatio.Optional("sound"): probatio.Any(None, "", {}, SOUND),
    }
)
SOUND_SIGNAL_SCHEMA: Final = probatio.Schema(
    {
        probatio.Required("signal"): probatio.In(SIGNAL_SECONDS),
        probatio.Optional("alert"): parse_cause,
        **target_schema("speakers", "sirens"),
        **VOLUME,
    }
)
SPEAK_SCHEMA: Final = probatio.Schema(
    {
        **ALERT,
        **target_schema("speakers"),
        **VOLUME,
        probatio.Optional("voice"): probatio.Any(
            None, "", cv.entity_domain(Platform.TTS)
        ),
    }
)
NOTIFY_PHONES_SCHEMA: Final = probatio.All(
    probatio.Schema(
        {
            probatio.Required("phones"): probatio.All(cv.ensure_list, [cv.string]),
            probatio.Exclusive("alert", "content"): parse_cause,
            probatio.Exclusive("message", "content"): cv.string,
        }
    ),
    cv.has_at_least_one_key("alert", "message"),
)
OPEN_DOORS_SCHEMA: Final = probatio.Schema(
    {
        **ALERT,
        **target_schema("locks", "gates"),
        probatio.Optional("relock_minutes", default=15): _number(0, DAY_MINUTES),
    }
)
TURN_ON_LIGHTS_SCHEMA: Final = probatio.Schema(
    {
        **ALERT,
        **target_schema("lights", "flashing_lights"),
        probatio.Optional("minutes", default=15): _number(1, DAY_MINUTES),
    }
)
CLOSE_VALVES_SCHEMA: Final = probatio.Schema({**ALERT, **target_schema("valves")})

ACTIONS: Final[dict[str, tuple[Handler, VolSchemaType]]] = {
    "close_valves": (close_valves, CLOSE_VALVES_SCHEMA),
    "notify_phones": (notify_phones, NOTIFY_PHONES_SCHEMA),
    "open_doors": (open_doors, OPEN_DOORS_SCHEMA),
    "sound_alarm": (sound_alarm, SOUND_ALARM_SCHEMA),
    "sound_signal": (sound_signal, SOUND_SIGNAL_SCHEMA),
    "speak": (async_speak, SPEAK_SCHEMA),
    "stop_signal": (stop_signal, probatio.Schema({})),
    "turn_on_lights": (turn_on_lights, TURN_ON_LIGHTS_SCHEMA),
}


@callback
def async_register_actions(hass: HomeAssistant) -> None:
    """Register the actions."""
    for name, (handler, schema) in ACTIONS.items():
        hass.services.async_register(DOMAIN, name, handler, schema)
