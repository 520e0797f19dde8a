"""A million damaged tests, through the simulated chip and the firmware."""

from collections import Counter
from concurrent.futures import ProcessPoolExecutor

import numpy as np

from harness import replay
from harness.signals.air_script import Line
from harness.signals.transmissions import TEST, bursts

BIT_ERROR_RATES = (0.001, 0.005, 0.01, 0.02, 0.05)
BATCH_SIZE = 10_000
BATCHES = 20
SECONDS_BETWEEN_TESTS = 4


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
        script += bursts(number * SECONDS_BETWEEN_TESTS, *texts[:kept], "NNNN", gap=0.2)
    # A message may be reported several times. Its last report counts.
    outcomes = {}
    for _, line in replay.replay(script, sanitised=False):
        if line.startswith("MESSAGE,"):
            message_id, outcome = line.split(",")[1:3]
            outcomes[message_id] = outcome.removeprefix("outcome=")
    return Counter(outcomes.values())


def main() -> None:
    """Print what becomes of the tests at each bit error rate."""
    replay.program()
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
