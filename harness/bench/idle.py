"""An idle receiver's recorder rows and memory, over a day on a fast clock."""

import asyncio
from collections import Counter
from contextlib import closing
from pathlib import Path
import random
import sqlite3
from tempfile import TemporaryDirectory

import psutil

from harness.chaos import home as homes
from harness.firmware import Firmware
from harness.rig.home_assistant import HomeAssistant
from harness.signals import transmissions

HOUR = 3600
TEST_HOURS = 3
# Home Assistant writes these with or without a receiver.
NOT_OURS = {"statistics_runs"}


async def _waver(firmware: Firmware) -> None:
    """Keep the signal and the battery moving, by more than counts as a jump."""
    chance = random.Random(1)  # noqa: S311
    while True:
        signal = [chance.randint(26, 34), chance.randint(14, 22)]
        volts = round(chance.uniform(12.8, 13.6), 1)
        firmware.play([{"t": 0, "signal": signal}, {"t": 0, "battery": volts}])
        await asyncio.sleep(0.25)


def _rows(home: HomeAssistant) -> Counter[str]:
    """Count the rows of each table."""
    with closing(sqlite3.connect(home.config_dir / "home-assistant_v2.db")) as database:
        tables = database.execute("SELECT name FROM sqlite_master WHERE type = 'table'")
        return Counter(
            {
                name: database.execute(f"SELECT COUNT(*) FROM {name}").fetchone()[0]  # noqa: S608
                for (name,) in tables.fetchall()
                if name not in NOT_OURS
            }
        )


async def _until_the_next_test(home: HomeAssistant, firmware: Firmware) -> None:
    firmware.play(transmissions.message(0, transmissions.TEST, gap=0.2))
    for _ in range(4 * TEST_HOURS):
        await home.call("witness.hurry", seconds=HOUR / 4)


async def _measure(folder: Path) -> None:
    home = homes.create(folder / "config")
    with (home.config_dir / "configuration.yaml").open("a") as file:
        file.write("recorder:\n  exclude:\n    event_types: [call_service]\n")
    async with home, Firmware(folder / "flash") as firmware:
        wavering = asyncio.create_task(_waver(firmware))
        await home.add_receiver(firmware.api_port)
        await homes.until_listening(home)
        processes = psutil.Process(home.pid), psutil.Process(firmware.pid)
        rows = []
        print("| Hours | Python's blocks | Home Assistant | The firmware |")
        print("|---|---|---|---|")
        # The day begins after one round, in which all is loaded and first written.
        for hours in range(0, 24 + 1, TEST_HOURS):
            await _until_the_next_test(home, firmware)
            rows.append(_rows(home))
            blocks = (await home.call("witness.weigh", response=True))["blocks"]
            memory = (f"{p.memory_info().rss / 1e6:.1f} MB |" for p in processes)
            print(f"| {hours} | {blocks} |", *memory, flush=True)
        wavering.cancel()
        tests = len(homes.sightings(home, homes.TEST))
    print(f"\nTests heard: {tests} of {len(rows)}")
    added = rows[-1] - rows[0]
    tables = ", ".join(f"{name} {count}" for name, count in added.most_common())
    print(f"Rows in the day: {added.total()} ({tables})")


def main() -> None:
    """Print the memory every three hours, and the rows of the day."""
    with TemporaryDirectory() as folder:
        asyncio.run(_measure(Path(folder)))
