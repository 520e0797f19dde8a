"""The actions on the house: drill, dismiss, read the log and add a note to it."""

import asyncio
from datetime import timedelta
from itertools import islice
from typing import Any, Final

from homeassistant.const import ATTR_DEVICE_ID, ATTR_ID
from homeassistant.core import (
    HomeAssistant,
    ServiceCall,
    ServiceResponse,
    SupportsResponse,
    callback,
)
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import config_validation as cv
import probatio

from ..alerts.event_data import async_log_entry
from ..alerts.manager import DATA_HOUSE
from ..alerts.message_log import Kind
from ..const import DOMAIN, SEISMIC_SECONDS
from ..receiver import Receiver, async_receivers
from ..same.events import EARTHQUAKE
from ..same.reports import Bulletin
from ..settings.countries import guess_country
from ..settings.typed_codes import CodeError, event_code
from ..sources.base import Action, Capability

MAX_NOTE_LENGTH: Final = 500

_DEVICE: dict[Any, Any] = {probatio.Optional(ATTR_DEVICE_ID): cv.string}
_DRILL = _DEVICE | {
    probatio.Optional("event_code", default=EARTHQUAKE): cv.string,
    probatio.Optional("duration", default=SEISMIC_SECONDS): probatio.All(
        probatio.Coerce(int), probatio.Range(min=5, max=3600)
    ),
}
_ADD_NOTE = _DEVICE | {
    probatio.Required("text"): probatio.All(
        cv.string, str.strip, probatio.Length(min=1, max=MAX_NOTE_LENGTH)
    )
}
_GET_LOG = _DEVICE | {
    probatio.Optional("limit"): probatio.All(
        probatio.Coerce(int), probatio.Range(min=1)
    ),
}
_DISMISS = {probatio.Optional(ATTR_ID): cv.string}


@callback
def async_setup_services(hass: HomeAssistant) -> None:
    """Register the actions."""
    register = hass.services.async_register
    register(DOMAIN, "drill", _drill, probatio.Schema(_DRILL))
    register(DOMAIN, "dismiss", _async_dismiss, probatio.Schema(_DISMISS))
    register(DOMAIN, "add_note", _add_note, probatio.Schema(_ADD_NOTE))
    register(
        DOMAIN, "get_log", _get_log, probatio.Schema(_GET_LOG), SupportsResponse.ONLY
    )


async def async_silence(hass: HomeAssistant) -> None:
    """End every alert and the drill, and silence every receiver that answers."""
    hass.data[DATA_HOUSE].async_dismiss_all()
    await _async_silence_receivers(hass)


async def _async_silence_receivers(hass: HomeAssistant) -> None:
    await asyncio.gather(
        *(
            receiver.source.async_perform(Action.SILENCE)
            for receiver in async_receivers(hass)
            if receiver.status and Capability.ACTIONS in receiver.source.capabilities
        )
    )


async def _async_dismiss(call: ServiceCall) -> None:
    if ATTR_ID not in call.data:
        await async_silence(call.hass)
        return
    house = call.hass.data[DATA_HOUSE]
    record = next((r for r in house.log if r.id == call.data[ATTR_ID]), None)
    if record is None:
        raise ServiceValidationError(
            translation_domain=DOMAIN, translation_key="unknown_alert"
        )
    # A receiver sounds for one alert at a time, and that may be another.
    sounding = record in house.alerts and (record.seismic or house.alerts == [record])
    if record.running:
        house.async_dismiss(record)
    if sounding:
        await _async_silence_receivers(call.hass)


@callback
def _drill(call: ServiceCall) -> None:
    house = call.hass.data[DATA_HOUSE]
    if house.alerts:
        raise ServiceValidationError(
            translation_domain=DOMAIN, translation_key="drill_during_alert"
        )
    receiver = _receiver(call) or next(iter(async_receivers(call.hass)), None)
    if receiver:
        settings = receiver.settings or receiver.country.defaults
    else:
        settings = guess_country(call.hass.config.country).defaults
    try:
        code = event_code(call.data["event_code"])
    except CodeError as error:
        raise ServiceValidationError(
            translation_domain=DOMAIN,
            translation_key="invalid_event",
            translation_placeholders={"typed": error.typed},
        ) from error
    house.async_add(
        Kind.DRILL,
        Bulletin(code, "", {}, timedelta(seconds=call.data["duration"])),
        receiver.device_id if receiver else None,
        call.context,
        seismic=code == EARTHQUAKE and settings.seismic_mode,
    )


@callback
def _add_note(call: ServiceCall) -> None:
    receiver = _receiver(call)
    call.hass.data[DATA_HOUSE].async_add(
        Kind.NOTE,
        Bulletin("", call.data["text"], {}, timedelta(0)),
        receiver.device_id if receiver else None,
        call.context,
    )


@callback
def _get_log(call: ServiceCall) -> ServiceResponse:
    receiver = _receiver(call)
    records = (
        record
        for record in call.hass.data[DATA_HOUSE].log
        if not (receiver and record.hearings) or record.heard_by(receiver.device_id)
    )
    return {
        "entries": [
            async_log_entry(call.hass, record)
            for record in islice(records, call.data.get("limit"))
        ]
    }


def _receiver(call: ServiceCall) -> Receiver | None:
    """Return the receiver that a call names, if it names one."""
    if (device_id := call.data.get(ATTR_DEVICE_ID)) is None:
        return None
    for receiver in async_receivers(call.hass):
        if receiver.device_id == device_id:
            return receiver
    raise ServiceValidationError(
        translation_domain=DOMAIN, translation_key="unknown_receiver"
    )
