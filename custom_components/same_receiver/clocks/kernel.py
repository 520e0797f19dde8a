"""Asks Linux whether the wall clock can be believed. All of this blocks."""

from ctypes import CDLL, c_int64
from pathlib import Path
from typing import Final

from homeassistant.util import dt as dt_util

CHIP_SET_THE_CLOCK: Final = Path("/sys/class/rtc/rtc0/hctosys")
CHIP_TIME: Final = Path("/sys/class/rtc/rtc0/since_epoch")
_CHIP_DRIFT_SECONDS = 5
# adjtimex returns this for a clock that is not synchronized, and -1 if it fails.
_TIME_ERROR = 5


def vouches_for_wall_clock() -> bool:
    """Return whether NTP or a clock chip has set the wall clock. A failure is a no."""
    return _is_synchronized() or _was_set_by_chip()


def _is_synchronized() -> bool:
    # This is larger than any `struct timex`. With `modes` zero, the call only reads.
    timex = (c_int64 * 64)()
    try:
        return CDLL(None).adjtimex(timex) in range(_TIME_ERROR)
    except AttributeError, OSError:
        return False


def _was_set_by_chip() -> bool:
    # A chip with no battery sets the clock too, to a date so early that the system
    # replaces it with the last one that it saved. So the two must still agree.
    try:
        apart = int(CHIP_TIME.read_text()) - dt_util.utcnow().timestamp()
        was_set = int(CHIP_SET_THE_CLOCK.read_text()) == 1
    except OSError, ValueError:
        return False
    return was_set and abs(apart) <= _CHIP_DRIFT_SECONDS
