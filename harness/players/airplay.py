"""An AirPlay speaker, as far as pyatv needs one, whose output goes to a meter.

Like a real one, it plays each packet at the time that the sender asks for, which with
pyatv is 1.5 s after it was sent.
"""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, closing, suppress
import struct
import time
from typing import override

import numpy as np

from harness.rig.home_assistant import HOST

from .meter import RATE, Meter

# The seconds from 1900, where NTP counts from, to 1970.
NTP_EPOCH = 2_208_988_800
SYNC_TYPE = 0x54
# The type, the frame that is playing, and the time at which it is.
SYNC_PACKET = struct.Struct(">xB2xIQ4x")
# The first frame's number. Big-endian stereo samples follow.
AUDIO_HEADER = struct.Struct(">4xI4x")


class _Speaker(asyncio.DatagramProtocol):
    """Answers RTSP, and takes both the audio and the sync packets on one UDP port."""

    def __init__(self, meter: Meter) -> None:
        self._meter = meter
        self._gain = 1.0
        self._frame_zero_at: float | None = None
        self.udp_port = 0

    @override
    def datagram_received(self, data: bytes, addr: object) -> None:
        if data[1] & 0x7F == SYNC_TYPE:
            _, frame, ntp = SYNC_PACKET.unpack(data)
            self._frame_zero_at = ntp / 2**32 - NTP_EPOCH - frame / RATE
        elif self._frame_zero_at is not None:
            (frame,) = AUDIO_HEADER.unpack_from(data)
            # A packet that comes after its time is not played.
            if (at := self._frame_zero_at + frame / RATE) > time.time():
                left = np.frombuffer(data, ">i2", offset=AUDIO_HEADER.size)[::2]
                self._meter.add(at, self._gain * left)

    async def serve(
        self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter
    ) -> None:
        """Answer the requests of one session."""
        with closing(writer), suppress(asyncio.IncompleteReadError, ConnectionError):
            while True:
                head = (await reader.readuntil(b"\r\n\r\n")).decode().strip()
                request, *lines = head.split("\r\n")
                headers = dict(line.split(": ", 1) for line in lines)
                body = await reader.readexactly(int(headers.get("Content-Length", 0)))
                writer.write(self._answer(request, headers["CSeq"], body).encode())
        # A speaker does not play out its buffer once the sender has hung up.
        self._frame_zero_at = None
        self._meter.drop_unplayed()

    def _answer(self, request: str, sequence: str, body: bytes) -> str:
        if body.startswith(b"volume: "):
            self._gain = 10 ** (float(body.split()[1]) / 20)
        status = "404 Not Found" if request.startswith("GET /info") else "200 OK"
        return (
            f"RTSP/1.0 {status}\r\nCSeq: {sequence}\r\nSession: 1\r\nTransport: "
            f"RTP/AVP/UDP;server_port={self.udp_port};control_port={self.udp_port}\r\n\r\n"
        )


@asynccontextmanager
async def airplay_speaker(meter: Meter) -> AsyncIterator[int]:
    """Run the speaker, and yield its RTSP port."""
    speaker = _Speaker(meter)
    udp, _ = await asyncio.get_running_loop().create_datagram_endpoint(
        lambda: speaker, local_addr=(HOST, 0)
    )
    with closing(udp):
        speaker.udp_port = udp.get_extra_info("sockname")[1]
        server = await asyncio.start_server(speaker.serve, HOST, 0)
        try:
            yield server.sockets[0].getsockname()[1]
        finally:
            server.close()
            server.abort_clients()
