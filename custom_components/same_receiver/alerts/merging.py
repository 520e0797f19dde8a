"""Merges all reports of one message into one record, whichever receivers they are from.

Receivers number their messages independently, so reports are matched by their content
and their time. `now` is on the event loop's clock.
"""

from dataclasses import dataclass
from datetime import timedelta
from itertools import takewhile
from math import inf
from typing import Final

from homeassistant.util import dt as dt_util

from ..const import SEISMIC_REPEAT_SECONDS
from ..same.areas import areas_match
from ..same.header import UNKNOWN, Header
from ..same.reports import Bulletin, Ending, Message, Outcome
from .message_age import Age
from .message_log import Delivery, Kind, MessageLog, Reception, Record

# Two transmitters may give one alert different issue times and senders. Reports that
# are this close together count as one alert all the same.
SAME_MOMENT_SECONDS: Final = 60
# Transmitters send the same periodic test up to some minutes apart.
SAME_TEST_SECONDS: Final = 600

_ALERT_OUTCOMES = frozenset({Outcome.SEISMIC, Outcome.ALERT, Outcome.HELD})


@dataclass(frozen=True, slots=True)
class Merge:
    """The record that a report belongs to, and the report's place in it."""

    record: Record
    reception: Reception
    is_new: bool = False
    """Whether the record was made for this report. The caller must then log it."""
    is_current: bool = False
    """Whether this is the receiver's first report of it, and recent enough to fire."""


def merge_report(
    log: MessageLog, device_id: str, message: Message, now: float
) -> Merge:
    """Add a receiver's report to the record of its message, or make that record."""
    if reported_before := log.find(device_id, message.id):
        return Merge(*reported_before)
    wall_time = dt_util.utcnow()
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
    if original := _find_original(log, new, age, now):
        first = original.reception_by(device_id) is None
        log.add_reception(original, reception)
        recent = age.most < SAME_MOMENT_SECONDS
        return Merge(original, reception, is_current=first and recent)
    # An inexact age is good enough if the message is running even at its oldest.
    running = age.most < new.duration.total_seconds()
    if running or age.exact:
        new.at = now - age.most
        new.received_at = wall_time - timedelta(seconds=age.most)
    return Merge(new, reception, is_new=True, is_current=running)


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


def _find_original(log: MessageLog, new: Record, age: Age, now: float) -> Record | None:
    """Return the logged record that a new one repeats or confirms."""
    if age.most == inf:
        return None
    reception = new.receptions[0]
    oldest_confirmed = None
    # A confirmation comes within one window of its record, and a repeat within one
    # window of that confirmation. Older records cannot match.
    window = max(new.duration.total_seconds(), SAME_TEST_SECONDS)
    horizon = now - age.most - 2 * window
    for record in takewhile(lambda record: record.at >= horizon, log.of(new.kind)):
        if record.ended is Ending.CANCELLED or not _may_match(record, new):
            continue
        if earlier := record.reception_by(reception.device_id):
            # A receiver recognizes its own repeats, unless it restarted between them.
            restarted = _boot_id(earlier) != _boot_id(reception)
            if restarted and _repeats(new, record, age.apart_from(now - earlier.at)):
                return record
        elif _confirms(new, record, age.apart_from(now - record.at)):
            # Keep looking for an older match. A receiver that lags reports two
            # earthquakes in order, so this is the oldest that it has not yet reported.
            oldest_confirmed = record
    return oldest_confirmed


def _may_match(record: Record, new: Record) -> bool:
    return (
        record.received_at is not None
        and record.content.event_code == new.content.event_code
        # A seismic alert never merges into an ordinary EQW, which sounded no alarm.
        and (record.seismic or not new.seismic)
    )


def _boot_id(reception: Reception) -> str:
    return reception.message_id.partition("-")[0]


def _repeats(new: Record, record: Record, seconds_apart: float) -> bool:
    """Return whether a receiver that restarted has reported its own message again."""
    ours, theirs = new.content, record.content
    if isinstance(ours, Bulletin) or isinstance(theirs, Bulletin):
        # An FM station repeats its bulletin for as long as the alert lasts.
        return seconds_apart <= record.duration.total_seconds() and ours == theirs
    # The headers need not be equal: after a restart there is often one burst left,
    # and no other to correct its errors.
    alike = new.seismic or areas_match(ours.areas, theirs.areas)
    return seconds_apart <= SEISMIC_REPEAT_SECONDS and alike


def _confirms(new: Record, record: Record, seconds_apart: float) -> bool:
    """Return whether another receiver has reported the message of a record."""
    during = seconds_apart <= record.duration.total_seconds()
    if record.seismic:
        # A seismic alert that never fired absorbs only its own repeats, so that it
        # cannot keep the next earthquake from sounding.
        never_fired = record.delivery in {Delivery.MISSED, Delivery.SKIPPED}
        return seconds_apart <= SEISMIC_REPEAT_SECONDS if never_fired else during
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
