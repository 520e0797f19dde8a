"""A CAP-PER message: Peru's pilot alert format, 64 bytes sent over FM RDS."""

from dataclasses import dataclass
from typing import Final

# The RDS program types that carry a message.
ALARM: Final = 31
TEST: Final = 30

# Each field's width in bits. The pilot's code tables are unpublished, so the fields
# stay numbers.
_NUMBER_BITS = {
    "id": 2,
    "state": 2,
    "message_type": 3,
    "scope": 2,
    "language": 2,
    "category": 3,
    "event": 5,
    "response": 3,
    "urgency": 3,
    "severity": 3,
    "certainty": 2,
    "colour": 2,
    "area": 12,
}
_DATE_BITS = {"year": 8, "month": 4, "day": 5, "hour": 4, "minute": 6, "second": 6}
_DATES_BITS = dict.fromkeys(
    ("sent", "effective", "start", "end"), sum(_DATE_BITS.values())
)
_NUMBERS = slice(0, 6)
_DATES = slice(6, 23)
_REFERENCE = slice(23, 43)
_PARAMETERS = slice(43, 63)
_FIRST_YEAR = 2000

Fields = dict[str, int | str | dict[str, int]]


@dataclass(frozen=True, slots=True)
class CapPerMessage:
    """The 64 bytes of a message, and the RDS program type that carried them."""

    programme_type: int
    data: bytes

    @property
    def test(self) -> bool:
        """Return whether the message is a test rather than an alert."""
        return self.programme_type == TEST

    @property
    def reference(self) -> str:
        """Return the text that is meant for the public."""
        return _text(self.data[_REFERENCE])

    @property
    def fields(self) -> Fields:
        """Return every field. The dates are ambiguous: their hours are modulo 16."""
        dates = _unpack_bytes(self.data[_DATES], _DATES_BITS)
        return {
            "programme_type": self.programme_type,
            **_unpack_bytes(self.data[_NUMBERS], _NUMBER_BITS),
            **{name: _date(bits) for name, bits in dates.items()},
            "reference": self.reference,
            "parameters": _text(self.data[_PARAMETERS]),
        }


def _unpack_bytes(data: bytes, widths: dict[str, int]) -> dict[str, int]:
    unused = 8 * len(data) - sum(widths.values())
    return _unpack(int.from_bytes(data) >> unused, widths)


def _unpack(bits: int, widths: dict[str, int]) -> dict[str, int]:
    left = sum(widths.values())
    numbers = {}
    for name, width in widths.items():
        left -= width
        numbers[name] = bits >> left & (1 << width) - 1
    return numbers


def _date(bits: int) -> dict[str, int]:
    date = _unpack(bits, _DATE_BITS)
    # The year is sent modulo 256.
    date["year"] = _FIRST_YEAR + (date["year"] - _FIRST_YEAR) % 256
    return date


def _text(data: bytes) -> str:
    # The pilot's paper names no encoding. Trying UTF-8 first is safe, because accented
    # Spanish in Latin-1 is almost never valid UTF-8.
    try:
        text = data.decode()
    except UnicodeDecodeError:
        text = data.decode("latin-1")
    return "".join(c if c.isprintable() else " " for c in text).strip()
