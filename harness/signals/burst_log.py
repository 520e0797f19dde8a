"""Turns a board's debug log into an air script, which plays what its chip decoded."""

import argparse
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
import json
from pathlib import Path
import re
import sys

from .air_script import Line, decode

# A longer silence, or a restart of the board, is shortened to this many seconds.
LONGEST_SILENCE = 300

# After a header, the chip stores three zeros and up to this many bytes of noise.
_MOST_NOISE = 6
# The lines of esphome/components/si4707/burst_log.cpp, after any prefix of the logger.
_LINE = re.compile(
    r"\b(?:NNNN t=(?P<ended>\d+\.\d{3})"
    r"|ZCZC t=(?P<t>\d+\.\d{3}) merged=(?P<merged>[01]) rssi=(?P<rssi>\d+)"
    r" snr=(?P<snr>\d+) from=(?P<start>\d+) confidence=(?P<confidence>[0-3]*)"
    r" text=(?P<text>(?:\\x[0-9a-f]{2}|[!-\[\]-~])*))"
)
_ESCAPE = re.compile(r"\\x(..)")


@dataclass(slots=True)
class LoggedBurst:
    """A burst as the chip stored it. `t` is when its preamble was detected."""

    t: float
    text: str
    confidence: str = ""
    merged: bool = False
    signal: tuple[int, int] | None = None


def logged_bursts(lines: Iterable[str]) -> list[LoggedBurst]:
    """Return a log's bursts. Other lines, and lines that lost a part, are skipped."""
    bursts: list[LoggedBurst] = []
    for match in filter(None, map(_LINE.search, lines)):
        if match["ended"]:
            bursts.append(LoggedBurst(float(match["ended"]), "NNNN"))
            continue
        text = _ESCAPE.sub(lambda code: chr(int(code[1], 16)), match["text"])
        if len(text) != len(match["confidence"]):
            continue
        t, start = float(match["t"]), int(match["start"])
        if start == 0:
            signal = int(match["rssi"]), int(match["snr"])
            bursts.append(
                LoggedBurst(t, "ZCZC", "3333", match["merged"] == "1", signal)
            )
        if bursts and (bursts[-1].t, len(bursts[-1].text)) == (t, len("ZCZC") + start):
            bursts[-1].text += text
            bursts[-1].confidence += match["confidence"]
    return bursts


def air_script(bursts: list[LoggedBurst]) -> Iterator[Line]:
    """Yield the lines that send those bursts, the first at 1 s."""
    t, previous, signal = 1.0, None, None
    for burst in bursts:
        if previous:
            pause = burst.t - previous.t
            t = round(
                t + (pause if 0 <= pause < LONGEST_SILENCE else LONGEST_SILENCE), 3
            )
        previous = burst
        if burst.signal is None:
            yield {"t": t, "burst": burst.text}
            continue
        if burst.signal != signal:
            signal = burst.signal
            yield {"t": t, "signal": list(signal)}
        # The simulator adds its own noise after a header, so the chip's is left out.
        length = max(len(burst.confidence.rstrip("0")), len(burst.text) - _MOST_NOISE)
        text = burst.text[:length].rstrip("\0")
        yield {"t": t, "burst": text, "confidence": burst.confidence[: len(text)]}


def main() -> int | str:
    """Print the air script of the log that the command line names."""
    parser = argparse.ArgumentParser(prog="scripts/air-script", description=__doc__)
    parser.add_argument("log", type=Path, help="as docs/hardware.md tells how to save")
    path = parser.parse_args().log
    try:
        bursts = logged_bursts(decode(path.read_bytes()).splitlines())
    except OSError as error:
        return f"{path}: {error.strerror}"
    if not bursts:
        return f"{path}: no burst is in this log. Was its level DEBUG?"
    for line in air_script(bursts):
        print(json.dumps(line))
    return 0


if __name__ == "__main__":
    sys.exit(main())
