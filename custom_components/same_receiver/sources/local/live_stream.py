"""Reads a stream of samples, and checks that it keeps pace with the clock."""

import asyncio
from contextlib import suppress
from typing import Final

# A new stream has this long to send its first samples.
START_SECONDS: Final = 20
# The most past samples taken on connecting: two minutes of audio, or 8 s from a stick.
MAX_BACKLOG_BYTES: Final = 1 << 24
# A stream may deliver CATCH_UP_SECONDS at once, then MAX_SPEED times real time.
CATCH_UP_SECONDS: Final = 120
MAX_SPEED: Final = 4

# A sound card's clock may run 0.2 % slow without counting as lag.
_CLOCK_TOLERANCE = 1.002
_MAX_READ_SECONDS = 0.5
# A server is still sending its backlog if _MAX_READ_SECONDS of samples come this fast.
_BACKLOG_CHECK_SECONDS = 0.1
# A late stream that sent samples this recently is slow, and has not stalled.
_FLOWING_SECONDS = 2


class StreamError(Exception):
    """The stream has ended, or stalled."""


class TooSlowError(StreamError):
    """The stream flows, but falls ever further behind."""


class LiveStream:
    """One connection's samples."""

    def __init__(
        self, reader: asyncio.StreamReader, bytes_per_second: int, max_lag: float
    ) -> None:
        """Take the seconds by which the samples may fall behind the clock."""
        self._reader = reader
        self._bytes_per_second = bytes_per_second
        self._max_lag = max_lag
        self._time = asyncio.get_running_loop().time
        self.read_at = self._time()
        """When samples last came."""
        self._due_at = self.read_at + START_SECONDS
        self._not_before = float("-inf")

    async def async_backlog(self) -> bytes:
        """Return the first samples, including any old ones that the server buffered."""
        backlog = bytearray(await self.async_read())
        self._due_at = self.read_at + self._max_lag
        while len(backlog) < MAX_BACKLOG_BYTES:
            before = self.seconds_in(backlog)
            # If the stream has ended, the caller's next read raises the error again.
            with suppress(TimeoutError, StreamError):
                async with asyncio.timeout(_BACKLOG_CHECK_SECONDS):
                    while len(backlog) < MAX_BACKLOG_BYTES:
                        backlog += await self.async_read()
            if self.seconds_in(backlog) - before < _MAX_READ_SECONDS:
                break
        return bytes(backlog)

    async def async_read(self, wanted: int = 1) -> bytes:
        """Return the samples that have come, as soon as there are that many bytes."""
        if (early := self._not_before - self._time()) > 0:
            await asyncio.sleep(early)
        data, most = b"", round(_MAX_READ_SECONDS * self._bytes_per_second)
        try:
            async with asyncio.timeout_at(self._due_at):
                while len(data) < wanted and (more := await self._reader.read(most)):
                    data += more
                    self.read_at = self._time()
        except TimeoutError as error:
            if self._time() - self.read_at < _FLOWING_SECONDS:
                raise TooSlowError("The stream falls behind") from error
            raise StreamError("The stream has stalled") from error
        except OSError as error:
            raise StreamError(str(error)) from error
        if not data:
            raise StreamError("The stream has ended")
        now, seconds = self.read_at, self.seconds_in(data)
        self._due_at = min(
            self._due_at + seconds * _CLOCK_TOLERANCE, now + self._max_lag
        )
        self._not_before = (
            max(self._not_before, now - CATCH_UP_SECONDS / MAX_SPEED)
            + seconds / MAX_SPEED
        )
        return data

    def seconds_in(self, data: bytes | bytearray) -> float:
        """Return how long some samples last."""
        return len(data) / self._bytes_per_second
