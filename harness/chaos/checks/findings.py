"""What a check can find."""

from dataclasses import dataclass
from enum import StrEnum

from harness.chaos.transmission import Message


class Violation(StrEnum):
    """A way for an experiment to go wrong."""

    UNHEARD = "not heard, with power"
    LOST = "lost"
    DOUBLED = "doubled"
    LATE = "late, or missed while running"
    STALE = "fired when over"
    MISDATED = "with a wrong time"
    CUT_SHORT = "ended too soon"
    OVERRUN = "ended too late"
    SILENT = "silent in an alarm"
    NOISY = "sounding with no alarm"
    SHUT = "door locked in an earthquake"
    OPENED = "door unlocked with no cause"
    STUCK = "left on"
    ERROR = "logged an error"


class Excuse(StrEnum):
    """What a kill just after an event may cost, without failing an experiment.

    The integration fires an event before it saves the log. See "What can still go
    wrong" in docs/reliability.md.
    """

    REPEATED = "excused by a kill, a repeated firing"
    LOST = "excused by a kill, a lost firing"


@dataclass(frozen=True)
class Finding:
    """One thing that went wrong."""

    kind: Violation | Excuse
    detail: str

    @classmethod
    def about(cls, message: Message, kind: Violation | Excuse, detail: str) -> Finding:
        """Return a finding that names its message."""
        return cls(kind, f"{message.header}: {detail}")
