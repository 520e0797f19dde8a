"""Has browsers load the card, with nothing for the user to set up.

The frontend adds the script to every page that is opened after our set-up. After a
power cut, a wall tablet may reload sooner than that. So the script is also a stored
dashboard resource, which such a page finds and loads from its cache.
"""

from homeassistant.components import frontend
from homeassistant.components.lovelace.const import LOVELACE_DATA
from homeassistant.components.lovelace.resources import ResourceStorageCollection
from homeassistant.config_entries import (
    SIGNAL_CONFIG_ENTRY_CHANGED,
    ConfigEntry,
    ConfigEntryChange,
)
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.dispatcher import async_dispatcher_connect
from homeassistant.setup import async_when_setup

from ..const import DOMAIN
from .script import URL_PREFIX


@callback
def async_load_in_browsers(hass: HomeAssistant, url: str) -> None:
    """Register the script with the frontend, once the frontend is set up."""

    async def on_entry(change: ConfigEntryChange, entry: ConfigEntry) -> None:
        if entry.domain == DOMAIN and change is not ConfigEntryChange.UPDATED:
            await _async_update_resource(hass, url)

    async def on_frontend(hass: HomeAssistant, _: str) -> None:
        frontend.add_extra_js_url(hass, url)
        async_dispatcher_connect(hass, SIGNAL_CONFIG_ENTRY_CHANGED, on_entry)
        await _async_update_resource(hass, url)

    async_when_setup(hass, frontend.DOMAIN, on_frontend)


async def _async_update_resource(hass: HomeAssistant, url: str) -> None:
    """Keep the card's resource while a receiver exists, and delete outdated ones."""
    resources = hass.data[LOVELACE_DATA].resources
    if not isinstance(resources, ResourceStorageCollection):
        return  # The owner manages the resources in YAML.
    await resources.async_get_info()  # This loads the resources.
    missing = hass.config_entries.async_has_entries(DOMAIN, include_ignore=False)
    for resource in resources.async_items():
        if missing and resource["url"] == url:
            missing = False
        elif resource["url"].startswith(URL_PREFIX):
            await resources.async_delete_item(resource["id"])
    if missing:
        await resources.async_create_item({"res_type": "module", "url": url})
