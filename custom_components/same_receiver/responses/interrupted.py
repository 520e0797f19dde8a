"""What a restart interrupted, and how much of it is left."""

from functools import partial

from homeassistant.util import dt as dt_util

from ..alerts.message_log import DatedBy, MessageLog, Record
from ..clocks.host_clock import HostClock
from .claim import LOWEST_PRIORITY, Claim, Terms
from .devices.base import Device, async_for_ever
from .devices.siren import Siren
from .devices.speaker import Playback, Speaker
from .holds_format import Json
from .outcome import Outcome


class Interrupted:
    """A stored claim. Its end may move, as we learn how long the restart took."""

    def __init__(self, stored: Json, log: MessageLog, clock: HostClock) -> None:
        """Take one claim from the file."""
        self._stored = stored
        self._log = log
        self._clock = clock
        self.cause: str | None = stored["cause_id"]
        passed = clock.seconds_since(stored["uptime"])
        self._same_boot = passed is not None
        self._latest_end: float = clock.now() + stored["seconds"] - (passed or 0)

    @property
    def record(self) -> Record | None:
        """Return its alert or drill. One that was fired by hand is not in the log."""
        if self._stored["after_alert"] is None:
            return None
        return self._log.alert_or_drill(self._stored["alert_id"])

    @property
    def is_timed(self) -> bool:
        """Return whether the time that has passed is known."""
        if record := self.record:
            return record.dated_by is not DatedBy.WALL_CLOCK
        return self._same_boot

    def end(self) -> float:
        """Return when the claim ends, as far as we know."""
        if record := self.record:
            return min(self._latest_end, record.at + float(self._stored["after_alert"]))
        if not self._same_boot:
            # The wall clock may only shorten it, since it may start in the past.
            left = (self._stored["until"] - dt_util.utcnow()).total_seconds()
            self._latest_end = min(self._latest_end, self._clock.now() + left)
        return self._latest_end

    def idle_claim(self, device: Device) -> Claim:
        """Return a claim that does nothing, at whose end the device is put back."""
        return Claim(
            async_for_ever, self._terms(LOWEST_PRIORITY), self.end(), Outcome(device)
        )

    def sound_claim(self, device: Speaker | Siren) -> Claim:
        """Return a claim that goes on with the stored sound."""
        stored, end = self._stored, self.end()
        playback = Playback(
            sound=stored["sound"],
            words="",
            volume=stored["volume"],
            occasion=self.cause,
            chosen=stored["chosen"],
        )
        if isinstance(device, Siren):
            work = partial(device.async_sound, playback.volume, end, playback.sound)
        else:
            work = partial(device.async_resume_sound, playback)
        terms = self._terms(stored["priority"], playback)
        return Claim(work, terms, end, Outcome(device, terms.alert_id))

    def _terms(self, priority: int, playback: Playback | None = None) -> Terms:
        stored = self._stored
        return Terms(
            stored["alert_id"],
            priority,
            stored["seconds"],
            self.cause,
            purpose=playback and playback.purpose,
            playback=playback,
        )
