"""Whether a message is meant for a place."""

from collections.abc import Collection, Iterable
from typing import Final

from .header import UNKNOWN

EVERYWHERE: Final = "000000"

# PSSCCC: the part of the county, the state, and the county or municipality.
_FIELDS = (slice(0, 1), slice(1, 3), slice(3, 6))


def area_matches(wanted: str, sent: str) -> bool:
    """Return whether no known digit of a sent area rules out the wanted one.

    In each field, zero on either side matches anything.
    """
    return all(_field_matches(wanted[field], sent[field]) for field in _FIELDS)


def areas_match(wanted: Collection[str], sent: Iterable[str]) -> bool:
    """Return whether any sent area is wanted. An empty `wanted` passes every area."""
    return not wanted or any(area_matches(w, s) for s in sent for w in wanted)


def _field_matches(wanted: str, sent: str) -> bool:
    zero = "0" * len(wanted)
    return _could_be(wanted, zero) or _could_be(sent, zero) or _could_be(sent, wanted)


def _could_be(one: str, other: str) -> bool:
    return all(a == b or UNKNOWN in (a, b) for a, b in zip(one, other, strict=False))
