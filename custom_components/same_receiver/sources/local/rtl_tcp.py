"""An RTL-SDR stick, served by rtl-sdr's rtl_tcp."""

import asyncio
from collections.abc import AsyncIterator, Mapping
from contextlib import asynccontextmanager
from dataclasses import replace
from functools import cached_property
import struct
from typing import Any, Final, override

from homeassistant.const import CONF_HOST, CONF_PORT

from ...health.problems import Problem
from ...same.band_decoder import BandDecoder, Reception
from ...same.reports import Message, Status
from ...same.rules import Filters
from ...same.sdr import CENTRE_HZ, SAMPLE_RATE
from ..base import Capability, SourceError
from ..tcp import async_connect
from .demodulating import DemodulatingSource

DEFAULT_PORT: Final = 1234
GREETING_SECONDS: Final = 5
READING_SECONDS: Final = 5

# From rtl_tcp.c: the magic, then the tuner's type and its number of gains.
_MAGIC = b"RTL0"
_GREETING_BYTES = 12
_COMMAND = struct.Struct(">BI")
_SET_FREQUENCY = 0x01
_SET_SAMPLE_RATE = 0x02


class NoGreetingError(SourceError):
    """The server is not rtl_tcp, or is busy with another client."""


async def async_probe(data: Mapping[str, Any]) -> dict[str, Any]:
    """Raise SourceError unless rtl_tcp answers. It adds no data to the config entry."""
    async with _async_tuned(data):
        return {}


@asynccontextmanager
async def _async_tuned(data: Mapping[str, Any]) -> AsyncIterator[asyncio.StreamReader]:
    connection = async_connect(data[CONF_HOST], data[CONF_PORT], buffer=SAMPLE_RATE)
    async with connection as (reader, writer):
        try:
            async with asyncio.timeout(GREETING_SECONDS):
                greeting = await reader.readexactly(_GREETING_BYTES)
        except TimeoutError, EOFError:
            greeting = b""
        if not greeting.startswith(_MAGIC):
            raise NoGreetingError("No greeting from rtl_tcp")
        # We set no gain, so that the owner's choice with rtl_tcp's -g option stands.
        writer.write(
            _COMMAND.pack(_SET_SAMPLE_RATE, SAMPLE_RATE)
            + _COMMAND.pack(_SET_FREQUENCY, CENTRE_HZ)
        )
        yield reader


class RtlTcpSource(DemodulatingSource):
    """Demodulates all seven channels."""

    bytes_per_second = 2 * SAMPLE_RATE
    # On a slow network rtl_tcp would otherwise queue up to a minute of samples.
    max_lag = 10
    unreachable_problem = Problem.NO_SAMPLES
    model = "RTL-SDR"

    _snr = 0
    _next_reading = 0.0

    @property
    @override
    def capabilities(self) -> set[Capability]:
        return super().capabilities | {Capability.SNR}

    @cached_property
    def _decoder(self) -> BandDecoder:
        return BandDecoder(Filters())

    @override
    @asynccontextmanager
    async def _connected(self) -> AsyncIterator[asyncio.StreamReader]:
        async with _async_tuned(self.entry.data) as reader:
            yield reader

    @override
    def _feed(self, data: bytes, filters: Filters) -> list[Message]:
        decoder = self._decoder
        decoder.filters = filters
        receptions = decoder.feed(data)
        if decoder.seconds >= self._next_reading:
            # The first samples may predate the tuning. So for READING_SECONDS, update
            # the SNR on every call.
            settled = decoder.seconds > READING_SECONDS
            self._next_reading = decoder.seconds + (READING_SECONDS if settled else 0)
            self._snr = max(round(decoder.strongest.snr), 0) if decoder.strongest else 0
        return self._messages(receptions)

    @override
    def _bytes_wanted(self) -> int:
        return self._decoder.wanted

    @override
    def _finish(self) -> list[Message]:
        return self._messages(self._decoder.finish())

    @override
    def _skip(self, seconds: float) -> None:
        self._decoder.skip(seconds)

    @override
    def _health(self) -> tuple[Status, list[Problem]]:
        return Status(snr=self._snr), []

    def _messages(self, receptions: list[Reception]) -> list[Message]:
        return [
            replace(
                self._message(each.decision, self._decoder.seconds),
                channel=each.carrier.channel,
                snr=round(each.carrier.snr),
            )
            for each in receptions
        ]
