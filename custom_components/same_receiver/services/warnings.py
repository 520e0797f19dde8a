"""The actions that warn people: by speaker, siren, voice and phone."""

from functools import partial
from typing import Final

from homeassistant.core import ServiceCall, callback
from homeassistant.exceptions import ServiceValidationError

from ..alerts.event_data import async_text
from ..const import DOMAIN, NAME
from ..responses.alert_context import BY_HAND, TRIAL, Cause, Priority
from ..responses.devices.phone import CRITICAL, PROMPT, async_notify
from ..responses.devices.siren import Siren
from ..responses.devices.speaker import Sound, Speaker, our_sound
from ..responses.manager import DATA_HOLDS
from ..responses.speech import async_synthesise
from ..responses.targets import devices, require_target
from ..same.sounds import SIGNAL_SECONDS

# Seconds for which a message waits for a speaker that is busy or away.
SPEECH_SECONDS: Final = 600
# Seconds of the shelter signal that stand in for a voice that fails: one rise and fall.
MUTE_WARNING_SECONDS: Final = 12


@callback
def sound_alarm(call: ServiceCall) -> None:
    """Sound the seismic alarm, or for a drill our chime."""
    require_target(call)
    cause: Cause = call.data["alert"]
    chosen = Sound(**call.data["sound"]) if call.data.get("sound") else None
    seconds = cause.seconds_left(call.hass)
    _sound(call, cause, "seismic", cause.priority, seconds, chosen)


@callback
def sound_signal(call: ServiceCall) -> None:
    """Sound a civil-protection signal, or the alarm if the alert is seismic."""
    require_target(call)
    signal = call.data["signal"]
    cause: Cause | None = call.data.get("alert")
    # An automation's context has no user.
    if signal == "all-clear" and (cause or not call.context.user_id):
        raise ServiceValidationError(
            translation_domain=DOMAIN, translation_key="all_clear_by_hand"
        )
    if cause is None:
        cause = Cause(id=BY_HAND)
        warns = signal in ("shelter", "evacuate")
        priority = Priority.DANGER if warns else Priority.REHEARSAL
    else:
        priority = min(cause.priority, Priority.SEISMIC_SIGNAL)
    if cause.seismic or cause.drill:
        _sound(call, cause, "seismic", priority, cause.seconds_left(call.hass))
    else:
        seconds = cause.seconds_left(call.hass, SIGNAL_SECONDS[signal])
        _sound(call, cause, signal, priority, seconds)


@callback
def stop_signal(call: ServiceCall) -> None:
    """Stop the signals that were started by hand."""
    call.hass.data[DATA_HOLDS].release(BY_HAND)


def _sound(  # noqa: PLR0913, PLR0917
    call: ServiceCall,
    cause: Cause,
    name: str,
    priority: Priority,
    seconds: float,
    chosen: Sound | None = None,
) -> None:
    if seconds <= 0:
        return
    holds = call.hass.data[DATA_HOLDS]
    volume = call.data["volume"] / 100
    end = call.hass.loop.time() + seconds
    # A siren cannot say that it is a drill, and may be wired to the official sound.
    if cause is TRIAL or not cause.drill:
        for siren in devices(call, "sirens", Siren):
            work = partial(siren.async_sound, volume, end, name)
            holds.claim(siren, work, priority, seconds, cause.id)
    if cause.drill:
        name, chosen = "drill", None
    for speaker in devices(call, "speakers", Speaker):
        work = partial(speaker.async_sound, our_sound(name), volume, chosen)
        holds.claim(speaker, work, priority, seconds, cause.id)


async def async_speak(call: ServiceCall) -> None:
    """Speak an alert's message. If the voice fails, a warning still makes a sound."""
    require_target(call)
    cause: Cause = call.data["alert"]
    message = cause.words or async_text(call.hass, "trial")
    speech = await async_synthesise(call.hass, message, call.data.get("voice") or None)
    left: float = SPEECH_SECONDS
    if cause is not TRIAL:
        left = cause.seconds_left(call.hass, left)
    if left <= 0 or not (speech or cause.urgent):
        return
    volume = call.data["volume"] / 100
    for speaker in devices(call, "speakers", Speaker):
        if speech:
            work = partial(speaker.async_say, speech, volume, len(message))
        else:
            stand_in = our_sound("drill" if cause.drill else "shelter")
            work = partial(
                speaker.async_sound_for, stand_in, volume, MUTE_WARNING_SECONDS
            )
        priority = min(cause.priority, Priority.DANGER)
        call.hass.data[DATA_HOLDS].claim(speaker, work, priority, left, cause.id)


@callback
def notify_phones(call: ServiceCall) -> None:
    """Send an alert, or a plain message, to each phone without waiting for any."""
    cause: Cause | None = call.data.get("alert")
    if cause is None:
        notification = {"message": call.data["message"], "data": PROMPT}
    else:
        message = cause.words or async_text(call.hass, "trial")
        if cause.seismic and not cause.drill:
            # Required by section 9.16.2 of Mexico City's norm.
            message = f"{message}\n{async_text(call.hass, 'sasmex_notice')}"
        notification = {
            "message": message,
            "data": CRITICAL if cause.urgent else PROMPT,
        }
    notification["title"] = (cause and cause.name) or NAME
    for phone in call.data["phones"]:
        call.hass.async_create_background_task(
            async_notify(call.hass, phone, notification, call.context),
            f"{DOMAIN} notify {phone}",
        )
