"""Recognizes an alert that a log has again, because another station has relayed it."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Final

from ..cap_per import CapPerMessage
from ..events import EARTHQUAKE, TEST_CODES
from ..header import Header
from ..rules import Decision

# A time of this length is a real day, hour and minute, so it identifies an alert.
_ISSUE_TIME_DIGITS: Final = 7


class RelayFilter:
    """Passes each alert once while it lasts, whichever senders it has."""

    def __init__(self) -> None:
        """Start with no alert running."""
        self._ends: dict[Header, float] = {}

    def new_messages(
        self, found: Iterable[Decision | CapPerMessage]
    ) -> list[Decision | CapPerMessage]:
        """Return the messages that are not copies of a running alert."""
        return [
            each
            for each in found
            if not (isinstance(each, Decision) and self._is_relay(each))
        ]

    def _is_relay(self, decision: Decision) -> bool:
        header, now = replace(decision.header, sender=None), decision.t
        # In Mexico every earthquake has the same header, and so has every test.
        recurs = header.event_code == EARTHQUAKE or header.event_code in TEST_CODES
        if recurs or len(header.issued or "") != _ISSUE_TIME_DIGITS:
            return False
        if now < self._ends.get(header, now):
            return True
        self._ends.pop(header, None)
        # Alerts are in the order of their arrival, so the first are the first to go.
        while self._ends and self._ends[oldest := next(iter(self._ends))] <= now:
            del self._ends[oldest]
        self._ends[header] = now + header.duration.total_seconds()
        return False
