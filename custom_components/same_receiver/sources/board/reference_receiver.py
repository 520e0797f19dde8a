"""Adapts the reference receiver's reports and filters to those of our firmware.

It gives its messages no ids. Its filters are also too strict: only an area's first
digit is a wildcard, so it misses a whole state's alert. Its list of event codes can
hide an EQW.
"""

from contextlib import suppress
from dataclasses import replace
from itertools import count
from typing import Final

from homeassistant.util.uuid import random_uuid_hex

from ...const import SEISMIC_REPEAT_SECONDS, SEISMIC_SECONDS
from ...places import state_of
from ...same.areas import EVERYWHERE, areas_match
from ...same.events import CONTROL_CODES, EARTHQUAKE, NATIONAL_EMERGENCY, TEST_CODES
from ...same.header import UNKNOWN, Header, HeaderError, parse_header
from ...same.reports import UNREADABLE, UNREADABLE_EARTHQUAKE, Message, Notice, Outcome
from ...same.rules.burst import SURE, Burst, read
from ...settings.countries import Settings

_VERDICTS: Final = frozenset(
    {"SAME_RWT", "SAME_RMT", "SAME_ALERT_ON", "SAME_IGNORE_AREA", "SAME_IGNORE_EVENT"}
)


class ReferenceMessages:
    """Makes a Message of SAME_MESSAGE and the verdict on the line after it."""

    def __init__(self) -> None:
        """Start with no header awaiting its verdict."""
        self._header: Header | None = None
        self._earthquake_at = -float("inf")
        self._boot = random_uuid_hex()[:8]
        self._numbers = count(1)

    def feed(self, notice: Notice, settings: Settings, now: float) -> Message | None:
        """Take a line, and return the message that it decides."""
        if notice.name == "SAME_MESSAGE":
            self._header = _read_header(notice.text)
            # An earthquake does not wait for the verdict: the board's early firmware
            # has no seismic alarm, and its filters can hide one.
            if _is_seismic(self._header, settings):
                return self._earthquake(now)
        elif notice.name == "CDMX_ALERT_ON":
            return self._earthquake(now)
        elif notice.name in _VERDICTS and (header := self._header):
            self._header = None
            return self._message(_outcome(header, notice.name, settings), header)
        return None

    def in_seismic_alarm(self, now: float) -> bool:
        """Return whether the board is in the alarm during which it answers nothing."""
        return now - self._earthquake_at < SEISMIC_SECONDS + SEISMIC_REPEAT_SECONDS

    def _earthquake(self, now: float) -> Message | None:
        header, self._header = self._header, None
        if now - self._earthquake_at <= SEISMIC_REPEAT_SECONDS:
            return None
        self._earthquake_at = now
        if header is None or header.event_code != EARTHQUAKE:
            header = UNREADABLE_EARTHQUAKE
        return self._message(Outcome.SEISMIC, header)

    def _message(self, outcome: Outcome, header: Header) -> Message:
        message_id = f"{self._boot}-{next(self._numbers)}"
        return Message(id=message_id, outcome=outcome, content=header)


def with_wildcards(settings: Settings) -> Settings:
    """Add the codes without which the board's filters would hide the owner's alerts."""
    areas, events = settings.areas, settings.events
    if areas:
        # Drop a county whose whole state is chosen too. Otherwise without_wildcards
        # would take that state for one that we added, and remove it.
        areas = tuple(a for a in areas if a == state_of(a) or state_of(a) not in areas)
        areas = (EVERYWHERE, *areas, *map(state_of, areas))
    if events and settings.seismic_mode:
        events = (EARTHQUAKE, *events)
    return replace(
        settings, areas=tuple(dict.fromkeys(areas)), events=tuple(dict.fromkeys(events))
    )


def without_wildcards(settings: Settings) -> Settings:
    """Remove the areas that with_wildcards adds."""
    areas = tuple(area for area in settings.areas if area != EVERYWHERE)
    implied = {state_of(area) for area in areas if area != state_of(area)}
    chosen = tuple(area for area in areas if area not in implied)
    return replace(settings, areas=chosen or settings.areas)


def _read_header(text: str) -> Header:
    """Parse a header. Of a damaged one, keep the fields that are legible."""
    with suppress(HeaderError):
        return parse_header(text)
    data = text.removeprefix("ZCZC").encode("latin-1", "replace")
    reading = read(Burst(data, (SURE,) * len(data), 0))
    with suppress(HeaderError):
        return parse_header(reading.text)
    return Header(reading.text[1:4], reading.event, reading.areas or UNREADABLE.areas)


def _is_seismic(header: Header, settings: Settings) -> bool:
    return (
        settings.seismic_mode
        and header.event_code == EARTHQUAKE
        and areas_match(settings.areas, header.areas)
    )


def _outcome(header: Header, verdict: str, settings: Settings) -> Outcome:
    code = header.event_code
    # The board compares event codes letter for letter, so it hides a listed one that
    # was sent in lower case.
    listed = code in {*settings.events, NATIONAL_EMERGENCY}
    hidden = verdict == "SAME_IGNORE_EVENT" and not listed
    if verdict == "SAME_IGNORE_AREA":
        # The board knows no wildcard but the first digit, so check the area ourselves.
        if not (settings.areas and areas_match(settings.areas, header.areas)):
            return Outcome.OTHER_AREA
        hidden = bool(settings.events) and not listed
    if code in TEST_CODES or verdict in {"SAME_RWT", "SAME_RMT"}:
        return Outcome.TEST
    if code in CONTROL_CODES:
        return Outcome.CONTROL
    return Outcome.OTHER_EVENT if hidden or UNKNOWN in code else Outcome.ALERT
