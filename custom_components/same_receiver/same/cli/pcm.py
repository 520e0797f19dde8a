"""Uncompressed samples: raw, or in a WAV."""

from collections.abc import Iterator
from dataclasses import dataclass
import re
import struct
from typing import Any, Final

import numpy as np
from numpy.typing import NDArray

from .language import translate as _
from .stream import Stream, UnreadableError

# The default is multimon-ng's rate, so that pipelines made for it work unchanged.
RAW_RATE: Final = 22050
MAX_CHANNELS: Final = 8
# NumPy's type for each format, by the name that ffmpeg gives the format.
SAMPLE_FORMATS: Final = {
    "u8": "u1",
    "s16le": "<i2",
    "s16be": ">i2",
    "s24le": "V3",
    "s24be": "V3",
    "s32le": "<i4",
    "s32be": ">i4",
    "f32le": "<f4",
    "f32be": ">f4",
    "f64le": "<f8",
    "f64be": ">f8",
}

_INTEGER, _FLOAT, _EXTENSIBLE = 1, 3, 0xFFFE
_WAV_FORMATS: Final = {
    (_INTEGER, 1): "u8",
    (_INTEGER, 2): "s16le",
    (_INTEGER, 3): "s24le",
    (_INTEGER, 4): "s32le",
    (_FLOAT, 4): "f32le",
    (_FLOAT, 8): "f64le",
}
_RIFF: Final = re.compile(rb"(RIFF|RIFX|RF64)....WAVE", re.DOTALL)
_RIFF_LENGTH: Final = 12
# These lack their byte order. A file that begins with RIFX is big-endian throughout.
_CHUNK: Final = "4sI"
_FORMAT: Final = "HHI4xH2x"
_SUBFORMAT: Final = slice(24, 28)
# A longer header is left to ffmpeg.
_MAX_HEADER: Final = 1 << 20


@dataclass(frozen=True, slots=True)
class Layout:
    """How samples are laid out in bytes."""

    sample_format: str
    rate: int
    channels: int


def read_wav_header(stream: Stream) -> Layout | None:
    """Move to the samples of an uncompressed WAV. Leave anything else untouched.

    The length in the header is ignored, since streams and interrupted recorders give a
    wrong one. Any tags after the samples are then read as a moment of noise.
    """
    if not (riff := _RIFF.match(stream.peek(_RIFF_LENGTH))):
        return None
    order = ">" if riff[1] == b"RIFX" else "<"
    chunk = struct.Struct(order + _CHUNK)
    at, layout = _RIFF_LENGTH, None
    while at < _MAX_HEADER:
        start = at + chunk.size
        if len(head := stream.peek(start)) < start:
            raise UnreadableError(_("its WAV header is damaged"))
        name, size = chunk.unpack_from(head, at)
        if name == b"data":
            stream.skip(start if layout else 0)
            return layout
        at = start + size + size % 2
        if name == b"fmt " and at < _MAX_HEADER:
            layout = _read_format(stream.peek(at)[start:at], order)
    return None


def _read_format(chunk: bytes, order: str) -> Layout | None:
    fields = struct.Struct(order + _FORMAT)
    if len(chunk) < fields.size:
        return None
    code, channels, rate, frame = fields.unpack_from(chunk)
    if code == _EXTENSIBLE:
        # Big-endian writers give the code two bytes or four.
        short, long = struct.unpack(f"{order}HH", chunk[_SUBFORMAT].ljust(4, b"\0"))
        code = short or long
    sample_format = _WAV_FORMATS.get((code, frame / channels if channels else 0))
    if sample_format is None:
        return None
    if order == ">":
        sample_format = sample_format.replace("le", "be")
    return Layout(sample_format, rate, channels)


def read_samples(stream: Stream, layout: Layout) -> Iterator[NDArray[Any]]:
    """Yield whole frames as they come."""
    kind = np.dtype(SAMPLE_FORMATS[layout.sample_format])
    frame = kind.itemsize * layout.channels
    data = b""
    while more := stream.read():
        data += more
        whole = len(data) - len(data) % frame
        samples = np.frombuffer(data, kind, whole // kind.itemsize)
        data = data[whole:]
        yield _widen(samples, layout) if kind.kind == "V" else samples


def _widen(samples: NDArray[Any], layout: Layout) -> NDArray[np.int32]:
    """Convert 24-bit samples to 32 bits, since NumPy has no 24-bit integer."""
    wide = np.zeros((len(samples), 4), np.uint8)
    step = -1 if layout.sample_format == "s24be" else 1
    wide[:, 1:] = samples.view(np.uint8).reshape(-1, 3)[:, ::step]
    return wide.view("<i4").ravel()
