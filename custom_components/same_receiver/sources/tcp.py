"""A TCP connection that notices a dead peer, even on a link that is normally quiet."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
import socket
from typing import Final

from .base import SourceError

CONNECT_SECONDS: Final = 10
# A peer that has lost its power is given up after 10 + 3 * 5 seconds.
_KEEP_ALIVE = {"TCP_KEEPIDLE": 10, "TCP_KEEPINTVL": 5, "TCP_KEEPCNT": 3}


@asynccontextmanager
async def async_connect(
    host: str, port: int, buffer: int = 1 << 16
) -> AsyncIterator[tuple[asyncio.StreamReader, asyncio.StreamWriter]]:
    """Keep a connection open. Raise SourceError if it cannot be made, or fails."""
    try:
        async with asyncio.timeout(CONNECT_SECONDS):
            reader, writer = await asyncio.open_connection(host, port, limit=buffer)
    except (OSError, ValueError) as error:
        raise SourceError(str(error) or type(error).__name__) from error
    try:
        connection = writer.get_extra_info("socket")
        connection.setsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE, 1)
        for name, value in _KEEP_ALIVE.items():
            if option := getattr(socket, name, None):
                connection.setsockopt(socket.IPPROTO_TCP, option, value)
        yield reader, writer
    except OSError as error:
        raise SourceError(str(error) or type(error).__name__) from error
    finally:
        writer.transport.abort()
