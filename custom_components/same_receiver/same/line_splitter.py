"""Cuts a decoder's output into lines, whether or not it ends them."""

from itertools import pairwise
import re
from typing import Final

from .decoder_lines import PREAMBLE, parse_decoder_line

# The longest header has 253 characters. Labels and JSON add less than this leaves.
MAX_LINE: Final = 1024
# Longer than a gap within a line, and no longer than the next burst's preamble.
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
    def holding(self) -> bool:
        """Return whether to call finish if nothing comes for PAUSE_SECONDS."""
        return parse_decoder_line(self._rest) is not None

    def feed(self, text: str) -> list[str]:
        """Return the lines that this text completes. Only junk exceeds MAX_LINE."""
        ended = (self._rest + text).replace("\r", "\n").split("\n")
        *lines, rest = (part for line in ended for part in _cut(line))
        parsed = parse_decoder_line(rest)
        if parsed and (parsed.closed or len(rest) > MAX_LINE):
            # What follows it may be the next one's preamble.
            lines, rest = [*lines, rest], _MESSAGE_END.split(rest)[-1][-MAX_LINE // 2 :]
        elif len(rest) > MAX_LINE:
            # A header may have begun at the end of the junk.
            lines, rest = [*lines, rest], rest[-MAX_LINE // 2 :]
        self._rest = rest
        return [_trim(line) for line in lines if line]

    def finish(self) -> list[str]:
        """Return the line that was never ended."""
        rest, self._rest = self._rest, ""
        return [rest] if rest else []


def _marks(line: str) -> list[re.Match[str]]:
    # This is far quicker than the pattern, in a flood.
    return [*_MARK.finditer(line)] if "ZCZC" in line or "NNNN" in line else []


def _cut(line: str) -> list[str]:
    starts = [mark.start() for mark in _marks(line)]
    return [line[start:end] for start, end in pairwise([0, *starts[1:], len(line)])]


def _trim(line: str) -> str:
    if len(line) <= MAX_LINE or not (marks := _marks(line)):
        return line[: MAX_LINE + 1]
    return line[max(marks[0].end() - MAX_LINE // 2, 0) :][:MAX_LINE]
