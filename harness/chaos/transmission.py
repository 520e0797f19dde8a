"""What the station sends in an experiment."""

from dataclasses import dataclass, replace

from harness.signals import transmissions
from harness.signals.air_script import Line


@dataclass(frozen=True)
class Transmission:
    """A header on the air. Its number is its area code, which tells it from others."""

    event_code: str
    number: int
    alert_seconds: int = 60
    start: float = 0
    """Seconds from the first bit of its episode."""
    missed_by: frozenset[int] = frozenset()
    """The indexes of the receivers that its signal does not reach."""
    misheard: bool = False
    """Whether noise turns the first burst into an `EQW`, which the others cancel."""
    pause_seconds: float = 1
    """The pause between its bursts, unless it is a seismic alert."""

    @property
    def area(self) -> str:
        """Return its area code."""
        return f"009{self.number:03}"

    @property
    def header(self) -> str:
        """Return its header."""
        purge = f"00{self.alert_seconds // 60:02}"
        return (
            f"ZCZC-CIV-{self.event_code}-{self.area}+{purge}-{self.number:06}-XDIF/005-"
        )

    @property
    def lines(self) -> list[Line]:
        """Return its air script."""
        if self.event_code == "EQW":
            return transmissions.seismic_alert(0, self.header)
        lines = transmissions.message(0, self.header, gap=self.pause_seconds)
        if self.misheard:
            lines[0] = {**lines[0], "burst": replace(self, event_code="EQW").header}
        return lines

    @property
    def seconds_on_air(self) -> float:
        """Return the time from its first bit to its last."""
        return float(self.lines[-1]["t"]) + transmissions.duration("NNNN")

    @property
    def messages(self) -> list[Message]:
        """Return what a receiver makes of it, in order."""
        false_alarm = [Message(self, "EQW")] if self.misheard else []
        return [*false_alarm, Message(self, self.event_code)]


@dataclass(frozen=True)
class Message:
    """A transmission's own message, or the false alarm of its misheard first burst."""

    transmission: Transmission
    event_code: str

    @property
    def header(self) -> str:
        """Return its header."""
        return replace(self.transmission, event_code=self.event_code).header

    @property
    def seismic(self) -> bool:
        """Return whether it is a seismic alert, true or false."""
        return self.event_code == "EQW"

    @property
    def false_alarm(self) -> bool:
        """Return whether the station never sent it."""
        return self.event_code != self.transmission.event_code

    @property
    def test(self) -> bool:
        """Return whether it is a periodic test."""
        return self.event_code == "RWT"

    @property
    def burst_starts(self) -> list[float]:
        """Return when each of its bursts starts, from the transmission's first bit."""
        lines = self.transmission.lines
        return [line["t"] for line in lines if line["burst"] == self.header]

    def is_in(self, report: str) -> bool:
        """Return whether a board's report, or a journal entry, is about it."""
        return f"-{self.event_code}-{self.transmission.area}" in report
