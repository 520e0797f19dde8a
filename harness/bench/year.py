"""A year of Mexico City's transmissions, through scripts/replay."""

from bisect import bisect
from collections.abc import Iterator
import json
from pathlib import Path
import random
import resource
import subprocess
import tempfile
import time

from harness import replay
from harness.paths import ROOT
from harness.signals.air_script import Line
from harness.signals.transmissions import TEST, message, seismic_alert

HOUR = 3600
TESTS = 2920
# A 32-bit count of milliseconds wraps after this long.
WRAP_SECONDS = 2**32 / 1000
# The shares of the bursts that are lost, and that get wrong bits.
LOST, DAMAGED = 0.15, 0.25
# A report belongs to a transmission that began at most this long before it.
MAX_REPORT_SECONDS = 20
SEED = 1


def _flip_bits(text: str, rng: random.Random) -> str:
    data = bytearray(text, "latin-1")
    for _ in range(rng.randint(1, 3)):
        data[rng.randrange(len(data))] ^= 1 << rng.randrange(7)
    return data.decode("latin-1")


def _damage(lines: list[Line], rng: random.Random) -> Iterator[Line]:
    """Lose or damage bursts, at full confidence. One of the first three is spared."""
    spared = rng.randrange(3)
    for index, line in enumerate(lines):
        draw = 1 if index == spared else rng.random()
        if draw >= LOST + DAMAGED:
            yield line
        elif draw >= LOST:
            yield {**line, "burst": _flip_bits(line["burst"], rng)}


def _count_heard(starts: list[float], reports: list[float]) -> tuple[int, int]:
    """Count the transmissions that were reported, and the reports left over."""
    heard = {
        index
        for t in reports
        if (index := bisect(starts, t)) and t - starts[index - 1] < MAX_REPORT_SECONDS
    }
    return len(heard), len(reports) - len(heard)


def main() -> None:
    """Print what was heard, and how long the replay took."""
    rng = random.Random(SEED)  # noqa: S311
    # Tests come every three hours from 2:45, up to three minutes early.
    tests = [(2.75 + 3 * n) * HOUR - rng.uniform(0, 180) for n in range(TESTS)]
    # An earthquake spans each of the year's seven wraps, and five come at random.
    earthquakes = sorted(
        [n * WRAP_SECONDS - replay.BOOT_TIME - 2 for n in range(1, 8)]
        + [rng.choice(tests) + rng.uniform(60, 2 * HOUR) for _ in range(5)]
    )
    transmissions = [message(t, TEST, gap=2) for t in tests]
    transmissions += [seismic_alert(t) for t in earthquakes]
    lines = [line for each in transmissions for line in _damage(each, rng)]
    lines.sort(key=lambda line: line["t"])

    replay.program()
    with tempfile.TemporaryDirectory() as folder:
        script = Path(folder, "year.air.jsonl")
        script.write_text("".join(f"{json.dumps(line)}\n" for line in lines))
        before = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
        started = time.perf_counter()
        output = subprocess.check_output([ROOT / "scripts/replay", script], text=True)
        elapsed = time.perf_counter() - started
        busy = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime - before

    rows = [row.split("\t") for row in output.splitlines()]

    def times(*reports: str) -> list[float]:
        return [float(t) for t, line in rows if line in reports]

    alarms = times("CDMX_ALERT_ON")
    tests_heard, doubled = _count_heard(tests, times("SAME_RWT"))
    alerts_heard, false_alarms = _count_heard(earthquakes, alarms)
    ends = times("CDMX_ALERT_OFF")
    lengths = [end - alarms[bisect(alarms, end) - 1] for end in ends]
    print(f"Tests heard: {tests_heard} of {TESTS}, {doubled} doubled")
    print("  The reference receiver, on the air: 2739 of 2920")
    print(f"Earthquakes heard: {alerts_heard} of {len(earthquakes)}")
    print(f"Their alarms lasted {min(lengths):.2f} to {max(lengths):.2f} s")
    print(f"False alarms: {false_alarms + len(times('SAME_ALERT_ON'))}")
    print(f"Replayed in {elapsed:.1f} s, {busy:.1f} s of CPU")
