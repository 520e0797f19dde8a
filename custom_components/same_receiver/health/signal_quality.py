"""Judges over time whether a receiver's radio signal is weak, or absent."""

from typing import Final

from .spells import Spells

# In dB. The Si4707 calls a channel valid from 3 dB. Under twice that there is little
# margin left, so we call the signal weak.
VALID_SNR: Final = 3
WEAK_SNR: Final = 2 * VALID_SNR
# A signal must be weak for this long before that is a problem.
WEAK_SECONDS: Final = 600


class SignalQuality:
    """The spells of a weak signal and of none, on the event loop's clock."""

    def __init__(self, absent_seconds: float, now: float) -> None:
        """Take how long a working receiver may have no signal."""
        self._weak = Spells(WEAK_SECONDS, now)
        self._absent = Spells(absent_seconds, now)

    @property
    def weak(self) -> bool:
        """Return whether the signal has been weak, or worse, for too long."""
        return self._weak.over_limit

    @property
    def absent(self) -> bool:
        """Return whether the signal has been absent for too long."""
        return self._absent.over_limit

    def note(self, snr: int | None, now: float) -> None:
        """Take a reading, or None while there is none."""
        for spells, limit in ((self._weak, WEAK_SNR), (self._absent, VALID_SNR)):
            spells.note(now, in_spell=None if snr is None else snr < limit)
