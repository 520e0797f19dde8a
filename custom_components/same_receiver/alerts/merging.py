"""Tells another report of a message that we have from a new message."""

from dataclasses import dataclass
from datetime import datetime
from itertools import takewhile
from math import inf
from typing import Final

from ..const import SEISMIC_REPEAT_SECONDS
from ..same.areas import areas_match
from ..same.header import Header
from ..same.reports import Bulletin, Ending, Message
from .message_log import Delivery, Hearing, Kind, Log, Record

# Two transmitters may word one alert differently, but not this far apart.
SAME_MOMENT_SECONDS: Final = 60
# Each transmitter keeps its own time for tests, some minutes off.
SAME_TEST_SECONDS: Final = 600
# A receiver's clock may be this far from ours and still be believed.
_CLOCK_SKEW_SECONDS = 5


@dataclass(frozen=True, slots=True)
class Age:
    """The least and the most seconds that may have passed since a reception."""

    least: float
    most: float

    @classmethod
    def of(cls, message: Message, now: datetime) -> Age:
        """Return the best that a message tells of its age."""
        if message.age is not None:
            return cls(message.age, message.age)
        most = inf if message.max_age is None else message.max_age
        if message.time is not None:
            age = (now - message.time).total_seconds()
            if -_CLOCK_SKEW_SECONDS < age < most + _CLOCK_SKEW_SECONDS:
                return cls(max(age, 0), max(age, 0))
        return cls(0, most)

    def apart_from(self, age: float) -> float:
        """Return the fewest seconds between this reception and one of that age."""
        return max(self.least - age, age - self.most, 0)


def find_original(log: Log, new: Record, age: Age, now: float) -> Record | None:
    """Return the record that a newly reported message repeats or confirms."""
    if age.most == inf:
        return None
    report = new.hearings[0]
    oldest_unheard = None
    # No report is later than one window after the first, nor is a repeat of that.
    window = max(new.duration.total_seconds(), SAME_TEST_SECONDS)
    horizon = now - age.most - 2 * window
    for record in takewhile(lambda record: record.at >= horizon, log.of(new.kind)):
        if record.ended is Ending.CANCELLED or not _same_event(record, new):
            continue
        if earlier := record.heard_by(report.device_id):
            # Within one boot, a source knows best what is new.
            restarted = _boot(earlier) != _boot(report)
            if restarted and _repeats(new, record, age.apart_from(now - earlier.at)):
                return record
        elif _confirms(new, record, age.apart_from(now - record.at)):
            # A lagging source reports two earthquakes in their order.
            oldest_unheard = record
    return oldest_unheard


def _same_event(record: Record, new: Record) -> bool:
    return (
        record.received_at is not None
        and record.content.event_code == new.content.event_code
        # An ordinary warning must not stand in for the seismic alarm.
        and (record.seismic or not new.seismic)
    )


def _repeats(new: Record, record: Record, seconds_apart: float) -> bool:
    """Return whether a source that restarted heard the rest of one transmission."""
    ours, theirs = new.content, record.content
    if isinstance(ours, Bulletin) or isinstance(theirs, Bulletin):
        # An FM station repeats it without end.
        return seconds_apart <= record.duration.total_seconds() and ours == theirs
    # What is left after a restart is often one burst, with no other to correct it.
    alike = new.seismic or areas_match(ours.areas, theirs.areas)
    return seconds_apart <= SEISMIC_REPEAT_SECONDS and alike


def _boot(hearing: Hearing) -> str:
    return hearing.message_id.partition("-")[0]


def _confirms(new: Record, record: Record, seconds_apart: float) -> bool:
    during = seconds_apart <= record.duration.total_seconds()
    if record.seismic:
        # An alarm that never sounded must not swallow the next.
        unheard = record.delivery in {Delivery.MISSED, Delivery.HISTORY}
        return seconds_apart <= SEISMIC_REPEAT_SECONDS if unheard else during
    match new.content, record.content:
        case Header() as ours, Header() as theirs:
            if not areas_match(ours.areas, theirs.areas):
                return False
            if new.kind is Kind.TEST:
                return seconds_apart <= SAME_TEST_SECONDS
            same_issue = ours.complete and ours.issued == theirs.issued
            return seconds_apart <= SAME_MOMENT_SECONDS or (during and same_issue)
        case Bulletin() as bulletin, other:
            return during and bulletin == other
    return False
