"""One use of a device: what it is for, how urgent it is, and when it ends."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Final

from .devices.base import Work
from .outcome import Outcome

BY_HAND: Final = "by hand"
# That of drills, trials, the all-clear, and claims that are resumed after a restart.
LOWEST_PRIORITY: Final = 0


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
    is_speech: bool = False

    def waits_for(self, older: Terms) -> bool:
        """Return whether both are speech, and as urgent: what is cut off is lost."""
        return self.is_speech and older.is_speech and self.priority == older.priority


@dataclass(eq=False)
class Claim:
    """It lasts until its work returns or its time is up."""

    work: Work
    terms: Terms
    end: float
    """On the event loop's clock, which never steps."""
    outcome: Outcome


def cancellation_of(alert_id: str) -> str:
    """Return the id of the claims that end only if an alert is taken back."""
    return f"{alert_id} cancelled"
