"""Turns a message into speech, before any speaker is disturbed."""

import asyncio
from typing import Final

from homeassistant.components import tts
from homeassistant.components.media_player.const import MediaType
from homeassistant.components.tts.helper import get_engine_instance
from homeassistant.core import HomeAssistant
from homeassistant.util import language as language_util

from ..const import LOGGER
from .devices.speaker import Sound

# In seconds. A voice in the cloud is often unreachable in an emergency.
VOICE_TIMEOUT: Final = 10


async def async_synthesise(
    hass: HomeAssistant, message: str, engine: str | None
) -> Sound | None:
    """Return the speech, in Home Assistant's language, or None if the voice fails."""
    try:
        media_id = tts.generate_media_source_id(
            hass, message, engine, _language(hass, engine)
        )
        async with asyncio.timeout(VOICE_TIMEOUT):
            await tts.async_get_media_source_audio(hass, media_id)
    except Exception as error:  # noqa: BLE001 - Another integration may raise anything
        LOGGER.warning("Cannot turn the alert into speech: %r", error)
        return None
    return Sound(media_id, MediaType.MUSIC)


def _language(hass: HomeAssistant, engine: str | None) -> str | None:
    engine = tts.async_resolve_engine(hass, engine)
    voice = get_engine_instance(hass, engine) if engine else None
    spoken = (voice.supported_languages if voice else None) or []
    matches = language_util.matches(hass.config.language, spoken, hass.config.country)
    return matches[0] if matches else None
