"""Merges all reports of one message into one record, whichever receivers they are from.

Receivers number their messages independently, so reports are matched by their content
and their time. In doubt, a report that would sound an alarm gets a record of its own.
`now` is on the event loop's clock.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import timedelta
from itertools import takewhile
from math import inf
from operator import attrgetter
import re
from typing import Final

from homeassistant.util import dt as dt_util

from ..clocks.host_clock import HostClock
from ..const import SEISMIC_REPEAT_SECONDS
from ..same.areas import areas_match
from ..same.events import EARTHQUAKE, Level, level_of
from ..same.header import UNKNOWN, Header
from ..same.reports import Bulletin, Ending, Message, Outcome, boot_of
from .dating import Age
from .message_log import DatedBy, Kind, MessageLog, Reception, Record

# Two transmitters may give one alert different issue times and senders. Reports that
# are this close together count as one alert all the same.
SAME_MOMENT_SECONDS: Final = 60
# Transmitters send the same periodic test up to some minutes apart.
SAME_TEST_SECONDS: Final = 600

_ALERT_OUTCOMES = frozenset({Outcome.SEISMIC, Outcome.ALERT, Outcome.HELD})
# The day of the year, the hour and the minute. Mexico's six digits are not a time.
_ISSUE_TIME = re.compile(r"[0-9]{7}")


@dataclass(frozen=True, slots=True)
class Merge:
    """The record that a report belongs to, and the report's place in it."""

    record: Record
    reception: Reception
    is_new: bool = False
    """Whether the record was made for this report. The caller must then log it."""
    is_current: bool = False
    """Whether the receiver had not reported it yet, and it is recent enough to fire."""


@dataclass(frozen=True, slots=True, kw_only=True)
class ReceiverTraits:
    """What there is about a receiver that changes how its reports are matched."""

    has_relays: bool = False
    """Whether it is where stations relay each other's headers."""
    may_lag: bool = False
    """Whether it may hear a message long after that was on the air."""


@dataclass(frozen=True, slots=True, kw_only=True)
class _Report:
    """A report that is not in the log, and the record that it would make."""

    record: Record
    age: Age
    silenced: bool
    wall_in_doubt: bool
    traits_of: Callable[[str], ReceiverTraits]

    @property
    def running(self) -> bool:
        """Return whether its message still lasts, even at its oldest."""
        return self.age.most < self.record.duration.total_seconds()


def merge_report(
    log: MessageLog,
    device_id: str,
    message: Message,
    clock: HostClock,
    traits_of: Callable[[str], ReceiverTraits],
) -> Merge:
    """Add a receiver's report to the record of its message, or make that record.

    `traits_of` takes the id of any receiver's device.
    """
    if reported_before := log.find(device_id, message.id):
        return Merge(*reported_before)
    now, wall_time = clock.now(), dt_util.utcnow()
    age = Age.of(message, wall_time)
    reception = Reception(
        device_id=device_id,
        message_id=message.id,
        at=now - age.least,
        channel=message.channel,
        rssi=message.rssi,
        snr=message.snr,
    )
    new = _undated_record(message, reception, now)
    if message.age is None and message.max_age is None and clock.wall_in_doubt:
        new.dated_by = DatedBy.WALL_CLOCK
    report = _Report(
        record=new,
        age=age,
        silenced=message.ended is Ending.SILENCED,
        wall_in_doubt=clock.wall_in_doubt,
        traits_of=traits_of,
    )
    if original := _find_original(log, report, now):
        log.add_reception(original, reception)
        return Merge(original, reception, is_current=age.most < SAME_MOMENT_SECONDS)
    if report.running or age.exact:
        new.at = now - age.most
        new.received_at = wall_time - timedelta(seconds=age.most)
    return Merge(new, reception, is_new=True, is_current=report.running)


def improves_content(content: Header | Bulletin, record: Record) -> bool:
    """Return whether a report's content should replace that of its record."""
    old = record.content
    if not (isinstance(content, Header) and isinstance(old, Header)):
        return False
    if content.event_code != old.event_code:
        return False
    gain = _known_characters(content) - _known_characters(old)
    # A lone receiver may correct its own header. With two that disagree, the record
    # would keep changing, so only a more complete header replaces it.
    return gain > 0 or (gain == 0 and len(record.receptions) == 1)


def _known_characters(header: Header) -> int:
    return len(header.text) - header.text.count(UNKNOWN)


def _undated_record(message: Message, reception: Reception, now: float) -> Record:
    outcome = message.outcome
    return Record(
        id=message.id,
        kind=Kind.ALERT if outcome in _ALERT_OUTCOMES else Kind(outcome),
        content=message.content,
        at=now,
        received_at=None,
        seismic=outcome is Outcome.SEISMIC,
        receptions=[reception],
    )


def _find_original(log: MessageLog, report: _Report, now: float) -> Record | None:
    """Return the logged record that a report repeats or confirms."""
    new = report.record
    # A confirmation comes within one window of its record, and a repeat within one
    # window of that confirmation. Older records cannot match.
    window = max(new.duration.total_seconds(), SAME_TEST_SECONDS)
    horizon = now - report.age.most - 2 * window
    oldest_confirmed = None
    for record in takewhile(lambda record: record.at >= horizon, log.of(new.kind)):
        if not _may_match(report, record):
            continue
        if _is_relayed(report, record, now):
            return record
        if earlier := record.reception_by(new.receptions[0].device_id):
            if _repeats(report, record, earlier, now):
                return record
        elif _confirms(report, record, now):
            # Keep looking for an older match. A receiver that was away reports two
            # earthquakes in order, so this is the oldest that it has not yet reported.
            oldest_confirmed = record
    return oldest_confirmed


def _may_match(report: _Report, record: Record) -> bool:
    new = report.record
    return (
        record.ended is not Ending.CANCELLED
        and record.content.event_code == new.content.event_code
        # A seismic alert never merges into an ordinary EQW, which sounded no alarm.
        and (record.seismic or not new.seismic)
        # An undated record never fired, so it must not take a report that would.
        and not (record.received_at is None and report.running)
    )


def _repeats(report: _Report, record: Record, earlier: Reception, now: float) -> bool:
    """Return whether a receiver has reported again a message that it had reported."""
    # A receiver recognizes its own repeats, unless it restarted between them.
    if boot_of(earlier.message_id) == boot_of(report.record.id):
        return False
    if record.seismic:
        return _is_same_earthquake(report, record, now)
    ours, theirs = report.record.content, record.content
    if isinstance(ours, Bulletin) or isinstance(theirs, Bulletin):
        # An FM station repeats its bulletin for as long as the alert lasts.
        return ours == theirs and _is_during(report, record, now)
    # The headers need not be equal: after a restart there is often one burst left,
    # and no other to correct its errors.
    apart = _seconds_apart(report, record, Age(now - earlier.at, now - earlier.at))
    return apart <= SEISMIC_REPEAT_SECONDS and areas_match(ours.areas, theirs.areas)


def _confirms(report: _Report, record: Record, now: float) -> bool:
    """Return whether another receiver has reported the message of a record."""
    apart = _seconds_apart(report, record, Age.of_record(record, now))
    during = _is_during(report, record, now)
    if record.seismic:
        return _is_same_earthquake(report, record, now) or (
            apart <= record.duration.total_seconds()
            and _may_have_lagged(report, record)
        )
    match report.record.content, record.content:
        case Header() as ours, Header() as theirs:
            if not areas_match(ours.areas, theirs.areas):
                return False
            if record.kind is Kind.TEST:
                return apart <= SAME_TEST_SECONDS
            same_issue = ours.issued is not None and ours.issued == theirs.issued
            return apart <= SAME_MOMENT_SECONDS or (during and same_issue)
        case Bulletin() as bulletin, other:
            return during and bulletin == other
    return False


def _may_have_lagged(report: _Report, record: Record) -> bool:
    """Return whether the later of two reports of an earthquake may only be late.

    That is assumed only while the house sounds anyway, so it swallows no alarm.
    """
    later = max(report.record.receptions[0], record.receptions[0], key=attrgetter("at"))
    sounding = not record.quieted and record.ended is not Ending.SILENCED
    return sounding and report.traits_of(later.device_id).may_lag


def _is_same_earthquake(report: _Report, record: Record, now: float) -> bool:
    """Return whether two reports are of one earthquake, which only time can tell."""
    age = Age.of_record(record, now)
    apart = _seconds_apart(report, record, age)
    if apart > SEISMIC_REPEAT_SECONDS:
        return False
    if report.age.most_from(age) <= SEISMIC_REPEAT_SECONDS or not report.running:
        return True
    # An inexact age leaves a doubt, and a wrong match would swallow an alarm. So the
    # two must at least be able to have come at the same moment.
    return apart == 0


def _is_relayed(report: _Report, record: Record, now: float) -> bool:
    """Return whether a report is a record's own header, from any station."""
    ours, theirs = report.record.content, record.content
    if not (isinstance(ours, Header) and isinstance(theirs, Header)):
        return False
    return (
        report.traits_of(report.record.receptions[0].device_id).has_relays
        and _ISSUE_TIME.fullmatch(ours.issued or "") is not None
        and ours.event_code != EARTHQUAKE
        and level_of(ours.event_code) is not Level.TEST
        and replace(ours, sender=theirs.sender) == theirs
        and report.age.least_from(Age.of_record(record, now))
        < record.duration.total_seconds()
    )


def _is_during(report: _Report, record: Record, now: float) -> bool:
    """Return whether a report may have been received while a record lasted."""
    age = Age.of_record(record, now)
    dated = max(age.most, report.age.most) < inf
    return dated and report.age.least_from(age) <= record.duration.total_seconds()


def _seconds_apart(report: _Report, record: Record, age: Age) -> float:
    """Return how close a report may be to a record's reception, for a match by time.

    It is infinite where a match on such evidence could swallow or end an alarm.
    """
    most = report.age.most_from(age)
    # By a stale clock, a record from before a reboot is older than it seems.
    may_be_old = (
        report.wall_in_doubt
        and record.dated_by is DatedBy.WALL_CLOCK
        and report.record.dated_by is not DatedBy.WALL_CLOCK
    )
    is_news = report.running if record.can_run else report.age.most < SAME_TEST_SECONDS
    # A board's button may have been pressed for an earlier alert than this one.
    may_end_another = (
        report.silenced
        and record.ended is None
        and most > (SEISMIC_REPEAT_SECONDS if record.seismic else SAME_MOMENT_SECONDS)
        and record.can_run
    )
    if most == inf or (may_be_old and is_news) or may_end_another:
        return inf
    return report.age.least_from(age)
