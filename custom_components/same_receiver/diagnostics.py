"""What a fault report needs, without where the owner lives."""

from dataclasses import asdict
from itertools import islice
from typing import Any, Final

from homeassistant.components.diagnostics import async_redact_data
from homeassistant.const import CONF_DEVICE, CONF_HOST, CONF_MAC, CONF_URL
from homeassistant.core import HomeAssistant

from .alerts.event_data import async_log_entry
from .alerts.manager import DATA_ALERTS
from .alerts.message_log import Kind, Record
from .receiver import ReceiverConfigEntry

MAX_ENTRIES: Final = 50
# An address may contain a password, and areas and senders tell where the house is.
TO_REDACT: Final = {
    CONF_DEVICE,
    CONF_HOST,
    CONF_MAC,
    CONF_URL,
    "areas",
    "header",
    "places",
    "sender",
}


async def async_get_config_entry_diagnostics(
    hass: HomeAssistant, entry: ReceiverConfigEntry
) -> dict[str, Any]:
    """Return a receiver's state, and its latest messages."""
    receiver = entry.runtime_data
    messages = (
        record
        for record in hass.data[DATA_ALERTS].log
        if record.kind is not Kind.NOTE and receiver.messages.includes(record)
    )
    return async_redact_data(
        {
            "data": dict(entry.data),
            "options": dict(entry.options),
            "capabilities": sorted(c.name for c in receiver.source.capabilities),
            "problems": receiver.health.problems,
            "status": asdict(receiver.status) if receiver.status else None,
            "settings": asdict(receiver.settings) if receiver.settings else None,
            "cursor": receiver.saved_state.cursor,
            "log": [_log_entry(hass, r) for r in islice(messages, MAX_ENTRIES)],
        },
        TO_REDACT,
    )


def _log_entry(hass: HomeAssistant, record: Record) -> dict[str, Any]:
    entry = async_log_entry(hass, record)
    # A phone is usually named for its owner.
    return entry | {"responses": async_redact_data(entry["responses"], {"name"})}
