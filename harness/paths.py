"""Where things are in the checkout."""

from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / ".build"
COMPONENTS = ROOT / "esphome" / "components"
ESPHOME_BIN = BUILD / "esphome" / "bin"
# The Pythons that have the oldest and the newest Home Assistant that we support.
OLDEST_PYTHON = BUILD / "venv" / "bin" / "python"
NEWEST_PYTHON = BUILD / "newest" / "bin" / "python"
INTEGRATION = ROOT / "custom_components" / "same_receiver"
SASMEX = ROOT / "examples" / "sasmex"
