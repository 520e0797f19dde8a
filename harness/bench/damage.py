"""A million damaged tests, through the simulated chip and the firmware."""

from collections import Counter
from concurrent.futures import ProcessPoolExecutor

import numpy as np

from harness import replay
from harness.signals.air_script import Line
from harness.signals.transmissions import TEST, bursts

BIT_ERROR_RATES = (0.001, 0.005, 0.01, 0.02, 0.05)
BATCH, BATCHES = 10_000, 20
PERIOD = 4


def _batch(rate: float, seed: int) -> Counter[str]:
    """Count the outcomes. The chip is sure of every byte, which is the worst case."""
    # ZCZC is spared: else at 5 % the chip would drop three bursts in four unheard.
    sent = np.frombuffer(TEST[4:].encode(), np.uint8)
    errors = np.random.default_rng(seed).random((BATCH, 3, sent.size, 8)) < rate
    received = sent ^ np.packbits(errors, axis=-1)[..., 0]
    script: list[Line] = []
    for number, three in enumerate(received):
        texts = [f"ZCZC{burst.tobytes().decode('latin-1')}" for burst in three]
        # Every tenth loses one burst, and every hundredth two.
        kept = 3 - (number % 10 == 0) - (number % 100 == 0)
        script += bursts(number * PERIOD, *texts[:kept], "NNNN", gap=0.2)
    outcomes = {
        (fields := line.split(","))[1]: fields[2].removeprefix("outcome=")
        for _, line in replay.replay(script, sanitised=False)
        if line.startswith("MESSAGE,")
    }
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
                f"{rate:10.1%}{BATCH * BATCHES:8}{counts['test']:16}"
                f"{counts['seismic']:16}{counts['alert'] + counts['held']:14}",
                flush=True,
            )
