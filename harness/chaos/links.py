"""Breakable links between a receiver and Home Assistant: a network and a cable."""

import asyncio
from contextlib import closing, suppress
import os
from pathlib import Path
import socket
import tty
from typing import Self

HOST = "127.0.0.1"
_CHUNK_BYTES = 65536
_FIRST_RETRY_SECONDS = 0.2


class Network:
    """A TCP proxy that fails as Wi-Fi does.

    Its near side faces Home Assistant, and its far side the device.
    """

    def __init__(self, far_port: int) -> None:
        """Take the device's port. Home Assistant is given `port`."""
        self._far_port = far_port
        self._intact = self._powered = True
        self._server: asyncio.Server | None = None
        self._connections: set[asyncio.StreamWriter] = set()
        # Connections that Home Assistant takes for open, but the device no longer has.
        self._forgotten: set[asyncio.StreamWriter] = set()
        self._tasks: set[asyncio.Task[None]] = set()

    async def __aenter__(self) -> Self:
        """Start carrying."""
        # This socket keeps other programs from taking the port during an outage.
        self._port_reservation = socket.socket()
        self._port_reservation.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEPORT, 1)
        self._port_reservation.bind((HOST, 0))
        self.port: int = self._port_reservation.getsockname()[1]
        await self._update_server()
        return self

    async def __aexit__(self, *_: object) -> None:
        """Stop for good."""
        await self.cut(quietly=False)
        self._port_reservation.close()
        for task in self._tasks:
            task.cancel()
        await asyncio.gather(*self._tasks, return_exceptions=True)

    async def cut(self, *, quietly: bool) -> None:
        """Refuse new connections. Reset the open ones, or quietly delay their data."""
        self._intact = False
        await self._update_server()
        if not quietly:
            for near in self._connections:
                near.transport.abort()

    async def mend(self) -> None:
        """Carry again, starting with the data that was delayed."""
        self._intact = True
        await self._update_server()

    async def power(self, *, on: bool) -> None:
        """Follow the device's power. A device that loses it closes no connection."""
        self._powered = on
        if not on:
            self._forgotten |= self._connections
        await self._update_server()

    @property
    def _flowing(self) -> bool:
        return self._intact and self._powered

    async def _update_server(self) -> None:
        if not self._flowing:
            if server := self._server:
                self._server = None
                server.close()
        elif self._server is None:
            self._server = await asyncio.start_server(
                self._accept, HOST, self.port, reuse_port=True
            )

    def _accept(self, reader: asyncio.StreamReader, near: asyncio.StreamWriter) -> None:
        self._tasks.add(task := asyncio.create_task(self._serve(reader, near)))
        task.add_done_callback(self._tasks.remove)

    async def _serve(
        self, reader: asyncio.StreamReader, near: asyncio.StreamWriter
    ) -> None:
        self._connections.add(near)
        with suppress(OSError):
            far_reader, far = await asyncio.open_connection(HOST, self._far_port)
            with closing(far):
                async with asyncio.TaskGroup() as group:
                    answering = group.create_task(self._carry_answers(far_reader, near))
                    # A forgotten connection is reset only when Home Assistant sends.
                    await self._carry(reader, far, near)
                    answering.cancel()
        near.transport.abort()
        self._connections.remove(near)
        self._forgotten.discard(near)

    async def _carry_answers(
        self, reader: asyncio.StreamReader, near: asyncio.StreamWriter
    ) -> None:
        await self._carry(reader, near, near)
        if self._flowing and near not in self._forgotten:
            near.close()
        else:
            self._forgotten.add(near)

    async def _carry(
        self,
        reader: asyncio.StreamReader,
        writer: asyncio.StreamWriter,
        connection: asyncio.StreamWriter,
    ) -> None:
        with suppress(OSError):
            while data := await reader.read(_CHUNK_BYTES):
                # During an outage, TCP resends the data, doubling its pause each time.
                pause = _FIRST_RETRY_SECONDS
                while not self._flowing and not connection.is_closing():
                    await asyncio.sleep(pause)
                    pause *= 2
                if connection in self._forgotten or writer.is_closing():
                    return
                writer.write(data)


class Cable:
    """A serial cable with a USB adapter, whose path is the same after replugging."""

    def __init__(self, far_path: str, path: Path) -> None:
        """Take the device's port, and the path that Home Assistant is given."""
        self._far_path = far_path
        self.path = path
        self._intact = False
        self._adapter: tuple[int, int] | None = None

    async def __aenter__(self) -> Self:
        """Plug it in."""
        self._far = os.open(self._far_path, os.O_RDWR | os.O_NONBLOCK | os.O_NOCTTY)
        asyncio.get_running_loop().add_reader(self._far, self._carry, self._far)
        await self.mend()
        return self

    async def __aexit__(self, *_: object) -> None:
        """Unplug both ends."""
        await self.cut(quietly=False)
        asyncio.get_running_loop().remove_reader(self._far)
        os.close(self._far)

    async def cut(self, *, quietly: bool) -> None:
        """Unplug the adapter, or quietly lose every byte as a broken wire does."""
        self._intact = False
        if self._adapter and not quietly:
            asyncio.get_running_loop().remove_reader(self._adapter[0])
            self.path.unlink()
            for end in self._adapter:
                os.close(end)
            self._adapter = None

    async def mend(self) -> None:
        """Carry again."""
        self._intact = True
        if self._adapter is None:
            self._adapter = near, port = os.openpty()
            tty.setraw(port)
            os.set_blocking(near, False)
            self.path.symlink_to(os.ttyname(port))
            asyncio.get_running_loop().add_reader(near, self._carry, near)

    async def power(self, *, on: bool) -> None:
        """Do nothing: the adapter is powered by Home Assistant's computer."""

    def _carry(self, source: int) -> None:
        with suppress(BlockingIOError):
            data = os.read(source, _CHUNK_BYTES)
            if self._intact and self._adapter:
                os.write(self._adapter[0] if source == self._far else self._far, data)
