"""A record as events, entities and the log show it, in Home Assistant's language."""

from typing import Any

from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.translation import async_get_cached_translations

from .const import DOMAIN
from .log import Delivery, Kind, Record
from .same.header import Header


@callback
def async_text(hass: HomeAssistant, key: str, **values: str) -> str:
    """Return one of the `common` texts. They are loaded, so no alert waits for them."""
    return (_lookup(hass, "common", key) or key).format(**values)


@callback
def async_event_name(hass: HomeAssistant, event_code: str) -> str | None:
    """Return the name of an event code, if it has one."""
    return _lookup(hass, "selector", f"event_code.options.{event_code.lower()}")


@callback
def async_event_data(hass: HomeAssistant, record: Record) -> dict[str, Any]:
    """Return the data of a record's bus event: the same keys every time."""
    content, received_at = record.content, record.received_at
    header = content if isinstance(content, Header) else None
    name, message = _words(hass, record)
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


def _words(hass: HomeAssistant, record: Record) -> tuple[str, str]:
    """Return a name, and a message that is fit to be spoken."""
    content, code = record.content, record.content.event_code
    if record.kind is Kind.NOTE:
        return async_text(hass, "note"), content.text
    if record.seismic:
        name, topic = async_text(hass, "seismic_alert"), "seismic"
    elif not code:
        name, topic = async_text(hass, f"cap_per_{record.kind}"), record.level.value
    else:
        name = async_event_name(hass, code) or async_text(
            hass, f"unknown_{record.level}", code=code
        )
        topic = code.lower()
    advice = _lookup(hass, "common", f"advice_{topic}") or async_text(
        hass, f"advice_{record.level}"
    )
    message = f"{name}. {advice}"
    if record.kind is Kind.DRILL:
        return (
            async_text(hass, "drill_name", name=name),
            async_text(hass, "drill_message", message=message),
        )
    return name, message if isinstance(content, Header) else content.text or message


def _lookup(hass: HomeAssistant, category: str, key: str) -> str | None:
    # English is there even while a newly chosen language loads.
    for language in (hass.config.language, "en"):
        texts = async_get_cached_translations(hass, language, category, DOMAIN)
        if text := texts.get(f"component.{DOMAIN}.{category}.{key}"):
            return text
    return None
