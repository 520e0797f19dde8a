"""The actions that warn people: by speaker, siren, voice and phone."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from typing import Any, Final

from homeassistant.const import Platform
from homeassistant.core import HomeAssistant, ServiceCall, callback
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.typing import VolDictType
from homeassistant.util import slugify
from homeassistant.util.ulid import ulid_now
import probatio

from ..const import DOMAIN, NAME
from ..media.sound_files import Sound
from ..media.speech import DATA_SPEECH
from ..responses.claim import BY_HAND, Priority, Terms
from ..responses.devices.announcer import Announcer
from ..responses.devices.phone import CRITICAL, PROMPT
from ..responses.devices.siren import Siren
from ..responses.devices.speaker import Playback, Speaker
from ..responses.manager import DATA_RESPONSES
from ..same.sounds import SIGNAL_SECONDS
from ..texts import async_text
from .alert_context import (
    TRIAL,
    AlertContext,
    parse_alert,
)
from .fields import ALERT_FIELD, number_between
from .targets import devices, require_target, target_schema

# A spoken message waits this long for a speaker that is busy or unavailable.
SPEECH_SECONDS: Final = 600
# A notification is tried for at least this long, even if its alert is over.
NOTIFY_SECONDS: Final = 60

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
    terms = Terms(alert.id, alert.priority, alert.seconds_left(call.hass), alert.id)
    _sound(call, alert, "seismic", terms, chosen)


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
        signal, seconds = "seismic", alert.seconds_left(call.hass)
    else:
        seconds = alert.seconds_left(call.hass, SIGNAL_SECONDS[signal])
    _sound(call, alert, signal, Terms(alert.id, priority, seconds, alert.id))


@callback
def stop_signal(call: ServiceCall) -> None:
    """Stop the signals that were started by hand."""
    call.hass.data[DATA_RESPONSES].release(BY_HAND)


def _sound(
    call: ServiceCall,
    alert: AlertContext,
    name: str,
    terms: Terms,
    chosen: Sound | None = None,
) -> None:
    if terms.seconds <= 0:
        return
    responses = call.hass.data[DATA_RESPONSES]
    if alert.drill:
        playback = _playback(call, alert, "drill")
    else:
        playback = replace(_playback(call, alert, name), chosen=chosen)
    # Sirens stay silent in a drill, though not in a trial. A siren cannot say that it
    # is a drill, and it may be wired to the official sound.
    if alert is TRIAL or not alert.drill:
        end = call.hass.loop.time() + terms.seconds
        for siren in devices(call, "sirens", Siren):
            work = partial(siren.async_sound, playback.volume, end, name)
            responses.claim(siren, work, terms)
    for speaker in devices(call, "speakers", Speaker):
        responses.claim(speaker, partial(speaker.async_sound, playback), terms)


def _playback(call: ServiceCall, alert: AlertContext, sound: str) -> Playback:
    no_words = "trial" if alert.drill else f"sound_{slugify(sound)}"
    return Playback(
        sound=sound,
        words=alert.words or async_text(call.hass, no_words),
        volume=call.data["volume"] / 100,
        occasion=alert.occasion,
    )


async def async_speak(call: ServiceCall) -> None:
    """Speak an alert's message. If the voice fails, a warning still makes a sound."""
    require_target(call)
    alert: AlertContext = call.data["alert"]
    playback = _playback(call, alert, "drill" if alert.drill else "shelter")

    left: float = SPEECH_SECONDS
    if alert is not TRIAL:
        left = alert.seconds_left(call.hass, left)
    end, priority = call.hass.loop.time() + left, min(alert.priority, Priority.DANGER)

    def say(speakers: Iterable[Speaker], speech: Sound | None) -> None:
        seconds, purpose = end - call.hass.loop.time(), (alert.occasion, playback.words)
        terms = Terms(alert.id, priority, seconds, alert.id, purpose, is_speech=True)
        for speaker in speakers if seconds > 0 else ():
            work = partial(speaker.async_say_once, playback, speech)
            call.hass.data[DATA_RESPONSES].claim(speaker, work, terms)

    # An announcer has a voice of its own, so it need not wait for ours.
    say(devices(call, "speakers", Announcer), None)
    speakers = devices(call, "speakers", Speaker)
    if others := [each for each in speakers if not isinstance(each, Announcer)]:
        speech = await call.hass.data[DATA_SPEECH].async_synthesize(
            playback.words, call.data.get("voice") or None
        )
        if speech or alert.urgent:
            say(others, speech)


@callback
def notify_phones(call: ServiceCall) -> None:
    """Send an alert, or a plain message, to each phone without waiting for any."""
    responses = call.hass.data[DATA_RESPONSES]
    alert: AlertContext | None = call.data.get("alert")
    if alert is None:
        alert, twice = AlertContext(), False
        notification = {"title": NAME, "message": call.data["message"], "data": PROMPT}
    else:
        notification, twice = _notification(call.hass, alert), alert.urgent
    seconds = max(alert.seconds_left(call.hass, SPEECH_SECONDS), NOTIFY_SECONDS)
    # An automation may tell the phones of an alert that has ended.
    ends_with = None if responses.has_ended(alert.id) else alert.id
    terms = Terms(alert.id, alert.priority, seconds, ends_with)
    for phone in map(responses.phone, call.data["phones"]):
        phone.context = call.context
        responses.claim(
            phone, partial(phone.async_notify, notification, twice=twice), terms
        )


def _notification(hass: HomeAssistant, alert: AlertContext) -> dict[str, Any]:
    message = alert.words or async_text(hass, "trial")
    if alert.seismic and not alert.drill:
        # Required by section 9.16.2 of Mexico City's norm.
        message = f"{message}\n{async_text(hass, 'sasmex_notice')}"
    tag = {"tag": f"{DOMAIN}_{alert.id or ulid_now()}"}
    return {
        "title": alert.name or NAME,
        "message": message,
        "data": (CRITICAL if alert.urgent else PROMPT) | tag,
    }
