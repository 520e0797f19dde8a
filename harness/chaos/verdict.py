"""Holds the evidence of a trial to the promise of exactly once."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum
from math import inf

from harness.signals import transmissions

from .evidence import Evidence, Source
from .home import ALERT, ENDED, LOGGED, RUN, SIREN, TEST, Sighting
from .plan import Kind, Transmission

# Seconds for which a path must be whole before an alert has to have crossed it.
CATCH_UP = 12
# Seconds: a journal's clock has no fractions, and the machine may be busy.
SLACK = 2
# Seconds from an event until it is on the disk, on such a machine.
SAVING = 0.25


class Wrong(StrEnum):
    """A way to break the promise."""

    UNHEARD = "not heard, with power"
    LOST = "lost"
    DOUBLED = "doubled"
    LATE = "late, or missed while running"
    STALE = "fired when over"
    MISDATED = "with a wrong time"
    STUCK = "left on"
    ERROR = "logged an error"
    # The price of firing first: docs/reliability.md has it among what can go wrong.
    UNSAVED = "killed between firing and saving"


@dataclass(frozen=True)
class Finding:
    """One breach."""

    wrong: Wrong
    detail: str


def judge(evidence: Evidence) -> list[Finding]:
    """Return every breach."""
    return [
        *(
            Finding(wrong, f"{transmission.header}: {detail}")
            for transmission in evidence.played
            for check in (_heard, _logged, _told, _timely)
            for wrong, detail in check(evidence, transmission)
        ),
        *(Finding(wrong, detail) for wrong, detail in _at_rest(evidence)),
    ]


def catch_up_times(evidence: Evidence) -> Iterator[float]:
    """Yield the seconds from a path's mending to each alert that had waited for it."""
    for transmission in evidence.played:
        for alert in evidence.seen(ALERT, transmission):
            source = _source_of(evidence, alert)
            starts = (start for start, _ in evidence.connected(source))
            mended = max(start for start in starts if start < alert.at)
            if min(_heard_at(source, transmission), default=inf) < mended:
                yield alert.at - mended


type _Breaches = Iterator[tuple[Wrong, str]]


def _heard(evidence: Evidence, transmission: Transmission) -> _Breaches:
    """One burst is enough: of an earthquake at once, of the rest when it is over."""
    first_bit = evidence.played[transmission]
    bursts = [first_bit + n["t"] for n in transmission.lines if n["burst"] != "NNNN"]
    for source in filter(lambda source: source.has_journal, evidence.sources):
        audible = any(
            on < burst and _decided_by(transmission, first_bit, burst) < off
            for on, off in evidence.powered(source)
            for burst in bursts
        )
        if audible and not _journaled(source, transmission):
            yield Wrong.UNHEARD, f"not in the journal of {source.device_id}"


def _logged(evidence: Evidence, transmission: Transmission) -> _Breaches:
    entries = [e for e in evidence.log if e["areas"] == [transmission.area]]
    if len(entries) > 1:
        yield Wrong.DOUBLED, f"{len(entries)} entries in the log"
    first_bit = evidence.played[transmission]
    heard_by = {h["device_id"] for entry in entries for h in entry["heard_by"]}
    for source in evidence.sources:
        undisturbed = any(
            start < first_bit - CATCH_UP and first_bit + transmission.seconds < end
            for start, end in evidence.connected(source)
        )
        due = undisturbed or _journaled(source, transmission)
        if due and source.device_id not in heard_by:
            yield Wrong.LOST, f"not in the log from {source.device_id}"


def _told(evidence: Evidence, transmission: Transmission) -> _Breaches:
    """Each is fired or reported missed; and if fired, acted on and ended."""
    count = {
        kind: len(evidence.seen(kind, transmission))
        for kind in (ALERT, ENDED, RUN, TEST)
    }
    missed = evidence.seen(LOGGED, transmission)
    count["missed"] = sum(
        any(0 <= s.at - logged.at < SLACK for s in _notifications(evidence))
        for logged in missed
    )
    if not any(entry["areas"] == [transmission.area] for entry in evidence.log):
        due = set()
    elif transmission.test:
        due = {TEST}
    else:
        due = {ALERT, ENDED, RUN} if count[ALERT] else {"missed"}
    amiss = {kind: times for kind, times in count.items() if times != (kind in due)}
    if amiss and _killed_while_saving(evidence, transmission):
        yield Wrong.UNSAVED, str(count)
        return
    for kind, times in amiss.items():
        yield Wrong.DOUBLED if times else Wrong.LOST, f"{kind} {times} times"


def _timely(evidence: Evidence, transmission: Transmission) -> _Breaches:
    if transmission.test:
        return
    alerts = evidence.seen(ALERT, transmission)
    fired_at = min((alert.at for alert in alerts), default=inf)
    heard = [at for s in evidence.sources for at in _heard_at(s, transmission)]
    over = min(heard, default=inf) + transmission.lasts
    for source in evidence.sources:
        heard_at = min(_heard_at(source, transmission), default=inf)
        for start, end in evidence.connected(source):
            due = max(start + CATCH_UP, heard_at + SLACK)
            if due < min(end, over, fired_at):
                yield Wrong.LATE, f"{fired_at - due:.1f} s overdue"
    for alert in alerts:
        said = datetime.fromisoformat(alert.data["received_at"]).timestamp()
        first_bit = evidence.played[transmission]
        # A receiver that restarts hears it twice, and a stream has no journal to ask.
        true = _heard_at(_source_of(evidence, alert), transmission) or [
            first_bit,
            first_bit + transmission.seconds,
        ]
        if not true[0] - SLACK < said - evidence.epoch < true[-1] + SLACK:
            yield Wrong.MISDATED, f"by {said - evidence.epoch - true[0]:.1f} s"
        if alert.at > true[-1] + transmission.lasts + SLACK:
            yield Wrong.STALE, f"{alert.at - true[-1]:.1f} s after its reception"


def _at_rest(evidence: Evidence) -> _Breaches:
    for entity_id, state in evidence.states.items():
        alarming = (
            entity_id == SIREN or "_alert" in entity_id or "_problem" in entity_id
        )
        if alarming and state == "on":
            yield Wrong.STUCK, entity_id
    for source in evidence.sources:
        if source.relay:
            yield Wrong.STUCK, f"the relay of {source.device_id}"
    seen = evidence.sightings
    quakes = [s.at for s in seen if s.kind == ALERT and s.data["seismic"]]
    for call in seen:
        if call.data.get("service") == "unlock" and not any(
            0 <= call.at - at < CATCH_UP for at in quakes
        ):
            yield Wrong.STALE, "the door opened with no alert"
    for complaint in evidence.complaints:
        yield Wrong.ERROR, complaint


def _killed_while_saving(evidence: Evidence, transmission: Transmission) -> bool:
    return any(
        abs(outage.start - event.at) < SAVING
        for outage in evidence.outages
        if outage.kind is Kind.KILL
        for kind in (ALERT, ENDED, TEST, LOGGED)
        for event in evidence.seen(kind, transmission)
    )


def _decided_by(transmission: Transmission, first_bit: float, burst: float) -> float:
    if transmission.seismic:
        return burst + transmissions.duration(transmission.header)
    return first_bit + transmission.seconds


def _journaled(source: Source, transmission: Transmission) -> bool:
    return any(f"-{transmission.area}" in entry for entry in source.journal)


def _heard_at(source: Source, transmission: Transmission) -> list[float]:
    return [at for at, report in source.heard if f"-{transmission.area}" in report]


def _source_of(evidence: Evidence, alert: Sighting) -> Source:
    return next(s for s in evidence.sources if s.device_id == alert.data["device_id"])


def _notifications(evidence: Evidence) -> Iterator[Sighting]:
    return (s for s in evidence.sightings if s.kind == "notification")
