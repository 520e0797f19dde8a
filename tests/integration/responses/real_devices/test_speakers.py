"""Speakers that people own, through Home Assistant's own entity classes."""

from io import BytesIO
import wave

import pytest
from yarl import URL

from tests.integration.boards import QUAKE

from .speakers import Echo, EsphomeSpeaker, Roku, Satellite, Television

TELEVISIONS = ["webostv", "samsungtv", "androidtv_remote"]


async def use(house, device, entity_id=None, blueprint="seismic_sound"):
    await device.add_to(house.hass)
    await house.settle()
    entity_id = entity_id or device.entity_id
    assert house.hass.states.get(entity_id).state != "unavailable"
    await house.automate(blueprint, speakers=[entity_id])
    return device


async def earthquake(house, board):
    board.hear(QUAKE)
    await house.wait(65)


async def obeyed(house):
    [(verdict, _)] = (await house.responses()).values()
    return verdict


async def test_roku_whose_mute_is_a_toggle_speaks_and_is_not_muted(
    house, aioclient_mock, voice
):
    roku = await use(house, Roku(aioclient_mock), blueprint="spoken_warnings")
    await house.weather("TOR")
    await house.wait(60)
    assert not any("Mute" in url.path for url in roku.commands)
    [speech] = (url.query["u"] for url in roku.commands if "launch" in url.path)
    assert "tts_proxy" in speech


async def test_roku_which_drops_a_wav_is_not_muted_and_is_reported(
    house, board, aioclient_mock
):
    roku = await use(house, Roku(aioclient_mock))
    await earthquake(house, board)
    assert roku.commands == []
    assert await obeyed(house) is False
    [fault] = await house.faults()
    assert "Den" in fault
    assert house.repairs[f"not_sounded_{roku.entity_id}"] == {"name": "Den"}


@pytest.mark.parametrize("blueprint", ["seismic_sound", "spoken_warnings"])
async def test_echo_player_gets_no_music_search(house, board, voice, blueprint):
    echo = await use(house, Echo(), Echo.player, blueprint)
    await house.alert()
    await house.weather("TOR")
    await house.wait(65)
    echo.cloud.call_alexa_music.assert_not_called()
    echo.cloud.set_device_volume.assert_not_called()
    [fault] = await house.faults()
    assert "Kitchen" in fault


@pytest.mark.parametrize(
    ("blueprint", "code"), [("seismic_sound", "EQW"), ("spoken_warnings", "TOR")]
)
async def test_echo_announces_the_message_once(house, board, blueprint, code):
    echo = await use(house, Echo(), Echo.announcer, blueprint)
    assert await house.faults() == []
    await house.alert(code=code)
    [said] = echo.announced
    assert f"Advice for {code}." in said
    await house.wait(65)
    assert echo.announced == [said]
    assert house.repairs == {}


async def test_echo_announcement_is_sent_again_only_until_accepted(house, board):
    echo = await use(house, Echo(), Echo.announcer)
    echo.cloud.call_alexa_announcement.side_effect = [TimeoutError, None, None]
    await earthquake(house, board)
    assert len(echo.announced) == 2
    assert await obeyed(house) is None


@pytest.mark.parametrize(("state", "verdict"), [("idle", True), ("playing", None)])
async def test_esphome_speaker_is_started_once(house, board, state, verdict):
    speaker = await use(house, EsphomeSpeaker(state))
    await earthquake(house, board)
    assert [URL(url).name for url in speaker.urls] == ["seismic.wav"]
    assert (speaker.state.state.name, speaker.state.volume) == ("IDLE", 0.3)
    assert await obeyed(house) is verdict
    assert house.repairs == {}


async def test_esphome_speaker_that_was_playing_starts_again_at_the_files_end(house):
    speaker = await use(house, EsphomeSpeaker("playing"))
    await house.alert()
    await house.wait(30)
    assert (len(speaker.urls), speaker.state.volume) == (1, 1)
    speaker.finish()
    await house.wait(1)
    assert len(speaker.urls) == 2


async def test_satellite_gets_short_pieces_and_none_after_the_end(
    house, hass_client_no_auth
):
    satellite = await use(house, Satellite())
    await house.alert()
    await house.wait(10)
    await house.end()
    await house.wait(60)
    assert len(satellite.announcements) == 4
    client = await hass_client_no_auth()
    for piece in satellite.announcements:
        assert piece.preannounce_media_id is None
        response = await client.get(URL(piece.media_id).path_qs)
        with wave.open(BytesIO(await response.read())) as wav:
            assert 2 <= wav.getnframes() / wav.getframerate() <= 4
            assert any(wav.readframes(wav.getnframes()))


@pytest.mark.parametrize("connected", [True, False])
async def test_satellite_obeyed_if_its_call_succeeded(house, board, connected):
    satellite = await use(house, Satellite(connected=connected))
    assert await house.faults() == []
    await earthquake(house, board)
    assert await obeyed(house) is connected
    assert (f"not_sounded_{satellite.entity_id}" in house.repairs) is not connected


async def test_satellite_that_returns_at_once_is_not_flooded(house):
    # Wyoming reports success at once when it cannot fetch the sound.
    satellite = await use(house, Satellite(seconds=0))
    await house.alert()
    await house.wait(10)
    assert 2 <= len(satellite.announcements) <= 11


async def test_satellite_speaks_a_warning_once(house, voice):
    satellite = await use(house, Satellite(), blueprint="spoken_warnings")
    await house.weather("TOR")
    await house.wait(60)
    [speech] = satellite.announcements
    assert "tts_proxy" in speech.media_id
    assert speech.preannounce_media_id is None


@pytest.mark.parametrize("integration", TELEVISIONS)
async def test_television_is_left_alone_and_reported(house, board, integration):
    television = await use(house, Television(integration))
    await earthquake(house, board)
    assert television.calls == []
    assert await obeyed(house) is False
    assert house.repairs[f"not_sounded_{television.entity_id}"] == {"name": "Lounge"}
    [fault] = await house.faults()
    assert "Lounge" in fault


async def test_satellite_plays_the_tone_and_then_speaks(house, voice):
    satellite = await use(house, Satellite(), blueprint="wake_the_house")
    await house.weather("FFW")
    await house.wait(60)
    *tone, speech = (URL(each.media_id).path for each in satellite.announcements)
    assert [path.rpartition("/")[2] for path in tone] == [
        "attention-0.wav",
        "attention-1.wav",
    ]
    assert "tts_proxy" in speech


async def test_echo_says_a_tornado_once_for_wake_the_house(house, voice):
    echo = await use(house, Echo(), Echo.announcer, "wake_the_house")
    for code in ("TOR", "FFW"):
        await house.weather(code)
    await house.wait(300)
    assert [said[8:11] for said in echo.announced] == ["TOR", "FFW"]
