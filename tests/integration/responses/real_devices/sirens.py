"""Home Assistant's own sirens and their libraries, over stand-ins for the wire."""

# ruff: noqa: SLF001 - The libraries have no public way to skip their log-in

import asyncio
from dataclasses import dataclass
from datetime import datetime
import json
import math
import time
from types import SimpleNamespace
from unittest.mock import Mock
from xml.etree.ElementTree import XML

from aiohttp import WSMessage, WSMsgType
from homeassistant.components import mqtt
from homeassistant.components.reolink import siren as reolink
from homeassistant.components.switch import SwitchEntity
from homeassistant.components.unifiprotect import siren as unifiprotect
from homeassistant.components.unifiprotect.data import ProtectData
from homeassistant.components.zha.helpers import EntityData
from homeassistant.components.zha.siren import ZHASiren
from homeassistant.core import callback
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers.update_coordinator import DataUpdateCoordinator
from homeassistant.setup import async_setup_component
from pytest_homeassistant_custom_component.common import (
    MockConfigEntry,
    MockEntityPlatform,
    async_fire_mqtt_message,
)
from reolink_aio.api import Host
from reolink_aio.exceptions import ApiError, ReolinkConnectionError
from uiprotect import NvrError, ProtectApiClient
from uiprotect.data import PublicBootstrap
from zha.application import Platform
from zha.application.gateway import Gateway
from zha.application.helpers import CoordinatorConfiguration, ZHAConfiguration, ZHAData
from zigpy.device import Device
from zigpy.exceptions import DeliveryError
from zigpy.types import EUI64
from zigpy.zcl.clusters.security import IasWd, WarningMode

NAME = "Yard"
ENTITY_ID = "siren.yard"
MAC = "02:00:00:00:00:01"
# Each request takes this long, so that every restart leaves a gap in the sound.
LATENCY = 0.05


@dataclass
class Blast:
    start: float
    end: float
    volume: object


class Siren:
    """The device itself: when it sounds, and how loud."""

    platform: str
    volume = 80
    reachable = True

    def __init__(self, house):
        self.house = house
        self.hass = house.hass
        self.now = self.hass.loop.time
        self.blasts = []
        self._timer = None

    def start(self, seconds=math.inf):
        """Sound from now, in place of what was left of an earlier command."""
        self.stop()
        self.blasts.append(Blast(self.now(), self.now() + seconds, self.volume))
        if seconds < math.inf:
            self._timer = self.hass.loop.call_later(seconds, self.report)

    def stop(self):
        if self._timer:
            self._timer.cancel()
        if self.sounding:
            self.blasts[-1].end = self.now()

    def report(self):
        """Tell Home Assistant whether it sounds, if this kind of device does."""

    @property
    def sounding(self):
        return bool(self.blasts) and self.blasts[-1].end > self.now() + 1e-3

    @property
    def volumes(self):
        return {blast.volume for blast in self.blasts}

    def seconds(self, start=0, end=math.inf):
        """How long it sounds between two times."""
        return sum(max(0, min(b.end, end) - max(b.start, start)) for b in self.blasts)

    def _entry(self):
        entry = MockConfigEntry(domain=self.platform)
        entry.add_to_hass(self.hass)
        return entry

    async def _add(self, entry, entity, domain="siren"):
        assert await async_setup_component(self.hass, domain, {})
        platform = MockEntityPlatform(
            self.hass, domain=domain, platform_name=self.platform
        )
        platform.config_entry = entry
        entity.entity_id = f"{domain}.yard"
        await platform.async_add_entities([entity])
        await self.house.settle()


class UniFi(Siren):
    """A Protect console, which reports a start but neither an end nor a stop."""

    platform = "unifiprotect"

    async def install(self, monkeypatch):
        clock = self.house.clock

        class Wall(datetime):
            @classmethod
            def now(cls, _zone=None):
                return clock.wall

        for module in ("api", "data.public_devices"):
            monkeypatch.setattr(f"uiprotect.{module}.datetime", Wall)
        self._api = api = ProtectApiClient("127.0.0.1", 443, "user", "password")
        api.api_request_raw = self._request
        api._public_bootstrap = PublicBootstrap()
        self._item = {
            "id": "1",
            "modelKey": "siren",
            "state": "CONNECTED",
            "name": NAME,
            "mac": MAC,
            "volume": self.volume,
            "ledSettings": {"isEnabled": True},
            "sirenStatus": {"isActive": False},
            "connectionType": "lora",
        }
        self.push("add", **self._item)
        entry = self._entry()
        data = ProtectData(self.hass, api, None, entry)
        data.last_public_update_success = True
        data.nvr_device_id = (
            dr.async_get(self.hass)
            .async_get_or_create(
                config_entry_id=entry.entry_id, identifiers={(self.platform, "nvr")}
            )
            .id
        )
        api._devices_ws_subscriptions.append(
            data._async_process_public_devices_ws_message
        )
        siren = api.public_bootstrap.sirens["1"]
        await self._add(entry, unifiprotect.ProtectSiren(data, siren))

    def push(self, kind="update", **changes):
        self._item |= changes
        frame = {"type": kind, "item": {"id": "1", "modelKey": "siren", **changes}}
        message = WSMessage(WSMsgType.TEXT, json.dumps(frame), None)
        self._api._process_devices_ws_message(message)

    async def _request(self, url, **request):
        await asyncio.sleep(LATENCY)
        body = request.get("json")
        if not self.reachable:
            raise NvrError("No connection")
        if url.endswith("/play"):
            self.start(body["duration"])
            self.push(
                sirenStatus={
                    "isActive": True,
                    "activatedAt": round(self.house.clock.wall.timestamp() * 1000),
                    "duration": body["duration"] * 1000,
                }
            )
        elif url.endswith("/stop"):
            self.stop()
        else:
            self.volume = body["volume"]
            self.push(volume=self.volume)
        return json.dumps(self._item)


class ReolinkCamera(Siren):
    """A camera, which plays its 5 s sound a number of times or until it is stopped."""

    platform = "reolink"
    capabilities = ("siren_play", "volume")
    reports = True
    has_manual_mode = True

    async def install(self, monkeypatch):
        monkeypatch.setattr("reolink_aio.baichuan.baichuan.time_now", self.now)
        self._api = api = Host("127.0.0.1", "user", "password", bc_only=True)
        await api._aiohttp_session.close()
        api._channels, api._mac_address, api._name[None] = [0], MAC, NAME
        api._capabilities = {key: {None: self.capabilities} for key in (None, 0)}
        monkeypatch.setattr(Host, "session_active", True)
        api.send, api.baichuan.send = self._http, self._baichuan
        entry = self._entry()
        data = SimpleNamespace(
            host=Mock(api=api, unique_id=MAC),
            device_coordinator=DataUpdateCoordinator(
                self.hass, Mock(), config_entry=entry, name=NAME
            ),
        )
        await self._add(entry, self._entity(data))

    def _entity(self, data):
        return reolink.ReolinkSirenEntity(data, 0, *reolink.SIREN_ENTITIES)

    def report(self):
        if self.reports and self.reachable:
            status = f"<channel>0</channel><status>{self.sounding:d}</status>"
            xml = f"<body><SirenStatus>{status}</SirenStatus></body>"
            self._api.baichuan._parse_xml(547, xml)

    async def _http(self, body, *_, **__):
        await asyncio.sleep(LATENCY)
        if body[0]["cmd"] == "SetDeviceAudioCfg":
            self.volume = body[0]["param"]["DeviceAudioCfg"]["alarmVolume"]
        return [{"cmd": body[0]["cmd"], "code": 0, "value": {"rspCode": 200}}]

    async def _baichuan(self, cmd_id, body="", **_):
        await asyncio.sleep(LATENCY)
        if not self.reachable:
            raise ReolinkConnectionError("No connection")
        if cmd_id == 263:
            self._play(XML(body.strip())[0])
        elif cmd_id == 265:
            self.volume = int(body.findtext("volume"))
        return f"<body><channelId>0</channelId><volume>{self.volume}</volume></body>"

    def _play(self, command):
        if command.findtext("playMode") == "0":
            self.start(5 * int(command.findtext("playTimes")))
        elif command.findtext("onOff") == "0":
            self.stop()
        elif self.has_manual_mode:
            self.start()
        else:
            raise ApiError("Bad request", rspCode=400)
        self.report()


class ReolinkCameraWithoutVolume(ReolinkCamera):
    capabilities = ("siren_play",)


class ReolinkCameraWithoutState(ReolinkCamera):
    reports = False


class ReolinkCameraWithoutManualMode(ReolinkCamera):
    """The library falls back to two plays for such a camera, and raises no error."""

    has_manual_mode = False


class ReolinkHub(ReolinkCamera):
    """A hub or recorder, whose entity has no state and cannot be turned off."""

    capabilities = ("siren_play", "hub_audio")
    reports = False

    def _entity(self, data):
        return reolink.ReolinkHostSirenEntity(data, *reolink.HOST_SIREN_ENTITIES)


class Zigbee(Siren):
    """A warning device in ZHA, whose owner has chosen the level Very high."""

    platform = "zha"

    async def install(self, _monkeypatch):
        port = CoordinatorConfiguration(path="unused")
        config = ZHAConfiguration(coordinator_configuration=port)
        gateway = Gateway(ZHAData(config=config))
        gateway.application_controller = radio = Mock(_dblistener=None)
        node = Device(radio, EUI64.convert(f"{MAC}:00:00"), 1)
        node.last_seen = time.time()
        endpoint = node.add_endpoint(1)
        endpoint.profile_id, endpoint.device_type = 0x0104, 0x0403
        endpoint.request = self._request
        self._cluster = endpoint.add_input_cluster(IasWd.cluster_id)
        device = gateway.get_or_create_device(node)
        await device.async_initialize(from_cache=True)
        entities = device.platform_entities.values()
        (siren,) = (e for e in entities if e.PLATFORM is Platform.SIREN)
        (level,) = (e for e in entities if e.translation_key == "default_siren_level")
        await level.async_select_option("Very high level sound")
        info = {"ieee": MAC, "manufacturer": "Heiman", "model": "HS2WD", "name": NAME}
        data = EntityData(entity=siren, device_proxy=Mock(device_info=info))
        await self._add(self._entry(), ZHASiren(data))

    async def _request(self, *, data, **_):
        await asyncio.sleep(LATENCY)
        if not self.reachable:
            raise DeliveryError("No acknowledgment")
        _, command = self._cluster.deserialize(data)
        if command.warning.mode == WarningMode.Stop:
            self.stop()
        else:
            self.volume = command.warning.level.name.removesuffix("_level_sound")
            self.start(command.warning_duration)


class Mqtt(Siren):
    """A siren found by MQTT discovery, whose state is unknown until it first sounds."""

    longest = math.inf
    state_topic = "yard/state"

    async def install(self, _monkeypatch):
        await mqtt.async_subscribe(self.hass, "yard/set", self._receive)
        config = {"name": NAME, "unique_id": MAC, "command_topic": "yard/set"}
        if self.state_topic:
            config["state_topic"] = self.state_topic
        topic = "homeassistant/siren/yard/config"
        async_fire_mqtt_message(self.hass, topic, json.dumps(config))
        await self.house.wait(1)

    def report(self):
        if self.state_topic:
            state = "ON" if self.sounding else "OFF"
            async_fire_mqtt_message(self.hass, self.state_topic, state)

    @callback
    def _receive(self, message):
        self.hass.loop.call_later(LATENCY, self._obey, json.loads(message.payload))

    def _obey(self, command):
        if command["state"] == "OFF":
            self.stop()
        else:
            if "volume_level" in command:
                self.volume = round(command["volume_level"] * 100)
            self.start(min(command.get("duration", math.inf), self.longest))
        self.report()


class MqttThatStopsEarly(Mqtt):
    longest = 7


class MqttWithoutState(Mqtt):
    """Home Assistant assumes its state, which stays on when the duration runs out."""

    state_topic = None


class Switch(SwitchEntity):
    _attr_name = NAME
    _attr_unique_id = MAC
    _attr_is_on = False

    def __init__(self, horn):
        self._horn = horn

    async def async_turn_on(self, **_):
        self._horn.start()
        self._attr_is_on = True

    async def async_turn_off(self, **_):
        self._horn.stop()
        self._attr_is_on = False


class Relay(Siren):
    """A horn on a switch, which the owner shows as a siren with `switch_as_x`."""

    platform = "test"

    async def install(self, _monkeypatch):
        assert await async_setup_component(self.hass, "homeassistant", {})
        await self._add(self._entry(), Switch(self), "switch")
        options = {"entity_id": "switch.yard", "target_domain": "siren"}
        entry = MockConfigEntry(domain="switch_as_x", title=NAME, options=options)
        entry.add_to_hass(self.hass)
        assert await self.hass.config_entries.async_setup(entry.entry_id)
