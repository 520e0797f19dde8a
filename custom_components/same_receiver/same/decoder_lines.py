"""One line to a header: parses a line that another SAME decoder has printed."""

from dataclasses import dataclass
from enum import Enum, auto
import json
import re
from typing import Final

from .header import UNKNOWN, Header, HeaderError, parse_header

# An encoder's serial port shows the preamble, 0xAB, as + when it drops the eighth bit.
PREAMBLE: Final = r"[+\xab\ufffd]"

# These patterns allow for a label or a time stamp at the start of the line.
_END = re.compile(rf"{PREAMBLE}NNNN|(?<![0-9A-Za-z])(NNNN)+\W*$")
_MULTIMON = re.compile(r"\bEAS( \(part\))?: ")
_BURST = re.compile(rf"(EAS \(part\): |{PREAMBLE})$")
_SHORTEST_SENDER = 4
# Some stations send no final dash. Then only a sender of full length is surely whole.
_FULL_SENDER = re.compile(rf"[^+{UNKNOWN}]{{8}}")


class Kind(Enum):
    """What a line tells."""

    BURST = auto()
    """One burst as it was heard, which no other has confirmed."""
    MESSAGE = auto()
    """A header that the decoder has settled on."""
    END = auto()
    """The NNNN that ends a message."""


@dataclass(frozen=True, slots=True)
class DecoderLine:
    """A line with a whole header, or with NNNN."""

    kind: Kind
    header: Header | None = None
    multimon: bool = False
    closed: bool = True
    """False for a header with no final dash, whose sender may go on."""


def parse_decoder_line(line: str) -> DecoderLine | None:
    """Parse a line. Return None unless it has a whole header or NNNN."""
    line = line.rstrip("\r\n")
    if '"demod_name"' in line:
        line = _from_json(line)
    before, start, rest = line.partition("ZCZC")
    multimon = _MULTIMON.search(before) is not None
    if not start:
        return DecoderLine(Kind.END, None, multimon) if _END.search(line) else None
    try:
        header = parse_header(start + rest)
    except HeaderError:
        return None
    closed = (start + rest).startswith("-", len(header.text) - 1)
    if not _is_whole(header, closed=closed):
        return None
    kind = Kind.BURST if _BURST.search(before) else Kind.MESSAGE
    return DecoderLine(kind, header, multimon, closed)


def _from_json(line: str) -> str:
    """Return what multimon-ng would have printed without --json."""
    try:
        fields = json.loads(line[line.index("{") :])
    except (ValueError, RecursionError):
        return ""
    match fields:
        case {"demod_name": "EAS", "last_message": str(rest)}:
            return f"EAS: ZCZC{rest}"
        case {"demod_name": "EAS", "end_of_message": "NNNN"}:
            return "EAS: NNNN"
    return ""


def _is_whole(header: Header, *, closed: bool) -> bool:
    sender = header.sender or ""
    if len(sender) < _SHORTEST_SENDER or not (closed or _FULL_SENDER.match(sender)):
        return False
    # An unknown digit matches any area, so text with no digit would alert everyone.
    digits = f"{''.join(header.areas)}{header.purge}{header.issued}"
    return bool(digits.strip(UNKNOWN))
