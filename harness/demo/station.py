"""Puts the real transmissions on the simulated air, one at a time."""

import asyncio
from contextlib import suppress
import json
from typing import NoReturn

from harness.firmware import Firmware
from harness.paths import SASMEX
from harness.rig.home_assistant_client import Client, Json

from .timeline import Timeline

ALERT_BUTTON = "input_button.play_alert"
# For each button, the transmission's description and the name of its air script.
TRANSMISSIONS = {
    ALERT_BUTTON: ("the seismic alert of 3 March 2022", "earthquake-2022-03-03"),
    "input_button.play_test": ("a periodic test", "tests-2021-09-26"),
}
# Transmissions start at least this far apart, because the receiver takes all bursts
# within 20 s of the first for one alert.
MIN_GAP_SECONDS = 22
# After the last burst, a busy machine gets this long for the event, sound and door.
TIMEOUT_SECONDS = 5


class Station:
    """Plays the alert, and then whatever the dashboard's buttons ask for."""

    def __init__(self, firmware: Firmware, timeline: Timeline) -> None:
        """Take a running firmware."""
        self._firmware = firmware
        self._timeline = timeline
        self._requests: asyncio.Queue[str] = asyncio.Queue(maxsize=1)

    async def play_alert(self) -> list[str]:
        """Play the alert, and return what failed to happen."""
        await asyncio.sleep(self._play(ALERT_BUTTON))
        with suppress(TimeoutError):
            await asyncio.wait_for(self._timeline.complete.wait(), TIMEOUT_SECONDS)
        return self._timeline.missing

    async def subscribe(self, ha: Client) -> None:
        """Listen to the buttons."""
        await ha.subscribe("state_changed", self._on_state)

    async def serve(self) -> NoReturn:
        """Play each request in turn."""
        while True:
            button = await self._requests.get()
            if (wait := MIN_GAP_SECONDS - self._timeline.elapsed) > 0:
                print(f"\nIn {wait:.0f} s, once the last transmission is well over.")
                await asyncio.sleep(wait)
            self._play(button)

    def _on_state(self, event: Json) -> None:
        data = event["data"]
        if data["entity_id"] in TRANSMISSIONS and data["old_state"]:
            with suppress(asyncio.QueueFull):
                self._requests.put_nowait(data["entity_id"])

    def _play(self, button: str) -> float:
        """Start a transmission, and return the seconds until its last burst begins."""
        what, name = TRANSMISSIONS[button]
        lines = (SASMEX / f"{name}.air.jsonl").read_text(encoding="utf-8").splitlines()
        # The script of tests holds a whole day of them, and only the first is played.
        cues = [cue for cue in map(json.loads, lines) if cue["t"] < MIN_GAP_SECONDS]
        self._timeline.begin(what, self._firmware.play(cues))
        return float(cues[-1]["t"])
