"""A host firmware that notes when it reports an alert, and then sends a bare event."""

from pathlib import Path
import re
import shutil

from harness import cxx, firmware
from harness.paths import BUILD

CONFIG = Path(__file__).with_suffix(".yaml")
BARE_EVENT = "esphome.bare"
NANOSECONDS = 1e9


def build() -> Path:
    """Return its program, which is made anew if a source has changed."""
    folder = BUILD / "stamped"
    program = folder / f"stamped-{cxx.digest([CONFIG, firmware.build()])}"
    with cxx.locked(folder):
        if not program.exists():
            shutil.copytree(firmware.CONFIGS, folder / "source", dirs_exist_ok=True)
            config = Path(shutil.copy(CONFIG, folder / "source"))
            shutil.copy(firmware.compile_for_host(config, folder), program)
    return program


def reports(receiver: firmware.Firmware) -> dict[str, float]:
    """Return the `time.monotonic()` at which it reported each alert's header."""
    log = (receiver.state / "firmware.log").read_text(errors="replace")
    found = re.findall(r"STAMP (\d+) (.+)", log)
    return {header: int(stamp) / NANOSECONDS for stamp, header in found}
