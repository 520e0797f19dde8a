"""Sounds the seismic alarm and the siren signals."""

from dataclasses import replace
from functools import partial
from typing import Final

from homeassistant.core import ServiceCall, callback
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.typing import VolDictType
from homeassistant.util import slugify
import probatio

from ...const import DOMAIN
from ...media.sound_files import Sound, our_sound
from ...responses.claim import BY_HAND, LOWEST_PRIORITY, Terms
from ...responses.devices.siren import Siren
from ...responses.devices.speaker import Playback, Speaker
from ...responses.manager import DATA_RESPONSES
from ...same.events import SEISMIC_PRIORITY, TORNADO, priority_of
from ...same.sounds import SIGNAL_SECONDS
from ...texts import async_text
from ..alert_context import TRIAL, AlertContext, parse_alert
from ..fields import ALERT_FIELD, number_between
from ..targets import devices, require_target, target_schema

VOLUME_FIELD: Final[VolDictType] = {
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
        **VOLUME_FIELD,
        # The editor leaves an empty value behind when a field is cleared.
        probatio.Optional("sound"): probatio.Any(None, "", {}, _SOUND),
    }
)
SOUND_SIGNAL_SCHEMA: Final = probatio.Schema(
    {
        probatio.Required("signal"): probatio.In(SIGNAL_SECONDS),
        probatio.Optional("alert"): parse_alert,
        **target_schema("speakers", "sirens"),
        **VOLUME_FIELD,
    }
)


@callback
def sound_alarm(call: ServiceCall) -> None:
    """Sound the seismic alarm, or for a drill our chime."""
    require_target(call)
    alert: AlertContext = call.data["alert"]
    chosen = Sound(**call.data["sound"]) if call.data.get("sound") else None
    terms = Terms(alert.id, alert.priority, alert.seconds_left(call.hass), alert.id)
    _sound(
        call,
        alert,
        "seismic",
        terms,
        None if chosen == our_sound("seismic") else chosen,
    )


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
    if alert:
        start_signal(call, alert, signal, alert.priority)
    else:
        warns = signal in ("shelter", "evacuate")
        priority = priority_of(TORNADO) if warns else LOWEST_PRIORITY
        start_signal(call, AlertContext(id=BY_HAND), signal, priority)


def start_signal(
    call: ServiceCall, alert: AlertContext, signal: str, priority: int
) -> None:
    """Sound a signal on a call's speakers and sirens."""
    if alert.seismic or alert.drill:
        signal, seconds = "seismic", alert.seconds_left(call.hass)
    else:
        seconds = alert.seconds_left(call.hass, SIGNAL_SECONDS[signal])
    # This yields to `sound_alarm`, which may play a sound that the owner chose.
    priority = min(priority, SEISMIC_PRIORITY - 1)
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
    playback = playback_of(call, alert, name)
    if not alert.drill:
        playback = replace(playback, chosen=chosen)
    terms = replace(terms, purpose=playback.purpose)
    if alert is not TRIAL:
        terms = replace(terms, playback=playback)
    # Sirens stay silent in a drill, though not in a trial. A siren cannot say that it
    # is a drill, and it may be wired to the official sound.
    if alert is TRIAL or not alert.drill:
        end = call.hass.loop.time() + terms.seconds
        for siren in devices(call, "sirens", Siren):
            work = partial(siren.async_sound, playback.volume, end, name)
            responses.claim(siren, work, terms)
    for speaker in devices(call, "speakers", Speaker):
        responses.claim(speaker, partial(speaker.async_sound, playback), terms)


def playback_of(call: ServiceCall, alert: AlertContext, sound: str) -> Playback:
    """Return what a call's speakers are to play. A drill plays only its chime."""
    no_words = "trial" if alert.drill else f"sound_{slugify(sound)}"
    return Playback(
        sound="drill" if alert.drill else sound,
        words=alert.spoken(call.hass) or async_text(call.hass, no_words),
        volume=call.data["volume"] / 100,
        occasion=alert.occasion,
    )
