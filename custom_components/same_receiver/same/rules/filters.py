"""Which messages the owner wants."""

from collections.abc import Collection
from dataclasses import dataclass

from ..areas import areas_match
from ..events import CONTROL_CODES, NATIONAL_EMERGENCY, TEST_CODES
from ..reports import Outcome
from .burst import Reading


@dataclass(frozen=True, slots=True)
class Filters:
    """The wanted areas and event codes. An empty list passes everything.

    With `seismic`, an EQW is an early warning of shaking, whatever `events` lists.
    Nor can that list hide a national emergency.
    """

    areas: Collection[str] = ()
    events: Collection[str] = ()
    seismic: bool = True

    def covers(self, header: Reading) -> bool:
        """Return whether any of a header's areas is wanted."""
        return bool(header.areas) and areas_match(self.areas, header.areas)

    def judge(self, header: Reading) -> Outcome:
        """Return the outcome of a message that is not a seismic alert."""
        if not self.covers(header):
            return Outcome.OTHER_AREA
        if header.event in TEST_CODES:
            return Outcome.TEST
        if header.event in CONTROL_CODES:
            return Outcome.CONTROL
        if self.events and header.event not in {*self.events, NATIONAL_EMERGENCY}:
            return Outcome.OTHER_EVENT
        return Outcome.ALERT
