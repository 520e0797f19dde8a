"""Audio streamed in real time, to a real Home Assistant."""

import asyncio

import pytest

from custom_components.same_receiver.same.modem.encoder import modulate
from harness.rig.home_assistant import HomeAssistant
from harness.signals.live_radio import HOST, RATE, LiveRadio, pieces
from harness.signals.transmissions import EARTHQUAKE


@pytest.mark.slow
async def test_one_burst_fires_the_alert(tmp_path):
    alerts = asyncio.Queue()
    async with LiveRadio.of_audio() as radio, HomeAssistant(tmp_path) as ha:
        await ha.subscribe("same_receiver_alert", alerts.put_nowait)
        url = f"http://ana:hunter2@{HOST}:{radio.port}/radio"
        await ha.add_entry(
            "same_receiver", {"next_step_id": "audio_stream"}, {"url": url}
        )
        await ha.wait_for_state("binary_sensor.same_receiver_seismic_alert", "off")

        await radio.play(pieces(0.5 * modulate(EARTHQUAKE, RATE)))
        alert = (await asyncio.wait_for(alerts.get(), 60))["data"]
        assert (alert["event_code"], alert["seismic"]) == ("EQW", True)
        await ha.wait_for_state("binary_sensor.same_receiver_seismic_alert", "on")

    for unwanted in ("[custom_components.same_receiver", "blocking call", "hunter2"):
        assert unwanted not in ha.log
