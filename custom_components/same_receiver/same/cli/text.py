"""The lines of a log, in whichever encoding it was saved."""

import codecs
from collections.abc import Iterator
import re
import time
from typing import Final

from ..line_splitter import PAUSE_SECONDS, LineSplitter
from .stream import Stream

_SAMPLE_BYTES: Final = 4096
# UTF-32 is tried first, because its byte order mark begins like UTF-16's.
_MARKED: Final = (
    ("utf-32", (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)),
    ("utf-16", (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)),
)
# Quiet audio with a DC offset looks like text in these encodings. So they count only if
# the text has a header, an NNNN or an RDS group.
_LIKE_AUDIO: Final = ("utf-16-le", "utf-16-be")
_WORDS: Final = re.compile(
    r"ZCZC-...-|SAME_MESSAGE,|(EAS: |\{DE|[+\xab]{4})NNNN|([0-9A-F]{4} ){3}"
)
_HEADER: Final = re.compile(rb"ZCZC-[A-Z]{3}-")
_NOT_PLAIN: Final = re.compile(r"[^\t\n\r -~]")
_PLAIN_SHARE: Final = 0.85
# Fewer bytes than this could be plain by chance.
_MIN_PLAIN_BYTES: Final = 36
# Audio fills the sample in half a second, or in a few reads if a squelch interrupts it.
# A pipe that takes more seconds and more reads than these has a modem's noise.
_SLOW_SECONDS: Final = 2.0
_SLOW_READS: Final = 16
# All that matters in a log is ASCII, so this serves for UTF-8 and every code page. It
# also keeps each byte of a damaged burst in its place.
ONE_BYTE: Final = "latin-1"


def find_encoding(head: bytes) -> str | None:
    """Return the encoding of a log's first bytes, or None if they are not text."""
    marked = [name for name, marks in _MARKED if head.startswith(marks)]
    for encoding in (*marked, ONE_BYTE, *_LIKE_AUDIO):
        text = head[:_SAMPLE_BYTES].decode(encoding, "replace")
        plain = len(_NOT_PLAIN.sub("", text)) > len(text) * _PLAIN_SHARE
        if _WORDS.search(text) or (plain and encoding not in _LIKE_AUDIO):
            return encoding
    # A modem may print any amount of noise before its first header.
    return ONE_BYTE if _HEADER.search(head) else None


def await_encoding(stream: Stream) -> str | None:
    """Look ahead until it is clear whether a stream is text, and return its encoding.

    A live decoder may begin with a preamble or with noise, so its first bytes prove
    nothing. Any header ends the wait at once.
    """
    head, began, reads = stream.peek(1), time.monotonic(), 0
    while len(head) < _SAMPLE_BYTES:
        encoding = find_encoding(head)
        if encoding and (
            len(head) >= _MIN_PLAIN_BYTES
            or _WORDS.search(head.decode(encoding, "replace"))
        ):
            return encoding
        if reads > _SLOW_READS and time.monotonic() > began + _SLOW_SECONDS:
            return ONE_BYTE
        if (longer := stream.peek(len(head) + 1)) == head:
            break
        head, reads = longer, reads + 1
    return find_encoding(head)


def read_lines(stream: Stream, encoding: str) -> Iterator[list[str]]:
    """Yield the lines that each read completes."""
    decoder = codecs.getincrementaldecoder(encoding)("replace")
    splitter = LineSplitter()
    while data := stream.read():
        lines = splitter.feed(decoder.decode(data))
        if splitter.has_pending_line and not stream.ready(PAUSE_SECONDS):
            lines += splitter.pause()
        yield lines
    yield splitter.finish()
