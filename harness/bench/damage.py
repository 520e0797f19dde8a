"""Damaged tests and earthquakes, through the simulated chip and the firmware."""

from collections import Counter
from collections.abc import Collection
from concurrent.futures import ProcessPoolExecutor
from dataclasses import astuple, dataclass
from itertools import chain
import random

import numpy as np

from harness import replay
from harness.signals.air_script import Line
from harness.signals.transmissions import EARTHQUAKE, TEST, bursts, damaged_alert

BIT_ERROR_RATES = (0.001, 0.005, 0.01, 0.02, 0.05)
BATCH_SIZE = 10_000
BATCHES = 20
SECONDS_BETWEEN_TESTS = 5
EARTHQUAKES = 3000
SECONDS_BETWEEN_EARTHQUAKES = 70
CHIPS = ((), ("early_bytes",), ("merge_bits",), ("clear_loses_preamble",))


@dataclass
class Earthquakes:
    """What became of some earthquakes. Each count but the first should be 0."""

    sent: int
    cancelled: int = 0
    doubled: int = 0
    lost: int = 0
    """Those that raised no alarm, though one of their bursts was clean."""
    other_alerts: int = 0


def damaged_earthquakes(count: int, seed: int, quirks: Collection[str]) -> Earthquakes:
    """Send earthquakes with wrong bits to a receiver that listens for one borough."""
    rng = random.Random(seed)  # noqa: S311
    alerts = [damaged_alert(n * SECONDS_BETWEEN_EARTHQUAKES, rng) for n in range(count)]
    script = [{"t": 0, "command": "AREA_ADD,009014"}, *chain.from_iterable(alerts)]
    result, alarms = Earthquakes(count), Counter[int]()
    for t, line in replay.replay(script, sanitised=False, quirks=quirks):
        alarms[int(t // SECONDS_BETWEEN_EARTHQUAKES)] += line == "CDMX_ALERT_ON"
        result.cancelled += ",ended=cancelled" in line
        result.other_alerts += ",outcome=alert" in line or ",outcome=held" in line
    for number, alert in enumerate(alerts):
        clean = any(line["burst"] == EARTHQUAKE for line in alert)
        result.doubled += alarms[number] > 1
        result.lost += clean and not alarms[number]
    return result


def _batch(rate: float, seed: int) -> Counter[str]:
    """Count the outcomes. The chip is sure of every byte, which is the worst case."""
    # ZCZC stays intact, or at 5 % the chip would not notice three bursts in four.
    sent = np.frombuffer(TEST[4:].encode(), np.uint8)
    errors = np.random.default_rng(seed).random((BATCH_SIZE, 3, sent.size, 8)) < rate
    received = sent ^ np.packbits(errors, axis=-1)[..., 0]
    script: list[Line] = []
    for number, three_bursts in enumerate(received):
        texts = [f"ZCZC{burst.tobytes().decode('latin-1')}" for burst in three_bursts]
        # Every tenth test loses one burst, and every hundredth loses two.
        kept = 3 - (number % 10 == 0) - (number % 100 == 0)
        script += bursts(
            number * SECONDS_BETWEEN_TESTS, *texts[:kept], "NNNN", "NNNN", gap=0.2
        )
    # A message may be reported several times. Its last report counts.
    outcomes = {}
    for _, line in replay.replay(script, sanitised=False):
        if line.startswith("MESSAGE,"):
            message_id, outcome = line.split(",")[1:3]
            outcomes[message_id] = outcome.removeprefix("outcome=")
    return Counter(outcomes.values())


def main() -> None:
    """Print what becomes of the earthquakes, and of the tests at each error rate."""
    print("Chip                  Earthquakes  Canceled  Doubled  Lost  Other alerts")
    for quirks in CHIPS:
        result = astuple(damaged_earthquakes(EARTHQUAKES, 1, quirks))
        print("{:22}{:11}{:10}{:9}{:6}{:14}".format(*quirks or ["default"], *result))
    print()
    print("Bit errors    Sent  Heard as tests  Seismic alarms  Other alerts")
    with ProcessPoolExecutor() as pool:
        for rate in BIT_ERROR_RATES:
            batches = pool.map(_batch, [rate] * BATCHES, range(BATCHES))
            counts = sum(batches, Counter[str]())
            print(
                f"{rate:10.1%}{BATCH_SIZE * BATCHES:8}{counts['test']:16}"
                f"{counts['seismic']:16}{counts['alert'] + counts['held']:14}",
                flush=True,
            )
