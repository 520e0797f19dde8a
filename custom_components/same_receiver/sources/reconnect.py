"""Opens a source again whenever it fails: a serial port, a socket, or any other."""

import asyncio
from collections.abc import Callable
from typing import Final, NoReturn

from .base import Source

RETRY_SECONDS: Final = 1


async def async_keep_listening(
    source: Source, on_failure: Callable[[Exception], None]
) -> NoReturn:
    """Keep a source listening until cancelled, and pass on each of its failures."""
    while True:
        try:
            await source.async_listen()
        # Not only SourceError: if a bug of ours ended this loop, the receiver would
        # be deaf for good and still look well.
        except Exception as error:  # noqa: BLE001
            on_failure(error)
        await asyncio.sleep(RETRY_SECONDS)
