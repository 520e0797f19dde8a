"""One sending of a header, and what can be read from it."""

from dataclasses import dataclass
from functools import lru_cache
import re
from typing import Final

from ..header import MAX_AREAS, UNKNOWN

# The highest confidence that a byte can have.
SURE: Final = 3
BYTE_SECONDS: Final = 0.01536
# The bytes that are sent before a burst's data: the preamble and ZCZC.
LEAD_BYTES: Final = 20

_AREA: Final = "-999999"
_EVENT: Final = slice(5, 8)
_MAX_SENDER: Final = 9
# Transmitters end a burst with three zero bytes, which are read as unknown.
_END_MARK: Final = UNKNOWN * 3


@dataclass(frozen=True, slots=True)
class Burst:
    """The bytes after ZCZC, with a confidence in each from 0 to SURE."""

    data: bytes
    confidence: tuple[int, ...]
    started: float
    # True if the modem has added the earlier bursts to this one, which replaces them.
    summed: bool = False
    # True if a radio chip has merged earlier bursts into this one. Its method is
    # unknown and may favor the latest, so the earlier bursts keep their votes.
    merged: bool = False

    @property
    def independent(self) -> bool:
        """Return whether it owes nothing to earlier bursts, so can confirm them."""
        return not (self.summed or self.merged)


@dataclass(frozen=True, slots=True)
class Reading:
    """A header without its ZCZC, with `?` for each lost or impossible character."""

    text: str
    areas: tuple[str, ...]
    sender: str = ""

    @property
    def complete(self) -> bool:
        """Return whether the header was heard to the end of its issue time."""
        return bool(self.sender) or ("+" in self.text and self.text[-2] != UNKNOWN)

    @property
    def before_sender(self) -> str:
        """Return the text without its sender, which noise may have lengthened."""
        return self.text.removesuffix(self.sender)

    @property
    def event(self) -> str:
        """Return the event code."""
        return self.text[_EVENT]

    @property
    def known(self) -> int:
        """Return how many of its characters are known."""
        return len(self.text) - self.text.count(UNKNOWN)

    @property
    def clean(self) -> bool:
        """Return whether the header is complete, with no unknown character."""
        return self.complete and UNKNOWN not in self.text


# Cached, because several rules read the same few bursts.
@lru_cache(maxsize=8)
def read(burst: Burst) -> Reading:
    """Find the header in a whole burst by its syntax, since noise follows it."""
    heard = _characters(burst)
    text, areas, times_follow = _read_areas(heard, len(heard))
    if not times_follow:
        return Reading(text, areas)
    text += _read_pattern(heard, len(text), "+9999-999999")
    # The standard's issue time has seven digits, and Mexico's six.
    seventh, eighth = tuple(_window(heard, len(text), 2))
    six_digits = eighth != "-" and (
        seventh == "-" or (not seventh.isdigit() and eighth != UNKNOWN)
    )
    text += _read_pattern(heard, len(text), "-" if six_digits else "9-")
    sender = _read_sender(_window(heard, len(text), _MAX_SENDER + 1))
    return Reading(text + sender, areas, sender)


def read_start(burst: Burst) -> Reading:
    """Take the event and the areas so far from a burst that is still arriving."""
    heard = _characters(burst)
    # An area counts only once the next byte has come, which shows that it is no time.
    text, areas, _ = _read_areas(heard, len(heard) - 1)
    return Reading(text, areas)


def _characters(burst: Burst) -> str:
    text = "".join(
        chr(byte & 0x7F) if confidence else UNKNOWN
        for byte, confidence in zip(burst.data, burst.confidence, strict=True)
    )
    return re.sub(r"[^ -~]", UNKNOWN, text)


def _read_areas(heard: str, available: int) -> tuple[str, tuple[str, ...], bool]:
    """Return the text through the last area, the areas, and whether times follow."""
    text = _read_pattern(heard, 0, "-AAA-AAA")
    end = len(heard.rstrip(UNKNOWN))
    areas: tuple[str, ...] = ()
    while len(text) + len(_AREA) <= available and len(text) + 1 < end:
        area = _read_pattern(heard, len(text), _AREA)
        text += area
        areas += (area[1:],)
        if len(areas) == MAX_AREAS or _times_come_next(_window(heard, len(text), 8)):
            return text, areas, True
    return text, areas, False


def _times_come_next(ahead: str) -> bool:
    """Return whether the times (+TTTT-JJ) come next, not another area (-PSSCCC-).

    The two differ in three places. Any may be damaged, so the majority decides.
    """
    separator, fifth, seventh = ahead[0], ahead[5], ahead[7]
    in_favor = (separator == "+") + (fifth == "-") + seventh.isdigit()
    against = (separator == "-") + fifth.isdigit() + (seventh in "-+")
    return separator == "+" if in_favor == against else in_favor > against


def _read_sender(ahead: str) -> str:
    sender, dash, _ = ahead.partition("-")
    if dash:
        return sender + dash
    # With no final dash, the sender is what was heard before the end mark or the noise.
    return ahead[:_MAX_SENDER].partition(_END_MARK)[0].rstrip(UNKNOWN)


def _window(heard: str, start: int, length: int) -> str:
    return heard[start : start + length].ljust(length, UNKNOWN)


def _read_pattern(heard: str, start: int, pattern: str) -> str:
    """Read by a pattern (A is any letter, 9 any digit), with `?` for each misfit."""
    return "".join(
        character if expected == _kind(character) else UNKNOWN
        for character, expected in zip(
            _window(heard, start, len(pattern)).upper(), pattern, strict=True
        )
    )


def _kind(character: str) -> str:
    if character.isupper():
        return "A"
    return "9" if character.isdigit() else character
