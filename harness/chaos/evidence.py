"""What happened in a trial. Times are those of `time.monotonic()`."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from math import inf

from harness.rig.home_assistant_client import Json

from .home import Sighting
from .plan import Kind, Transmission


@dataclass(frozen=True)
class Outage:
    """A fault of one receiver, or with no device id of Home Assistant."""

    kind: Kind
    device_id: str | None
    start: float
    end: float


@dataclass(frozen=True)
class Source:
    """A receiver's own account, taken from its serial port."""

    device_id: str
    has_journal: bool
    journal: list[str]
    heard: list[tuple[float, str]]
    """The first report of each message."""
    relay: bool


@dataclass(frozen=True)
class Evidence:
    """The accounts of the air, the receivers, the integration and the witness."""

    played: dict[Transmission, float]
    outages: list[Outage]
    sources: list[Source]
    log: list[Json]
    sightings: list[Sighting]
    states: dict[str, str]
    complaints: list[str]
    epoch: float
    """The Unix time at which the monotonic clock read 0."""

    def seen(self, kind: str, transmission: Transmission) -> list[Sighting]:
        """Return a transmission's events of one type."""
        areas = [transmission.area]
        return [
            s for s in self.sightings if s.kind == kind and s.data["areas"] == areas
        ]

    def powered(self, source: Source) -> Iterator[tuple[float, float]]:
        """Yield the spells in which a receiver had power."""
        return _between(
            outage
            for outage in self.outages
            if (outage.kind, outage.device_id) == (Kind.POWER, source.device_id)
        )

    def connected(self, source: Source) -> Iterator[tuple[float, float]]:
        """Yield the spells in which nothing on a receiver's path was broken."""
        return _between(
            o for o in self.outages if o.device_id in {None, source.device_id}
        )


def _between(outages: Iterable[Outage]) -> Iterator[tuple[float, float]]:
    since = -inf
    for outage in sorted(outages, key=lambda outage: outage.start):
        if outage.start > since:
            yield since, outage.start
        since = max(since, outage.end)
    yield since, inf
