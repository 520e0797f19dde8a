"""The base of the sources that demodulate a stream of samples."""

from abc import abstractmethod
import asyncio
from collections.abc import Callable
from contextlib import AbstractAsyncContextManager
from typing import ClassVar, Final, NoReturn, override

from ...health.problems import Problem
from ...same.reports import Message, Status
from ...same.rules import Filters
from ..base import SourceError
from .live_stream import LiveStream, StreamError, TooSlowError
from .local_rules import LocalRulesSource

# The problem of a slow stream stands for this long after it reconnects. A new
# connection always starts with no lag, so at first it proves nothing.
TOO_SLOW_SECONDS: Final = 600


class DemodulatingSource(LocalRulesSource):
    """Reads in the event loop, and leaves all signal processing to the executor."""

    bytes_per_second: ClassVar[int]
    max_lag: ClassVar[float]
    """A stream that falls this many seconds behind the clock is reconnected."""

    _between_messages = False
    """Whether the last thing decoded is known to be the end of a message."""
    _decoded_until: float | None = None
    """When the last samples came, from which the next connection measures its gap."""
    _too_slow_until = float("-inf")

    @abstractmethod
    def _connected(self) -> AbstractAsyncContextManager[asyncio.StreamReader]:
        """Keep the stream open, or raise SourceError."""

    @abstractmethod
    def _feed(self, data: bytes, filters: Filters) -> list[Message]:
        """Decode any number of bytes, in the executor."""

    @abstractmethod
    def _bytes_wanted(self) -> int:
        """Return how many bytes make a trip to the executor worth its cost."""

    @abstractmethod
    def _finish(self) -> list[Message]:
        """Decide any pending message once the stream has broken, in the executor."""

    @abstractmethod
    def _skip(self, seconds: float) -> None:
        """Move the decoder's clock past a gap in the stream, in the executor."""

    @abstractmethod
    def _health(self) -> tuple[Status, list[Problem]]:
        """Return what the samples so far show."""

    def _check_connection(self) -> None:
        """Raise SourceError if the connection should be reopened."""

    @override
    async def _async_receive(self) -> NoReturn:
        async with self._connected() as reader:
            stream = LiveStream(reader, self.bytes_per_second, self.max_lag)
            try:
                await self._async_follow(stream)
            except TooSlowError as error:
                self._too_slow_until = self.hass.loop.time() + TOO_SLOW_SECONDS
                raise SourceError(str(error), Problem.TOO_SLOW) from error
            except StreamError as error:
                raise SourceError(str(error)) from error

    async def _async_follow(self, stream: LiveStream) -> NoReturn:
        data = await stream.async_backlog()
        if self._decoded_until is not None:
            gap = stream.read_at - stream.seconds_in(data) - self._decoded_until
            # If the server replays samples, or the gap splits a message, that message
            # is decoded twice. A new boot id lets the alert manager merge the two.
            if gap < 0 or not self._between_messages:
                self._renew_boot_id()
            await self.hass.async_add_executor_job(self._skip, max(gap, 0))
        try:
            while True:
                self._decoded_until = stream.read_at
                await self._async_decode(self._feed, data, self._filters)
                self._update_health()
                self._check_connection()
                data = await stream.async_read(max(self._bytes_wanted(), 1))
        except StreamError, SourceError:
            await self._async_decode(self._finish)
            raise

    async def _async_decode[*Ts](
        self, job: Callable[[*Ts], list[Message]], *args: *Ts
    ) -> None:
        for message in await self.hass.async_add_executor_job(job, *args):
            self.report(message)

    def _update_health(self) -> None:
        now = self.hass.loop.time()
        status, problems = self._health()
        if now < self._too_slow_until:
            problems.append(Problem.TOO_SLOW)
        self._report_health(status, problems, now)
