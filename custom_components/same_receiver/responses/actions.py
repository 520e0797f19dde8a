"""Registers the actions that the blueprints call. None waits for a device."""

from typing import Final

from homeassistant.const import Platform
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import config_validation as cv
import voluptuous as vol

from ..const import DOMAIN
from ..same.sounds import SIGNAL_SECONDS
from .cause import parse_cause
from .house_actions import close_valves, open_doors, turn_on_lights
from .targets import target_schema
from .warning_actions import (
    async_speak,
    notify_phones,
    sound_alarm,
    sound_signal,
    stop_signal,
)


def _number(lowest: int, highest: int) -> vol.All:
    return vol.All(vol.Coerce(float), vol.Range(min=lowest, max=highest))


DAY_MINUTES: Final = 24 * 60
ALERT: Final = {vol.Required("alert"): parse_cause}
VOLUME: Final = {vol.Optional("volume", default=100): _number(1, 100)}
SOUND: Final = vol.Schema(
    {
        vol.Required("media_content_id"): cv.string,
        vol.Required("media_content_type"): cv.string,
    },
    extra=vol.REMOVE_EXTRA,
)

SOUND_ALARM_SCHEMA: Final = vol.Schema(
    {
        **ALERT,
        **target_schema("speakers", "sirens"),
        **VOLUME,
        # The editor leaves an empty value behind when a field is cleared.
        vol.Optional("sound"): vol.Any(None, "", {}, SOUND),
    }
)
SOUND_SIGNAL_SCHEMA: Final = vol.Schema(
    {
        vol.Required("signal"): vol.In(SIGNAL_SECONDS),
        vol.Optional("alert"): parse_cause,
        **target_schema("speakers", "sirens"),
        **VOLUME,
    }
)
SPEAK_SCHEMA: Final = vol.Schema(
    {
        **ALERT,
        **target_schema("speakers"),
        **VOLUME,
        vol.Optional("voice"): vol.Any(None, "", cv.entity_domain(Platform.TTS)),
    }
)
NOTIFY_PHONES_SCHEMA: Final = vol.All(
    vol.Schema(
        {
            vol.Required("phones"): vol.All(cv.ensure_list, [cv.string]),
            vol.Exclusive("alert", "content"): parse_cause,
            vol.Exclusive("message", "content"): cv.string,
        }
    ),
    cv.has_at_least_one_key("alert", "message"),
)
OPEN_DOORS_SCHEMA: Final = vol.Schema(
    {
        **ALERT,
        **target_schema("locks", "gates"),
        vol.Optional("relock_minutes", default=15): _number(0, DAY_MINUTES),
    }
)
TURN_ON_LIGHTS_SCHEMA: Final = vol.Schema(
    {
        **ALERT,
        **target_schema("lights", "flashing_lights"),
        vol.Optional("minutes", default=15): _number(1, DAY_MINUTES),
    }
)
CLOSE_VALVES_SCHEMA: Final = vol.Schema({**ALERT, **target_schema("valves")})


@callback
def async_register_actions(hass: HomeAssistant) -> None:
    """Register the actions."""
    register = hass.services.async_register
    register(DOMAIN, "sound_alarm", sound_alarm, SOUND_ALARM_SCHEMA)
    register(DOMAIN, "sound_signal", sound_signal, SOUND_SIGNAL_SCHEMA)
    register(DOMAIN, "stop_signal", stop_signal, vol.Schema({}))
    register(DOMAIN, "speak", async_speak, SPEAK_SCHEMA)
    register(DOMAIN, "notify_phones", notify_phones, NOTIFY_PHONES_SCHEMA)
    register(DOMAIN, "open_doors", open_doors, OPEN_DOORS_SCHEMA)
    register(DOMAIN, "turn_on_lights", turn_on_lights, TURN_ON_LIGHTS_SCHEMA)
    register(DOMAIN, "close_valves", close_valves, CLOSE_VALVES_SCHEMA)
