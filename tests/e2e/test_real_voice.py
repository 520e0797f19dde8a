"""A spoken warning, from real Piper over Wyoming to a real mpd that is metered."""

import asyncio
from contextlib import asynccontextmanager
import time
from types import SimpleNamespace

import pytest

from harness.firmware import Firmware
from harness.players.house import SEISMIC_ALERT
from harness.players.piper import start_piper
from harness.players.speakers import mpd
from harness.rig.home_assistant import HomeAssistant
from harness.rig.home_assistant_client import until
from harness.signals import transmissions

pytestmark = pytest.mark.slow
# A voice pauses this long at most between two sentences, in seconds.
LONGEST_PAUSE = 2


@asynccontextmanager
async def speaking_home(folder, **locale):
    async with (
        start_piper(folder) as piper,
        mpd(folder) as player,
        Firmware(folder / "flash") as firmware,
        HomeAssistant(folder / "config", **locale) as ha,
    ):
        await ha.add_receiver(firmware.api_port)
        await ha.wait_for_state(SEISMIC_ALERT, "off")
        await player.add_to(ha)
        inputs = {"speakers": [player.entity_id], "voice": await piper.add_to(ha)}
        await ha.add_automation("Speak", "spoken_warnings", **inputs)
        yield SimpleNamespace(ha=ha, piper=piper, player=player, firmware=firmware)


async def self_test(home):
    return (await home.ha.call("same_receiver.self_test", response=True))["faults"]


async def seconds_of(url):
    """Return the length of some audio, by decoding it to one byte a millisecond."""
    ffmpeg = await asyncio.create_subprocess_exec(
        *f"ffmpeg -loglevel error -i {url} -ac 1 -ar 1000 -f u8 -".split(),
        stdout=asyncio.subprocess.PIPE,
    )
    samples, _ = await ffmpeg.communicate()
    return len(samples) / 1000


async def voices_that_speak_a_warning(home):
    """Check that the whole message sounds. Return the voices asked for, in order."""
    alerts = asyncio.Queue()
    await home.ha.subscribe("same_receiver_alert", alerts.put_nowait)
    since = time.time()
    home.firmware.play(transmissions.message(0, transmissions.TORNADO, gap=0.2))
    message = (await asyncio.wait_for(alerts.get(), 60))["data"]["message"]

    assert await home.player.meter.until_sound(since, within=30)
    playing = await home.ha.wait_for_state(home.player.entity_id, "playing")
    # The signal that stands in for a failed voice would move the meter too.
    assert "/api/tts_proxy/" in playing["attributes"]["media_content_id"]

    async def has_ended():
        return time.time() - home.player.meter.sounds(since)[-1].end > LONGEST_PAUSE

    await until(has_ended)
    ((start, end),) = home.player.meter.sounds(since, gap=LONGEST_PAUSE)
    assert len(message) / (end - start) < 25, "Too short for all the words"
    # Piper's pace is random, so only its file tells how long the message should last.
    length = await seconds_of(playing["attributes"]["media_content_id"])
    assert end - start == pytest.approx(length, abs=1)

    asked = [(text, voice) for text, voice in home.piper.requests if text in message]
    last_voice = asked[-1][1]
    assert " ".join(text for text, voice in asked if voice == last_voice) == message
    return list(dict.fromkeys(voice for _, voice in asked))


async def test_english_speech_reaches_the_speaker(tmp_path):
    async with speaking_home(tmp_path, language="en", country="US") as home:
        assert await self_test(home) == []
        assert home.player.meter.sounds(0) == []
        assert await voices_that_speak_a_warning(home) == [""]


async def test_a_missing_spanish_voice_is_reported_and_the_default_speaks(tmp_path):
    """Piper lists a Mexican voice as installed, but is kept from downloading it."""
    async with speaking_home(tmp_path, language="es", country="MX") as home:
        (fault,) = await self_test(home)
        assert "piper" in fault.lower()
        assert home.piper.requests[0][1].startswith("es_MX-")
        assert home.player.meter.sounds(0) == []

        *failed, spoke = await voices_that_speak_a_warning(home)
        assert spoke == ""
        assert all(voice.startswith("es_MX-") for voice in failed)
