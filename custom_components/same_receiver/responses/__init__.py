"""What the house does about an alert: the blueprints, and the actions behind them."""

from homeassistant.core import HomeAssistant

from ..health.self_test import async_setup_self_test
from ..services.registration import async_register_actions
from .blueprint_installer import async_setup_blueprints
from .manager import DATA_HOLDS, Holds
from .sound_files import async_serve_sounds


async def async_setup_responses(hass: HomeAssistant) -> None:
    """Install the blueprints and register their actions."""
    holds = hass.data[DATA_HOLDS] = Holds(hass)
    await holds.async_setup()
    async_register_actions(hass)
    async_setup_self_test(hass)
    await async_serve_sounds(hass)
    await async_setup_blueprints(hass)
