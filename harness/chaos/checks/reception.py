"""Each message must reach the boards' journals, and from there the log, once."""

from collections.abc import Iterator

from harness.chaos.evidence import Evidence, ReceiverAccount
from harness.chaos.transmission import Message
from harness.signals import transmissions

from .deadlines import is_undisturbed
from .findings import Finding, Violation


def check_journals(evidence: Evidence, message: Message) -> Iterator[Finding]:
    """Require a journal entry of each board that had power from a burst to deciding.

    A board that hears a whole false alarm must cancel it, and none may cancel another.
    """
    first_bit, last_bit = evidence.on_air(message)
    for board in evidence.in_range(message):
        if not board.has_journal:
            continue
        name = board.device_id
        if _could_hear(evidence, board, message) and not board.has_journaled(message):
            yield Finding.about(message, Violation.UNHEARD, f"not journaled by {name}")
        if not message.false_alarm:
            if board.ended_at(message, "cancelled"):
                yield Finding.about(message, Violation.CUT_SHORT, f"{name} canceled it")
        elif not board.ended_at(message, "cancelled") and _had_power(
            evidence, board, first_bit, last_bit
        ):
            yield Finding.about(message, Violation.OVERRUN, f"{name} did not cancel it")


def check_log(evidence: Evidence, message: Message) -> Iterator[Finding]:
    """Require one log entry, naming each receiver that journaled or was undisturbed."""
    entries = evidence.entries_of(message)
    # A canceled alarm absorbs no later report, lest it swallow a real earthquake. So
    # a false alarm may have an entry for each receiver.
    most = len(evidence.in_range(message)) if message.false_alarm else 1
    if len(entries) > most or sum(e["ended"] != "cancelled" for e in entries) > 1:
        yield Finding.about(message, Violation.DOUBLED, f"{len(entries)} log entries")
    heard_by = {each["device_id"] for entry in entries for each in entry["heard_by"]}
    for receiver in evidence.in_range(message):
        name = receiver.device_id
        if name not in heard_by and (
            receiver.has_journaled(message)
            or is_undisturbed(evidence, receiver, message)
        ):
            yield Finding.about(message, Violation.LOST, f"not in the log from {name}")


def _could_hear(evidence: Evidence, board: ReceiverAccount, message: Message) -> bool:
    """Return whether a board had power for long enough to make a message of a burst.

    That is to the burst's end for an earthquake, and else to the transmission's.
    """
    first_bit, last_bit = evidence.on_air(message)
    burst = transmissions.duration(message.header)
    starts = (first_bit + seconds for seconds in message.burst_starts)
    return any(
        _had_power(evidence, board, at, at + burst if message.seismic else last_bit)
        for at in starts
    )


def _had_power(
    evidence: Evidence, board: ReceiverAccount, start: float, end: float
) -> bool:
    return any(on < start and end < off for on, off in evidence.powered(board))
