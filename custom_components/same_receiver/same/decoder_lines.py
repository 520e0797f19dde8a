"""One line to a header: parses a line that another SAME decoder has printed."""

from dataclasses import dataclass, replace
from enum import Enum, auto
from itertools import takewhile
import json
import re
from typing import Final

from .events import EARTHQUAKE
from .header import UNKNOWN, Header, HeaderError, parse_header

# An encoder's serial port shows the preamble, 0xAB, as + when it drops the eighth bit.
PREAMBLE: Final = r"[+\xab\ufffd]"
# What multimon-ng and Dire Wolf put straight before a burst.
BURST_WORD: Final = r"EAS \(part\): |\{DE"
# What multimon-ng, broadcast encoders and boards put before a header that won a vote.
VOTE_WORD: Final = r"(?:EAS|(?:no)?match|local|dup): ?|SAME_MESSAGE,|header="
# A byte that no program prints as text. A modem prints such bytes for noise.
NOISE: Final = r"[^\t -~]"

# These patterns allow for a label or a time stamp at the start of the line.
_BURST = re.compile(rf"(?:{BURST_WORD}|{PREAMBLE})$")
_VOTED = re.compile(rf"(?<![A-Za-z.])(?:{VOTE_WORD})$")
_MULTIMON = re.compile(r"\bEAS( \(part\))?: ")
_END = re.compile(
    rf"(?:{BURST_WORD}|{PREAMBLE})NNNN|(?<![0-9A-Za-z])(NNNN)+\W*$"
    rf"|{NOISE}.{{,3}}NNNN|NNNN.{{,3}}{NOISE}"
)
# A board leaves out the ZCZC in this line.
_BOARD_HEADER = re.compile(r"(?<=SAME_MESSAGE,)(?=[-?])")
_BOARD = re.compile(r"\b(SAME_)?MESSAGE,")
_COLOR = re.compile(r"\x1b\[[0-9;]*[A-Za-z]")
# Dire Wolf writes a control character as <0x0d>, which is one wrong bit from a dash.
_ESCAPED_BYTE = re.compile(r"<0x[0-9a-f]{2}>")
# The preamble as minimodem prints it when it is some bits out of step with the bytes.
_SHIFTED_PREAMBLE = re.compile(r"([\xd5\xea\xba\xaeW])\1{7}")
_SHORTEST_SENDER = 4
# A field with more than one unknown character in this many is noise.
_CHARACTERS_PER_UNKNOWN = 3


class Kind(Enum):
    """What a line tells."""

    BURST = auto()
    """One burst as it was heard, which no other has confirmed."""
    MESSAGE = auto()
    """A header that the decoder has settled on, or may have if the line is bare."""
    END = auto()
    """The NNNN that ends a message."""


@dataclass(frozen=True, slots=True)
class DecoderLine:
    """A line with a header, or with NNNN."""

    kind: Kind
    header: Header | None = None
    multimon: bool = False
    closed: bool = True
    """False for a header with no final dash, which may go on."""
    bare: bool = False
    """True if nothing before the header shows whether it is a burst or a vote."""


def parse_decoder_line(line: str) -> DecoderLine | None:
    """Parse a line. Return None unless it has NNNN, or enough of a header to act on."""
    line = _plain_text(line)
    before, start, rest = line.partition("ZCZC")
    multimon = _MULTIMON.search(before) is not None
    if not start:
        ended = "NNNN" in line and _END.search(line)
        return DecoderLine(Kind.END, None, multimon) if ended else None
    text = start + rest
    try:
        parsed = parse_header(text)
    except HeaderError:
        return None
    closed = parsed.complete and text.startswith("-", len(parsed.text) - 1)
    kind = Kind.BURST if _BURST.search(before) else Kind.MESSAGE
    voted = kind is Kind.MESSAGE and (multimon or _VOTED.search(before) is not None)
    if _BOARD.search(before):
        # A board has applied the rules, however little of the header it then had. It
        # reports a message again when that ends, which is no new reception.
        usable = _is_legible(parsed.areas[0]) or _is_legible(parsed.issued)
        if not usable or "ended=" in before:
            return None
        return DecoderLine(kind, parsed, multimon, closed)
    header = _without_noise(parsed, closed=closed)
    if header is None or not _is_enough(header, text, voted=voted):
        return None
    bare = kind is Kind.MESSAGE and not voted
    return DecoderLine(kind, header, multimon, closed and header.complete, bare)


def has_garbled_burst(line: str) -> bool:
    """Return whether a line has a burst that a modem has printed out of step."""
    return _SHIFTED_PREAMBLE.search(line) is not None


def _plain_text(line: str) -> str:
    """Undo what a program has done to the header in its line."""
    line = _COLOR.sub("", line.rstrip("\r\n"))
    if '"demod_name"' in line:
        return _from_json(line)
    if "{DE" in line:
        return _ESCAPED_BYTE.sub(UNKNOWN, line)
    return _BOARD_HEADER.sub("ZCZC", line) if "SAME_MESSAGE," in line else line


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


def _without_noise(header: Header, *, closed: bool) -> Header | None:
    """Cut a header where noise has taken its place. Return None if no area is left.

    An unknown digit matches any area, so noise that passed for an area would alert
    everyone. An area may be damaged only if the fields after it show it to be an area.
    """
    purge, issued = _is_legible(header.purge), _is_legible(header.issued)
    if closed and _is_legible(header.sender) and (purge or issued):
        return header
    areas = tuple(takewhile(_is_legible if purge else str.isdigit, header.areas))
    if not areas:
        return None
    if not purge or areas != header.areas:
        return Header(header.originator, header.event_code, areas)
    if not issued:
        return replace(header, issued=None, sender=None)
    # With no final dash, a sender ends at noise or at the next burst's preamble.
    sender = (header.sender or "").partition(UNKNOWN * 2)[0].rstrip(f"+{UNKNOWN}")
    return replace(header, sender=sender if len(sender) >= _SHORTEST_SENDER else None)


def _is_legible(field: str | None) -> bool:
    if field is None:
        return False
    return field.count(UNKNOWN) <= len(field) // _CHARACTERS_PER_UNKNOWN


def _is_enough(header: Header, text: str, *, voted: bool) -> bool:
    """Return whether the text goes far enough into its header to act on."""
    if header.issued:
        return True
    if header.event_code == EARTHQUAKE:
        # One area is enough, once a character after it shows that it is whole.
        return len(text) > len("ZCZC-ORG-EEE-PSSCCC")
    # A purge time shows that no area is missing. multimon-ng cuts a header at a dash,
    # so a vote that stops anywhere else is a broken line.
    return header.purge is not None and (not voted or text.upper() == header.text)
