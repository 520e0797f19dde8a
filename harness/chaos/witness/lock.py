"""A lock that stays as it was left, whatever becomes of Home Assistant."""

from typing import override

from homeassistant.components.lock import LockEntity
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddEntitiesCallback

from .diary import Diary


def setup_platform(
    hass: HomeAssistant, _config: object, add: AddEntitiesCallback, _discovery: object
) -> None:
    """Add the lock."""
    add([Lock(Diary(hass, "lock.front_door", "locked"))])


class Lock(LockEntity):
    """The front door."""

    _attr_name = "Front door"

    def __init__(self, diary: Diary) -> None:
        """Start in the diary's state."""
        self._diary = diary

    @property
    @override
    def is_locked(self) -> bool:
        return self._diary.state == "locked"

    @override
    def lock(self, **kwargs: object) -> None:
        self._diary.write("locked")

    @override
    def unlock(self, **kwargs: object) -> None:
        self._diary.write("unlocked")
