"""What 1 and 10 receivers cost one Home Assistant, and how soon the first alerts."""

import asyncio
import time

import numpy as np
import psutil

from harness.chaos import stopwatch

COUNTS = (1, 10)
ALERTS = 20
# The set-up is written down by then.
SETTLE_SECONDS = 12
IDLE_SECONDS = 30


def _cpu_seconds(process: psutil.Process) -> float:
    """Return its CPU time from the scheduler, which counts finer than ticks."""
    return time.clock_gettime((~process.pid << 3) | 2)


async def _row(watch: stopwatch.Stopwatch, count: int) -> str:
    process = psutil.Process(watch.home.pid)
    await watch.grow_to(count)
    await asyncio.sleep(SETTLE_SECONDS)
    before = _cpu_seconds(process)
    await asyncio.sleep(IDLE_SECONDS)
    idle = (_cpu_seconds(process) - before) / IDLE_SECONDS
    before, headers = _cpu_seconds(process), []
    for _ in range(ALERTS):
        header, _ = await asyncio.gather(
            watch.alert(watch.receivers), asyncio.sleep(stopwatch.ALERT_SECONDS)
        )
        headers.append(header)
    each = (_cpu_seconds(process) - before) / ALERTS - idle * stopwatch.ALERT_SECONDS
    delays = 1000 * np.array(watch.delays(headers))
    return (
        f"| {count} | {100 * idle:.2f} % | {1000 * each:.0f} ms"
        f" | {process.memory_info().rss / 1e6:.0f} MB"
        f" | {np.median(delays):.2f} ms | {delays.max():.2f} ms |"
    )


async def _measure() -> None:
    print("| Receivers | Idle, of one core | CPU for an alert that all hear", end=" ")
    print("| Memory | First report to event, median | Worst |")
    print("|---|---|---|---|---|---|")
    async with stopwatch.set_up() as watch:
        for count in COUNTS:
            print(await _row(watch, count), flush=True)


def main() -> None:
    """Print the table."""
    asyncio.run(_measure())
