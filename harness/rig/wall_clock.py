"""Steps the wall clock that one Home Assistant process sees, and no other clock."""

import inspect

from . import wall_clock_prelude
from .home_assistant import HomeAssistant


class WallClock:
    """A Home Assistant's wall clock. Its error outlives a restart."""

    def __init__(self, ha: HomeAssistant) -> None:
        """Take a Home Assistant that has not started yet."""
        self._file = ha.config_dir / "clock error"
        self.error = 0.0
        """The seconds by which the clock is ahead of the machine's."""
        self.step(0)
        prelude = inspect.getsource(wall_clock_prelude)
        ha.run_first(f"{prelude}\nfollow(Path({str(self._file)!r}))\n")

    def step(self, seconds: float) -> None:
        """Set the clock forward, or back, whether or not Home Assistant is running."""
        self.error += seconds
        # The file is replaced whole, so that the process never reads half a number.
        draft = self._file.with_suffix(".new")
        draft.write_text(str(self.error))
        draft.replace(self._file)
