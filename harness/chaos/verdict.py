"""Judges an experiment: each message must be delivered exactly once, and in time."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum
from math import inf

from harness.signals import transmissions

from .evidence import Evidence, ReceiverAccount
from .plan import FaultKind, Transmission
from .witnessed_ha import (
    ALERT,
    AUTOMATION_RAN,
    ENDED,
    LOGGED,
    SIREN,
    TEST,
    WitnessedEvent,
)

# Once a receiver's path to Home Assistant works again, an alert has this long to fire.
CATCH_UP_SECONDS = 12
# Times may be off by this much: a journal counts whole seconds, and machines get busy.
TOLERANCE_SECONDS = 2
# On a busy machine, the log may reach the disk this long after an event.
SAVING_SECONDS = 0.25


class Violation(StrEnum):
    """A way for an experiment to go wrong."""

    UNHEARD = "not heard, with power"
    LOST = "lost"
    DOUBLED = "doubled"
    LATE = "late, or missed while running"
    STALE = "fired when over"
    MISDATED = "with a wrong time"
    STUCK = "left on"
    ERROR = "logged an error"
    # A known gap, which fails no campaign: the integration fires an event before it
    # saves the log. See "What can still go wrong" in docs/reliability.md.
    UNSAVED = "killed between firing and saving"


@dataclass(frozen=True)
class Finding:
    """One thing that went wrong."""

    violation: Violation
    detail: str


def judge(evidence: Evidence) -> list[Finding]:
    """Return everything that went wrong."""
    findings = [
        Finding(violation, f"{transmission.header}: {detail}")
        for transmission in evidence.played
        for check in (_check_journals, _check_log, _check_events, _check_times)
        for violation, detail in check(evidence, transmission)
    ]
    return findings + [Finding(*each) for each in _check_whole_run(evidence)]


def catch_up_times(evidence: Evidence) -> Iterator[float]:
    """For each alert heard during an outage, yield how long after that it fired."""
    for transmission in evidence.played:
        for alert in evidence.events_of(ALERT, transmission):
            receiver = _receiver_of(evidence, alert)
            starts = (start for start, _ in evidence.connected(receiver))
            reconnected_at = max(start for start in starts if start < alert.at)
            if min(_report_times(receiver, transmission), default=inf) < reconnected_at:
                yield alert.at - reconnected_at


type _Violations = Iterator[tuple[Violation, str]]


def _check_journals(evidence: Evidence, transmission: Transmission) -> _Violations:
    """Require a journal entry of each board that had power from a burst to deciding."""
    first_bit = evidence.played[transmission]
    header_starts = [
        first_bit + line["t"] for line in transmission.lines if line["burst"] != "NNNN"
    ]
    for receiver in evidence.receivers:
        if not receiver.has_journal:
            continue
        could_hear = any(
            power_on < start and _decided_by(transmission, first_bit, start) < power_off
            for power_on, power_off in evidence.powered(receiver)
            for start in header_starts
        )
        if could_hear and not _is_journaled(receiver, transmission):
            yield Violation.UNHEARD, f"not in the journal of {receiver.device_id}"


def _check_log(evidence: Evidence, transmission: Transmission) -> _Violations:
    """Require one log entry, naming each receiver that journaled or was undisturbed."""
    entries = [entry for entry in evidence.log if entry["areas"] == [transmission.area]]
    if len(entries) > 1:
        yield Violation.DOUBLED, f"{len(entries)} entries in the log"
    first_bit = evidence.played[transmission]
    last_bit = first_bit + transmission.seconds_on_air
    heard_by = {each["device_id"] for entry in entries for each in entry["heard_by"]}
    for receiver in evidence.receivers:
        undisturbed = any(
            start < first_bit - CATCH_UP_SECONDS and last_bit < end
            for start, end in evidence.connected(receiver)
        )
        expected = undisturbed or _is_journaled(receiver, transmission)
        if expected and receiver.device_id not in heard_by:
            yield Violation.LOST, f"not in the log from {receiver.device_id}"


def _check_events(evidence: Evidence, transmission: Transmission) -> _Violations:
    """Require each event of a logged message once, and no other.

    An alert fires, runs an automation and ends, or else is reported missed.
    """
    counts = {
        kind: len(evidence.events_of(kind, transmission))
        for kind in (ALERT, ENDED, AUTOMATION_RAN, TEST)
    }
    counts["missed"] = sum(
        _is_followed_by_notification(evidence, logged)
        for logged in evidence.events_of(LOGGED, transmission)
    )
    if not any(entry["areas"] == [transmission.area] for entry in evidence.log):
        expected = set()
    elif transmission.test:
        expected = {TEST}
    else:
        expected = {ALERT, ENDED, AUTOMATION_RAN} if counts[ALERT] else {"missed"}
    wrong_counts = {
        kind: times
        for kind, times in counts.items()
        if times != (1 if kind in expected else 0)
    }
    if wrong_counts and _was_killed_while_saving(evidence, transmission):
        yield Violation.UNSAVED, str(counts)
        return
    for kind, times in wrong_counts.items():
        yield Violation.DOUBLED if times else Violation.LOST, f"{kind} {times} times"


def _check_times(evidence: Evidence, transmission: Transmission) -> _Violations:
    """Require an alert to fire promptly, with its true time, and never once over."""
    if transmission.test:
        return
    alerts = evidence.events_of(ALERT, transmission)
    fired_at = min((alert.at for alert in alerts), default=inf)
    reports = [
        at for each in evidence.receivers for at in _report_times(each, transmission)
    ]
    over_at = min(reports, default=inf) + transmission.alert_seconds
    for receiver in evidence.receivers:
        heard_at = min(_report_times(receiver, transmission), default=inf)
        for start, end in evidence.connected(receiver):
            deadline = max(start + CATCH_UP_SECONDS, heard_at + TOLERANCE_SECONDS)
            if deadline < min(end, over_at, fired_at):
                yield Violation.LATE, f"{fired_at - deadline:.1f} s overdue"
    for alert in alerts:
        received_at = datetime.fromisoformat(alert.data["received_at"])
        claimed = received_at.timestamp() - evidence.epoch
        earliest, latest = _true_reception(evidence, transmission, alert)
        if not earliest - TOLERANCE_SECONDS < claimed < latest + TOLERANCE_SECONDS:
            yield Violation.MISDATED, f"by {claimed - earliest:.1f} s"
        if alert.at > latest + transmission.alert_seconds + TOLERANCE_SECONDS:
            yield Violation.STALE, f"{alert.at - latest:.1f} s after its reception"


def _check_whole_run(evidence: Evidence) -> _Violations:
    """Require that nothing is left on, no door opened unasked, and no error logged."""
    for entity_id, state in evidence.final_states.items():
        must_be_off = (
            entity_id == SIREN or "_alert" in entity_id or "_problem" in entity_id
        )
        if must_be_off and state == "on":
            yield Violation.STUCK, entity_id
    for receiver in evidence.receivers:
        if receiver.relay_closed:
            yield Violation.STUCK, f"the relay of {receiver.device_id}"
    earthquakes = [
        event.at
        for event in evidence.events
        if event.kind == ALERT and event.data["seismic"]
    ]
    for event in evidence.events:
        if event.data.get("service") == "unlock" and not any(
            0 <= event.at - at < CATCH_UP_SECONDS for at in earthquakes
        ):
            yield Violation.STALE, "the door opened with no alert"
    for error in evidence.errors:
        yield Violation.ERROR, error


def _was_killed_while_saving(evidence: Evidence, transmission: Transmission) -> bool:
    return any(
        abs(outage.start - event.at) < SAVING_SECONDS
        for outage in evidence.outages
        if outage.kind is FaultKind.KILL
        for kind in (ALERT, ENDED, TEST, LOGGED)
        for event in evidence.events_of(kind, transmission)
    )


def _decided_by(
    transmission: Transmission, first_bit: float, burst_start: float
) -> float:
    """Return by when a board has made a message of a burst, even if it hears no other.

    That is the end of the burst for an earthquake, and else of the transmission.
    """
    if transmission.seismic:
        return burst_start + transmissions.duration(transmission.header)
    return first_bit + transmission.seconds_on_air


def _true_reception(
    evidence: Evidence, transmission: Transmission, alert: WitnessedEvent
) -> tuple[float, float]:
    """Return the earliest and the latest time at which an alert was really received."""
    # A board that restarts during a transmission reports it twice.
    if times := _report_times(_receiver_of(evidence, alert), transmission):
        return times[0], times[-1]
    # A stream gives no account of its own, so any time on the air may be the true one.
    first_bit = evidence.played[transmission]
    return first_bit, first_bit + transmission.seconds_on_air


def _is_journaled(receiver: ReceiverAccount, transmission: Transmission) -> bool:
    return any(f"-{transmission.area}" in entry for entry in receiver.journal)


def _report_times(receiver: ReceiverAccount, transmission: Transmission) -> list[float]:
    return [
        at for at, report in receiver.first_reports if f"-{transmission.area}" in report
    ]


def _receiver_of(evidence: Evidence, alert: WitnessedEvent) -> ReceiverAccount:
    device_id = alert.data["device_id"]
    return next(each for each in evidence.receivers if each.device_id == device_id)


def _is_followed_by_notification(evidence: Evidence, event: WitnessedEvent) -> bool:
    return any(
        other.kind == "notification" and 0 <= other.at - event.at < TOLERANCE_SECONDS
        for other in evidence.events
    )
