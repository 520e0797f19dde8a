"""What the command makes of other decoders' lines, when the audio is noisy.

Each transmission is decoded alone, so nothing is known of the decoder beforehand.
"""

from collections import Counter
from collections.abc import Iterator
from contextlib import redirect_stderr, redirect_stdout
from io import StringIO
import json
from tempfile import NamedTemporaryFile
from typing import Any, Final

import numpy as np

from custom_components.same_receiver.same import cli
from custom_components.same_receiver.same.modem.waveform import Floats
from harness.signals.audio_channel import RATE, Encoder, add_noise
from harness.signals.other_decoders import DECODERS
from harness.signals.transmissions import EARTHQUAKE, TEST, TORNADO

# Each header, with the seconds between its bursts and how many times it is sent.
SENDINGS: Final = {TEST: (2.0, 1), TORNADO: (1.0, 1), EARTHQUAKE: (0.1, 3)}
# From the Eb/N0 at which these decoders hear little, to that at which they hear most.
LEVELS: Final = (10, 11, 12, 13, 14)
_TRIALS_PER_LEVEL: Final = 60
_COLUMNS: Final = ("delivered", "another event", "doubled", "another area")


def noisy_transmissions(header: str, per_level: int) -> Iterator[Floats]:
    """Yield the same audio at each call."""
    gap, times = SENDINGS[header]
    random = np.random.default_rng(list(header.encode()))
    for level in LEVELS * per_level:
        sent = [Encoder(gap=gap).transmission(header, random) for _ in range(times)]
        yield add_noise(np.concatenate(sent), RATE, level, random)


def decode_log(log: bytes) -> list[dict[str, Any]]:
    """Return the messages that the command prints for a decoder's output."""
    with (
        NamedTemporaryFile() as file,
        redirect_stdout(StringIO()) as output,
        redirect_stderr(StringIO()),
    ):
        file.write(log)
        file.flush()
        cli.main(["decode", "--format", "text", file.name])
    return [json.loads(line) for line in output.getvalue().splitlines()]


def judge(header: str, messages: list[dict[str, Any]]) -> Counter[str]:
    """Return which columns of the table one transmission counts in."""
    _, _, event, area = header.partition("+")[0].split("-")
    right = [each for each in messages if each["event_code"] == event]
    wrong_area = any(
        heard not in {sent, "?"}
        for each in right
        for heard, sent in zip(each["areas"][0], area, strict=True)
    )
    found = (bool(right), len(right) < len(messages), len(right) > 1, wrong_area)
    return Counter(name for name, true in zip(_COLUMNS, found, strict=True) if true)


def main() -> None:
    """Print a table of each decoder's results."""
    print(f"Of {_TRIALS_PER_LEVEL * len(LEVELS)} transmissions at {LEVELS} dB:")
    print("| Decoder | Sent |", " | ".join(_COLUMNS), "|")
    for header in SENDINGS:
        totals = {name: Counter[str]() for name in DECODERS if name != "direwolf"}
        for audio in noisy_transmissions(header, _TRIALS_PER_LEVEL):
            for name, total in totals.items():
                total.update(judge(header, decode_log(DECODERS[name](audio))))
        for name, total in totals.items():
            counts = " | ".join(str(total[column]) for column in _COLUMNS)
            print(f"| {name} | {header[9:12]} | {counts} |", flush=True)
