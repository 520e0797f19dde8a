"""What happened in an experiment. Times are those of `time.monotonic()`."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from math import inf

from harness.rig.home_assistant_client import Json

from .plan import FaultKind, Transmission
from .witnessed_ha import WitnessedEvent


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
    relay_closed: bool


@dataclass(frozen=True)
class Evidence:
    """The accounts of the air, the receivers, the integration and the witness."""

    played: dict[Transmission, float]
    """The time of each transmission's first bit."""
    outages: list[Outage]
    receivers: list[ReceiverAccount]
    log: list[Json]
    events: list[WitnessedEvent]
    final_states: dict[str, str]
    errors: list[str]
    """The errors that Home Assistant logged about our integration."""
    epoch: float
    """The Unix time at which the monotonic clock read 0."""

    def events_of(self, kind: str, transmission: Transmission) -> list[WitnessedEvent]:
        """Return a transmission's events of one type."""
        return [
            event
            for event in self.events
            if event.kind == kind and event.data["areas"] == [transmission.area]
        ]

    def powered(self, receiver: ReceiverAccount) -> Iterator[tuple[float, float]]:
        """Yield the periods in which a receiver had power."""
        return _periods_between(
            outage
            for outage in self.outages
            if outage.kind is FaultKind.POWER_CUT
            and outage.device_id == receiver.device_id
        )

    def connected(self, receiver: ReceiverAccount) -> Iterator[tuple[float, float]]:
        """Yield the periods in which a receiver, its link and Home Assistant worked."""
        return _periods_between(
            outage
            for outage in self.outages
            if outage.device_id in {None, receiver.device_id}
        )


def _periods_between(outages: Iterable[Outage]) -> Iterator[tuple[float, float]]:
    since = -inf
    for outage in sorted(outages, key=lambda outage: outage.start):
        if outage.start > since:
            yield since, outage.start
        since = max(since, outage.end)
    yield since, inf
