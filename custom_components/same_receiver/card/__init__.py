"""The dashboard card's side in Home Assistant. The browser's side is in www/."""

from homeassistant.core import HomeAssistant

from .loading import async_load_in_browsers
from .script import async_serve_script
from .websocket import async_register_commands


async def async_setup_card(hass: HomeAssistant) -> None:
    """Have every dashboard load the card, and answer it."""
    async_register_commands(hass)
    async_load_in_browsers(hass, await async_serve_script(hass))
