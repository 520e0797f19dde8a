"""How long Home Assistant may take over each thing."""

from collections.abc import Iterable

from harness.chaos.evidence import Evidence, Period, ReceiverAccount
from harness.chaos.transmission import Message

# Once a receiver's path to Home Assistant works again, an alert has this long to fire.
CATCH_UP_SECONDS = 12
# Once Home Assistant is running again, it has this long to put its devices right.
RESUME_SECONDS = 5
# Times may be off by this much: a journal counts whole seconds, and machines get busy.
TOLERANCE_SECONDS = 2
# On a busy machine, the log may reach the disk this long after an event.
SAVING_SECONDS = 0.25


def learned_by(evidence: Evidence, receiver: ReceiverAccount, at: float) -> float:
    """Return by when Home Assistant must know of what a board reported at a time."""
    return _first_chance(evidence.connected(receiver), CATCH_UP_SECONDS, at)


def done_by(evidence: Evidence, at: float) -> float:
    """Return by when Home Assistant must have done what fell due at a time."""
    return _first_chance(evidence.running(), RESUME_SECONDS, at)


def is_undisturbed(
    evidence: Evidence, receiver: ReceiverAccount, message: Message
) -> bool:
    """Return whether a receiver's path had recovered, and worked, for all a message."""
    first_bit, last_bit = evidence.on_air(message)
    return any(
        start + CATCH_UP_SECONDS < first_bit and last_bit < end
        for start, end in evidence.connected(receiver)
    )


def _first_chance(working: Iterable[Period], recovery: float, at: float) -> float:
    return next(
        deadline
        for start, end in working
        if (deadline := max(start + recovery, at + TOLERANCE_SECONDS)) <= end
    )
