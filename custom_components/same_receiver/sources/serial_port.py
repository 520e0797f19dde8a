"""Opens a serial port, or any address that serialx treats as one."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from typing import Final

import serialx

from .base import SourceError

OPEN_SECONDS: Final = 10


@asynccontextmanager
async def async_open_port(
    url: str, baud_rate: int
) -> AsyncIterator[serialx.AsyncSerial]:
    """Keep a port open. Raise SourceError if it cannot be opened, or fails."""
    # By default serialx sets HUPCL, with which Linux lowers DTR and RTS on closing.
    # The next opening raises them, and that edge resets many boards.
    port = serialx.AsyncSerial(
        url,
        baudrate=baud_rate,
        dtr_on_open=serialx.PinState.UNDEFINED,
        rts_on_open=serialx.PinState.UNDEFINED,
        dtr_on_close=serialx.PinState.UNDEFINED,
        rts_on_close=serialx.PinState.UNDEFINED,
    )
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
