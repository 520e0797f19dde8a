"""Prints what Home Assistant would install by itself for the integrations we run.

With --tests, it adds those that only the tests import.
"""

import json
from pathlib import Path
import sys

from homeassistant import components

# These are listed here because homeassistant.bootstrap, which has the defaults, cannot
# be imported until their requirements are installed.
INTEGRATIONS = (
    "analytics",
    "apple_tv",
    "assist_satellite",
    "backup",
    "camera",
    "esphome",
    "frontend",
    "hardware",
    "hassio",
    "history",
    "image",
    "infrared",
    "isal",
    "logbook",
    "media_source",
    "mobile_app",
    "mpd",
    "radio_frequency",
    "recorder",
    "stream",
    "tts",
    "usb",
    "vlc_telnet",
    "wyoming",
    "zeroconf",
)
# The tests run these integrations' entity classes, over a stand-in for the device.
TESTED_BY_CLASS = ("alexa_devices", "reolink", "roku", "unifiprotect", "zha")


def requirements(domains: tuple[str, ...]) -> set[str]:
    """Collect the requirements of the integrations and of all they depend on."""
    found: set[str] = set()
    seen: set[str] = set()
    pending = list(domains)
    while pending:
        if (domain := pending.pop()) in seen:
            continue
        seen.add(domain)
        path = Path(components.__file__).parent / domain / "manifest.json"
        manifest = json.loads(path.read_text(encoding="utf-8"))
        found.update(manifest.get("requirements", ()))
        pending += manifest.get("dependencies", ())
        pending += manifest.get("after_dependencies", ())
    return found


if __name__ == "__main__":
    more = TESTED_BY_CLASS if "--tests" in sys.argv else ()
    print("\n".join(sorted(requirements(INTEGRATIONS + more))))
