"""One use of a device: what it is for, how urgent it is, and when it ends."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Final

from .devices.base import Work
from .devices.speaker import Playback
from .outcome import Outcome

BY_HAND: Final = "by hand"
# That of drills, trials, the all-clear, and what only waits to be put back.
LOWEST_PRIORITY: Final = 0
# A signal or a tone sounds for this long before speech, to wake whoever sleeps.
WAKING_SECONDS: Final = 6


@dataclass(frozen=True)
class Terms:
    """What an action asks for, of each of its devices."""

    alert_id: str | None
    priority: int
    """Of two claims on a device, the higher wins, and else the newer."""
    seconds: float
    ends_with: str | None
    """The id of the alert or drill whose end also ends the claim."""
    purpose: Hashable | None = None
    """Two automations that ask for the same thing at once get one claim."""
    turn: float | None = None
    """For what is played only once, such as speech: the longest that it can take. What
    is cut off is lost, so it waits for its like, and for the start of a signal."""
    playback: Playback | None = None
    """For an alarm or a signal: what goes on sounding after a restart."""


@dataclass(eq=False)
class Claim:
    """It lasts until its work returns or its time is up."""

    work: Work
    terms: Terms
    end: float
    """On the event loop's clock, which never steps."""
    outcome: Outcome
    has_woken: bool = False
    """Whether its sound has gone on for long enough that speech may interrupt it."""
    is_stuck: bool = False
    """Whether it has had its turn in vain, and so gives way to any other claim."""


def cancellation_of(alert_id: str) -> str:
    """Return the id of the claims that end only if an alert is taken back."""
    return f"{alert_id} cancelled"
