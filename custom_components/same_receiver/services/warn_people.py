"""The actions that warn people: by speaker, siren, voice and phone."""

from functools import partial
from typing import Final

from homeassistant.const import Platform
from homeassistant.core import ServiceCall, callback
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.typing import VolDictType
import probatio

from ..const import DOMAIN, NAME
from ..responses.alert_context import (
    BY_HAND,
    TRIAL,
    AlertContext,
    Priority,
    parse_alert,
)
from ..responses.devices.phone import CRITICAL, PROMPT, async_notify
from ..responses.devices.siren import Siren
from ..responses.devices.speaker import Sound, Speaker, our_sound
from ..responses.manager import DATA_RESPONSES
from ..responses.speech import async_synthesise
from ..responses.targets import devices, require_target, target_schema
from ..same.sounds import SIGNAL_SECONDS
from ..texts import async_text
from .fields import ALERT_FIELD, number_between

# A spoken message waits this long for a speaker that is busy or unavailable.
SPEECH_SECONDS: Final = 600
# If the voice fails, the shelter signal plays for this long: one rise and fall.
NO_VOICE_SIGNAL_SECONDS: Final = 12

_VOLUME_FIELD: Final[VolDictType] = {
    probatio.Optional("volume", default=100): number_between(1, 100)
}
_SOUND: Final = probatio.Schema(
    {
        probatio.Required("media_content_id"): cv.string,
        probatio.Required("media_content_type"): cv.string,
    },
    extra=probatio.REMOVE_EXTRA,
)

SOUND_ALARM_SCHEMA: Final = probatio.Schema(
    {
        **ALERT_FIELD,
        **target_schema("speakers", "sirens"),
        **_VOLUME_FIELD,
        # The editor leaves an empty value behind when a field is cleared.
        probatio.Optional("sound"): probatio.Any(None, "", {}, _SOUND),
    }
)
SOUND_SIGNAL_SCHEMA: Final = probatio.Schema(
    {
        probatio.Required("signal"): probatio.In(SIGNAL_SECONDS),
        probatio.Optional("alert"): parse_alert,
        **target_schema("speakers", "sirens"),
        **_VOLUME_FIELD,
    }
)
SPEAK_SCHEMA: Final = probatio.Schema(
    {
        **ALERT_FIELD,
        **target_schema("speakers"),
        **_VOLUME_FIELD,
        probatio.Optional("voice"): probatio.Any(
            None, "", cv.entity_domain(Platform.TTS)
        ),
    }
)
NOTIFY_PHONES_SCHEMA: Final = probatio.All(
    probatio.Schema(
        {
            probatio.Required("phones"): probatio.All(cv.ensure_list, [cv.string]),
            probatio.Exclusive("alert", "content"): parse_alert,
            probatio.Exclusive("message", "content"): cv.string,
        }
    ),
    cv.has_at_least_one_key("alert", "message"),
)


@callback
def sound_alarm(call: ServiceCall) -> None:
    """Sound the seismic alarm, or for a drill our chime."""
    require_target(call)
    alert: AlertContext = call.data["alert"]
    chosen = Sound(**call.data["sound"]) if call.data.get("sound") else None
    seconds = alert.seconds_left(call.hass)
    _sound(call, alert, "seismic", alert.priority, seconds, chosen)


@callback
def sound_signal(call: ServiceCall) -> None:
    """Sound a civil-protection signal, or the alarm if the alert is seismic."""
    require_target(call)
    signal = call.data["signal"]
    alert: AlertContext | None = call.data.get("alert")
    # Only a person may sound the all-clear. An automation's call has no user.
    if signal == "all-clear" and (alert or not call.context.user_id):
        raise ServiceValidationError(
            translation_domain=DOMAIN, translation_key="all_clear_by_hand"
        )
    if alert is None:
        alert = AlertContext(id=BY_HAND)
        warns = signal in ("shelter", "evacuate")
        priority = Priority.DANGER if warns else Priority.LOWEST
    else:
        priority = min(alert.priority, Priority.SEISMIC_SIGNAL)
    if alert.seismic or alert.drill:
        _sound(call, alert, "seismic", priority, alert.seconds_left(call.hass))
    else:
        seconds = alert.seconds_left(call.hass, SIGNAL_SECONDS[signal])
        _sound(call, alert, signal, priority, seconds)


@callback
def stop_signal(call: ServiceCall) -> None:
    """Stop the signals that were started by hand."""
    call.hass.data[DATA_RESPONSES].release(BY_HAND)


def _sound(  # noqa: PLR0913, PLR0917
    call: ServiceCall,
    alert: AlertContext,
    name: str,
    priority: Priority,
    seconds: float,
    chosen: Sound | None = None,
) -> None:
    if seconds <= 0:
        return
    responses = call.hass.data[DATA_RESPONSES]
    volume = call.data["volume"] / 100
    end = call.hass.loop.time() + seconds
    # Sirens stay silent in a drill, though not in a trial. A siren cannot say that it
    # is a drill, and it may be wired to the official sound.
    if alert is TRIAL or not alert.drill:
        for siren in devices(call, "sirens", Siren):
            work = partial(siren.async_sound, volume, end, name)
            responses.claim(siren, work, priority, seconds, alert.id)
    if alert.drill:
        name, chosen = "drill", None
    for speaker in devices(call, "speakers", Speaker):
        work = partial(speaker.async_sound, our_sound(name), volume, chosen)
        responses.claim(speaker, work, priority, seconds, alert.id)


async def async_speak(call: ServiceCall) -> None:
    """Speak an alert's message. If the voice fails, a warning still makes a sound."""
    require_target(call)
    alert: AlertContext = call.data["alert"]
    message = alert.words or async_text(call.hass, "trial")
    speech = await async_synthesise(call.hass, message, call.data.get("voice") or None)
    left: float = SPEECH_SECONDS
    if alert is not TRIAL:
        left = alert.seconds_left(call.hass, left)
    if left <= 0 or not (speech or alert.urgent):
        return
    volume = call.data["volume"] / 100
    for speaker in devices(call, "speakers", Speaker):
        if speech:
            work = partial(speaker.async_say, speech, volume, len(message))
        else:
            stand_in = our_sound("drill" if alert.drill else "shelter")
            work = partial(
                speaker.async_sound_for, stand_in, volume, NO_VOICE_SIGNAL_SECONDS
            )
        priority = min(alert.priority, Priority.DANGER)
        call.hass.data[DATA_RESPONSES].claim(speaker, work, priority, left, alert.id)


@callback
def notify_phones(call: ServiceCall) -> None:
    """Send an alert, or a plain message, to each phone without waiting for any."""
    alert: AlertContext | None = call.data.get("alert")
    if alert is None:
        notification = {"message": call.data["message"], "data": PROMPT}
    else:
        message = alert.words or async_text(call.hass, "trial")
        if alert.seismic and not alert.drill:
            # Required by section 9.16.2 of Mexico City's norm.
            message = f"{message}\n{async_text(call.hass, 'sasmex_notice')}"
        notification = {
            "message": message,
            "data": CRITICAL if alert.urgent else PROMPT,
        }
    notification["title"] = (alert and alert.name) or NAME
    for phone in call.data["phones"]:
        call.hass.async_create_background_task(
            async_notify(call.hass, phone, notification, call.context),
            f"{DOMAIN} notify {phone}",
        )
