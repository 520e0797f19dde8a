"""A receiver on a serial port, or on a `socket://` that stands for one."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from typing import Final, override

from homeassistant.const import CONF_DEVICE
from homeassistant.helpers.device_registry import DeviceInfo
import serialx

from ...same.reports import Notice, parse_report
from ..base import SourceError
from .commands import NoAnswerError, is_report
from .line_protocol import ProtocolSource

BAUD_RATE: Final = 9600
OPEN_SECONDS: Final = 10
# Opening the port may reset the board, which then takes a few seconds to listen.
PROBE_SECONDS: Final = 6
# Small, so that a flood gives way to other work between chunks.
_CHUNK = 4096


@asynccontextmanager
async def async_open_port(
    url: str, baud_rate: int = BAUD_RATE
) -> AsyncIterator[serialx.AsyncSerial]:
    """Hold a port open. Raise SourceError if it cannot be opened, or fails."""
    port = serialx.AsyncSerial(url, baudrate=baud_rate)
    try:
        try:
            async with asyncio.timeout(OPEN_SECONDS):
                await port.open()
        except ValueError as error:
            raise SourceError(f"Not the address of a port: {error}") from error
        yield port
    except (OSError, serialx.SerialException) as error:
        raise SourceError(str(error) or type(error).__name__) from error
    finally:
        port.abort()
        with suppress(OSError, serialx.SerialException):
            await port.wait_closed()


async def async_probe(url: str) -> bool:
    """Return whether a receiver answers. Raise SourceError if the port won't open."""
    async with async_open_port(url) as port:
        for _ in range(PROBE_SECONDS):
            await port.write(b"STATUS\r\n")
            with suppress(TimeoutError):
                async with asyncio.timeout(1):
                    return await _async_hears_receiver(port)
    return False


async def _async_hears_receiver(port: serialx.AsyncSerial) -> bool:
    with suppress(ValueError):  # A line longer than the stream's buffer.
        while line := await port.readline():
            match parse_report(line.decode("latin-1")):
                case Notice(name) if not is_report(name):
                    pass
                case _:
                    return True
    return False


class SerialSource(ProtocolSource):
    """Our firmware or the reference receiver, whichever answers."""

    may_be_reference = True

    _port: serialx.AsyncSerial | None = None

    @property
    @override
    def device_info(self) -> DeviceInfo:
        if self.memory.protocol is None:
            return DeviceInfo()
        return DeviceInfo(model="Si4707" if self.memory.protocol else "ATmega, Si4707")

    @override
    @asynccontextmanager
    async def _connected(self) -> AsyncIterator[None]:
        async with async_open_port(self.entry.data[CONF_DEVICE]) as port:
            self._port = port
            reading = self.entry.async_create_background_task(
                self.hass, self._async_read(port), "read serial port"
            )
            try:
                yield
            finally:
                self._port = None
                reading.cancel()

    @override
    async def _async_send(self, line: str) -> None:
        if self._port is None:
            raise NoAnswerError
        try:
            await self._port.write(f"{line}\r\n".encode())
        except (OSError, serialx.SerialException) as error:
            self.fail(SourceError(str(error)))
            raise NoAnswerError from error

    async def _async_read(self, port: serialx.AsyncSerial) -> None:
        reason = "The port was closed"
        try:
            while data := await port.read(_CHUNK):
                self.receive(data.decode("latin-1"))
                # The reference receiver halts after this, with no line ending.
                if self.lines.unfinished == "SI4707_ERROR":
                    self.receive("\n")
                await asyncio.sleep(0)
        except (OSError, serialx.SerialException) as error:
            reason = str(error)
        finally:
            if self._port is port:
                self.fail(SourceError(reason))
