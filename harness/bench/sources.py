"""What audio and rtl_tcp cost a real Home Assistant, and how soon they alert."""

import asyncio
from collections.abc import Sequence
from itertools import islice
import os
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
import time

import numpy as np

from custom_components.same_receiver.same.modem.encoder import modulate
from custom_components.same_receiver.same.sdr import CENTRE_HZ, SAMPLE_RATE
from harness.rig.home_assistant import HomeAssistant
from harness.rig.home_assistant_client import Json
from harness.signals.live_radio import HOST, RATE, RTL_TCP_GREETING, LiveRadio, pieces
from harness.signals.sdr_stick import BUFFER_SAMPLES, Transmitter, buffers
from harness.signals.transmissions import EARTHQUAKE

DOMAIN = "same_receiver"
ALERTS = 3
# An earthquake within 20 s of the last would be taken for a repeat of it.
PAUSE_SECONDS = 22
BUFFER_SECONDS = BUFFER_SAMPLES / SAMPLE_RATE


def _cpu_seconds(pid: int) -> float:
    fields = Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2].split()
    user_ticks, system_ticks = int(fields[11]), int(fields[12])
    return (user_ticks + system_ticks) / os.sysconf("SC_CLK_TCK")


def _own_and_child_cpu_seconds(pid: int | None) -> np.ndarray:
    """Return a process's own CPU time, and its children's."""
    assert pid  # noqa: S101
    lists = Path(f"/proc/{pid}/task").glob("*/children")
    children = [int(child) for each in lists for child in each.read_text().split()]
    return np.array([_cpu_seconds(pid), sum(map(_cpu_seconds, children))])


async def _measure(
    ha: HomeAssistant, radio: LiveRadio, alert: Sequence[bytes], *answers: Json
) -> str:
    heard: asyncio.Queue[float] = asyncio.Queue()
    await ha.subscribe(f"{DOMAIN}_alert", lambda _: heard.put_nowait(time.monotonic()))
    entry_id = await ha.add_entry(DOMAIN, *answers)
    await ha.wait_for_state(f"binary_sensor.{DOMAIN}_seismic_alert", "off")
    await asyncio.sleep(3)
    delays, since, before = [], time.monotonic(), _own_and_child_cpu_seconds(ha.pid)
    for _ in range(ALERTS):
        first_bit = await radio.play(alert)
        delays.append(await asyncio.wait_for(heard.get(), PAUSE_SECONDS) - first_bit)
        await asyncio.sleep(PAUSE_SECONDS)
    own, ffmpeg = (
        100 * (_own_and_child_cpu_seconds(ha.pid) - before) / (time.monotonic() - since)
    )
    await ha.rest("DELETE", f"/api/config/config_entries/entry/{entry_id}")
    load = f"{own:.1f} %" + (f", and ffmpeg {ffmpeg:.1f} %" if ffmpeg else "")
    return f"{median(delays):.2f} s | {load}"


def _band(*senders: Transmitter, seconds: float) -> list[bytes]:
    """Return a band with a station talking on each channel that has no sender."""
    voice = np.sin(2 * np.pi * np.cumsum(np.linspace(300, 3000, 6 * RATE)) / RATE)
    taken = {sender.channel for sender in senders}
    stations = [Transmitter(n, voice, RATE) for n in range(1, 8) if n not in taken]
    stick = buffers([*senders, *stations], centre=CENTRE_HZ, rate=SAMPLE_RATE, ppm=50)
    return list(islice(stick, round(seconds / BUFFER_SECONDS)))


async def _table(folder: Path) -> None:
    burst = modulate(EARTHQUAKE, RATE)
    idle, alert = _band(seconds=5), _band(Transmitter(4, burst, RATE), seconds=1)
    print("| Source | First bit to the event | Of one core |\n|---|---|---|")
    async with HomeAssistant(folder) as ha:
        await asyncio.sleep(PAUSE_SECONDS)
        before = _own_and_child_cpu_seconds(ha.pid)
        await asyncio.sleep(PAUSE_SECONDS)
        own, _ = 100 * (_own_and_child_cpu_seconds(ha.pid) - before) / PAUSE_SECONDS
        print(f"| None | | {own:.1f} % |")
        async with LiveRadio.of_audio() as radio:
            url = {"url": f"http://{HOST}:{radio.port}/"}
            step = {"next_step_id": "audio_stream"}
            row = await _measure(ha, radio, pieces(burst / 2), step, url)
            print(f"| A WAV stream | {row} |")
        async with LiveRadio(RTL_TCP_GREETING, idle, BUFFER_SECONDS) as radio:
            address = {"host": HOST, "port": radio.port}
            row = await _measure(ha, radio, alert, {"next_step_id": "rtl_tcp"}, address)
            print(f"| rtl_tcp, with seven stations | {row} |")


def main() -> None:
    """Print the table."""
    with TemporaryDirectory() as folder:
        asyncio.run(_table(Path(folder)))
