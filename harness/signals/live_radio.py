"""Serves a radio on loopback in real time: as a WAV stream, or as rtl_tcp does."""

import asyncio
from collections import deque
from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import cycle
import struct
import time
from typing import Self

import numpy as np
from numpy.typing import NDArray

HOST = "127.0.0.1"
RATE = 22050
# rtl_tcp's greeting: an R820T tuner, with 29 gains.
RTL_TCP_GREETING = b"RTL0" + struct.pack(">II", 5, 29)
_PIECE_SAMPLES = RATE // 50


def wav_header(channels: int = 1) -> bytes:
    """Return the start of a 16-bit WAV that has no end."""
    frame = 2 * channels
    fields = struct.pack("<IHHIIHH", 16, 1, channels, RATE, RATE * frame, frame, 16)
    return b"RIFF\xff\xff\xff\xffWAVEfmt " + fields + b"data\xff\xff\xff\xff"


def hiss(seconds: float) -> NDArray[np.floating]:
    """Return what a radio plays between messages."""
    return np.random.default_rng(0).normal(0, 0.01, round(seconds * RATE))


def pcm(audio: NDArray[np.floating]) -> bytes:
    """Return audio of a peak under 1 as 16-bit samples."""
    return bytes(np.rint(audio * 32767).astype("<i2").tobytes())


def pieces(audio: NDArray[np.floating]) -> list[bytes]:
    """Cut audio into pieces of 20 ms, as a sound card delivers it."""
    audio = np.pad(audio, (0, -len(audio) % _PIECE_SAMPLES))
    return [pcm(piece) for piece in audio.reshape(-1, _PIECE_SAMPLES)]


class LiveRadio:
    """A server that sends each piece when its last sample would have been heard."""

    def __init__(self, greeting: bytes, idle: Sequence[bytes], seconds: float) -> None:
        """Take what a client is sent first, and the pieces to repeat between plays.

        Each piece lasts `seconds`.
        """
        self._greeting = greeting
        self._idle = cycle(idle)
        self._piece_seconds = seconds
        self._queue: deque[bytes] = deque()
        self._began: asyncio.Future[float] | None = None
        self._clients: set[asyncio.StreamWriter] = set()

    @classmethod
    def of_audio(cls) -> Self:
        """Return a radio that streams WAV audio over HTTP."""
        greeting = b"HTTP/1.0 200 OK\r\n\r\n" + wav_header()
        return cls(greeting, pieces(hiss(10)), _PIECE_SAMPLES / RATE)

    async def __aenter__(self) -> Self:
        """Go on the air."""
        self._server = await asyncio.start_server(self._serve, HOST, 0)
        self.port: int = self._server.sockets[0].getsockname()[1]
        self._sending = asyncio.create_task(self._send())
        return self

    async def __aexit__(self, *_: object) -> None:
        """Go off the air."""
        self._sending.cancel()
        self._server.close()
        self._server.abort_clients()
        await self._server.wait_closed()

    async def play(self, played: Iterable[bytes]) -> float:
        """Begin to send some pieces. Return their start on the monotonic clock."""
        self._queue.extend(played)
        self._began = asyncio.get_running_loop().create_future()
        return await self._began

    async def _send(self) -> None:
        now = time.monotonic()
        while True:
            if self._began and not self._began.done():
                self._began.set_result(now)
            piece = self._queue.popleft() if self._queue else next(self._idle)
            now += self._piece_seconds
            await asyncio.sleep(now - time.monotonic())
            for client in self._clients:
                if not client.is_closing():
                    client.write(piece)

    async def _serve(
        self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter
    ) -> None:
        writer.write(self._greeting)
        self._clients.add(writer)
        with suppress(OSError):
            await reader.read()
        self._clients.remove(writer)
        writer.close()
