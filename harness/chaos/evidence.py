"""What happened in an experiment. Times are those of `time.monotonic()`."""

from collections.abc import Iterable
from dataclasses import dataclass
from math import inf

from harness.rig.home_assistant_client import Json

from .plan import ActKind, FaultKind
from .transmission import Message, Transmission
from .witnessed_ha import DeviceCommand, WitnessedEvent

type Period = tuple[float, float]


@dataclass(frozen=True)
class Outage:
    """The time for which a fault lasted."""

    kind: FaultKind
    device_id: str | None
    """The receiver that it struck, or None if it struck Home Assistant."""
    start: float
    end: float


@dataclass(frozen=True)
class ReceiverAccount:
    """What a receiver itself says happened. Only a board, by its serial port, can."""

    device_id: str
    has_journal: bool
    journal: list[str]
    first_reports: list[tuple[float, str]]
    """The time and the text of each message's first report."""
    ending_reports: list[tuple[float, str]]
    """The same of each first report that a message was silenced or canceled."""
    relay_closed: bool

    def heard_at(self, message: Message) -> list[float]:
        """Return when it received a message: twice, if it restarted between bursts."""
        return [at for at, report in self.first_reports if message.is_in(report)]

    def ended_at(self, message: Message, reason: str) -> list[float]:
        """Return when it reported that a message's alarm had ended for that reason."""
        return [
            at
            for at, report in self.ending_reports
            if message.is_in(report) and f"ended={reason}" in report
        ]

    def has_journaled(self, message: Message, ended: str | None = None) -> bool:
        """Return whether its journal has a message, and if asked, with that ending."""
        return any(
            message.is_in(entry) and (ended is None or f"ended={ended}" in entry)
            for entry in self.journal
        )


@dataclass(frozen=True)
class Evidence:
    """The accounts of the air, the receivers, Home Assistant and the devices."""

    played: dict[Transmission, float]
    """The time of each transmission's first bit."""
    outages: list[Outage]
    acts: list[tuple[float, ActKind]]
    clock_errors: list[tuple[float, float]]
    """The time of each step of Home Assistant's wall clock, and its error from then."""
    receivers: list[ReceiverAccount]
    log: list[Json]
    events: list[WitnessedEvent]
    devices: dict[str, list[DeviceCommand]]
    final_states: dict[str, Json]
    errors: list[str]
    """The errors that Home Assistant logged about our integration."""
    epoch: float
    """The Unix time at which the monotonic clock read 0."""

    @property
    def messages(self) -> list[Message]:
        """Return every message that was on the air."""
        return [message for each in self.played for message in each.messages]

    def on_air(self, message: Message) -> Period:
        """Return the times of the first and last bits of a message's transmission."""
        first_bit = self.played[message.transmission]
        return first_bit, first_bit + message.transmission.seconds_on_air

    def in_range(self, message: Message) -> list[ReceiverAccount]:
        """Return the receivers that a message's signal reached."""
        missed_by = message.transmission.missed_by
        return [each for i, each in enumerate(self.receivers) if i not in missed_by]

    def entries_of(self, message: Message) -> list[Json]:
        """Return a message's entries in the log."""
        return [entry for entry in self.log if _describes(entry, message)]

    def events_of(self, kind: str, message: Message) -> list[WitnessedEvent]:
        """Return a message's events of one type."""
        return [
            event
            for event in self.events
            if event.kind == kind and _describes(event.data, message)
        ]

    def receiver_of(self, event: WitnessedEvent) -> ReceiverAccount:
        """Return the receiver whose report caused an event."""
        device_id = event.data["device_id"]
        return next(each for each in self.receivers if each.device_id == device_id)

    def clock_error(self, at: float) -> float:
        """Return the seconds by which Home Assistant's wall clock was ahead."""
        return next((e for since, e in reversed(self.clock_errors) if since <= at), 0)

    def powered(self, receiver: ReceiverAccount) -> list[Period]:
        """Return the periods in which a receiver had power."""
        return _periods_between(
            outage
            for outage in self.outages
            if outage.kind is FaultKind.POWER_CUT
            and outage.device_id == receiver.device_id
        )

    def connected(self, receiver: ReceiverAccount) -> list[Period]:
        """Return the periods in which a receiver, its link and Home Assistant ran."""
        return _periods_between(
            outage
            for outage in self.outages
            if outage.device_id in {None, receiver.device_id}
        )

    def running(self) -> list[Period]:
        """Return the periods in which Home Assistant was running."""
        return _periods_between(each for each in self.outages if not each.device_id)


def without(period: Period, holes: Iterable[Period]) -> list[Period]:
    """Return the parts of a period that are in none of the holes."""
    since, end = period
    parts = []
    for hole_start, hole_end in sorted(holes):
        if hole_start < hole_end:
            parts.append((since, min(hole_start, end)))
            since = max(since, hole_end)
    return [(start, stop) for start, stop in (*parts, (since, end)) if start < stop]


def _periods_between(outages: Iterable[Outage]) -> list[Period]:
    return without((-inf, inf), ((outage.start, outage.end) for outage in outages))


def _describes(data: Json, message: Message) -> bool:
    identity = message.event_code, [message.transmission.area]
    return (data["event_code"], data["areas"]) == identity
