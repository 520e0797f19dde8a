"""The package as pip lays it out, for tests that start a Python of their own."""

import os

from harness.paths import INTEGRATION

SOURCE = INTEGRATION / "same"


def lay_out(folder):
    """Return an environment that can import same_receiver, but not Home Assistant."""
    (folder / "same_receiver").symlink_to(SOURCE)
    (folder / "homeassistant.py").write_text("raise ImportError")
    return os.environ | {"PYTHONPATH": str(folder)}
