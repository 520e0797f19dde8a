"""The lines of a log, in whichever encoding it was saved."""

import codecs
from collections.abc import Iterator
import re
from typing import Final

from ..line_splitter import PAUSE_SECONDS, LineSplitter
from .stream import Stream

_SAMPLE: Final = 4096
# UTF-32's mark begins like UTF-16's, so it comes first.
_MARKED: Final = (
    ("utf-32", (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)),
    ("utf-16", (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)),
)
# Quiet samples with an offset look like these, so only our own words prove them.
_LIKE_AUDIO: Final = ("utf-16-le", "utf-16-be")
_WORDS: Final = re.compile(r"ZCZC-...-|EAS: NNNN|([0-9A-F]{4} ){3}")
_NOT_PLAIN: Final = re.compile(r"[^\t\n\r -~]")
_PLAIN_SHARE: Final = 0.85


def find_encoding(head: bytes) -> str | None:
    """Return the encoding of what begins so, or None if it is no text.

    All that matters in a log is ASCII, so UTF-8 serves for every one-byte code page.
    """
    marked = [name for name, marks in _MARKED if head.startswith(marks)]
    for encoding in (*marked, "utf-8-sig", *_LIKE_AUDIO):
        text = head[:_SAMPLE].decode(encoding, "replace")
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
        if splitter.holding and not stream.ready(PAUSE_SECONDS):
            lines += splitter.finish()
        yield lines
    yield splitter.finish()
