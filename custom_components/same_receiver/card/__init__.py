"""The dashboard card's side in Home Assistant. The browser's side is in frontend/."""

from homeassistant.core import HomeAssistant

from .script import async_serve_script
from .websocket import async_register_commands


async def async_setup_card(hass: HomeAssistant) -> None:
    """Have every dashboard load the card, and answer it."""
    await async_register_commands(hass)
    await async_serve_script(hass)
