"""Connects the real firmware to the tests' Home Assistant."""

import asyncio
from contextlib import suppress
from types import SimpleNamespace


class WiFi:
    """Carries the ESPHome connection, until it is cut or stalls."""

    def __init__(self, api_port):
        self._api_port = api_port
        self._writers = []
        self.flowing = asyncio.Event()
        self.flowing.set()

    async def __aenter__(self):
        self._server = await asyncio.start_server(self._serve, "127.0.0.1", 0)
        self.port = self._server.sockets[0].getsockname()[1]
        return self

    async def __aexit__(self, *_):
        self._server.close()
        self.cut()
        self.flowing.set()
        await self._server.wait_closed()

    def cut(self):
        while self._writers:
            self._writers.pop().close()

    async def _serve(self, reader, writer):
        self._writers.append(writer)
        with suppress(OSError):
            far = await asyncio.open_connection("127.0.0.1", self._api_port)
            self._writers.append(far[1])
            await asyncio.gather(
                self._carry(reader, far[1]), self._carry(far[0], writer)
            )
        writer.close()

    async def _carry(self, reader, writer):
        with suppress(OSError):
            while data := await reader.read(4096):
                await self.flowing.wait()
                writer.write(data)
        writer.close()


async def add_to_esphome(home, port):
    result = await home.hass.config_entries.flow.async_init(
        "esphome", context={"source": "user"}, data={"host": "127.0.0.1", "port": port}
    )
    entry = result["result"]
    await entry.runtime_data.first_connect_done.wait()
    return entry


async def add(home, carrier, firmware, wifi):
    if carrier == "serial":
        answer = {"device": firmware.serial_path}
    else:
        answer = {"esphome_entry_id": (await add_to_esphome(home, wifi.port)).entry_id}
    entry = (await home.flow({"next_step_id": carrier}, answer))["result"]
    await listening(home)
    return SimpleNamespace(entry=entry)


async def listening(home):
    await home.until(lambda: home.state("number.volume") != "unavailable")
