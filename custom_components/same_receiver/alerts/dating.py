"""When a message was received, which neither we nor a receiver can always tell.

`now` is on the event loop's clock.
"""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import datetime, timedelta
from math import inf

from ..same.reports import Message
from .message_log import DatedBy, MessageLog, Reception, Record
from .receiver_state import ReceiverState

# A receiver's clock may differ from ours by this much and still be believed.
_CLOCK_SKEW_SECONDS = 5


@dataclass(frozen=True, slots=True)
class Age:
    """The least and the most seconds that may have passed since a reception."""

    least: float
    most: float

    @classmethod
    def of(cls, message: Message, wall_time: datetime) -> Age:
        """Return the narrowest range that a message's report allows."""
        if message.age is not None:
            return cls(message.age, message.age)
        most = inf if message.max_age is None else message.max_age
        if message.time is not None:
            age = (wall_time - message.time).total_seconds()
            if -_CLOCK_SKEW_SECONDS < age < most + _CLOCK_SKEW_SECONDS:
                return cls(max(age, 0), max(age, 0))
        return cls(0, most)

    @classmethod
    def of_record(cls, record: Record, now: float) -> Age:
        """Return the range that a record's first report allowed."""
        most = inf if record.received_at is None else now - record.at
        return cls(now - record.receptions[0].at, most)

    @property
    def exact(self) -> bool:
        """Return whether the time of the reception is known."""
        return self.least == self.most

    def least_from(self, other: Age) -> float:
        """Return the fewest seconds that may lie between two receptions."""
        return max(self.least - other.most, other.least - self.most, 0)

    def most_from(self, other: Age) -> float:
        """Return the most seconds that may lie between two receptions."""
        return max(self.most - other.least, other.most - self.least)


def follow_jump(
    log: MessageLog, states: Collection[ReceiverState], step: float, slept: float
) -> None:
    """Allow for a step of the wall clock, and for a suspension of the host."""
    for record in log:
        record.move(-slept)
        if record.dated_by is DatedBy.LOOP_CLOCK and record.received_at:
            record.received_at += timedelta(seconds=step)
    for state in states:
        state.added_at -= slept
        if state.up_to_date_at is not None:
            state.up_to_date_at -= slept


def follow_wall_clock(
    log: MessageLog, states: Collection[ReceiverState], wall_time: datetime, now: float
) -> None:
    """Age all that only the wall clock dates, if `wall_time` shows it to be older.

    Nothing gets younger: a clock that is set back must not make an old test recent.
    """

    def at(date: datetime) -> float:
        return now - (wall_time - date).total_seconds()

    for record in log:
        if record.dated_by is DatedBy.WALL_CLOCK and record.received_at:
            record.move(min(at(record.received_at) - record.at, 0))
    for state in states:
        if state.added_on:
            state.added_at = min(state.added_at, at(state.added_on))
    log.sort()


def follow_receiver(
    log: MessageLog, measured: Record, reception: Reception, at: float
) -> None:
    """Date a record from before a reboot, and the alerts during which it came."""
    error = at - reception.at
    ongoing = [
        record
        for record in log
        if record.dated_by is DatedBy.WALL_CLOCK
        and record.at <= measured.at < record.ends_at
        and record.can_run
    ]
    for record in {measured, *ongoing}:
        record.move(error)
        record.dated_by = DatedBy.BOTH
