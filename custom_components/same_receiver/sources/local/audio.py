"""A radio's audio, from a sound input or a stream."""

import asyncio
from collections.abc import AsyncIterator, Mapping
from contextlib import asynccontextmanager
from functools import cached_property
import math
from typing import Any, Final, override

from homeassistant.core import HomeAssistant
import numpy as np

from ...health.problems import Problem
from ...same.modem import Decoder, Heard
from ...same.reports import Message, Radio, Status
from ...same.rules import Decision, Filters
from ..base import SourceError
from .demodulating import DemodulatingSource
from .ffmpeg import (
    CHANNELS,
    CONF_WAV,
    FRAME_BYTES,
    RATE,
    SAMPLE_TYPE,
    Ffmpeg,
    FfmpegError,
)
from .live_stream import LiveStream, StreamError

CONF_SQUELCH: Final = "squelch"

SILENCE_SECONDS: Final = 30
# Reopening may cure a silent input, but nothing is received meanwhile, so it is rare.
REOPEN_SECONDS: Final = 600
# Audio under this level is silent. It is -74 dBFS: above dither, far below radio hiss.
_SILENCE_LEVEL = 2e-4
# After this many attempts we retry more slowly, since starting ffmpeg is costly and
# the stream's server may be somebody else's.
_QUICK_ATTEMPTS = 10
_SLOW_ATTEMPT_SECONDS = 4


async def async_probe(hass: HomeAssistant, data: Mapping[str, Any]) -> dict[str, Any]:
    """Try the audio and return data for its config entry, or raise SourceError."""
    ffmpeg = Ffmpeg(hass, data)
    async with ffmpeg.async_run() as reader:
        try:
            await LiveStream(reader, RATE * FRAME_BYTES, 0).async_read()
        except StreamError as error:
            raise FfmpegError(str(error), "no_audio") from error
    return {CONF_WAV: True} if ffmpeg.wav else {}


class AudioSource(DemodulatingSource):
    """Demodulates what ffmpeg gives."""

    bytes_per_second = RATE * FRAME_BYTES
    # Some streams come ten seconds at a time.
    max_lag = 15
    unreachable_problem = Problem.NO_AUDIO
    model = "ffmpeg"

    _attempts = 0
    _unfinished = b""
    _silent_seconds = 0.0
    _reopen_after = float(SILENCE_SECONDS)

    @cached_property
    def _ffmpeg(self) -> Ffmpeg:
        return Ffmpeg(self.hass, self.entry.data)

    @cached_property
    def _decoder(self) -> Decoder:
        return Decoder(RATE, channels=CHANNELS)

    @property
    def _silent(self) -> bool:
        squelch = self.entry.data.get(CONF_SQUELCH)
        return self._silent_seconds >= SILENCE_SECONDS and not squelch

    @override
    @asynccontextmanager
    async def _connected(self) -> AsyncIterator[asyncio.StreamReader]:
        self._attempts += 1
        if self._attempts > _QUICK_ATTEMPTS:
            await asyncio.sleep(_SLOW_ATTEMPT_SECONDS)
        async with self._ffmpeg.async_run() as reader:
            yield reader

    @override
    def _feed(self, data: bytes, filters: Filters) -> list[Message]:
        data = self._unfinished + data
        whole = len(data) - len(data) % FRAME_BYTES
        self._unfinished = data[whole:]
        samples = np.frombuffer(data[:whole], SAMPLE_TYPE)
        # Measure the change from frame to frame, so that a DC offset counts as silence.
        steps = samples[CHANNELS:] - samples[:-CHANNELS]
        if np.square(steps).sum() > _SILENCE_LEVEL**2 * len(steps):
            self._silent_seconds, self._reopen_after = 0, SILENCE_SECONDS
        else:
            self._silent_seconds += whole / self.bytes_per_second
        self._decoder.rules.filters = filters
        return self._messages(self._decoder.feed(samples))

    @override
    def _bytes_wanted(self) -> int:
        seconds = self._decoder.due - self._decoder.seconds
        return math.ceil(seconds * RATE) * FRAME_BYTES

    @override
    def _finish(self) -> list[Message]:
        self._unfinished = b""
        return self._messages(self._decoder.finish())

    @override
    def _skip(self, seconds: float) -> None:
        self._decoder.skip(seconds)

    @override
    def _health(self) -> tuple[Status, list[Problem]]:
        if self._silent:
            return Status(radio=Radio.ERROR), [Problem.SILENT_INPUT]
        return Status(), []

    @override
    def _check_connection(self) -> None:
        if self._steady:
            self._attempts = 0
        if self._silent and self._silent_seconds >= self._reopen_after:
            self._reopen_after = self._silent_seconds + REOPEN_SECONDS
            raise SourceError("The audio is silent", Problem.SILENT_INPUT)

    def _messages(self, heard: list[Heard]) -> list[Message]:
        if heard:
            self._between_messages = not isinstance(heard[-1], Decision)
        now = self._decoder.seconds
        return [self._message(h, now) for h in heard if isinstance(h, Decision)]
