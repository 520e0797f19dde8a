"""The actions that read the log and add a note to it."""

from datetime import timedelta
from itertools import islice
from typing import Final

from homeassistant.core import ServiceCall, ServiceResponse, callback
from homeassistant.helpers import config_validation as cv
import probatio

from ..alerts.event_data import async_log_entry
from ..alerts.manager import DATA_ALERTS
from ..alerts.message_log import Kind
from ..same.reports import Bulletin
from .fields import RECEIVER_FIELD, named_receiver

MAX_NOTE_LENGTH: Final = 500

ADD_NOTE_SCHEMA: Final = probatio.Schema(
    {
        **RECEIVER_FIELD,
        probatio.Required("text"): probatio.All(
            cv.string, str.strip, probatio.Length(min=1, max=MAX_NOTE_LENGTH)
        ),
    }
)
GET_LOG_SCHEMA: Final = probatio.Schema(
    {
        **RECEIVER_FIELD,
        probatio.Optional("limit"): probatio.All(
            probatio.Coerce(int), probatio.Range(min=1)
        ),
    }
)


@callback
def add_note(call: ServiceCall) -> None:
    """Add the owner's own text to the log."""
    receiver = named_receiver(call)
    call.hass.data[DATA_ALERTS].async_add(
        Kind.NOTE,
        Bulletin("", call.data["text"], {}, timedelta(0)),
        receiver.device_id if receiver else None,
        call.context,
    )


@callback
def get_log(call: ServiceCall) -> ServiceResponse:
    """Return the log, or one receiver's records and those that have no receiver."""
    receiver = named_receiver(call)
    records = (
        record
        for record in call.hass.data[DATA_ALERTS].log
        if not (receiver and record.receptions) or receiver.messages.includes(record)
    )
    return {
        "entries": [
            async_log_entry(call.hass, record)
            for record in islice(records, call.data.get("limit"))
        ]
    }
