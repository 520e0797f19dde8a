"""The action that gives each alert the response that it deserves."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any, Final

from homeassistant.core import ServiceCall, callback
from homeassistant.helpers import config_validation as cv
import probatio

from ...const import DOMAIN
from ...responses.claim import Terms
from ...responses.devices.speaker import Speaker
from ...responses.manager import DATA_RESPONSES
from ...same.events import EVACUATE_CODES, NO_DANGER_CODES, SHELTER_CODES, Level
from ...settings.code_parsing import event_code
from ..alert_context import TRIAL, AlertContext
from ..fields import ALERT_FIELD
from ..targets import devices, require_target, target_schema
from .phones import PHONES, send_alert
from .sounds import VOLUME_FIELD, playback_of, start_signal
from .speech import SPEECH_SECONDS, VOICE_FIELD, Announcement

TONE: Final = "attention"
# A signal or the tone sounds for this long before the speech, to wake whoever sleeps.
SECONDS_BEFORE_SPEECH: Final = 6

_CODES: Final = probatio.All(lambda value: value or [], cv.ensure_list, [event_code])
WAKE_THE_HOUSE_SCHEMA: Final = probatio.Schema(
    {
        **ALERT_FIELD,
        **target_schema("speakers", "sirens"),
        probatio.Optional("phones", default=[]): PHONES,
        **VOLUME_FIELD,
        **VOICE_FIELD,
        probatio.Optional("shelter_events", default=sorted(SHELTER_CODES)): _CODES,
        probatio.Optional("evacuate_events", default=sorted(EVACUATE_CODES)): _CODES,
        probatio.Optional("extra_events", default=[]): _CODES,
        probatio.Optional("excluded_events", default=[]): _CODES,
    }
)


def sound_for(fields: Mapping[str, Any]) -> str | None:
    """Return the name of the sound that a call's alert gets, if it gets any."""
    alert: AlertContext = fields["alert"]
    code = alert.event_code
    if alert.seismic or alert is TRIAL:
        return "seismic"
    if code in fields["excluded_events"]:
        return None
    for signal in ("evacuate", "shelter"):
        if code in fields[f"{signal}_events"]:
            return signal
    is_danger = alert.urgent and code not in NO_DANGER_CODES
    return TONE if is_danger or code in fields["extra_events"] else None


@callback
def wake_the_house(call: ServiceCall) -> None:
    """Sound, speak and notify, each as far as the alert calls for it."""
    require_target(call)
    alert: AlertContext = call.data["alert"]
    if (sound := sound_for(call.data)) is None:
        is_news = alert.urgent or alert.level == Level.WATCH
        if is_news and alert.event_code not in call.data["excluded_events"]:
            send_alert(call, alert, critical=False)
        return
    if sound == TONE:
        _start_tone(call, alert)
    else:
        start_signal(call, alert, sound, alert.priority)
    send_alert(call, alert, critical=True)
    if sound != "seismic":
        # Speech waits its turn behind the tone, but it interrupts a signal.
        speak = Announcement(call).async_say(
            after=0 if sound == TONE else SECONDS_BEFORE_SPEECH
        )
        call.hass.async_create_background_task(speak, f"{DOMAIN} speech")


def _start_tone(call: ServiceCall, alert: AlertContext) -> None:
    tone = replace(playback_of(call, alert, TONE), seconds=SECONDS_BEFORE_SPEECH)
    if (seconds := alert.seconds_left(call.hass, SPEECH_SECONDS)) <= 0:
        return
    purpose = (tone.occasion, TONE)
    terms = Terms(alert.id, alert.priority, seconds, alert.id, purpose, is_speech=True)
    for speaker in devices(call, "speakers", Speaker):
        work = partial(speaker.async_say_once, tone, None)
        call.hass.data[DATA_RESPONSES].claim(speaker, work, terms)
