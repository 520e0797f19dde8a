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
    size = len(wav)
    for wanted, status, content_range, content in (
        ("bytes=8-11", 206, f"bytes 8-11/{size}", b"WAVE"),
        ("bytes=0-", 206, f"bytes 0-{size - 1}/{size}", wav),
        ("bytes=-2", 206, f"bytes {size - 2}-{size - 1}/{size}", wav[-2:]),
        (f"bytes=4-{2 * size}", 206, f"bytes 4-{size - 1}/{size}", wav[4:]),
        (f"bytes={size}-", 416, f"bytes */{size}", None),
        ("lines=1", 416, f"bytes */{size}", None),
    ):
        response = await client.get(media.url, headers={"Range": wanted})
        assert response.status == status
        assert response.headers.get("Content-Range") == content_range
        assert content is None or await response.read() == content


async def test_nothing_else_is_served(house, hass_client_no_auth):
    client = await hass_client_no_auth()
    response = await client.get("/api/same_receiver/sounds/other.wav")
    assert response.status == HTTPStatus.NOT_FOUND
    other = "media-source://same_receiver/other"
    with pytest.raises(media_source.Unresolvable):
        await media_source.async_resolve_media(house.hass, other, None)
    with pytest.raises(BrowseError):
        await media_source.async_browse_media(house.hass, other)
