"""A real Home Assistant in which an earthquake sounds on every real player."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
import time

from harness.firmware import Firmware
from harness.paths import SASMEX
from harness.rig.home_assistant import HomeAssistant
from harness.rig.home_assistant_client import TIMEOUT, Json

from .speakers import Player, airplay, mpd, vlc

SEISMIC_ALERT = "binary_sensor.same_receiver_seismic_alert"
# Bursts within 20 s of an earthquake's first belong to the same alert.
SECONDS_BETWEEN_EARTHQUAKES = 22


@dataclass(frozen=True)
class Earthquake:
    """The `time.time()` of its first bit, of the board's report, and of our event."""

    first_bit: float
    report: float
    event: float


def time_fired(event: Json) -> float:
    """Return the `time.time()` at which Home Assistant fired an event."""
    return datetime.fromisoformat(event["time_fired"]).timestamp()


class House:
    """Home Assistant, a receiver and the players."""

    def __init__(
        self, ha: HomeAssistant, firmware: Firmware, players: list[Player]
    ) -> None:
        """Take the parts, which are running."""
        self.ha = ha
        self.firmware = firmware
        self.players = players
        self._alerts: asyncio.Queue[Json] = asyncio.Queue()
        self._last_first_bit = 0.0

    async def furnish(self) -> None:
        """Add the receiver, the players, and the blueprint with its defaults."""
        await self.ha.subscribe("same_receiver_alert", self._alerts.put_nowait)
        await self.ha.add_receiver(self.firmware.api_port)
        for player in self.players:
            await player.add_to(self.ha)
        speakers = [player.entity_id for player in self.players]
        await self.ha.add_automation("Sound", "seismic_sound", speakers=speakers)
        await self.until_ready()

    async def until_ready(self) -> None:
        """Wait until the receiver listens, and every player is at rest."""
        await self.ha.wait_for_state(SEISMIC_ALERT, "off")
        for player in self.players:
            # A VLC that has stopped is shown as playing until it is next polled.
            await player.call(self.ha, "homeassistant.update_entity")
            at_rest = "off" if player.integration == "mpd" else "idle"
            await self.ha.wait_for_state(player.entity_id, at_rest)

    async def set_volumes(self, level: float) -> None:
        """Set each player's volume, as its owner would."""
        for player in self.players:
            await player.call(self.ha, "media_player.volume_set", volume_level=level)

    async def play_earthquake(self) -> Earthquake:
        """Put the real earthquake on the air, and return once its event has fired."""
        earliest = self._last_first_bit + SECONDS_BETWEEN_EARTHQUAKES
        await asyncio.sleep(earliest - time.time())
        since = len(self.firmware.reports)
        start = self.firmware.play(SASMEX / "earthquake-2022-03-03.air.jsonl")
        self._last_first_bit = start - time.monotonic() + time.time()
        await self.firmware.wait_for("MESSAGE", since=since)
        report = time.time()
        event = time_fired(await asyncio.wait_for(self._alerts.get(), TIMEOUT))
        # We may read the report late, but it cannot have come after the event.
        return Earthquake(self._last_first_bit, min(report, event), event)


@asynccontextmanager
async def start_house(folder: Path) -> AsyncIterator[House]:
    """Run everything, with its files and logs in `folder`."""
    ha = HomeAssistant(folder / "config")
    async with (
        vlc(folder) as first,
        mpd(folder) as second,
        airplay(ha) as third,
        Firmware(folder / "flash") as firmware,
        ha,
    ):
        house = House(ha, firmware, [first, second, third])
        await house.furnish()
        yield house
