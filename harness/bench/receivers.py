"""What 1 and 10 receivers cost one Home Assistant, and how soon an alert fires."""

import asyncio
import time

import numpy as np
import psutil

from harness.chaos.alert_timer import ALERT_SECONDS, AlertTimer, start_alert_timer

COUNTS = (1, 10)
ALERTS = 20
# Home Assistant saves a new device ten seconds late, which must not count as idle load.
SETTLE_SECONDS = 12
IDLE_SECONDS = 30


def _cpu_seconds(process: psutil.Process) -> float:
    """Return a process's CPU time from the scheduler, which is finer than ticks."""
    # Linux's id for that clock, as clock_getcpuclockid() gives it. Python lacks that.
    clock_id = (~process.pid << 3) | 2
    return time.clock_gettime(clock_id)


async def _row(timer: AlertTimer, count: int) -> str:
    process = psutil.Process(timer.ha.pid)
    await timer.grow_to(count)
    await asyncio.sleep(SETTLE_SECONDS)
    before = _cpu_seconds(process)
    await asyncio.sleep(IDLE_SECONDS)
    idle_load = (_cpu_seconds(process) - before) / IDLE_SECONDS
    before, headers = _cpu_seconds(process), []
    for _ in range(ALERTS):
        header, _ = await asyncio.gather(
            timer.send_alert(timer.receivers), asyncio.sleep(ALERT_SECONDS)
        )
        headers.append(header)
    per_alert = (_cpu_seconds(process) - before) / ALERTS - idle_load * ALERT_SECONDS
    delays = 1000 * np.array(timer.delays(headers))
    return (
        f"| {count} | {100 * idle_load:.2f} % | {1000 * per_alert:.0f} ms"
        f" | {process.memory_info().rss / 1e6:.0f} MB"
        f" | {np.median(delays):.2f} ms | {delays.max():.2f} ms |"
    )


async def _measure() -> None:
    print("| Receivers | Idle, of one core | CPU for an alert that all hear", end=" ")
    print("| Memory | First report to event, median | Worst |")
    print("|---|---|---|---|---|---|")
    async with start_alert_timer() as timer:
        for count in COUNTS:
            print(await _row(timer, count), flush=True)


def main() -> None:
    """Print the table."""
    asyncio.run(_measure())
