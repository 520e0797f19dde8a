"""The modem beside multimon-ng, on the same audio. Redraws docs/images/decoder.svg."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
import os
from pathlib import Path
import resource
import subprocess
import sys
import tempfile
import time
import tracemalloc
from typing import Final

import numpy as np
from numpy.random import Generator, default_rng

from custom_components.same_receiver.same.header import UNKNOWN
from custom_components.same_receiver.same.modem import Decoder
from custom_components.same_receiver.same.modem.waveform import Floats
from custom_components.same_receiver.same.rules import Decision
from harness.paths import ROOT
from harness.signals.audio_channel import (
    RATE,
    Encoder,
    add_noise,
    random_header,
    speech,
    to_pcm,
)
from harness.signals.real_audio import HARSH_KINDS, KINDS
from harness.signals.transmissions import EARTHQUAKE

from .chart import Curve, draw
from .decoders import MULTIMON, multimon, ours

Decode = Callable[[Floats, int], list[str]]
Tallies = dict[float, Counter[str]]

DECODERS: Final[dict[str, Decode]] = {"SAME Receiver": ours, "multimon-ng": multimon}
# Eb/N0 in dB, and how many transmissions are tried there.
LEVELS: Final[dict[float, int]] = {
    **dict.fromkeys((2, 3, 4, 5, 6, 6.5, 7), 200),
    **dict.fromkeys((8, 10, 12, 13, 14, 15, 17), 40),
}
BROKEN_PHASE_LEVELS: Final[dict[float, int]] = dict.fromkeys((6, 7, 8, 9, 10, 11), 40)
# The event and the one area of a random header, with the separator that ends them.
VITAL: Final = slice(9, 20)
KIND_TRIALS: Final = 10
MESSAGES_AN_HOUR: Final = 12


def _sweep(
    encoder: Encoder, levels: dict[float, int], decoders: Sequence[Decode]
) -> list[Tallies]:
    """Count each decoder's exact and wrong transmissions at each level."""
    results: list[Tallies] = [{db: Counter() for db in levels} for _ in decoders]
    random = default_rng(1)
    for db, trials in levels.items():
        for _ in range(trials):
            header = random_header(random)
            audio = encoder.bursts([header] * 3 + ["NNNN"], random)
            audio = add_noise(audio, RATE, db, random)
            for decode, tallies in zip(decoders, results, strict=True):
                heard = decode(audio, RATE)
                tallies[db].update(
                    sent=1,
                    delivered=bool(heard),
                    exact=heard == [header],
                    wrong=any(_is_wrong(each, header) for each in heard),
                )
    return results


def _is_wrong(heard: str, sent: str) -> bool:
    pairs = zip(heard[VITAL], sent[VITAL], strict=False)
    return any(character not in (right, UNKNOWN) for character, right in pairs)


def _curve(tallies: Tallies) -> Curve:
    return {db: tally["exact"] / tally["sent"] for db, tally in tallies.items()}


def _threshold(tallies: Tallies, share: float = 0.9) -> str:
    for (low, below), (high, above) in reversed([*pairwise(_curve(tallies).items())]):
        if below < share <= above:
            return f"{low + (high - low) * (share - below) / (above - below):.1f} dB"
    return "not reached"


def _wrong(tallies: Tallies) -> str:
    total = sum(tallies.values(), Counter())
    db, worst = max(tallies.items(), key=lambda row: row[1]["wrong"] / row[1]["sent"])
    text = f"{total['wrong']} of {total['sent']}"
    if total["wrong"]:
        text += f"; at worst {worst['wrong']} of {worst['sent']}, at {db} dB"
    return text


def _delay(decode: Decode) -> str:
    """Find the shortest start of the real alert, in steps of 10 ms, that gives it."""
    audio = Encoder(gap=0.1).transmission(EARTHQUAKE, default_rng(2))
    first_bit = RATE // 2

    def alerts(steps: int) -> bool:
        heard = decode(audio[: first_bit + steps * RATE // 100], RATE)
        return any("EQW-000000" in header for header in heard)

    return f"{bisect_left(range(400), x=True, lo=1, key=alerts) / 100:.2f} s"


def _time_an_hour() -> list[str]:
    """Run both commands on a file of speech, noise and messages. Take the best of 3."""
    random, voice = default_rng(3), speech(RATE)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        with (path := folder / "hour.raw").open("wb") as file:
            for _ in range(MESSAGES_AN_HOUR):
                audio = np.resize(voice, 3600 * RATE // MESSAGES_AN_HOUR)
                message = Encoder().transmission(random_header(random, 3), random)
                audio[: len(message)] = message
                file.write(to_pcm(add_noise(audio, RATE, 20, random)))
        # As pip would install it.
        (folder / "same_receiver").symlink_to(
            ROOT / "custom_components" / "same_receiver" / "same"
        )
        commands = (sys.executable, "-m", "same_receiver.cli", "decode"), MULTIMON
        runs = [[_run([*each, path], folder) for each in commands] for _ in range(3)]
    return [
        "{:.1f} s of CPU, {:.1f} s by the clock".format(*best)
        for best in np.min(runs, axis=0)
    ]


def _run(command: Sequence[str | Path], folder: Path) -> tuple[float, float]:
    def spent() -> tuple[float, float]:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime, time.monotonic()

    cpu, clock = spent()
    output = subprocess.check_output(command, cwd=folder)
    if output.count(b"ZCZC") != MESSAGES_AN_HOUR:
        raise RuntimeError(f"{command[0]} missed a message: its time would flatter it")
    return spent()[0] - cpu, spent()[1] - clock


def _live(rate: int, channels: int) -> str:
    """Feed 20 ms at a time: five minutes for the load, and four more for the memory."""
    random, decoder = default_rng(4), Decoder(rate, channels=channels)

    def listen(minutes: int) -> float:
        spent = 0.0
        for _ in range(60 * minutes):
            pieces = random.standard_normal((50, rate * channels // 50), np.float32)
            started = time.process_time()
            for piece in pieces:
                decoder.feed(piece)
            spent += time.process_time() - started
        return spent

    load = 100 * listen(5) / decoder.seconds
    tracemalloc.start()
    held = []
    for minutes in (1, 3):
        listen(minutes)
        held.append(tracemalloc.get_traced_memory()[0] // 1000)
    tracemalloc.stop()
    return f"{load:.1f} % of one core; holds {held[0]} kB, and 3 min later {held[1]} kB"


def _a_day(random: Generator) -> Iterator[Floats]:
    """Yield minutes of noise, speech and tones by turns, no two alike."""
    voice = speech(RATE)
    index = np.arange(60 * RATE, dtype=np.float32)
    for _ in range(24 * 60 // 3):
        noise = random.standard_normal(len(index), np.float32)
        yield noise
        places = (index * random.uniform(0.7, 1.4)).astype(int) % len(voice)
        yield voice[places] + noise * 10 ** random.uniform(-4, -1)
        # SAME's own two tones are among them, in notes from 2 ms to 2 s long.
        notes = [1050, 853, 960, 1562.5, 2083.3, *random.uniform(300, 3000, 3)]
        length = round(RATE * 0.002 * 1000 ** random.random())
        pitch = random.choice(notes, len(index) // length + 1).repeat(length)
        turns = (np.cumsum(pitch[: len(index)] / RATE) % 1).astype(np.float32)
        yield np.sin(2 * np.pi * turns) + noise * 10 ** random.uniform(-3, 0)


def _false_alerts() -> str:
    decoder = Decoder(RATE)
    heard = [each for audio in _a_day(default_rng(5)) for each in decoder.feed(audio)]
    count = sum(isinstance(each, Decision) for each in heard + decoder.finish())
    return f"{count} in {decoder.seconds / 3600:.0f} h"


def _real_audio() -> None:
    _heading(f"Exact, of {KIND_TRIALS}", *DECODERS)
    for name, kind in (KINDS | HARSH_KINDS).items():
        random, exact = default_rng(6), Counter[str]()
        for _ in range(KIND_TRIALS):
            header = random_header(random, 2)
            audio = kind.transmission(header, random)
            for decoder, decode in DECODERS.items():
                exact[decoder] += decode(audio, kind.encoder.rate) == [header]
        _row(name, *exact.values())


def _heading(*cells: str) -> None:
    print()
    _row(*cells)
    print("|---" * len(cells) + "|")


def _row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def main() -> None:
    """Print the tables, and draw the chart. It takes some minutes."""
    print(f"Load average: {os.getloadavg()[0]:.1f}, on {os.cpu_count()} cores")
    both = _sweep(Encoder(), LEVELS, [*DECODERS.values()])
    broken = _sweep(Encoder(phase="random"), BROKEN_PHASE_LEVELS, [ours])[0]
    curves = {
        "SAME Receiver": _curve(both[0]),
        "SAME Receiver, random phase at each bit": _curve(broken),
        "multimon-ng": _curve(both[1]),
    }
    (ROOT / "docs" / "images" / "decoder.svg").write_text(draw(curves))

    _heading("Eb/N0", "Sent", "Delivered", "Exact", "Wrong event or area")
    for db, tally in both[0].items():
        _row(f"{db} dB", *(tally[k] for k in ("sent", "delivered", "exact", "wrong")))
    _heading("Measure", *DECODERS)
    _row("Eb/N0 at which 9 of 10 are exact", *map(_threshold, both))
    _row("The same, with a random phase at each bit", _threshold(broken), "")
    _row("Wrong event or area", *map(_wrong, both))
    _row("First bit to `EQW`", *map(_delay, DECODERS.values()))
    _row("An hour of audio, start-up included", *_time_an_hour())
    _row("A live stream, 22 kHz mono", _live(RATE, 1), "")
    _row("A live stream, 48 kHz stereo", _live(48000, 2), "")
    _row("Messages from noise, speech and tones", _false_alerts(), "")
    _real_audio()
