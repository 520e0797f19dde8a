"""Looks up the integration's translated texts.

These functions read Home Assistant's cache, which set-up fills, so that an alert never
waits for a file. Without a `language`, they use Home Assistant's own.
"""

from collections.abc import Iterable

from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.translation import async_get_cached_translations

from .const import DOMAIN


@callback
def async_text(
    hass: HomeAssistant, key: str, language: str | None = None, **values: str
) -> str:
    """Return one of the `common` texts, with its placeholders filled in."""
    return (async_find_text(hass, "common", key, language) or key).format(**values)


@callback
def async_event_code_name(
    hass: HomeAssistant, event_code: str, language: str | None = None
) -> str | None:
    """Return the name of an event code, if it has one."""
    return async_find_text(
        hass, "selector", f"event_code.options.{event_code.lower()}", language
    )


@callback
def async_find_text(
    hass: HomeAssistant, category: str, key: str, language: str | None
) -> str | None:
    """Return a text from any section of the translations, if there is one."""
    # Fall back on English, which stays cached while a newly chosen language loads.
    for choice in (language or hass.config.language, "en"):
        texts = async_get_cached_translations(hass, choice, category, DOMAIN)
        if text := texts.get(f"component.{DOMAIN}.{category}.{key}"):
            return text
    return None


def bullet_list(lines: Iterable[str]) -> str:
    """Return sentences as a Markdown list, for a repair or a dialog."""
    return "\n".join(f"- {line}" for line in lines)
