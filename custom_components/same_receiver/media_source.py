"""Offers our sounds in the media browser."""

from typing import override

from homeassistant.components.media_player.const import MediaClass, MediaType
from homeassistant.components.media_player.errors import BrowseError
from homeassistant.components.media_source import (
    BrowseMediaSource,
    MediaSource,
    MediaSourceItem,
    PlayMedia,
    Unresolvable,
)
from homeassistant.core import HomeAssistant
from homeassistant.util import slugify

from .const import DOMAIN, NAME
from .media.sound_files import DATA_SOUND_FILES, FILES, MIME_TYPE, SoundView
from .same.sounds import SOUNDS
from .texts import async_text


async def async_get_media_source(hass: HomeAssistant) -> MediaSource:
    """Set up the media source."""
    return SoundSource(DOMAIN)


class SoundSource(MediaSource):
    """One folder, with every sound in it."""

    name = NAME

    @override
    async def async_resolve_media(self, item: MediaSourceItem) -> PlayMedia:
        """Return a sound's address, and its file, which AirPlay opens far sooner."""
        if (name := item.identifier) not in FILES:
            raise Unresolvable(
                translation_domain=DOMAIN,
                translation_key="unknown_sound",
                translation_placeholders={"name": str(name)},
            )
        path = await item.hass.data[DATA_SOUND_FILES].async_path(name)
        return PlayMedia(SoundView.url.format(name=name), MIME_TYPE, path=path)

    @override
    async def async_browse_media(self, item: MediaSourceItem) -> BrowseMediaSource:
        """List the sounds, or describe one."""
        sounds = {
            name: BrowseMediaSource(
                domain=DOMAIN,
                identifier=name,
                media_class=MediaClass.MUSIC,
                media_content_type=MIME_TYPE,
                title=async_text(item.hass, f"sound_{slugify(name)}"),
                can_play=True,
                can_expand=False,
            )
            for name in SOUNDS
        }
        if item.identifier in sounds:
            return sounds[item.identifier]
        if item.identifier:
            raise BrowseError(
                translation_domain=DOMAIN,
                translation_key="unknown_sound",
                translation_placeholders={"name": item.identifier},
            )
        return BrowseMediaSource(
            domain=DOMAIN,
            identifier=None,
            media_class=MediaClass.APP,
            media_content_type=MediaType.APP,
            title=self.name,
            can_play=False,
            can_expand=True,
            children=list(sounds.values()),
            children_media_class=MediaClass.MUSIC,
        )
