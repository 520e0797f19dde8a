"""Tracks for how long a receiver's radio signal has been weak, or absent."""

from typing import Final

# In dB. The Si4707 calls a channel valid from 3 dB. Under twice that there is little
# margin left, so we call the signal weak.
VALID_SNR: Final = 3
WEAK_SNR: Final = 2 * VALID_SNR


class SignalQuality:
    """Remembers when the signal became weak or absent, on the event loop's clock."""

    def __init__(self) -> None:
        """Start with a signal that is neither weak nor absent."""
        self._weak_since: float | None = None
        self._absent_since: float | None = None

    def update(self, snr: int | None, now: float) -> None:
        """Take a reading. If `snr` is None, the signal is neither weak nor absent."""
        self._weak_since = _below_since(WEAK_SNR, snr, self._weak_since, now)
        self._absent_since = _below_since(VALID_SNR, snr, self._absent_since, now)

    def reset(self) -> None:
        """Forget the readings so far."""
        self._weak_since = self._absent_since = None

    def weak_since(self, time: float) -> bool:
        """Return whether the signal has been weak, or worse, ever since that time."""
        return self._weak_since is not None and self._weak_since <= time

    def absent_since(self, time: float) -> bool:
        """Return whether the signal has been absent ever since that time."""
        return self._absent_since is not None and self._absent_since <= time


def _below_since(
    limit: int, snr: int | None, since: float | None, now: float
) -> float | None:
    if snr is None or snr >= limit:
        return None
    return now if since is None else since
