"""The devices that an action is called for."""

from collections.abc import Iterable, Iterator
from typing import Final

from homeassistant.const import ATTR_ENTITY_ID, Platform
from homeassistant.core import HomeAssistant, ServiceCall, split_entity_id
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.typing import VolDictType
import probatio

from ..const import DOMAIN
from .devices.base import Device
from .entity import get_entity
from .manager import DATA_RESPONSES

FIELDS: Final[dict[str, list[str]]] = {
    "speakers": [Platform.MEDIA_PLAYER, Platform.ASSIST_SATELLITE, Platform.NOTIFY],
    "sirens": [Platform.SIREN],
    "locks": [Platform.LOCK],
    "gates": [Platform.COVER],
    "lights": [Platform.LIGHT],
    "flashing_lights": [Platform.LIGHT],
    "valves": [Platform.VALVE, Platform.SWITCH],
}


def target_schema(*fields: str) -> VolDictType:
    """Return the part of an action's schema that takes those lists of entities."""
    return {
        probatio.Optional(field, default=[]): probatio.All(
            # A field that was left blank must not fail the others.
            lambda value: value or [],
            cv.entities_domain(FIELDS[field]),
        )
        for field in fields
    }


def require_target(call: ServiceCall) -> None:
    """Refuse a call that would do nothing."""
    if not any(call.data.get(field) for field in FIELDS):
        raise ServiceValidationError(
            translation_domain=DOMAIN, translation_key="no_devices"
        )


def devices[D: Device](call: ServiceCall, field: str, kind: type[D]) -> Iterator[D]:
    """Yield the devices in one of a call's fields."""
    for entity_id in without_groups(call.hass, call.data[field]):
        device = call.hass.data[DATA_RESPONSES].device(entity_id)
        if isinstance(device, kind):
            device.context = call.context
            yield device


def without_groups(hass: HomeAssistant, entity_ids: Iterable[str]) -> Iterator[str]:
    """Replace each group by its members, since each is put back to its own state."""
    seen = set()
    pending = list(entity_ids)
    while pending:
        if (entity_id := pending.pop(0)) in seen:
            continue
        seen.add(entity_id)
        if members := _members(hass, entity_id):
            pending += members
        else:
            yield entity_id


def _members(hass: HomeAssistant, entity_id: str) -> list[str]:
    # The state of a group that is unavailable lists no members, but its entity does.
    entity, state = get_entity(hass, entity_id), hass.states.get(entity_id)
    attributes = entity.extra_state_attributes if entity else state and state.attributes
    members = (attributes or {}).get(ATTR_ENTITY_ID)
    prefix = f"{split_entity_id(entity_id)[0]}."
    if isinstance(members, list | tuple) and all(
        member != entity_id and str(member).startswith(prefix) for member in members
    ):
        return list(members)
    return []
