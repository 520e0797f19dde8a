"""A radio's audio, through a real ffmpeg."""

import base64
from functools import partial
import json
import logging
import os
import subprocess
import threading

from homeassistant.setup import async_setup_component
import numpy as np
import pytest

from custom_components.same_receiver.diagnostics import (
    async_get_config_entry_diagnostics,
)
from custom_components.same_receiver.same.modem import Decoder
from custom_components.same_receiver.same.modem.encoder import modulate
from harness.signals.live_radio import HOST, RATE, hiss, pcm, wav_header
from tests.integration.boards import QUAKE, TEST, TORNADO

from .servers import Stream, spoken


def problems(home):
    return home.entity("binary_sensor.problem").attributes["problems"]


async def test_an_earthquake_fires_on_its_first_burst(home, stream):
    await stream.play(hiss(0.5))
    audio = spoken(QUAKE)
    await stream.play(audio[: round(0.66 * RATE)], step=0.02)
    [alert] = home.events("alert")
    assert (alert["seismic"], alert["device_id"]) == (True, stream.device_id)
    await stream.play(np.concatenate([audio[round(0.66 * RATE) :], audio, audio]))
    assert len(home.events("alert")) == 1
    assert home.entity("sensor.last_alert").attributes["header"] == QUAKE
    assert home.state("binary_sensor.seismic_alert") == "on"


async def test_no_signal_is_processed_in_the_event_loop(home, stream, monkeypatch):
    threads, feed = set(), Decoder.feed
    monkeypatch.setattr(
        Decoder, "feed", lambda *a: threads.add(threading.current_thread()) or feed(*a)
    )
    await stream.play(spoken(TEST))
    assert len(home.events("test")) == 1
    assert threads
    assert threading.current_thread() not in threads


async def test_opposed_stereo_channels_do_not_cancel(home):
    stream = await Stream(home).start()
    audio = np.concatenate([hiss(0.1), spoken(TORNADO)])
    stream.greeting = wav_header(2) + pcm(np.stack([audio, -audio], axis=1))
    await stream.add()
    assert [alert["header"] for alert in home.events("alert")] == [TORNADO]


async def test_a_wav_stream_that_becomes_an_mp3(home, stream):
    command = f"ffmpeg -v 0 -f s16le -ar {RATE} -i - -b:a 64k -f mp3 -".split()
    audio = pcm(np.concatenate([hiss(0.5), spoken(TORNADO)]))
    stream.greeting = subprocess.check_output(command, input=audio)  # noqa: ASYNC221
    stream.hang_up()
    await home.wait(4)
    assert [alert["header"] for alert in home.events("alert")] == [TORNADO]


async def test_a_stalled_stream_is_a_problem_until_it_is_back(home, stream):
    assert problems(home) == []
    stream.status = "404 Not Found"
    await home.wait(16)
    assert problems(home) == ["no_audio"]
    assert home.state("binary_sensor.seismic_alert") == "unavailable"
    await home.skip(70)
    assert home.repairs == {"no_audio"}
    stream.status = "200 OK"
    await home.wait(2)
    assert not home.repairs
    await stream.play(spoken(QUAKE))
    assert len(home.events("alert")) == 1


async def test_a_server_that_always_stalls_at_once_does_not_look_well(home, stream):
    await home.wait(120)
    assert home.repairs == {"no_audio"}


async def test_silence_is_a_problem_and_an_alert_still_gets_through(home, stream):
    dither = np.random.default_rng(0).integers(-1, 2, 31 * RATE) / 32767 + 0.1
    stream.greeting = wav_header() + pcm(dither[: 2 * RATE])
    before = stream.connections
    await stream.play(dither, step=1)
    await stream.play(dither[: 5 * RATE], step=1)
    assert home.repairs == {"silence"}
    assert home.state("binary_sensor.alert") == "unavailable"
    assert stream.connections == before + 1
    await stream.play(spoken(QUAKE))
    assert len(home.events("alert")) == 1
    assert not home.repairs


async def test_a_squelched_radio_may_be_silent(home):
    stream = await (await Stream(home).start()).add(squelch=True)
    await stream.play(np.zeros(40 * RATE), step=2)
    assert problems(home) == []


@pytest.mark.parametrize(("header", "reload"), [(QUAKE, False), (TORNADO, True)])
async def test_the_past_that_a_server_sends_again_fires_nothing(
    home, stream, header, reload
):
    past = np.concatenate([hiss(2), spoken(header), hiss(22)])
    await stream.play(past, step=1)
    stream.greeting = wav_header() + pcm(past)
    if reload:
        await home.reload(stream)
    else:
        stream.hang_up()
    await stream.play(hiss(3))
    assert problems(home) == []
    assert len(home.events("alert")) == len(await home.log()) == 1


async def test_an_earthquake_that_is_over_in_that_past_is_only_logged(home, stream):
    stream.greeting = wav_header() + pcm(np.concatenate([spoken(QUAKE), hiss(65)]))
    stream.hang_up()
    await home.wait(3)
    assert home.events("alert") == []
    assert [entry["missed"] for entry in await home.log()] == [True]


@pytest.mark.parametrize(("cut", "count"), [(4, 1), (12, 2)])
async def test_a_break_in_a_message_makes_no_second_one(home, stream, cut, count):
    audio = np.concatenate([spoken(TORNADO, gap=1), hiss(3)])
    await stream.play(audio[: cut * RATE], step=0.5)
    stream.greeting = wav_header()
    stream.hang_up()
    await home.wait(1.5)
    await stream.play(np.concatenate([hiss(1), audio[2 * RATE :]]), step=0.5)
    assert len(home.events("alert")) == count


async def test_credentials_reach_the_server_and_nothing_else(home, caplog):
    caplog.set_level(logging.DEBUG)
    stream = await Stream(home).start()
    url = f"http://ana:hunter2@{HOST}:{stream.port}/radio?token=opensesame"
    stream.status = '401 Unauthorized\r\nWWW-Authenticate: Basic realm="radio"'
    assert (await stream.flow(url=url))["errors"] == {"base": "invalid_auth"}
    assert base64.b64encode(b"ana:hunter2") in stream.request
    refusal, stream.status = stream.status, "200 OK"
    await stream.add(url=url)
    for stream.status in (refusal, "500 Whatever"):
        stream.hang_up()
        await home.wait(2)
    shown = [
        caplog.text,
        stream.entry.title,
        json.dumps(await async_get_config_entry_diagnostics(home.hass, stream.entry)),
        *(repr(event.data) for event in home.bus()),
    ]
    assert "401 Unauthorized" in caplog.text
    assert not [text for text in shown if "hunter2" in text or "opensesame" in text]


@pytest.mark.parametrize(
    "url", ["", "radio.local/stream", "file://{}/a.wav", "{}/a.wav", "-i", "http://a\0"]
)
async def test_what_is_no_stream_never_reaches_ffmpeg(home, url):
    answers = {"next_step_id": "audio_stream"}, {"url": url.format(home.folder)}
    assert (await home.flow(*answers))["errors"] == {"base": "invalid_url"}
    assert home.children.started == []


async def test_an_address_with_no_audio_is_refused(home):
    stream = await Stream(home).start()
    stream.greeting, stream.hangs_up = b"<html>A page with a player</html>", True
    assert (await stream.flow())["errors"] == {"base": "no_audio"}
    stream.unplug()
    assert (await stream.flow())["errors"] == {"base": "cannot_connect"}


async def test_no_ffmpeg(home):
    config = {"ffmpeg": {"ffmpeg_bin": f"{home.folder}/ffmpeg"}}
    assert await async_setup_component(home.hass, "ffmpeg", config)
    stream = await Stream(home).start()
    assert (await stream.flow())["errors"] == {"base": "no_ffmpeg"}
    flows = home.hass.config_entries.flow
    result = await flows.async_configure(
        (await home.flow())["flow_id"], {"next_step_id": "sound_input"}
    )
    assert result["reason"] == "no_ffmpeg"


async def test_a_sound_input(home, request):
    """ALSA's `file` plugin stands for the card."""
    os.mkfifo(home.folder / "card")
    card = os.open(home.folder / "card", os.O_RDWR | os.O_NONBLOCK)
    request.addfinalizer(lambda: os.close(card))
    (home.folder / "alsa.conf").write_text(f"""
        pcm.radio {{
            type file; slave.pcm {{ type null }}; file "/dev/null"
            infile "{home.folder}/card"; hint.description "Weather radio"
        }}
    """)
    result = await home.flow({"next_step_id": "sound_input"})
    [option] = result["data_schema"].schema["device"].config["options"]
    assert option == {"value": "alsa:radio", "label": "Weather radio (radio)"}
    answer = partial(home.hass.config_entries.flow.async_configure, result["flow_id"])
    for device, error in [
        ("radio", "invalid_input"),
        ("alsa:other", "no_audio"),
        ("pulse:default", "no_audio"),
    ]:
        result = await home.run(answer({"device": device}))
        assert result["errors"] == {"base": error}
    os.write(card, bytes(1 << 15))
    await home.run(answer({"device": "alsa:radio"}))
    audio = np.repeat(np.pad(0.5 * modulate(QUAKE, 48000), 9600), 2)
    for piece in audio[: 10 * 9600].reshape(10, -1):
        os.write(card, pcm(piece))
        await home.wait(0.1)
    assert [alert["seismic"] for alert in home.events("alert")] == [True]
