"""From the firmware's report to the bus event, beside a bare ESPHome event."""

import asyncio
from itertools import cycle, islice

import numpy as np

from harness.chaos import stopwatch

ALERTS = 400
# They take turns, so that the air is never the slowest part.
RECEIVERS = 4
PERCENTILES = (50, 90, 99)


async def _measure() -> None:
    async with stopwatch.set_up() as watch:
        await watch.grow_to(RECEIVERS)
        alerts = []
        for receiver in islice(cycle(watch.receivers), ALERTS):
            alerts.append(asyncio.create_task(watch.alert([receiver])))
            await asyncio.sleep(stopwatch.ALERT_SECONDS / RECEIVERS)
        headers = await asyncio.gather(*alerts)
        await asyncio.sleep(1)
        delays = watch.delays(headers), watch.bare_delays()
    ours, bare = (1000 * np.percentile(each, PERCENTILES) for each in delays)
    print(f"{len(delays[0])} alerts, {len(delays[1])} bare events\n")
    print("| Percentile | Our alert | A bare event | Ratio |\n|---|---|---|---|")
    for percentile, our, their in zip(PERCENTILES, ours, bare, strict=True):
        print(f"| {percentile} | {our:.2f} ms | {their:.2f} ms | {our / their:.2f} |")


def main() -> None:
    """Print the table."""
    asyncio.run(_measure())
