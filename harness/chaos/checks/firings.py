"""Each logged message must fire each of its events once, but for what a kill costs."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from harness.chaos.evidence import Evidence
from harness.chaos.plan import FaultKind
from harness.chaos.transmission import Message
from harness.chaos.witnessed_ha import (
    ALERT,
    AUTOMATION_RAN,
    ENDED,
    LOGGED,
    TEST,
    WitnessedEvent,
)

from .deadlines import SAVING_SECONDS, TOLERANCE_SECONDS
from .findings import Excuse, Finding, Violation

_MISSED = "reported missed"


@dataclass(frozen=True)
class ExcusedFiring:
    """An event that a kill followed so closely that its effects may have been lost."""

    message: Message
    event: WitnessedEvent
    excuse: Excuse


def excused_firings(evidence: Evidence) -> list[ExcusedFiring]:
    """Return, for each kill, at most one firing that accounts for a wrong count."""
    excused: dict[Message, ExcusedFiring] = {}
    for outage in evidence.outages:
        if outage.kind is FaultKind.KILL:
            candidates = (
                firing
                for message in evidence.messages
                if message not in excused
                for firing in _explanations(evidence, message, outage.start)
            )
            if firing := next(candidates, None):
                excused[firing.message] = firing
    return list(excused.values())


def check_firings(evidence: Evidence) -> Iterator[Finding]:
    """Require an alert to fire, run an automation and end, or be reported missed."""
    excuses = {each.message: each.excuse for each in excused_firings(evidence)}
    for message in evidence.messages:
        counts = _counts(evidence, message)
        if excuse := excuses.get(message):
            yield Finding.about(message, excuse, str(dict(counts)))
            continue
        for kind, surplus in _surpluses(evidence, message, counts).items():
            violation = Violation.DOUBLED if surplus > 0 else Violation.LOST
            yield Finding.about(message, violation, f"{kind} {counts[kind]} times")


def _explanations(
    evidence: Evidence, message: Message, killed_at: float
) -> Iterator[ExcusedFiring]:
    """Yield each firing whose loss in a kill would explain all that is miscounted."""
    counts = _counts(evidence, message)
    if not _surpluses(evidence, message, counts):
        return
    near = {
        kind: event
        for kind, events in _firings(evidence, message).items()
        for event in events
        if abs(killed_at - event.at) < SAVING_SECONDS
    }
    automation_ran = near.pop(AUTOMATION_RAN, None) is not None
    for kind, event in near.items():
        # Either the log did not record it, so that it was as if it had never fired,
        unsaved = counts - Counter([kind])
        unsaved[AUTOMATION_RAN] -= kind == ALERT and automation_ran
        if not _surpluses(evidence, message, unsaved):
            # A receiver with no journal cannot report the message again.
            excuse = Excuse.REPEATED if evidence.entries_of(message) else Excuse.LOST
            yield ExcusedFiring(message, event, excuse)
        # or the log recorded it, and its automation had no time to run.
        unheeded = counts + Counter([AUTOMATION_RAN])
        if kind == ALERT and not _surpluses(evidence, message, unheeded):
            yield ExcusedFiring(message, event, Excuse.LOST)


def _firings(evidence: Evidence, message: Message) -> dict[str, list[WitnessedEvent]]:
    firings = {
        kind: evidence.events_of(kind, message)
        for kind in (ALERT, AUTOMATION_RAN, ENDED, TEST)
    }
    firings[_MISSED] = [
        logged
        for logged in evidence.events_of(LOGGED, message)
        if _is_followed_by_notification(evidence, logged)
    ]
    return firings


def _counts(evidence: Evidence, message: Message) -> Counter[str]:
    firings = _firings(evidence, message)
    return Counter(kind for kind, events in firings.items() for _ in events)


def _surpluses(
    evidence: Evidence, message: Message, counts: Counter[str]
) -> dict[str, int]:
    """Return by how much each count that is wrong exceeds the right one."""
    entries = evidence.entries_of(message)
    # Only a false alarm may have several entries, one for each receiver.
    records = len(entries) if message.false_alarm else min(len(entries), 1)
    if message.test:
        right = Counter({TEST: records})
    else:
        fired = min(counts[ALERT], records)
        right = Counter(dict.fromkeys((ALERT, AUTOMATION_RAN, ENDED), fired))
        # Nobody is told of having missed an alarm that was canceled.
        standing = sum(entry["ended"] != "cancelled" for entry in entries)
        least = max(min(standing, 1) - fired, 0)
        right[_MISSED] = min(max(counts[_MISSED], least), records - fired)
    kinds = (ALERT, AUTOMATION_RAN, ENDED, TEST, _MISSED)
    return {
        kind: counts[kind] - right[kind]
        for kind in kinds
        if counts[kind] != right[kind]
    }


def _is_followed_by_notification(evidence: Evidence, event: WitnessedEvent) -> bool:
    return any(
        other.kind == "notification" and 0 <= other.at - event.at < TOLERANCE_SECONDS
        for other in evidence.events
    )
