"""The lines of a log, in whichever encoding it was saved."""

import codecs
from collections.abc import Iterator
import re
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
_WORDS: Final = re.compile(r"ZCZC-...-|EAS: NNNN|([0-9A-F]{4} ){3}")
_NOT_PLAIN: Final = re.compile(r"[^\t\n\r -~]")
_PLAIN_SHARE: Final = 0.85


def find_encoding(head: bytes) -> str | None:
    """Return the encoding of a log's first bytes, or None if they are not text.

    All that matters in a log is ASCII, so UTF-8 serves for every one-byte code page.
    """
    marked = [name for name, marks in _MARKED if head.startswith(marks)]
    for encoding in (*marked, "utf-8-sig", *_LIKE_AUDIO):
        text = head[:_SAMPLE_BYTES].decode(encoding, "replace")
        plain = len(_NOT_PLAIN.sub("", text)) > len(text) * _PLAIN_SHARE
        if _WORDS.search(text) or (plain and encoding not in _LIKE_AUDIO):
            return encoding
    return None


def read_lines(stream: Stream, encoding: str) -> Iterator[list[str]]:
    """Yield the lines that each read completes."""
    decoder = codecs.getincrementaldecoder(encoding)("replace")
    splitter = LineSplitter()
    while data := stream.read():
        lines = splitter.feed(decoder.decode(data))
        if splitter.has_pending_line and not stream.ready(PAUSE_SECONDS):
            lines += splitter.finish()
        yield lines
    yield splitter.finish()
