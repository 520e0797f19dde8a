"""Text to lines: cuts another decoder's output up, even if it has no line ends."""

from itertools import pairwise
import re
from typing import Final

from .decoder_lines import PREAMBLE, parse_decoder_line

# The longest header has 253 characters, which leaves room for labels and JSON.
MAX_LINE: Final = 1024
# A pause of this length ends a line. It is longer than any gap within a line, and no
# longer than the next burst's preamble.
PAUSE_SECONDS: Final = 0.25

_MESSAGE_END: Final = re.compile(r"-|NNNN")
# ZCZC or NNNN, with what decoders put straight before it.
_MARK: Final = re.compile(
    rf"(?:(?<!{PREAMBLE}){PREAMBLE}+|EAS(?: \(part\))?: |[a-z]{{1,8}}:)?"
    r"(?:ZCZC|(?<![0-9A-Za-z])NNNN)"
)


class LineSplitter:
    """Gives each header and each NNNN a line of its own, in bounded memory."""

    def __init__(self) -> None:
        """Start at the beginning of a line."""
        self._rest = ""

    @property
    def has_pending_line(self) -> bool:
        """Return whether to call `finish` if nothing comes for PAUSE_SECONDS."""
        return parse_decoder_line(self._rest) is not None

    # The old name, kept for programs that use it.
    holding = has_pending_line

    def feed(self, text: str) -> list[str]:
        """Return the lines that this text completes. Only junk exceeds MAX_LINE."""
        ended = (self._rest + text).replace("\r", "\n").split("\n")
        *lines, rest = (part for line in ended for part in _cut(line))
        parsed = parse_decoder_line(rest)
        if parsed and (parsed.closed or len(rest) > MAX_LINE):
            # Keep what follows the header or NNNN: it may be the next burst's preamble.
            lines.append(rest)
            rest = _MESSAGE_END.split(rest)[-1][-MAX_LINE // 2 :]
        elif len(rest) > MAX_LINE:
            # Keep the end of the junk, where a header may have begun.
            lines.append(rest)
            rest = rest[-MAX_LINE // 2 :]
        self._rest = rest
        return [_trim(line) for line in lines if line]

    def finish(self) -> list[str]:
        """Return the line that was never ended."""
        rest, self._rest = self._rest, ""
        return [rest] if rest else []


def _marks(line: str) -> list[re.Match[str]]:
    # Looking for the words first is far quicker than the pattern, in a flood of junk.
    return [*_MARK.finditer(line)] if "ZCZC" in line or "NNNN" in line else []


def _cut(line: str) -> list[str]:
    """Split a line before each ZCZC or NNNN but the first."""
    starts = [mark.start() for mark in _marks(line)]
    return [line[start:end] for start, end in pairwise([0, *starts[1:], len(line)])]


def _trim(line: str) -> str:
    """Shorten a long line around its first ZCZC or NNNN. Junk stays too long by one."""
    if len(line) <= MAX_LINE or not (marks := _marks(line)):
        return line[: MAX_LINE + 1]
    return line[max(marks[0].end() - MAX_LINE // 2, 0) :][:MAX_LINE]
