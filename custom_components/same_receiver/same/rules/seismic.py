"""The old name of `earthquake_detector`, kept for programs that import it."""

from ..header import UNKNOWN  # noqa: F401 - Released as a name of this module
from .earthquake_detector import *  # noqa: F403
from .earthquake_detector import EarthquakeDetector
from .vote import agree  # noqa: F401 - Released as a name of this module


class SeismicWatch(EarthquakeDetector):
    """The old name of EarthquakeDetector."""

    def begin(self, started: float, *, on_trial: bool) -> None:  # type: ignore[explicit-override, override]
        """Begin an alert. `on_trial` is the old name of `provisional`."""
        super().begin(started, provisional=on_trial)
