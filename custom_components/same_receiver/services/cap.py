"""The action that returns a logged message as a CAP document. It publishes nothing."""

from collections.abc import Iterator, Mapping
from datetime import timedelta
from typing import Any, Final

from homeassistant.const import ATTR_ID
from homeassistant.core import (
    HomeAssistant,
    ServiceCall,
    ServiceResponse,
)
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import config_validation as cv
from homeassistant.util import dt as dt_util
import probatio

from ..alerts.event_data import async_event_data
from ..alerts.manager import DATA_ALERTS
from ..alerts.message_log import Kind, Record
from ..const import DOMAIN
from ..places import load_places
from ..receiver import async_get_receiver
from ..same import cap
from ..same.header import Header
from ..same.reports import Ending

GET_CAP_SCHEMA: Final = probatio.Schema({probatio.Optional(ATTR_ID): cv.string})


async def async_get_cap(call: ServiceCall) -> ServiceResponse:
    """Return the record with that id, or the newest that is not a note."""
    for record in call.hass.data[DATA_ALERTS].log:
        if record.kind is not Kind.NOTE and call.data.get(ATTR_ID) in {None, record.id}:
            document = cap.cap_document(await _async_cap_record(call.hass, record))
            return {"id": record.id, "document": document}
    raise ServiceValidationError(
        translation_domain=DOMAIN, translation_key="unknown_message"
    )


async def _async_cap_record(hass: HomeAssistant, record: Record) -> cap.Record:
    content, data = record.content, async_event_data(hass, record)
    parameters = dict(_flattened("CAP-PER", data["fields"] or {}))
    if (received_at := record.received_at) is None:
        # CAP demands a time, so give the latest possible: when it was reported to us.
        received_at = dt_util.utcnow() - timedelta(seconds=hass.loop.time() - record.at)
        parameters["time-of-reception"] = "unknown"
    language = hass.config.language
    return cap.Record(
        id=record.id,
        event_code=data["event_code"],
        header=content if isinstance(content, Header) else None,
        level=record.level,
        received_at=received_at,
        expires_at=record.received_at and record.received_at + record.duration,
        # Our texts are in English for every language but Spanish.
        language=language if language.startswith("es") else "en",
        name=data["name"],
        message=data["message"],
        seismic=record.seismic,
        drill=record.kind is Kind.DRILL,
        cancelled=record.ended is Ending.CANCELLED and record.kind is Kind.ALERT,
        area_names=await _async_places(hass, data["device_id"]),
        parameters=parameters,
    )


async def _async_places(hass: HomeAssistant, device_id: str | None) -> dict[str, str]:
    """Return the area names of a receiver's country, since countries share codes."""
    if receiver := async_get_receiver(hass, device_id):
        return await hass.async_add_executor_job(load_places, receiver.country)
    return {}


def _flattened(prefix: str, fields: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    for key, value in fields.items():
        if isinstance(value, Mapping):
            yield from _flattened(f"{prefix}-{key}", value)
        else:
            yield f"{prefix}-{key}", str(value)
