"""Where things are in the checkout."""

from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / ".build"
COMPONENTS = ROOT / "esphome" / "components"
ESPHOME_BIN = BUILD / "esphome" / "bin"
INTEGRATION = ROOT / "custom_components" / "same_receiver"
SASMEX = ROOT / "examples" / "sasmex"
