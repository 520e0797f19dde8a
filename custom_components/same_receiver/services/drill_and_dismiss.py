"""The actions that start a drill, and that dismiss an alert or a drill."""

import asyncio
from datetime import timedelta
from typing import Final

from homeassistant.const import ATTR_ID
from homeassistant.core import HomeAssistant, ServiceCall, callback
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import config_validation as cv
import probatio

from ..alerts.manager import DATA_ALERTS
from ..alerts.message_log import Kind, Record
from ..const import DOMAIN, SEISMIC_SECONDS
from ..receiver import async_receivers
from ..same.events import EARTHQUAKE
from ..same.reports import Bulletin, Ending
from ..settings.code_parsing import CodeError, event_code
from ..settings.countries import guess_country
from .fields import RECEIVER_FIELD, named_receiver

DRILL_SCHEMA: Final = probatio.Schema(
    {
        **RECEIVER_FIELD,
        probatio.Optional("event_code", default=EARTHQUAKE): cv.string,
        probatio.Optional("duration", default=SEISMIC_SECONDS): probatio.All(
            probatio.Coerce(int), probatio.Range(min=5, max=3600)
        ),
    }
)
DISMISS_SCHEMA: Final = probatio.Schema({probatio.Optional(ATTR_ID): cv.string})


@callback
def drill(call: ServiceCall) -> None:
    """Start a drill, unless a real alert is running."""
    manager = call.hass.data[DATA_ALERTS]
    if manager.alerts:
        raise ServiceValidationError(
            translation_domain=DOMAIN, translation_key="drill_during_alert"
        )
    receiver = named_receiver(call) or next(iter(async_receivers(call.hass)), None)
    if receiver:
        settings = receiver.settings_or_defaults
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
    manager.async_add(
        Kind.DRILL,
        Bulletin(code, "", {}, timedelta(seconds=call.data["duration"])),
        receiver.device_id if receiver else None,
        call.context,
        seismic=code == EARTHQUAKE and settings.seismic_mode,
    )


async def async_dismiss(call: ServiceCall) -> None:
    """End the alert or drill with that id or, with no id, all of them."""
    if ATTR_ID not in call.data:
        await async_dismiss_all(call.hass)
        return
    manager = call.hass.data[DATA_ALERTS]
    record = manager.log.by_id(call.data[ATTR_ID])
    if record is None:
        raise ServiceValidationError(
            translation_domain=DOMAIN, translation_key="unknown_alert"
        )
    if record.running:
        manager.async_dismiss(record)
        if record.kind is Kind.ALERT:
            # A board may have kept a later alert's alarm on for this one's sake.
            dismissed = [
                alert
                for alert in manager.log.of(Kind.ALERT)
                if alert.ended is Ending.SILENCED and alert.at >= record.at
            ]
            await _async_silence_boards(call.hass, dismissed, or_any=False)


async def async_dismiss_all(hass: HomeAssistant) -> None:
    """End every alert and the drill, and silence every board that answers."""
    manager = hass.data[DATA_ALERTS]
    alerts = manager.alerts
    manager.async_dismiss_all()
    await _async_silence_boards(hass, alerts, or_any=True)


async def _async_silence_boards(
    hass: HomeAssistant, alerts: list[Record], *, or_any: bool
) -> None:
    """Name the alerts to each board by the ids that it gave them."""
    running = hass.data[DATA_ALERTS].alerts
    await asyncio.gather(
        *(
            receiver.source.async_silence(
                _ids_to_silence(receiver.device_id, alerts, running), or_any=or_any
            )
            for receiver in async_receivers(hass)
            if receiver.status
        )
    )


def _ids_to_silence(
    device_id: str, alerts: list[Record], running: list[Record]
) -> list[str]:
    # A board has one relay for all alerts, which a more urgent one may still need.
    needed = [alert.priority for alert in running if alert.reception_by(device_id)]
    return [
        reception.message_id
        for alert in alerts
        if all(alert.priority >= priority for priority in needed)
        for reception in alert.receptions
        if reception.device_id == device_id
    ]
