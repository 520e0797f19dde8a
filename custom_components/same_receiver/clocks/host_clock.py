"""Notices when the wall clock is set, and tells how long a restart took.

Every duration runs on the event loop's clock. That clock never steps, but it stands
still while the host is suspended, and starts anew when the host reboots.
"""

from contextlib import suppress
from datetime import datetime, timedelta
from pathlib import Path
import time
from typing import Final, TypedDict

from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.dispatcher import async_dispatcher_send
from homeassistant.helpers.event import async_track_time_interval
from homeassistant.util import dt as dt_util
from homeassistant.util.signal_type import SignalType
import probatio

from ..const import DOMAIN
from . import kernel

# This carries the seconds by which the wall clock was set forward, and the seconds for
# which the host was suspended.
SIGNAL_CLOCK_JUMPED: Final = SignalType[float, float](f"{DOMAIN}_clock_jumped")
# Clocks that move apart by more than this have jumped, and have not merely drifted.
JUMP_SECONDS: Final = 1
CHECK_INTERVAL: Final = timedelta(seconds=5)

BOOT_ID: Final = Path("/proc/sys/kernel/random/boot_id")
# A container shares the host's boot id, but may have its clocks offset by these.
TIME_OFFSETS: Final = Path("/proc/self/timens_offsets")


class Uptime(TypedDict):
    """A reading of the host's uptime, which a file keeps to time a restart."""

    boot: str | None
    seconds: float


STORED_UPTIME: Final = probatio.Schema(
    {"boot": probatio.Maybe(str), "seconds": probatio.Coerce(float)},
    required=True,
    extra=probatio.REMOVE_EXTRA,
)


class HostClock:
    """Compares the wall clock with the event loop's."""

    def __init__(self, hass: HomeAssistant) -> None:
        """Take the first reading."""
        self._hass = hass
        self.now = hass.loop.time
        self._boot: str | None = None
        self._vouched_for = False
        self._wall_offset, self._suspended = self._read()
        self._set_while_down = False
        self.wall_may_be_stale = False
        """Whether nothing is known to have set the wall clock since the host booted. A
        host with no clock chip starts with the time at which it went down."""

    async def async_setup(self) -> None:
        """Identify this boot of the host, and start watching the clocks."""
        in_executor = self._hass.async_add_executor_job
        self._boot = await in_executor(_identify_boot)
        self._vouched_for = await in_executor(kernel.vouches_for_wall_clock)
        async_track_time_interval(
            self._hass, self.async_check, CHECK_INTERVAL, cancel_on_shutdown=True
        )

    @property
    def wall_in_doubt(self) -> bool:
        """Return whether the wall clock may have lost the time while we were down."""
        return self.wall_may_be_stale or self._set_while_down

    @property
    def uptime(self) -> Uptime:
        """Return the host's uptime, including any time that it was suspended."""
        return {"boot": self._boot, "seconds": self.now() + _seconds_suspended()}

    def seconds_since(self, then: Uptime | None) -> float | None:
        """Return the time since a reading, or None if the host may have rebooted."""
        if then is None or self._boot is None or then["boot"] != self._boot:
            return None
        seconds = self.uptime["seconds"] - then["seconds"]
        return max(seconds, 0) if seconds > -JUMP_SECONDS else None

    def judge_wall_clock(
        self, then: datetime, uptime: Uptime | None, *, was_stale: bool
    ) -> float:
        """Decide whether to doubt the wall clock, from readings before a restart.

        Return the seconds by which it is known to have been set forward since.
        """
        if uptime is None or self.seconds_since(uptime) is None:
            # A clock that shows less than it did before is wrong, or was wrong then.
            self.wall_may_be_stale = not self._vouched_for or dt_util.utcnow() < then
            return 0
        step = self._wall_offset - (then.timestamp() - uptime["seconds"])
        self._set_while_down = abs(step) > JUMP_SECONDS
        if self._set_while_down:
            return step
        self.wall_may_be_stale = was_stale and not self._vouched_for
        return 0

    @callback
    def async_check(self, _: object = None) -> None:
        """Signal any jump since the last one."""
        wall_offset, suspended = self._read()
        step, slept = wall_offset - self._wall_offset, suspended - self._suspended
        if max(abs(step), slept) > JUMP_SECONDS:
            self._wall_offset, self._suspended = wall_offset, suspended
            # A clock that has been set since the start is no longer a stale one.
            if abs(step) > JUMP_SECONDS:
                self.wall_may_be_stale = self._set_while_down = False
            async_dispatcher_send(self._hass, SIGNAL_CLOCK_JUMPED, step, slept)

    def _read(self) -> tuple[float, float]:
        suspended = _seconds_suspended()
        return dt_util.utcnow().timestamp() - self.now() - suspended, suspended


def _identify_boot() -> str | None:
    """Return what is equal for as long as the event loop's clock keeps its origin."""
    words: list[str] = []
    # Only Linux has the first file, and only a kernel with time namespaces the second.
    with suppress(OSError):
        words += BOOT_ID.read_text().split()
        words += TIME_OFFSETS.read_text().split()
    return " ".join(words) or None


def _seconds_suspended() -> float:
    if not hasattr(time, "CLOCK_BOOTTIME"):
        return 0
    read = time.clock_gettime
    return read(time.CLOCK_BOOTTIME) - read(time.CLOCK_MONOTONIC)
