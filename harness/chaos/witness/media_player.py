"""A speaker that streams from Home Assistant, and so stops whenever that does."""

from pathlib import PurePath
from typing import override

from homeassistant.components import media_source
from homeassistant.components.media_player import MediaPlayerEntity
from homeassistant.components.media_player.browse_media import (
    async_process_play_media_url,
)
from homeassistant.components.media_player.const import (
    MediaPlayerEntityFeature as Feature,
    MediaPlayerState,
    MediaType,
)
from homeassistant.core import HomeAssistant
from homeassistant.helpers.aiohttp_client import async_get_clientsession
from homeassistant.helpers.entity_platform import AddEntitiesCallback

from .diary import Diary


def setup_platform(
    hass: HomeAssistant, _config: object, add: AddEntitiesCallback, _discovery: object
) -> None:
    """Add the speaker, silent."""
    diary = Diary(hass, "media_player.bedroom", "off")
    diary.write("off")
    add([Speaker(diary)])


class Speaker(MediaPlayerEntity):
    """Plays a sound that it can fetch, until it is told to stop."""

    _attr_name = "Bedroom"
    _attr_supported_features = Feature.PLAY_MEDIA | Feature.STOP

    def __init__(self, diary: Diary) -> None:
        """Take the diary in which to name each sound."""
        self._diary = diary

    @property
    @override
    def state(self) -> MediaPlayerState:
        playing = self._diary.state != "off"
        return MediaPlayerState.PLAYING if playing else MediaPlayerState.IDLE

    @property
    @override
    def media_title(self) -> str | None:
        return None if self._diary.state == "off" else self._diary.state

    @override
    async def async_play_media(
        self, media_type: MediaType | str, media_id: str, **kwargs: object
    ) -> None:
        media = await media_source.async_resolve_media(
            self.hass, media_id, self.entity_id
        )
        url = async_process_play_media_url(self.hass, media.url)
        async with async_get_clientsession(self.hass).get(url, raise_for_status=True):
            sound = PurePath(media_id).name
            await self.hass.async_add_executor_job(self._diary.write, sound)

    @override
    def media_stop(self) -> None:
        self._diary.write("off")
