"""Plays an air script through the firmware's driver and core, on a virtual clock."""

import argparse
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import cache
import os
from pathlib import Path
import subprocess
import sys
from typing import Any, NamedTuple

from . import cxx
from .paths import ROOT
from .signals import air_script
from .signals.air_script import Cue

# The board is switched on this many seconds before a script starts, which is enough to
# reset the chip, start its crystal and tune.
BOOT_TIME = 1.2
# How long a script with no "end" line runs on after its last line.
SECONDS_AFTER_SCRIPT = 120


class Report(NamedTuple):
    """One of the receiver's reports, and its time in the script's seconds."""

    t: float
    line: str


@dataclass(frozen=True, kw_only=True)
class ReplayOptions:
    """How the simulated board is set up. `scripts/replay --help` describes each."""

    quirks: Collection[str] = ()
    country: str = "MX"
    interrupt_pin: bool = False
    boot: bool = False
    flash: Path | None = None
    trace: bool = False
    log: bool = False


@cache
def program(*, sanitised: bool = False) -> Path:
    """Return the simulator's program, after rebuilding it if a source has changed."""
    sources = cxx.portable_sources("si4707", "same_receiver", "si4707_sim")
    sources.append(ROOT / "esphome" / "host" / "replay.cpp")
    if sanitised:
        return cxx.build("replay-sanitised", sources, cxx.SANITISED)
    return cxx.build("replay", sources, cxx.OPTIMISED)


def _simulator_input(script: air_script.Script, options: ReplayOptions) -> str:
    return "".join(cue.spell() for cue in _cues(script, options))


def _cues(script: air_script.Script, options: ReplayOptions) -> Iterator[Cue]:
    start = 0 if options.boot else -BOOT_TIME
    flash_path = air_script.to_hex(os.fsencode(options.flash or ""))
    yield Cue(start, "country", options.country)
    yield from (Cue(start, "quirk", f"{quirk} 1") for quirk in options.quirks)
    if options.interrupt_pin:
        yield Cue(start, "interrupt_pin")
    if options.trace:
        yield Cue(start, "trace")
    if options.log:
        yield Cue(start, "log")
    if options.flash and options.flash.exists():
        yield Cue(start, "load", flash_path)
    elif not options.boot:
        yield Cue(start, "save_defaults")

    last = Cue(start, "power", "1")
    yield last
    for last in air_script.cues(script):
        yield last
    end = last.t if last.verb == "end" else max(last.t, 0) + SECONDS_AFTER_SCRIPT
    yield Cue(end, "store", flash_path) if options.flash else Cue(end, "end")


def replay(
    script: air_script.Script,
    *,
    sanitised: bool = True,
    **options: Any,  # noqa: ANN401
) -> list[Report]:
    """Return the reports for a script. `options` are the fields of `ReplayOptions`."""
    result = subprocess.run(
        [program(sanitised=sanitised)],
        input=_simulator_input(script, ReplayOptions(**options)),
        stdout=subprocess.PIPE,
        encoding="ascii",
        check=True,
    )
    rows = (row.split("\t", 1) for row in result.stdout.splitlines())
    return [Report(float(t), line) for t, line in rows]


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="scripts/replay", description=__doc__)
    option = parser.add_argument
    option("file", type=Path, help="an air script, as docs/simulator.md describes")
    option("--country", choices=("MX", "US"), default="MX", help="for the defaults")
    option("--interrupt-pin", action="store_true", help="wire the chip's GPO2")
    option("--boot", action="store_true", help="the power first comes on at t = 0")
    option("--flash", type=Path, metavar="FILE", help="keep the flash in this file")
    option("--trace", action="store_true", help="print pins, triggers and audio too")
    option("--log", action="store_true", help="print each burst, as a debug log does")
    group = parser.add_argument_group("the chip's unknown behaviours, off by default")
    for quirk in air_script.QUIRKS:
        flag = f"--{quirk.replace('_', '-')}"
        group.add_argument(
            flag, dest="quirks", action="append_const", const=quirk, default=[]
        )
    return parser


def main() -> int | str:
    """Print the reports for the script that the command line names."""
    options = vars(_parser().parse_args())
    file = options.pop("file")
    try:
        cues = _simulator_input(file, ReplayOptions(**options))
        return subprocess.run([program()], input=cues.encode(), check=False).returncode
    except air_script.ScriptError as error:
        return f"{file}: {error}"
    except cxx.BuildError as error:
        return str(error)


if __name__ == "__main__":
    sys.exit(main())
