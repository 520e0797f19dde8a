"""The demo's speaker, which does all that a real one does except make a noise."""

from array import array
import io
from typing import override
import wave

from homeassistant.components import media_source
from homeassistant.components.media_player import MediaPlayerEntity
from homeassistant.components.media_player.browse_media import (
    BrowseMedia,
    async_process_play_media_url,
)
from homeassistant.components.media_player.const import (
    MediaPlayerEntityFeature as Feature,
    MediaPlayerState,
    MediaType,
)
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers.aiohttp_client import async_get_clientsession
from homeassistant.helpers.entity_platform import AddEntitiesCallback


async def async_setup_platform(
    _hass: HomeAssistant, _config: object, add: AddEntitiesCallback, _discovery: object
) -> None:
    """Add the speaker."""
    add([DemoSpeaker()])


class DemoSpeaker(MediaPlayerEntity):
    """Fetches its sound over HTTP, and plays only if that is an audible WAV file."""

    _attr_name = "Living room speaker"
    _attr_unique_id = "living_room_speaker"
    _attr_state = MediaPlayerState.IDLE
    _attr_volume_level = 0.3
    _attr_supported_features = (
        Feature.BROWSE_MEDIA | Feature.PLAY_MEDIA | Feature.STOP | Feature.VOLUME_SET
    )

    @override
    async def async_play_media(
        self, media_type: MediaType | str, media_id: str, **kwargs: object
    ) -> None:
        media = await media_source.async_resolve_media(
            self.hass, media_id, self.entity_id
        )
        url = async_process_play_media_url(self.hass, media.url)
        session = async_get_clientsession(self.hass)
        async with session.get(url, raise_for_status=True) as response:
            content = await response.read()
        with wave.open(io.BytesIO(content)) as wav:
            first_second = array("h", wav.readframes(wav.getframerate()))
            if not any(first_second):
                raise HomeAssistantError(f"{media_id} is silent")
        self._attr_media_content_id = media_id
        self._attr_media_title = (await self.async_browse_media(None, media_id)).title
        self._attr_state = MediaPlayerState.PLAYING

    @override
    async def async_media_stop(self) -> None:
        self._attr_media_content_id = self._attr_media_title = None
        self._attr_state = MediaPlayerState.IDLE

    @override
    async def async_set_volume_level(self, volume: float) -> None:
        self._attr_volume_level = volume

    @override
    async def async_browse_media(
        self,
        media_content_type: MediaType | str | None = None,
        media_content_id: str | None = None,
    ) -> BrowseMedia:
        return await media_source.async_browse_media(self.hass, media_content_id)
