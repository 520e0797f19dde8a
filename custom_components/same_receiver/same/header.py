"""A SAME header, as stations really send it and as receivers pass it on."""

from dataclasses import dataclass
from datetime import timedelta
from itertools import takewhile
import re
from typing import Final

UNKNOWN: Final = "?"
MAX_AREAS: Final = 31
DEFAULT_DURATION: Final = timedelta(minutes=15)

# Fields are found by their position, since any character may be lost, even a separator.
_DASH = r"[^0-9A-Z+]"
_PLUS = r"[^0-9A-Z-]"
_START = (
    rf"(?:[Z?][C?][Z?][C?])?{_DASH}(?P<originator>[^-+]{{3}})"
    rf"{_DASH}(?P<event_code>[^-+]{{3}})"
    rf"(?P<areas>(?:{_DASH}[^-+]{{6}}){{1,{MAX_AREAS}}})"
)
_WHOLE = re.compile(
    # Mexico's issue time has six digits.
    rf"{_START}{_PLUS}(?P<purge>[^-+]{{4}}){_DASH}(?P<issued>[^-+]{{6,7}}){_DASH}"
    # With no final dash, a sender ends with the text, at noise, or at its usual length.
    r"(?!\?*$)(?P<sender>[^-]{1,9}(?=-|$)|[ -,.-~]{1,8})"
)
_CUT_OFF = re.compile(
    rf"{_START}(?![0-9A-Z])(?:\+(?P<purge>[^-+]{{4}})"
    # Six digits are a whole issue time only if a dash follows.
    rf"(?:{_DASH}(?P<issued>[^-+]{{6,7}}(?=-)|[0-9]{{7}}))?)?"
)
_AREA_STRIDE = len("-PSSCCC")
_SENDER_LENGTH = 8


class HeaderError(ValueError):
    """The text is not a SAME header."""


@dataclass(frozen=True, slots=True)
class Header:
    """The fields of a header, with `?` for each unknown character.

    A header that was cut off, such as an early EQW, has no sender. It has the times
    that were heard, and its text stops after its last whole field.
    """

    originator: str
    event_code: str
    areas: tuple[str, ...]
    purge: str | None = None
    issued: str | None = None
    sender: str | None = None

    @property
    def text(self) -> str:
        """Return the header in its standard form."""
        start = "-".join(("ZCZC", self.originator, self.event_code, *self.areas))
        if self.issued is None and UNKNOWN in (self.purge or UNKNOWN):
            return start
        fields = takewhile(bool, (self.purge, self.issued, self.sender))
        return f"{start}+" + "".join(f"{field}-" for field in fields)

    @property
    def complete(self) -> bool:
        """Return whether the header was heard as far as its sender."""
        return self.sender is not None

    @property
    def damaged(self) -> bool:
        """Return whether a character of any field is unknown."""
        return UNKNOWN in self.text

    @property
    def duration(self) -> timedelta:
        """Return how long the message lasts from its reception."""
        purge = self.purge or UNKNOWN * 4
        digits = purge.replace(UNKNOWN, "0")
        at_least = timedelta(hours=int(digits[:2]), minutes=int(digits[2:]))
        if UNKNOWN in purge:
            return max(at_least, DEFAULT_DURATION)
        return at_least or DEFAULT_DURATION


def parse_header(text: str) -> Header:
    """Parse the header at the start of a text, with or without its `ZCZC`.

    The originator and the event code are put in upper case. What follows the header is
    ignored. Raise HeaderError unless the text holds at least an originator, an event
    code and one area.
    """
    match = _WHOLE.match(text) or _CUT_OFF.match(text)
    if match is None:
        raise HeaderError(f"Not a SAME header: {text[:40]!r}")
    areas = match["areas"]
    start = (
        _code(match["originator"]),
        _code(match["event_code"]),
        tuple(
            _digits(areas[at + 1 : at + _AREA_STRIDE])
            for at in range(0, len(areas), _AREA_STRIDE)
        ),
    )
    if match.re is _CUT_OFF:
        return Header(*start, _time(match["purge"]), _time(match["issued"]))
    return Header(
        *start,
        purge=_digits(match["purge"]),
        issued=_digits(match["issued"]),
        sender=_sender(match["sender"]),
    )


def _code(field: str) -> str:
    return re.sub(r"[^0-9A-Za-z]", UNKNOWN, field).upper()


def _digits(field: str) -> str:
    return re.sub(r"[^0-9]", UNKNOWN, field)


def _time(field: str | None) -> str | None:
    """Return a time of a header that was cut off, or None if no digit was heard."""
    digits = _digits(field or "")
    return digits if digits.strip(UNKNOWN) else None


def _sender(field: str) -> str:
    # The reference receiver prints the noise after a header as dots.
    sender = re.sub(r"[^ -~]", UNKNOWN, field.rstrip(".") or field)
    if len(sender) > _SENDER_LENGTH:
        # An unknown ninth character is the final dash.
        return sender.removesuffix(UNKNOWN)
    return sender
