"""Notifications to the Companion app, on iOS and Android."""

import asyncio
from typing import Any, Final

from homeassistant.components.device_automation.action import (
    async_call_action_from_config,
)
from homeassistant.core import Context, HomeAssistant

from ...const import LOGGER
from ..commands import COMMAND_TIMEOUT

# These have the keys of both the iOS and the Android app. Each ignores the other's.
PROMPT: Final = {"ttl": 0, "priority": "high"}
CRITICAL: Final = PROMPT | {
    "channel": "alarm_stream",
    "push": {"sound": {"name": "default", "critical": 1, "volume": 1.0}},
}


async def async_notify(
    hass: HomeAssistant, device_id: str, notification: dict[str, Any], context: Context
) -> None:
    """Notify one phone. Only the app's device action carries the `data` key."""
    action = {"domain": "mobile_app", "type": "notify", "device_id": device_id}
    try:
        async with asyncio.timeout(COMMAND_TIMEOUT):
            await async_call_action_from_config(
                hass, action | notification, {}, context
            )
    except Exception as error:  # noqa: BLE001 - Another integration may raise anything
        LOGGER.warning("Cannot notify the phone %s: %r", device_id, error)
