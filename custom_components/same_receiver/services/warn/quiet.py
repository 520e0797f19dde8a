"""Stops the sounds of an alert, which stays in force."""

import asyncio
from typing import Final

from homeassistant.const import ATTR_ID
from homeassistant.core import Event, HomeAssistant, ServiceCall, callback
from homeassistant.exceptions import HomeAssistantError, ServiceValidationError
from homeassistant.helpers import config_validation as cv
import probatio

from ...alerts.manager import DATA_ALERTS
from ...alerts.message_log import Record
from ...const import DOMAIN, LOGGER
from ...receiver import async_receivers
from ...responses.manager import DATA_RESPONSES

QUIET_SCHEMA: Final = probatio.Schema({probatio.Optional(ATTR_ID): cv.string})
# The name of a notification's button is this, and then the id of its alert.
QUIET_BUTTON: Final = "SAME_RECEIVER_QUIET_"
EVENT_BUTTON_PRESSED: Final = "mobile_app_notification_action"


async def async_quiet(call: ServiceCall) -> None:
    """Stop every sound or, with an id, the sounds of that alert."""
    alerts, responses = call.hass.data[DATA_ALERTS], call.hass.data[DATA_RESPONSES]
    if (alert_id := call.data.get(ATTR_ID)) is None:
        running = [*alerts.alerts, *filter(None, [alerts.drill])]
        responses.quiet_all(record.id for record in running)
        await _async_quiet_receivers(call.hass, None)
        # This comes last, so that the card keeps its button if a receiver fails.
        for each in running:
            alerts.async_note_quieted(each)
        return
    was_in_use = responses.quiet(alert_id)
    if record := alerts.log.by_id(alert_id):
        await _async_quiet_receivers(call.hass, record)
        alerts.async_note_quieted(record)
    # An event that was fired by hand has responses, but is not in the log.
    elif not was_in_use:
        raise ServiceValidationError(
            translation_domain=DOMAIN, translation_key="unknown_alert"
        )


async def _async_quiet_receivers(hass: HomeAssistant, record: Record | None) -> None:
    sources = {r.device_id: r.source for r in async_receivers(hass) if r.status}
    messages: list[tuple[str, str | None]] = [(each, None) for each in sources]
    if record:
        messages = [(each.device_id, each.message_id) for each in record.receptions]
    await asyncio.gather(
        *(
            sources[device_id].async_quiet(message_id)
            for device_id, message_id in messages
            if device_id in sources
        )
    )


@callback
def async_follow_quiet_buttons(hass: HomeAssistant) -> None:
    """Quiet an alert when somebody presses the button on its notification."""

    async def async_on_button(event: Event) -> None:
        button = str(event.data.get("action"))
        if button.startswith(QUIET_BUTTON):
            data = {ATTR_ID: button.removeprefix(QUIET_BUTTON)}
            try:
                await hass.services.async_call(
                    DOMAIN, "quiet", data, blocking=True, context=event.context
                )
            except HomeAssistantError as error:
                LOGGER.warning("A phone could not quiet the house: %s", error)

    hass.bus.async_listen(EVENT_BUTTON_PRESSED, async_on_button)
