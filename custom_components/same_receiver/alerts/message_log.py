"""The house's log: one record for each message, however many receivers heard it."""

from bisect import insort
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from enum import StrEnum
from itertools import chain
from typing import Final

from ..const import SEISMIC_SECONDS
from ..same.events import Level, level_of
from ..same.header import Header
from ..same.reports import Bulletin, Ending

# For each kind, so that no flood of one kind pushes out another. Fifty days of tests.
MAX_RECORDS: Final = 400
MAX_HEARINGS: Final = 50


class Kind(StrEnum):
    """What a record is."""

    ALERT = "alert"
    TEST = "test"
    OTHER_AREA = "other_area"
    OTHER_EVENT = "other_event"
    CONTROL = "control"
    DRILL = "drill"
    NOTE = "note"


class Delivery(StrEnum):
    """Whether the house has been told of a record."""

    WAITING = "waiting"
    """Home Assistant is not running, so no automation would hear of it."""
    ANNOUNCED = "announced"
    ENDING = "ending"
    """It is over, and that has yet to be announced."""
    MISSED = "missed"
    """An alert that was over by the time we learnt of it."""
    HISTORY = "history"
    """Nothing to tell: it was over before its receiver was added, or was false."""


@dataclass(slots=True, kw_only=True)
class Hearing:
    """One receiver's report of a message."""

    device_id: str
    message_id: str
    at: float
    cancelled: bool = False
    channel: int | None = None
    rssi: int | None = None
    snr: int | None = None


@dataclass(slots=True, kw_only=True, eq=False)
class Record:
    """A message, a drill or a note."""

    id: str
    kind: Kind
    content: Header | Bulletin
    at: float
    """Its reception on the event loop's clock, which never steps."""
    received_at: datetime | None
    """None if that is unknown. Then `at` is only when we learnt of it."""
    seismic: bool = False
    delivery: Delivery = Delivery.WAITING
    ended: Ending | None = None
    hearings: list[Hearing] = field(default_factory=list)
    """The first to hear it, then those that confirmed it."""

    @property
    def level(self) -> Level:
        """Return how serious it is."""
        if self.kind is Kind.TEST:
            return Level.TEST
        return level_of(self.content.event_code)

    @property
    def duration(self) -> timedelta:
        """Return how long it lasts from its reception."""
        if self.seismic and self.kind is Kind.ALERT:
            return timedelta(seconds=SEISMIC_SECONDS)
        return self.content.duration

    @property
    def ends_at(self) -> float:
        """Return when it expires, on the event loop's clock."""
        return self.at + self.duration.total_seconds()

    @property
    def running(self) -> bool:
        """Return whether it is an alert or a drill that has begun and not ended."""
        return (
            self.kind in {Kind.ALERT, Kind.DRILL}
            and self.delivery is Delivery.ANNOUNCED
            and self.ended is None
        )

    @property
    def announced(self) -> bool:
        """Return whether its event has been fired."""
        return self.delivery in {Delivery.ANNOUNCED, Delivery.ENDING}

    def heard_by(self, device_id: str) -> Hearing | None:
        """Return that receiver's first report of it."""
        return next((h for h in self.hearings if h.device_id == device_id), None)


class Log:
    """The records, in order of time."""

    def __init__(self) -> None:
        """Start empty."""
        self._by_kind: dict[Kind, list[Record]] = {kind: [] for kind in Kind}
        self._by_message: dict[tuple[str, str], tuple[Record, Hearing]] = {}

    def __iter__(self) -> Iterator[Record]:
        """Yield every record, newest first."""
        records = (record for kind in Kind for record in self.of(kind))
        return iter(sorted(records, key=lambda record: -record.at))

    def of(self, kind: Kind) -> Iterator[Record]:
        """Yield the records of one kind, newest first."""
        return reversed(self._by_kind[kind])

    def find(self, device_id: str, message_id: str) -> tuple[Record, Hearing] | None:
        """Return what we have of a receiver's message."""
        return self._by_message.get((device_id, message_id))

    def add(self, record: Record) -> Record | None:
        """Add a record, and return the one that had to make room for it."""
        records = self._by_kind[record.kind]
        dropped = None
        if len(records) >= MAX_RECORDS:
            dropped = _least_needed(records)
            records.remove(dropped)
            for hearing in dropped.hearings:
                self._by_message.pop((hearing.device_id, hearing.message_id), None)
        insort(records, record, key=lambda record: record.at)
        for hearing in record.hearings:
            self._by_message[hearing.device_id, hearing.message_id] = record, hearing
        return dropped

    def confirm(self, record: Record, hearing: Hearing) -> None:
        """Add another report of a record's message."""
        if len(record.hearings) < MAX_HEARINGS or not record.heard_by(
            hearing.device_id
        ):
            record.hearings.append(hearing)
            self._by_message[hearing.device_id, hearing.message_id] = record, hearing


def _least_needed(oldest_first: list[Record]) -> Record:
    over = (record for record in oldest_first if not record.running)
    lesser = (record for record in oldest_first if not record.seismic)
    return next(chain(over, lesser), oldest_first[0])
