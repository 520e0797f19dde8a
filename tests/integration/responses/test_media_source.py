from http import HTTPStatus

from homeassistant.components import media_source
from homeassistant.components.media_player import BrowseError
import pytest

from custom_components.same_receiver.same.sounds import render_wav

SEISMIC = "media-source://same_receiver/seismic"


async def test_listed_in_the_media_browser(house):
    folder = await media_source.async_browse_media(
        house.hass, "media-source://same_receiver"
    )
    assert {s.identifier: s.title for s in folder.children if s.can_play} == {
        "seismic": "Seismic alarm",
        "drill": "Drill",
        "shelter": "Take shelter",
        "evacuate": "Evacuate",
        "all-clear": "All clear",
        "test": "Siren test",
    }
    assert (await media_source.async_browse_media(house.hass, SEISMIC)).can_play


async def test_served_without_login_whole_or_in_part(house, hass_client_no_auth):
    media = await media_source.async_resolve_media(house.hass, SEISMIC, None)
    client = await hass_client_no_auth()
    wav = render_wav("seismic")
    response = await client.get(media.url)
    assert response.content_type == media.mime_type == "audio/wav"
    assert await response.read() == wav
    assert (await client.head(media.url)).content_length == len(wav)
    response = await client.get(media.url, headers={"Range": "bytes=8-11"})
    assert await response.read() == b"WAVE"


async def test_nothing_else_is_served(house, hass_client_no_auth, tmp_path):
    (tmp_path / ".cache/same_receiver/other.wav").write_bytes(b"private")
    client = await hass_client_no_auth()
    response = await client.get("/api/same_receiver/sounds/other.wav")
    assert response.status == HTTPStatus.NOT_FOUND
    other = "media-source://same_receiver/other"
    with pytest.raises(media_source.Unresolvable):
        await media_source.async_resolve_media(house.hass, other, None)
    with pytest.raises(BrowseError):
        await media_source.async_browse_media(house.hass, other)


async def test_served_even_if_the_cache_is_gone(house, hass_client_no_auth, tmp_path):
    (tmp_path / ".cache/same_receiver/seismic.wav").unlink()
    client = await hass_client_no_auth()
    response = await client.get("/api/same_receiver/sounds/seismic.wav")
    assert await response.read() == render_wav("seismic")
