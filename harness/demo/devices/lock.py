"""The demo's lock, which locks and unlocks at once."""

from typing import override

from homeassistant.components.lock import LockEntity
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddEntitiesCallback


async def async_setup_platform(
    _hass: HomeAssistant, _config: object, add: AddEntitiesCallback, _discovery: object
) -> None:
    """Add the lock."""
    add([DemoLock()])


class DemoLock(LockEntity):
    """The front door."""

    _attr_name = "Front door"
    _attr_unique_id = "front_door"
    _attr_is_locked = True

    @override
    async def async_lock(self, **kwargs: object) -> None:
        self._attr_is_locked = True

    @override
    async def async_unlock(self, **kwargs: object) -> None:
        self._attr_is_locked = False
