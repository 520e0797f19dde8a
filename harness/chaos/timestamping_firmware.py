"""A build of the host firmware that logs the time at which it reports each alert.

A little later it sends a bare ESPHome event, whose delay ours is compared with.
"""

from pathlib import Path
import re
import shutil

from harness import cxx, firmware
from harness.paths import BUILD

CONFIG = Path(__file__).with_suffix(".yaml")
BARE_EVENT = "esphome.bare"
NANOSECONDS_PER_SECOND = 1e9


def build() -> Path:
    """Return the firmware's program, which is made anew if a source has changed."""
    folder = BUILD / "timestamping"
    program = folder / f"receiver-{cxx.digest([CONFIG, firmware.build()])}"
    with cxx.locked(folder):
        if not program.exists():
            shutil.rmtree(folder / "source", ignore_errors=True)
            shutil.copytree(firmware.CONFIGS, folder / "source")
            config = Path(shutil.copy(CONFIG, folder / "source"))
            shutil.copy(firmware.compile_for_host(config, folder), program)
    return program


def report_times(receiver: firmware.Firmware) -> dict[str, float]:
    """Return the `time.monotonic()` at which a receiver reported each header."""
    log = (receiver.state / "firmware.log").read_text(errors="replace")
    found = re.findall(r"STAMP (\d+) (.+)", log)
    return {header: int(stamp) / NANOSECONDS_PER_SECOND for stamp, header in found}
