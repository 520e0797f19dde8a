"""Recognizes compressed audio that has no signature, by a chain of valid frames."""

import re
from typing import Final

# The bytes to search, which are enough for a chain of the longest frames.
SAMPLE: Final = 8192
# The start of a frame of MPEG audio (layers 2 and 3), ADTS AAC or MPEG-TS. An MPEG-TS
# packet begins with the letter G, so a G that is followed by text is excluded.
SYNC: Final = re.compile(
    rb"(?P<mpeg>\xff[\xe2-\xe5\xf2-\xf5\xfa-\xfd][\x10-\xef])"
    rb"|(?P<adts>\xff[\xf0\xf1\xf8\xf9]....)"
    rb"|(?P<ts>G(?![ -~]{3})[\0-\x1f@-_].[\x10-?])",
    re.DOTALL,
)

_CHAIN_FRAMES: Final = 4
_TS_PACKET: Final = 188
_ADTS_HEADER: Final = 7
_SAMPLE_RATES: Final = (44100, 48000, 32000, 0)
# Bit rates in kbit/s: of MPEG-1's layers 2 and 3, and of both in MPEG-2 and 2.5.
_LAYER_2: Final = (32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384)
_LAYER_3: Final = (32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320)
_MPEG_2: Final = (8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160)


def first_frame(head: bytes) -> int | None:
    """Return where the first chain begins. A stream may start in mid-frame."""
    found = SYNC.finditer(head, 0, SAMPLE)
    return next((sync.start() for sync in found if _begins_chain(head, sync)), None)


def _begins_chain(head: bytes, first: re.Match[bytes]) -> bool:
    at = first.start()
    for _ in range(_CHAIN_FRAMES):
        sync = SYNC.match(head, at)
        if not (sync and sync.lastgroup == first.lastgroup and (size := _size(sync))):
            return False
        at += size
    return True


def _size(sync: re.Match[bytes]) -> int:
    """Return the length of a frame, or 0 if its header is invalid."""
    if sync["ts"]:
        return _TS_PACKET
    if sync["adts"]:
        size = int.from_bytes(sync[0]) >> 5 & 0x1FFF
        return size if size > _ADTS_HEADER else 0
    _, kind, rates = sync[0]
    # MPEG-2 has half the sample rates of MPEG-1, and MPEG-2.5 a quarter.
    halvings = {3: 0, 2: 1, 0: 2}[kind >> 3 & 3]
    layer_3 = bool(kind & 2)
    if not (rate := _SAMPLE_RATES[rates >> 2 & 3] >> halvings):
        return 0
    table = _MPEG_2 if halvings else _LAYER_3 if layer_3 else _LAYER_2
    samples = 576 if halvings and layer_3 else 1152
    bytes_per_second = table[(rates >> 4) - 1] * 1000 // 8
    padding = rates >> 1 & 1
    return samples * bytes_per_second // rate + padding
