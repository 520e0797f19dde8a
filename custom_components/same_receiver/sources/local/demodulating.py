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
from .local_rules import DecodingSource

# A new connection starts with no lag, so it takes this long to show that all is well.
TOO_SLOW_SECONDS: Final = 600


class SampledSource(DecodingSource):
    """Reads in the event loop, and leaves all signal processing to the executor."""

    bytes_per_second: ClassVar[int]
    max_lag: ClassVar[float]
    """The seconds behind the clock at which the connection is made anew."""

    _between_messages = False
    """Whether the last thing heard is known to be the end of a message."""
    _broken_at: float | None = None
    _too_slow_until = float("-inf")

    @abstractmethod
    def _connected(self) -> AbstractAsyncContextManager[asyncio.StreamReader]:
        """Hold the stream open, or raise SourceError."""

    @abstractmethod
    def _feed(self, data: bytes, filters: Filters) -> list[Message]:
        """Decode any number of bytes, in the executor."""

    @abstractmethod
    def _wanted(self) -> int:
        """Return how many bytes make a trip to the executor worth its cost."""

    @abstractmethod
    def _finish(self) -> list[Message]:
        """Decide what is pending as the stream has broken, in the executor."""

    @abstractmethod
    def _skip(self, seconds: float) -> None:
        """Let the time pass for which the stream was broken, in the executor."""

    @abstractmethod
    def _health(self) -> tuple[Status, list[Problem]]:
        """Return what the samples so far show."""

    def _check(self) -> None:
        """Raise SourceError if the connection should be made anew."""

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
        if self._broken_at is not None:
            gap = stream.read_at - stream.seconds_in(data) - self._broken_at
            if gap < 0 or not self._between_messages:
                self._begin_run()
            await self.hass.async_add_executor_job(self._skip, max(gap, 0))
        try:
            while True:
                self._broken_at = stream.read_at
                await self._async_decode(self._feed, data, self._filters)
                self._show_health()
                self._check()
                data = await stream.async_read(max(self._wanted(), 1))
        except StreamError, SourceError:
            await self._async_decode(self._finish)
            raise

    async def _async_decode[*Ts](
        self, job: Callable[[*Ts], list[Message]], *args: *Ts
    ) -> None:
        for message in await self.hass.async_add_executor_job(job, *args):
            self.report(message)

    def _show_health(self) -> None:
        now = self.hass.loop.time()
        status, problems = self._health()
        if now < self._too_slow_until:
            problems.append(Problem.TOO_SLOW)
        self._show(status, problems, now)
