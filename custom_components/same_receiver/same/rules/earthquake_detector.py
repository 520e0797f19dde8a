"""Recognizes a seismic alert, its repeats, and one that was only noise."""

from typing import Final

from ..events import EARTHQUAKE
from .burst import Burst, Reading, read
from .filters import Filters
from .similarity import within_noise
from .vote import ordinary_pause, witnesses

# Every earthquake has the same header, so only time tells a repeat from a new one.
REPEAT_SECONDS: Final = 20.0


class EarthquakeDetector:
    """Judges each header, and remembers when the latest seismic alert began."""

    def __init__(self) -> None:
        """Start with no alert."""
        self._started: float | None = None
        # The whole bursts of a provisional alert. None once nothing can refute it.
        self._provisional_bursts: list[Burst] | None = None

    def is_seismic(self, header: Reading, filters: Filters) -> bool:
        """Return whether a header, or the start of one, warns of shaking here."""
        return filters.seismic and _is_earthquake_here(header, filters)

    def is_repeat(self, header: Reading, started: float, filters: Filters) -> bool:
        """Return whether a header repeats the last alert, in seismic mode or not."""
        return self.among_repeats(started) and _is_earthquake_here(header, filters)

    def among_repeats(self, started: float) -> bool:
        """Return whether a burst started soon enough to repeat the last alert."""
        return self._started is not None and started <= self._started + REPEAT_SECONDS

    def begin(self, started: float, *, provisional: bool) -> None:
        """Begin an alert. If it is provisional, the next two bursts may refute it."""
        self._started = started
        self._provisional_bursts = [] if provisional else None

    def end_of_message(self) -> None:
        """Take NNNN, after which no burst can refute the alert."""
        self._provisional_bursts = None

    def refutes(self, burst: Burst, filters: Filters) -> bool:
        """Take each whole burst. Return whether it shows the alert to be false.

        A false alert is forgotten, so the next EQW is a new earthquake.
        """
        if self._provisional_bursts is None or not self.among_repeats(burst.started):
            return False
        self._provisional_bursts.append(burst)
        match self._provisional_bursts:
            case [first, second, third]:
                self._provisional_bursts = None
            case _:
                return False
        header = read(third)
        # The same text confirms the alert, even if the wanted areas have changed since.
        same = header.text == read(first).text
        confirmed = header.event == EARTHQUAKE and (same or filters.covers(header))
        if confirmed or not (
            within_noise(read(first), header)
            and ordinary_pause(first, second)
            and witnesses(second, third)
        ):
            return False
        self._started = None
        return True


def _is_earthquake_here(header: Reading, filters: Filters) -> bool:
    return header.event == EARTHQUAKE and filters.covers(header)
