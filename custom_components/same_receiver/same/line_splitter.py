"""Text to lines: cuts another decoder's output up, even if it has no line ends."""

from itertools import pairwise
import re
from typing import Final

from .decoder_lines import BURST_WORD, NOISE, PREAMBLE, VOTE_WORD, parse_decoder_line
from .events import EARTHQUAKE
from .header import Header

# The longest header has 253 characters, which leaves room for labels and JSON.
MAX_LINE: Final = 1024
# A pause of this length ends a line. It is longer than any gap within a line, and no
# longer than the next burst's preamble.
PAUSE_SECONDS: Final = 0.25

_MESSAGE_END: Final = re.compile(r"-|NNNN")
# ZCZC or NNNN, with what decoders put straight before it.
_MARK: Final = re.compile(
    rf"(?:(?<!{PREAMBLE}){PREAMBLE}+|{BURST_WORD}|{VOTE_WORD})?"
    r"(?:ZCZC|(?<=SAME_MESSAGE,)-|(?<![0-9A-Za-z])NNNN|(?<=\{DE)NNNN"
    # minimodem prints NNNN straight after a sender, noise or another NNNN.
    rf"|NNNN(?=(?:NNNN)*(?:ZCZC|{NOISE}|$)))"
)
_ENDS_IN_NOISE: Final = re.compile(rf"{NOISE}{{3}}\Z")


class LineSplitter:
    """Gives each header and each NNNN a line of its own, in bounded memory."""

    def __init__(self) -> None:
        """Start at the beginning of a line."""
        self._rest = ""
        # Whether the unfinished line has been through a pause before its issue time.
        self._stalled = False

    @property
    def has_pending_line(self) -> bool:
        """Return whether to call `pause` if nothing comes for PAUSE_SECONDS."""
        return parse_decoder_line(self._rest) is not None and not self._is_stale()

    # The old name, kept for programs that use it.
    holding = has_pending_line

    def feed(self, text: str) -> list[str]:
        """Return the lines that this text completes. Only junk exceeds MAX_LINE."""
        ended = (self._rest + text).replace("\r", "\n").split("\n")
        *whole, rest = (part for line in ended for part in _cut(line))
        lines = []
        for line in whole:
            self._rest = line
            lines += self.finish()
        self._rest = rest
        parsed = parse_decoder_line(rest)
        if parsed and (parsed.closed or len(rest) > MAX_LINE):
            lines += self.finish()
            # Keep what follows the header or NNNN: it may be the next burst's preamble.
            self._rest = _MESSAGE_END.split(rest)[-1][-MAX_LINE // 2 :]
        elif len(rest) > MAX_LINE:
            lines += self.finish()
            # Keep the end of the junk, where a header may have begun.
            self._rest = rest[-MAX_LINE // 2 :]
        elif parsed and _is_earthquake(parsed.header) and _ENDS_IN_NOISE.search(rest):
            # The noise may go on for seconds with no pause.
            lines += self.pause()
        return lines

    def pause(self) -> list[str]:
        """Return the line that a pause ends.

        A header that lacks its issue time is kept, since a slow link may yet bring the
        rest. If it is an EQW, it is returned as well.
        """
        if not self.has_pending_line:
            return []
        header = _header(self._rest)
        if header is None or header.issued:
            return self.finish()
        self._stalled = True
        return [_trim(self._rest)] if _is_earthquake(header) else []

    def finish(self) -> list[str]:
        """Return the line that was never ended."""
        lines = [_trim(self._rest)] if self._rest and not self._is_stale() else []
        self._rest, self._stalled = "", False
        return lines

    def _is_stale(self) -> bool:
        """Return whether a stalled header never went on. It may be hours old by now."""
        header = _header(self._rest) if self._stalled else None
        return header is not None and header.issued is None


def _is_earthquake(header: Header | None) -> bool:
    return header is not None and header.event_code == EARTHQUAKE


def _marks(line: str) -> list[re.Match[str]]:
    # Looking for the words first is far quicker than the pattern, in a flood of junk.
    found = "ZCZC" in line or "NNNN" in line or "SAME_MESSAGE" in line
    return [*_MARK.finditer(line)] if found else []


def _header(line: str) -> Header | None:
    parsed = parse_decoder_line(line)
    return parsed.header if parsed else None


def _cut(line: str) -> list[str]:
    """Split a line before each ZCZC or NNNN but the first."""
    starts = [mark.start() for mark in _marks(line)]
    return [line[start:end] for start, end in pairwise([0, *starts[1:], len(line)])]


def _trim(line: str) -> str:
    """Shorten a long line around its first ZCZC or NNNN. Junk stays too long by one."""
    if len(line) <= MAX_LINE or not (marks := _marks(line)):
        return line[: MAX_LINE + 1]
    return line[max(marks[0].end() - MAX_LINE // 2, 0) :][:MAX_LINE]
