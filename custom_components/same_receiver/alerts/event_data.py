"""A record as events, entities and the log show it, in Home Assistant's language."""

from typing import Any

from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.translation import async_get_cached_translations

from ..const import DOMAIN
from ..same.header import Header
from ..same.reports import Bulletin
from .message_log import Delivery, Kind, Record


@callback
def async_text(
    hass: HomeAssistant, key: str, language: str | None = None, **values: str
) -> str:
    """Return one of the `common` texts. They are loaded, so no alert waits for them."""
    return (_lookup(hass, "common", key, language) or key).format(**values)


@callback
def async_event_name(
    hass: HomeAssistant, event_code: str, language: str | None = None
) -> str | None:
    """Return the name of an event code, if it has one."""
    return _lookup(
        hass, "selector", f"event_code.options.{event_code.lower()}", language
    )


@callback
def async_event_data(hass: HomeAssistant, record: Record) -> dict[str, Any]:
    """Return the data of a record's bus event: the same keys every time."""
    content, received_at = record.content, record.received_at
    header = content if isinstance(content, Header) else None
    name, message = _name_and_message(hass, record)
    return {
        "id": record.id,
        "device_id": record.hearings[0].device_id if record.hearings else None,
        "event_code": content.event_code or None,
        "name": name,
        "message": message,
        "level": None if record.kind is Kind.NOTE else record.level.value,
        "originator": header and header.originator,
        "areas": header and list(header.areas),
        "sender": header and header.sender,
        "header": header and header.text,
        "received_at": received_at and received_at.isoformat(),
        "expires_at": received_at and (received_at + record.duration).isoformat(),
        "seismic": record.seismic,
        "drill": record.kind is Kind.DRILL,
        # Only a seismic alert goes out before the rest of its header has come.
        "damaged": header is not None
        and (header.damaged or not (header.complete or record.seismic)),
        "fields": None if isinstance(content, Header) else dict(content.fields) or None,
    }


@callback
def async_log_entry(hass: HomeAssistant, record: Record) -> dict[str, Any]:
    """Return a record's event data, and what became of it."""
    return async_event_data(hass, record) | {
        "kind": record.kind.value,
        "missed": record.delivery is Delivery.MISSED,
        "ended": record.ended and record.ended.value,
        "heard_by": [
            {
                "device_id": hearing.device_id,
                "channel": hearing.channel,
                "rssi": hearing.rssi,
                "snr": hearing.snr,
            }
            for hearing in record.hearings
            if record.kind not in {Kind.DRILL, Kind.NOTE}
            and hearing is record.heard_by(hearing.device_id)
        ],
    }


@callback
def async_words(
    hass: HomeAssistant, record: Record, language: str | None = None
) -> tuple[str, str]:
    """Return a record's name, and its advice or its own text, unmarked for a drill."""
    content, code = record.content, record.content.event_code
    topic = "seismic" if record.seismic else code.lower()
    if record.kind is Kind.NOTE:
        name = async_text(hass, "note", language)
    elif record.seismic:
        name = async_text(hass, "seismic_alert", language)
    elif not code:
        name = async_text(hass, f"cap_per_{record.kind}", language)
    else:
        name = async_event_name(hass, code, language) or async_text(
            hass, f"unknown_{record.level}", language, code=code
        )
    return name, (
        _own_text(content)
        or _lookup(hass, "common", f"advice_{topic}", language)
        or async_text(hass, f"advice_{record.level}", language)
    )


def _name_and_message(hass: HomeAssistant, record: Record) -> tuple[str, str]:
    """Return a name, and a message that is fit to be spoken."""
    name, advice = async_words(hass, record)
    message = _own_text(record.content) or f"{name}. {advice}"
    if record.kind is Kind.DRILL:
        return (
            async_text(hass, "drill_name", name=name),
            async_text(hass, "drill_message", message=message),
        )
    return name, message


def _own_text(content: Header | Bulletin) -> str:
    return content.text if isinstance(content, Bulletin) else ""


def _lookup(
    hass: HomeAssistant, category: str, key: str, language: str | None
) -> str | None:
    # English is there even while a newly chosen language loads.
    for choice in (language or hass.config.language, "en"):
        texts = async_get_cached_translations(hass, choice, category, DOMAIN)
        if text := texts.get(f"component.{DOMAIN}.{category}.{key}"):
            return text
    return None
