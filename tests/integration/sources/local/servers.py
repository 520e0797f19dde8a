"""The far ends of the sources, on loopback and on the tests' clock."""

import asyncio
from contextlib import suppress
from itertools import islice
from pathlib import Path
import struct
import time

from custom_components.same_receiver.same.modem.encoder import transmission
from harness.signals.live_radio import (
    HOST,
    RATE,
    RTL_TCP_GREETING,
    hiss,
    pcm,
    wav_header,
)
from harness.signals.sdr_stick import BUFFER_SAMPLES, buffers


class FfmpegProcesses:
    """Stops the tests' clock while an ffmpeg has work to do."""

    def __init__(self, monkeypatch):
        self.started = []
        spawn = asyncio.create_subprocess_exec

        async def track(*args, **options):
            self.started.append(process := await spawn(*args, **options))
            return process

        monkeypatch.setattr(asyncio, "create_subprocess_exec", track)

    @property
    def running(self):
        return [process for process in self.started if process.returncode is None]

    def flush(self):
        # Check each process twice: a thread may wake one that was already checked.
        while any(self._busy(process.pid) for process in self.running * 2):
            time.sleep(0.002)

    def unplug(self):
        assert not self.running

    def _busy(self, pid):
        with suppress(OSError):
            threads = Path(f"/proc/{pid}/task").glob("*/stat")
            states = [stat.read_text().rpartition(") ")[2][0] for stat in threads]
            return set(states) - {"S"} and states != ["Z"]
        return True


class Server:
    """Takes one client at a time, and keeps its port when it is started again."""

    source = "decoder_tcp"

    def __init__(self, home):
        self.home = home
        self.port = 0
        self.connections = 0
        self.greeting = b""
        self.hangs_up = False
        self._server = self._client = None
        home.clock.ports.append(self)

    @property
    def answers(self):
        return {"host": HOST, "port": self.port}

    async def start(self):
        self._server = await asyncio.start_server(self._serve, HOST, self.port)
        self.port = self._server.sockets[0].getsockname()[1]
        return self

    async def add(self, **answers):
        """Add it to Home Assistant as its owner would."""
        result = await self.flow(**answers)
        self.entry = result["result"]
        self.device_id = self.entry.runtime_data.device_id
        await self.home.wait(0.2)
        return self

    async def flow(self, **answers):
        return await self.home.flow(
            {"next_step_id": self.source}, self.answers | answers
        )

    def write(self, data):
        if self._client and not self._client.is_closing():
            self._client.write(data)

    async def send(self, *lines, gap=0):
        for line in lines:
            self.write(f"{line}\r\n".encode("latin-1"))
            await self.home.wait(gap)

    def hang_up(self):
        if self._client:
            self._client.close()

    def flush(self):
        pass

    def unplug(self):
        self.hang_up()
        self._server.close()

    async def _serve(self, reader, writer):
        self.connections += 1
        await self._greet(reader, writer)
        self._client = writer
        with suppress(OSError, EOFError):
            if not self.hangs_up:
                await self._listen(reader)
        writer.close()

    async def _greet(self, _reader, writer):
        writer.write(self.greeting)

    async def _listen(self, reader):
        assert await reader.read() == b""


def spoken(header, gap=0.1):
    return 0.5 * transmission(header, RATE, gap=gap)


class Stream(Server):
    """A radio's audio over HTTP. Like Icecast, it starts with some of the past."""

    source = "audio_stream"

    def __init__(self, home):
        super().__init__(home)
        self.status = "200 OK"
        self.request = b""
        self.greeting = wav_header() + pcm(hiss(2))

    @property
    def answers(self):
        return {"url": f"http://{HOST}:{self.port}/radio"}

    async def play(self, audio, step=0.25):
        """Send audio as it happens."""
        size = round(step * RATE)
        for at in range(0, len(audio), size):
            await self.home.wait(len(piece := audio[at : at + size]) / RATE)
            self.write(pcm(piece))
        await self.home.settle()

    async def _greet(self, reader, writer):
        self.request = await reader.readuntil(b"\r\n\r\n")
        writer.write(f"HTTP/1.0 {self.status}\r\n\r\n".encode() + self.greeting)


class RtlTcp(Server):
    """Speaks as rtl_tcp does, and tunes its stick where it is told to."""

    source = "rtl_tcp"

    def __init__(self, home):
        super().__init__(home)
        self.greeting = RTL_TCP_GREETING
        self.tuning = {1: 100_000_000, 2: 2_048_000}

    async def play(self, seconds, *transmitters, ppm=0, speed=1):
        centre, rate = self.tuning[1], self.tuning[2]
        stick = buffers(transmitters, centre=centre, rate=rate, ppm=ppm)
        for iq in islice(stick, round(seconds * rate / BUFFER_SAMPLES)):
            await self.home.wait(BUFFER_SAMPLES / rate / speed)
            self.write(iq)
        await self.home.settle()

    async def _listen(self, reader):
        while True:
            command, value = struct.unpack(">BI", await reader.readexactly(5))
            self.tuning[command] = value
