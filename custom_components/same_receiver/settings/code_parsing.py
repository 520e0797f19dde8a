"""Understands area and event codes as people type them."""

from collections.abc import Iterable
import re
from typing import Final
import unicodedata

import probatio

from .countries import MAX_CODES

_AREA_LENGTH: Final = 6
# A spreadsheet drops up to two zeros: 009014 becomes 9014.
_SHORTEST_AREA: Final = 4
# A code that was typed with one break, such as 9,014, or with two, such as 0-09-014.
_BROKEN_AREA = re.compile(r"\b([0-9]{1,3})[ ,.-]([0-9]{3})\b")
_AREA_IN_FIELDS = re.compile(r"\b([0-9])[ -]([0-9]{2})[ -]([0-9]{3})\b")


class CodeError(probatio.Invalid):
    """A code cannot be understood."""

    def __init__(self, reason: str, typed: str) -> None:
        """Keep the key of the reason, and what was typed."""
        super().__init__(f"{reason.replace('_', ' ')}: {typed}")
        self.reason = reason
        self.typed = typed


def event_code(typed: object) -> str:
    """Return one event code, in capitals."""
    code = str(typed).strip().upper()
    if not re.fullmatch(r"[A-Z]{3}", code):
        raise CodeError("invalid_event", str(typed))
    return code


def event_codes(typed: Iterable[str]) -> tuple[str, ...]:
    """Return the event codes in some texts, each of which may list several."""
    return _list(event_code(word) for text in typed for word in _words(text))


def area_codes(typed: Iterable[str]) -> tuple[str, ...]:
    """Return the area codes in some texts, each of which may list several."""
    return _list(_area_code(word) for text in typed for word in _words(_joined(text)))


def _joined(text: str) -> str:
    text = unicodedata.normalize("NFKC", text)
    return _BROKEN_AREA.sub(r"\1\2", _AREA_IN_FIELDS.sub(r"\1\2\3", text))


def _words(text: str) -> list[str]:
    return re.findall(r"[^\s,;-]+", text)


def _area_code(word: str) -> str:
    if not (word.isascii() and word.isdigit()):
        raise CodeError("area_not_digits", word)
    if not _SHORTEST_AREA <= len(word) <= _AREA_LENGTH:
        raise CodeError("area_length", word)
    return word.zfill(_AREA_LENGTH)


def _list(codes: Iterable[str]) -> tuple[str, ...]:
    unique = tuple(dict.fromkeys(codes))
    if len(unique) > MAX_CODES:
        raise CodeError("too_many_codes", str(len(unique)))
    return unique
