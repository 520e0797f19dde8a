"""What the house does about an alert: the blueprints, and the actions behind them."""

from homeassistant.core import HomeAssistant


async def async_setup_responses(hass: HomeAssistant) -> None:
    """Install the blueprints and register their actions."""
