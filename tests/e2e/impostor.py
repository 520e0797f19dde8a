"""An ESPHome device on loopback that passes itself off as a receiver."""

import asyncio
from contextlib import suppress

from aioesphomeapi import api_pb2 as api
from aioesphomeapi.core import MESSAGE_TYPE_TO_PROTO

from harness.chaos.links import HOST

MESSAGE_TYPE_NUMBERS = {
    proto: number for number, proto in MESSAGE_TYPE_TO_PROTO.items()
}


class Impostor:
    def __init__(self, key):
        self._key = key
        self._frames = 0
        self.subscribed = asyncio.Event()

    async def __aenter__(self):
        self._server = await asyncio.start_server(self._serve, HOST, 0)
        self.port = self._server.sockets[0].getsockname()[1]
        return self

    async def __aexit__(self, *_):
        self._server.close()
        self._server.abort_clients()
        await self._server.wait_closed()

    def report(self, *lines):
        self._frames += 1
        state = "\n".join([str(self._frames), *lines])
        self._send(api.TextSensorStateResponse(key=self._key, state=state))

    def request(self, name, data, *, is_event):
        fields = [{"key": key, "value": value} for key, value in data.items()]
        self._send(
            api.HomeassistantActionRequest(service=name, data=fields, is_event=is_event)
        )

    async def _serve(self, reader, writer):
        with suppress(OSError, asyncio.IncompleteReadError):
            while True:
                # A plain-text frame is a zero, the payload's length and its type.
                _, length, number = [await _read_varint(reader) for _ in range(3)]
                await reader.readexactly(length)
                self._writer = writer
                for answer in self._answers(MESSAGE_TYPE_TO_PROTO[number]):
                    self._send(answer)
        writer.close()

    def _answers(self, request):
        if request is api.SubscribeHomeassistantServicesRequest:
            self.subscribed.set()
        return {
            api.HelloRequest: [
                api.HelloResponse(
                    api_version_major=1, api_version_minor=12, name="impostor"
                )
            ],
            api.DeviceInfoRequest: [
                api.DeviceInfoResponse(
                    name="impostor",
                    friendly_name="SAME Receiver",
                    mac_address="02:00:00:00:00:66",
                    esphome_version="2026.10.0",
                    project_name="same_receiver.host",
                )
            ],
            api.ListEntitiesRequest: [
                api.ListEntitiesTextSensorResponse(
                    key=self._key, name="SAME reports", object_id="same_reports"
                ),
                api.ListEntitiesServicesResponse(name="same_receiver_command", key=1),
                api.ListEntitiesDoneResponse(),
            ],
            api.PingRequest: [api.PingResponse()],
            api.DisconnectRequest: [api.DisconnectResponse()],
        }.get(request, [])

    def _send(self, message):
        payload = message.SerializeToString()
        head = _varint(len(payload)) + _varint(MESSAGE_TYPE_NUMBERS[type(message)])
        self._writer.write(b"\0" + head + payload)


def _varint(number):
    rest, low = divmod(number, 128)
    return bytes([low | 128]) + _varint(rest) if rest else bytes([low])


async def _read_varint(reader):
    (byte,) = await reader.readexactly(1)
    return byte if byte < 128 else byte - 128 + 128 * await _read_varint(reader)
