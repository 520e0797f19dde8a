"""The lines that other SAME decoders print."""

from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from enum import Enum, auto
import json
import re

from .header import Header, HeaderError, parse_header

# Labels and time stamps may come before any of these.
_END = re.compile(r"(?<![0-9A-Za-z])NNNN\W*$")
_MULTIMON = re.compile(r"\bEAS( \(part\))?: ")
# An encoder's serial port shows the preamble, 0xAB, as + when it drops the eighth bit.
_BURST = re.compile(r"(EAS \(part\): |[+\xab\ufffd])$")
_TIME_STAMP = re.compile(r"\d{4}[-/]\d\d[-/]\d\d[ T]\d\d:\d\d:\d\d(\.\d+)?")
_SHORTEST_SENDER = 4


class Kind(Enum):
    """What a line tells."""

    BURST = auto()
    """One burst as it was heard, which no other has confirmed."""
    MESSAGE = auto()
    """A header that the decoder has settled on."""
    END = auto()
    """NNNN."""


@dataclass(frozen=True, slots=True)
class DecoderLine:
    """A line with a whole header, or with NNNN."""

    kind: Kind
    header: Header | None = None
    multimon: bool = False


def parse_decoder_line(line: str) -> DecoderLine | None:
    """Parse a line. Return None for a cut-off header, and for any other text."""
    line = line.strip()
    if '"demod_name"' in line:
        line = _from_json(line)
    before, start, rest = line.partition("ZCZC")
    multimon = _MULTIMON.search(before) is not None
    if not start:
        return DecoderLine(Kind.END, None, multimon) if _END.search(line) else None
    if (header := _whole_header(start + rest)) is None:
        return None
    kind = Kind.BURST if _BURST.search(before) else Kind.MESSAGE
    return DecoderLine(kind, header, multimon)


def is_whole(start: str) -> bool:
    """Return whether the start of a line has its header's final dash, or its NNNN."""
    start = start.rstrip("\0")
    if not start.endswith(("-", "NNNN")) or not (line := parse_decoder_line(start)):
        return False
    return line.header is None or start.endswith("-")


def time_stamp(line: str) -> float | None:
    """Return a logged line's time in seconds, good only for differences: no zone."""
    if match := _TIME_STAMP.search(line):
        with suppress(ValueError):
            stamp = datetime.fromisoformat(match[0].replace("/", "-"))
            return stamp.replace(tzinfo=UTC).timestamp()
    return None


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


def _whole_header(text: str) -> Header | None:
    try:
        header = parse_header(text)
    except HeaderError:
        return None
    # Some stations send no final dash, so only its length shows a sender cut short.
    if len(header.sender or "") < _SHORTEST_SENDER:
        return None
    return header
