"""Why a device is wanted: an alert, a drill, or somebody trying it out."""

from dataclasses import dataclass
from datetime import datetime
from enum import IntEnum, auto
from typing import Final

from homeassistant.helpers import config_validation as cv
from homeassistant.util import dt as dt_util
import voluptuous as vol

from ..const import SEISMIC_SECONDS
from ..same.events import Level

TRIAL_SECONDS: Final = 5
BY_HAND: Final = "by hand"


class Priority(IntEnum):
    """Decides who gets a device that two want, lowest first."""

    REHEARSAL = auto()
    ADVICE = auto()
    DANGER = auto()
    # A zone's signals give way to the seismic sound that the user chose.
    SEISMIC_SIGNAL = auto()
    SEISMIC = auto()


@dataclass(frozen=True, kw_only=True)
class Cause:
    """What the actions need of an alert's or a drill's event."""

    id: str | None = None
    name: str | None = None
    message: str | None = None
    level: str | None = None
    expires_at: datetime | None = None
    seismic: bool | None = None
    drill: bool | None = None

    @property
    def urgent(self) -> bool:
        """Return whether it is worth waking somebody."""
        return bool(self.seismic) or self.level not in (Level.WATCH, Level.STATEMENT)

    @property
    def priority(self) -> Priority:
        """Return its rank among other causes."""
        if self.drill:
            return Priority.REHEARSAL
        if self.seismic:
            return Priority.SEISMIC
        return Priority.DANGER if self.urgent else Priority.ADVICE

    def seconds_left(self, at_most: float = SEISMIC_SECONDS) -> float:
        """Return for how long to act, which never depends on an ended event."""
        if self is TRIAL:
            return TRIAL_SECONDS
        if self.expires_at is None:
            return at_most
        left = dt_util.as_utc(self.expires_at) - dt_util.utcnow()
        return min(left.total_seconds(), at_most)


# An automation that is run by hand has no event.
TRIAL: Final = Cause(id=BY_HAND, drill=True)

_EVENT_DATA: Final = vol.Schema(
    {
        "id": vol.Any(None, cv.string),
        "name": vol.Any(None, cv.string),
        "message": vol.Any(None, cv.string),
        "level": vol.Any(None, cv.string),
        "expires_at": vol.Any(None, cv.datetime),
        "seismic": vol.Any(None, cv.boolean),
        "drill": vol.Any(None, cv.boolean),
    },
    extra=vol.REMOVE_EXTRA,
)


def parse_cause(value: object) -> Cause:
    """Validate an action's `alert` field."""
    return Cause(**_EVENT_DATA(value)) if value else TRIAL
