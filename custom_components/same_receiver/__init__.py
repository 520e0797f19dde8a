"""Seismic and weather warnings from SAME radio."""

from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers import config_validation as cv, translation
from homeassistant.helpers.typing import ConfigType

from .alerts.log_store import Storage
from .alerts.manager import DATA_HOUSE, House
from .card import async_setup_card
from .const import DOMAIN
from .receiver import Receiver, ReceiverConfigEntry
from .responses import async_setup_responses
from .services.alerts import async_setup_services
from .services.cap import async_setup_cap_action

CONFIG_SCHEMA = cv.config_entry_only_config_schema(DOMAIN)

PLATFORMS = [
    Platform.BINARY_SENSOR,
    Platform.BUTTON,
    Platform.EVENT,
    Platform.NUMBER,
    Platform.SELECT,
    Platform.SENSOR,
    Platform.SWITCH,
]


async def async_setup(hass: HomeAssistant, config: ConfigType) -> bool:
    """Set up what all receivers share."""
    # Events carry our texts, and the first may be fired from here.
    await translation.async_load_integrations(hass, {DOMAIN})
    storage = Storage(hass)
    await storage.async_load()
    house = hass.data[DATA_HOUSE] = House(hass, storage)
    async_setup_services(hass)
    async_setup_cap_action(hass)
    await async_setup_responses(hass)
    house.async_setup()
    await async_setup_card(hass)
    return True


async def async_setup_entry(hass: HomeAssistant, entry: ReceiverConfigEntry) -> bool:
    """Set up a receiver, even one that is lost: its entities must show that."""
    receiver = entry.runtime_data = Receiver(hass, entry)
    await hass.config_entries.async_forward_entry_setups(entry, PLATFORMS)
    receiver.async_start()
    return True


async def async_unload_entry(hass: HomeAssistant, entry: ReceiverConfigEntry) -> bool:
    """Unload a receiver. The alerts that it heard run on."""
    return await hass.config_entries.async_unload_platforms(entry, PLATFORMS)


async def async_remove_entry(hass: HomeAssistant, entry: ReceiverConfigEntry) -> None:
    """Forget a receiver, and with the last one the log."""
    if (house := hass.data.get(DATA_HOUSE)) is None:
        return
    house.storage.memories.pop(entry.entry_id, None)
    others = hass.config_entries.async_entries(DOMAIN, include_ignore=False)
    if any(other is not entry for other in others):
        house.storage.async_save_soon()
        return
    house.async_dismiss_all()
    await house.storage.async_remove()
