"""A device's own record of what it was told to do, which outlives Home Assistant."""

import json
from pathlib import Path
import time

from homeassistant.core import HomeAssistant


class Diary:
    """A file with a line for each command. It blocks, so call it from a thread."""

    def __init__(self, hass: HomeAssistant, entity_id: str, first_state: str) -> None:
        """Find the state in which the device was left, if it has been used."""
        self._file = Path(hass.config.path(f"{entity_id}.jsonl"))
        self._file.touch()
        lines = self._file.read_text().splitlines()
        self.state: str = json.loads(lines[-1])["state"] if lines else first_state

    def write(self, state: str) -> None:
        """Record the state that a command leaves, even if it is the same as before."""
        with self._file.open("a") as file:
            file.write(f"{json.dumps({'at': time.monotonic(), 'state': state})}\n")
        self.state = state
