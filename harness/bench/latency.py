"""The delay from the firmware's report to our event, beside a bare ESPHome event's."""

import asyncio
from itertools import cycle, islice

import numpy as np

from harness.chaos.alert_timer import ALERT_SECONDS, start_alert_timer

ALERTS = 400
# An alert takes seconds on the air, so several receivers take turns to shorten the run.
RECEIVERS = 4
PERCENTILES = (50, 90, 99)


async def _measure() -> None:
    async with start_alert_timer() as timer:
        await timer.grow_to(RECEIVERS)
        alerts = []
        for receiver in islice(cycle(timer.receivers), ALERTS):
            alerts.append(asyncio.create_task(timer.send_alert([receiver])))
            await asyncio.sleep(ALERT_SECONDS / RECEIVERS)
        headers = await asyncio.gather(*alerts)
        await asyncio.sleep(1)
        our_delays, bare_delays = timer.delays(headers), timer.bare_delays()
    print(f"{len(our_delays)} alerts, {len(bare_delays)} bare events\n")
    print("| Percentile | Our alert | A bare event | Ratio |\n|---|---|---|---|")
    for percentile in PERCENTILES:
        ours = 1000 * np.percentile(our_delays, percentile)
        bare = 1000 * np.percentile(bare_delays, percentile)
        print(f"| {percentile} | {ours:.2f} ms | {bare:.2f} ms | {ours / bare:.2f} |")


def main() -> None:
    """Print the table."""
    asyncio.run(_measure())
