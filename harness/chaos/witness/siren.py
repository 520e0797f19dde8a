"""A siren that sounds until it is told to stop, whatever becomes of Home Assistant."""

from pathlib import Path
from typing import override

from homeassistant.components.siren import SirenEntity
from homeassistant.components.siren.const import SirenEntityFeature
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddEntitiesCallback


def setup_platform(
    hass: HomeAssistant, _config: object, add: AddEntitiesCallback, _discovery: object
) -> None:
    """Add the siren."""
    add([Siren(Path(hass.config.path("siren is on")))])


class Siren(SirenEntity):
    """A siren whose state is a file, which exists while it sounds."""

    _attr_name = "Yard"
    _attr_supported_features = SirenEntityFeature.TURN_ON | SirenEntityFeature.TURN_OFF

    def __init__(self, file: Path) -> None:
        """Start in the state that the siren had when Home Assistant stopped."""
        self._file = file
        self._attr_is_on = file.exists()

    @override
    def turn_on(self, **kwargs: object) -> None:
        self._file.touch()
        self._attr_is_on = True

    @override
    def turn_off(self, **kwargs: object) -> None:
        self._file.unlink(missing_ok=True)
        self._attr_is_on = False
