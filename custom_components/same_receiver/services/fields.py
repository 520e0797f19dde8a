"""The fields that several actions share."""

from typing import Final

from homeassistant.const import ATTR_DEVICE_ID
from homeassistant.core import ServiceCall
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.typing import VolDictType, VolSchemaType
import probatio

from ..const import DOMAIN
from ..receiver import Receiver, async_get_receiver
from .alert_context import parse_alert

ALERT_FIELD: Final[VolDictType] = {probatio.Required("alert"): parse_alert}
RECEIVER_FIELD: Final[VolDictType] = {probatio.Optional(ATTR_DEVICE_ID): cv.string}


def number_between(lowest: int, highest: int) -> VolSchemaType:
    """Return the validator of a number in that range."""
    return probatio.All(probatio.Coerce(float), probatio.Range(min=lowest, max=highest))


def blank_or(*validators: object) -> VolSchemaType:
    """Return the validator of a list. A blank one must not fail the other fields."""
    return probatio.All(lambda value: value or [], *validators)


def named_receiver(call: ServiceCall) -> Receiver | None:
    """Return the receiver that a call names, if it names one."""
    if (device_id := call.data.get(ATTR_DEVICE_ID)) is None:
        return None
    if receiver := async_get_receiver(call.hass, device_id):
        return receiver
    raise ServiceValidationError(
        translation_domain=DOMAIN, translation_key="unknown_receiver"
    )
