"""An idle receiver's recorder rows and memory, over a day on a fast clock."""

import asyncio
from collections import Counter
from contextlib import closing
from pathlib import Path
import random
import sqlite3
from tempfile import TemporaryDirectory

import psutil

from harness.chaos.witnessed_ha import (
    TEST,
    create_witnessed_ha,
    until_listening,
    witnessed_events,
)
from harness.firmware import Firmware
from harness.rig.home_assistant import HomeAssistant
from harness.signals import transmissions

HOUR = 3600
HOURS_BETWEEN_TESTS = 3
# Home Assistant writes to these tables with or without a receiver.
UNCOUNTED_TABLES = {"statistics_runs"}


async def _vary_readings(firmware: Firmware) -> None:
    """Vary the signal and the battery, by more than their sensors ignore."""
    rng = random.Random(1)  # noqa: S311
    while True:
        signal = [rng.randint(26, 34), rng.randint(14, 22)]
        volts = round(rng.uniform(12.8, 13.6), 1)
        firmware.play([{"t": 0, "signal": signal}, {"t": 0, "battery": volts}])
        await asyncio.sleep(0.25)


def _rows(ha: HomeAssistant) -> Counter[str]:
    """Count the rows of each table."""
    with closing(sqlite3.connect(ha.config_dir / "home-assistant_v2.db")) as database:
        tables = database.execute("SELECT name FROM sqlite_master WHERE type = 'table'")
        return Counter(
            {
                name: database.execute(f"SELECT COUNT(*) FROM {name}").fetchone()[0]  # noqa: S608
                for (name,) in tables.fetchall()
                if name not in UNCOUNTED_TABLES
            }
        )


async def _play_test_and_fast_forward(ha: HomeAssistant, firmware: Firmware) -> None:
    firmware.play(transmissions.message(0, transmissions.TEST, gap=0.2))
    for _ in range(4 * HOURS_BETWEEN_TESTS):
        await ha.call("witness.fast_forward", seconds=HOUR / 4)


async def _measure(folder: Path) -> None:
    ha = create_witnessed_ha(folder / "config")
    with (ha.config_dir / "configuration.yaml").open("a") as file:
        file.write("recorder:\n  exclude:\n    event_types: [call_service]\n")
    async with ha, Firmware(folder / "flash") as firmware:
        varying = asyncio.create_task(_vary_readings(firmware))
        await ha.add_receiver(firmware.api_port)
        await until_listening(ha)
        processes = psutil.Process(ha.pid), psutil.Process(firmware.pid)
        rows = []
        print("| Hours | Python's blocks | Home Assistant | The firmware |")
        print("|---|---|---|---|")
        # Hour 0 is after the first test, when Home Assistant has loaded everything
        # and has written each entity's first rows.
        for hours in range(0, 24 + 1, HOURS_BETWEEN_TESTS):
            await _play_test_and_fast_forward(ha, firmware)
            rows.append(_rows(ha))
            blocks = (await ha.call("witness.count_memory", response=True))["blocks"]
            memory = (f"{p.memory_info().rss / 1e6:.1f} MB |" for p in processes)
            print(f"| {hours} | {blocks} |", *memory, flush=True)
        varying.cancel()
        tests = len(witnessed_events(ha, TEST))
    print(f"\nTests heard: {tests} of {len(rows)}")
    added = rows[-1] - rows[0]
    tables = ", ".join(f"{name} {count}" for name, count in added.most_common())
    print(f"Rows in the day: {added.total()} ({tables})")


def main() -> None:
    """Print the memory every three hours, and the rows of the day."""
    with TemporaryDirectory() as folder:
        asyncio.run(_measure(Path(folder)))
