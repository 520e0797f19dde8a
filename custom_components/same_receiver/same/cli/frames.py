"""Knows compressed audio that has no signature by the chain of its frames."""

import re
from typing import Final

# Enough for a chain of the longest frames.
SAMPLE: Final = 8192
# MPEG audio's layers 2 and 3, ADTS AAC, and MPEG-TS, whose G is no word's.
SYNC: Final = re.compile(
    rb"(?P<mpeg>\xff[\xe2-\xe5\xf2-\xf5\xfa-\xfd][\x10-\xef])"
    rb"|(?P<adts>\xff[\xf0\xf1\xf8\xf9]....)"
    rb"|(?P<ts>G(?![ -~]{3})[\0-\x1f@-_].[\x10-?])",
    re.DOTALL,
)

_CHAIN: Final = 4
_TS_PACKET: Final = 188
_ADTS_HEADER: Final = 7
_RATES: Final = (44100, 48000, 32000, 0)
_LAYER_2: Final = (32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384)
_LAYER_3: Final = (32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320)
_LOW_RATES: Final = (8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160)


def first_frame(head: bytes) -> int | None:
    """Return where a chain begins, as a stream may be joined within a frame."""
    found = SYNC.finditer(head, 0, SAMPLE)
    return next((sync.start() for sync in found if _begins_chain(head, sync)), None)


def _begins_chain(head: bytes, first: re.Match[bytes]) -> bool:
    at = first.start()
    for _ in range(_CHAIN):
        sync = SYNC.match(head, at)
        if not (sync and sync.lastgroup == first.lastgroup and (size := _size(sync))):
            return False
        at += size
    return True


def _size(sync: re.Match[bytes]) -> int:
    """Return the length of a frame, or 0 if its header cannot be."""
    if sync["ts"]:
        return _TS_PACKET
    if sync["adts"]:
        size = int.from_bytes(sync[0]) >> 5 & 0x1FFF
        return size if size > _ADTS_HEADER else 0
    _, kind, rates = sync[0]
    halvings, layer_3 = {3: 0, 2: 1, 0: 2}[kind >> 3 & 3], bool(kind & 2)
    if not (rate := _RATES[rates >> 2 & 3] >> halvings):
        return 0
    table = _LOW_RATES if halvings else _LAYER_3 if layer_3 else _LAYER_2
    samples = 576 if halvings and layer_3 else 1152
    return samples * 125 * table[(rates >> 4) - 1] // rate + (rates >> 1 & 1)
