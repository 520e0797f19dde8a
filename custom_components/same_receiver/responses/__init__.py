"""Drives the owner's devices during an alert, and puts them back afterwards."""

from homeassistant.core import HomeAssistant

from .blueprint_installer import async_setup_blueprints
from .manager import DATA_RESPONSES, ResponseManager
from .sound_files import async_serve_sounds


async def async_setup_responses(hass: HomeAssistant) -> None:
    """Resume what a restart interrupted, serve the sounds, install the blueprints."""
    manager = hass.data[DATA_RESPONSES] = ResponseManager(hass)
    await manager.async_setup()
    await async_serve_sounds(hass)
    await async_setup_blueprints(hass)
