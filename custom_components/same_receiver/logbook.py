"""Shows the log in Home Assistant's activity view."""

from collections.abc import Callable, Mapping
from typing import Any

from homeassistant.components.logbook.const import (
    LOGBOOK_ENTRY_ICON,
    LOGBOOK_ENTRY_MESSAGE,
    LOGBOOK_ENTRY_NAME,
)
from homeassistant.components.logbook.models import LazyEventPartialState
from homeassistant.core import HomeAssistant, callback

from .const import (
    DOMAIN,
    EVENT_ALERT,
    EVENT_ALERT_ENDED,
    EVENT_DRILL,
    EVENT_LOGGED,
    EVENT_TEST,
)
from .texts import async_text

type Describer = Callable[[LazyEventPartialState], dict[str, str]]


@callback
def async_describe_events(
    hass: HomeAssistant, async_describe_event: Callable[[str, str, Describer], None]
) -> None:
    """Describe each of our events."""

    @callback
    def describe(event: LazyEventPartialState) -> dict[str, str]:
        data = event.data
        if data.get("kind") == "note":
            message = data.get("message", "")
        elif data.get("missed"):
            message = async_text(hass, "logbook_missed")
        elif data.get("drill"):
            message = async_text(hass, "logbook_started")
        else:
            outcome = data.get("reason") or data.get("kind") or "received"
            message = async_text(hass, f"logbook_{outcome}")
        return {
            LOGBOOK_ENTRY_NAME: data.get("name", ""),
            LOGBOOK_ENTRY_MESSAGE: message,
            LOGBOOK_ENTRY_ICON: _icon(data),
        }

    for event in (
        EVENT_ALERT,
        EVENT_ALERT_ENDED,
        EVENT_DRILL,
        EVENT_LOGGED,
        EVENT_TEST,
    ):
        async_describe_event(DOMAIN, event, describe)


def _icon(data: Mapping[str, Any]) -> str:
    if data.get("kind") == "note":
        return "mdi:note-text"
    if data.get("drill"):
        return "mdi:run-fast"
    return "mdi:pulse" if data.get("seismic") else "mdi:radio-tower"
