"""Works out when an alert ought to have ended, and its sounds to have stopped.

It goes by the air, the boards' own reports and what people did, and never by what the
integration says. A report takes time to arrive, so each ending is a period: it must not
come before the start, and Home Assistant must know that it is due by the end.
"""

from collections.abc import Iterable, Iterator
from math import inf

from harness.chaos.evidence import Evidence, Period, ReceiverAccount
from harness.chaos.plan import ActKind
from harness.chaos.transmission import Message
from harness.chaos.witnessed_ha import WitnessedEvent

from .deadlines import TOLERANCE_SECONDS, is_undisturbed, learned_by

_NEVER = (inf, inf)


def soonest(endings: Iterable[Period]) -> Period:
    """Return the period in which the first of several endings comes."""
    starts, ends = zip(_NEVER, *endings, strict=True)
    return min(starts), min(ends)


def reception(
    evidence: Evidence, message: Message, receiver: ReceiverAccount
) -> Period:
    """Return the earliest and the latest time at which a receiver got a message."""
    if times := receiver.heard_at(message):
        return times[0], times[-1]
    # A stream gives no account of its own, so any time on the air may be the true one.
    return evidence.on_air(message)


def ending(evidence: Evidence, message: Message, alert: WitnessedEvent) -> Period:
    """Return when an alert that fired was to end, for whatever reason."""
    first, last = reception(evidence, message, evidence.receiver_of(alert))
    # Another receiver's report, which came later, may date it earlier.
    for receiver in evidence.in_range(message):
        first = min(first, reception(evidence, message, receiver)[0])
    seconds = message.transmission.alert_seconds
    return soonest(
        [
            (first + seconds, last + seconds + TOLERANCE_SECONDS),
            ending_by_receivers(evidence, message),
            *_acts_after(evidence, alert, ActKind.DISMISS),
        ]
    )


def end_of_sound(evidence: Evidence, message: Message, alert: WitnessedEvent) -> Period:
    """Return when the sounds of an alert that fired were to stop."""
    quiets = _acts_after(evidence, alert, ActKind.QUIET)
    return soonest([ending(evidence, message, alert), *quiets])


def ending_by_receivers(evidence: Evidence, message: Message) -> Period:
    """Return when the receivers ended an alert, whether or not it had fired."""
    return soonest([cancellation(evidence, message), *_silencings(evidence, message)])


def cancellation(evidence: Evidence, message: Message) -> Period:
    """Return when a false alarm was taken back, by every receiver that raised it."""
    if not message.false_alarm:
        return _NEVER
    first_bit, last_bit = evidence.on_air(message)
    deadlines = []
    for receiver in evidence.in_range(message):
        if not receiver.has_journal:
            heard_all = is_undisturbed(evidence, receiver, message)
            deadlines.append(last_bit if heard_all else inf)
        elif receiver.heard_at(message):
            deadlines.append(_known_by(evidence, receiver, message, "cancelled"))
    *_, true_message = message.transmission.messages
    return first_bit + true_message.burst_starts[-1], max(deadlines, default=inf)


def _silencings(evidence: Evidence, message: Message) -> Iterator[Period]:
    """Yield the endings that a person caused on a board, by its button or by us."""
    first_bit, _ = evidence.on_air(message)
    asked_at = min(
        (at for at, act in evidence.acts if at > first_bit and act != ActKind.QUIET),
        default=inf,
    )
    for board in evidence.receivers:
        for at in board.ended_at(message, "silenced"):
            if at >= asked_at:
                yield at, _known_by(evidence, board, message, "silenced")
        # The button stops the board's alarm for every earthquake, but the board reports
        # only the latest as ended.
        if message.seismic and (heard_at := board.heard_at(message)):
            for at, report in board.ending_reports:
                if "seismic,ended=silenced" in report and at >= max(
                    asked_at, heard_at[0]
                ):
                    message_id = report.split(",")[1]
                    saved = any(
                        f",{message_id}," in entry and "ended=silenced" in entry
                        for entry in board.journal
                    )
                    yield at, learned_by(evidence, board, at) if saved else inf


def _known_by(
    evidence: Evidence, board: ReceiverAccount, message: Message, reason: str
) -> float:
    """Return by when Home Assistant must know of a board's ending, if it was saved."""
    times = board.ended_at(message, reason)
    saved = times and board.has_journaled(message, reason)
    return learned_by(evidence, board, times[-1]) if saved else inf


def _acts_after(
    evidence: Evidence, alert: WitnessedEvent, kind: ActKind
) -> Iterator[Period]:
    for at, act in evidence.acts:
        # An action that was called just before the alert fired may have arrived after.
        if act is kind and alert.at < at + TOLERANCE_SECONDS:
            yield at, at if alert.at < at else inf
