"""Two sirens: one that sounds on while Home Assistant is down, and one that stops."""

from typing import override

from homeassistant.components.siren import SirenEntity
from homeassistant.components.siren.const import (
    ATTR_TONE,
    SirenEntityFeature as Feature,
)
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddEntitiesCallback

from .diary import Diary


def setup_platform(
    hass: HomeAssistant, _config: object, add: AddEntitiesCallback, _discovery: object
) -> None:
    """Add the sirens. The hall's loses its power whenever Home Assistant stops."""
    yard, hall = Diary(hass, "siren.yard", "off"), Diary(hass, "siren.hall", "off")
    hall.write("off")
    add([Siren("Yard", yard), Siren("Hall", hall)])


class Siren(SirenEntity):
    """A siren that takes no duration. Its plain tone stands for the seismic alarm."""

    _attr_supported_features = Feature.TURN_ON | Feature.TURN_OFF | Feature.TONES

    def __init__(self, name: str, diary: Diary) -> None:
        """Start in the diary's state."""
        self._attr_name = name
        # A siren without this tone would be pulsed, and its pauses would hide a fault.
        self._attr_available_tones = ["shelter"]
        self._diary = diary

    @property
    @override
    def is_on(self) -> bool:
        return self._diary.state != "off"

    @override
    def turn_on(self, **kwargs: object) -> None:
        self._diary.write(str(kwargs.get(ATTR_TONE, "seismic")))

    @override
    def turn_off(self, **kwargs: object) -> None:
        self._diary.write("off")
