"""Tells a new earthquake from the repeats of the last, and takes back a false one."""

from typing import Final

from ..events import EARTHQUAKE
from ..header import UNKNOWN
from .burst import Burst, read
from .filters import Filters
from .vote import agree

REPEAT_SECONDS: Final = 20.0
# From RWT to EQW.
_A_FEW_BITS: Final = 8


class SeismicWatch:
    """Remembers the latest seismic alert."""

    def __init__(self) -> None:
        """Start with none."""
        self._started: float | None = None
        # The alert's whole bursts, for as long as they may still refute it.
        self._trial: list[Burst] | None = None

    def among_repeats(self, started: float) -> bool:
        """Return whether a burst that started then may repeat the last alert."""
        return self._started is not None and started <= self._started + REPEAT_SECONDS

    def begin(self, started: float, *, on_trial: bool) -> None:
        """Begin an alert. One that rests on one burst is on trial for two more."""
        self._started = started
        self._trial = [] if on_trial else None

    def end_of_message(self) -> None:
        """Let the alert stand."""
        self._trial = None

    def refutes(self, burst: Burst, filters: Filters) -> bool:
        """Take each whole burst. If the alert on trial is false, forget it."""
        if self._trial is None or not self.among_repeats(burst.started):
            return False
        self._trial.append(burst)
        match self._trial:
            case [first, second, third]:
                self._trial = None
            case _:
                return False
        header = read(third)
        bits = _bits_apart(read(first).text, header.text)
        # A setting that changed meanwhile is no evidence against the first burst.
        same = header.text == read(first).text
        stands = header.event == EARTHQUAKE and (same or filters.covers(header))
        if stands or bits > _A_FEW_BITS or not agree(second, third):
            return False
        self._started = None
        return True


def _bits_apart(one: str, other: str) -> int:
    return sum(
        (ord(a) ^ ord(b)).bit_count()
        for a, b in zip(one, other, strict=False)
        if UNKNOWN not in (a, b)
    )
