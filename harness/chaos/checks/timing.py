"""Each alert must fire promptly, with its true time, and end when it is over."""

from collections.abc import Iterator
from datetime import datetime
from math import inf

from harness.chaos.evidence import Evidence
from harness.chaos.transmission import Message
from harness.chaos.witnessed_ha import ALERT, ENDED

from .deadlines import TOLERANCE_SECONDS, done_by, learned_by
from .endings import ending, ending_by_receivers, reception
from .findings import Finding, Violation


def check_promptness(evidence: Evidence, message: Message) -> Iterator[Finding]:
    """Require an alert to fire as soon as a board can report it, unless it is over."""
    heard = [(at, each) for each in evidence.receivers for at in each.heard_at(message)]
    if message.test or not heard:
        return
    fired_at = min(
        (each.at for each in evidence.events_of(ALERT, message)), default=inf
    )
    expires_at = min(at for at, _ in heard) + message.transmission.alert_seconds
    ended_at, _ = ending_by_receivers(evidence, message)
    deadline = min(
        # A board whose power fails before it saves a message can never report it again.
        (learned_by(evidence, b, at) for at, b in heard if b.has_journaled(message)),
        default=inf,
    )
    if deadline < min(fired_at, expires_at, ended_at):
        detail = f"{fired_at - deadline:.1f} s overdue" if fired_at < inf else "unfired"
        yield Finding.about(message, Violation.LATE, detail)


def check_date(evidence: Evidence, message: Message) -> Iterator[Finding]:
    """Require `received_at` to be true, or true by Home Assistant's own wall clock."""
    for alert in evidence.events_of(ALERT, message):
        received_at = datetime.fromisoformat(alert.data["received_at"])
        claimed = received_at.timestamp() - evidence.epoch
        first, last = reception(evidence, message, evidence.receiver_of(alert))
        lately = (alert.at - TOLERANCE_SECONDS, alert.at)
        steps = (at for at, _ in evidence.clock_errors if lately[0] < at < lately[1])
        if not any(
            first - TOLERANCE_SECONDS < claimed - error < last + TOLERANCE_SECONDS
            for error in (0, *map(evidence.clock_error, (*lately, *steps)))
        ):
            yield Finding.about(
                message, Violation.MISDATED, f"by {claimed - first:.1f} s"
            )


def check_length(evidence: Evidence, message: Message) -> Iterator[Finding]:
    """Require an alert never to fire once it is over, and to end when it is."""
    ends = evidence.events_of(ENDED, message)
    for alert in evidence.events_of(ALERT, message):
        earliest, latest = ending(evidence, message, alert)
        if alert.at > latest:
            yield Finding.about(
                message, Violation.STALE, f"by {alert.at - latest:.1f} s"
            )
        elif end := next((each for each in ends if each.at >= alert.at), None):
            reason = end.data["reason"]
            if end.at < earliest - TOLERANCE_SECONDS:
                early = f"{reason} {earliest - end.at:.1f} s early"
                yield Finding.about(message, Violation.CUT_SHORT, early)
            elif end.at > done_by(evidence, latest):
                late = f"{reason} {end.at - latest:.1f} s late"
                yield Finding.about(message, Violation.OVERRUN, late)


def catch_up_times(evidence: Evidence) -> Iterator[float]:
    """For each alert heard during an outage, yield how long after that it fired."""
    for message in evidence.messages:
        for alert in evidence.events_of(ALERT, message):
            receiver = evidence.receiver_of(alert)
            starts = (start for start, _ in evidence.connected(receiver))
            reconnected_at = max(start for start in starts if start < alert.at)
            if min(receiver.heard_at(message), default=inf) < reconnected_at:
                yield alert.at - reconnected_at
