"""Home Assistant's own speakers, each over a stand-in for what is beyond the wire."""

# ruff: noqa: ARG002 - Home Assistant and its libraries dictate the signatures

import asyncio
from dataclasses import replace
import logging
import re
from unittest.mock import Mock, create_autospec

from aioamazondevices.api import AmazonEchoApi
from aioamazondevices.structures import AmazonVolumeState
import aioesphomeapi as esp
from homeassistant.components.alexa_devices import (
    media_player as alexa_media_player,
    notify as alexa_notify,
)
from homeassistant.components.assist_satellite import (
    AssistSatelliteEntity,
    AssistSatelliteEntityFeature,
)
from homeassistant.components.esphome.entry_data import RuntimeEntryData
from homeassistant.components.esphome.media_player import EsphomeMediaPlayer
from homeassistant.components.media_player import MediaPlayerEntityFeature as Feature
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers.update_coordinator import DataUpdateCoordinator
from homeassistant.setup import async_setup_component
from pytest_homeassistant_custom_component.common import (
    MockConfigEntry,
    MockEntityPlatform,
)

from tests.integration.responses.fakes import Speaker


async def platform_of(hass, integration, domain, module=None):
    """Return a platform under a real integration's name, which its quirks go by."""
    assert await async_setup_component(hass, domain, {})
    return MockEntityPlatform(
        hass, domain=domain, platform_name=integration, platform=module
    )


class Roku:
    """The HTTP server of a Roku on its home screen, under the whole integration."""

    entity_id = "media_player.den"
    HOST = "192.0.2.10"

    def __init__(self, aioclient_mock):
        self._http = aioclient_mock
        name = "<user-device-name>Den</user-device-name>"
        answers = {
            "device-info": f"{name}<power-mode>PowerOn</power-mode>",
            "active-app": "<app>Roku</app>",
            "apps": '<app id="12">Films</app>',
        }
        for query, answer in answers.items():
            aioclient_mock.get(
                f"http://{self.HOST}:8060/query/{query}",
                text=f"<{query}>{answer}</{query}>",
                headers={"Content-Type": "text/xml"},
            )
        aioclient_mock.post(re.compile(re.escape(self.HOST)))

    async def add_to(self, hass):
        entry = MockConfigEntry(domain="roku", data={"host": self.HOST}, unique_id="1")
        entry.add_to_hass(hass)
        assert await hass.config_entries.async_setup(entry.entry_id)

    @property
    def commands(self):
        return [url for method, url, *_ in self._http.mock_calls if method == "POST"]


class Echo:
    """Amazon's cloud, with one Echo in the account."""

    player = "media_player.kitchen"
    announcer = "notify.kitchen_announce"

    def __init__(self):
        self.cloud = create_autospec(AmazonEchoApi, instance=True)

    async def add_to(self, hass):
        entry = MockConfigEntry(domain="alexa_devices")
        entry.add_to_hass(hass)
        entry.runtime_data = account = DataUpdateCoordinator(
            hass, logging.getLogger(__name__), config_entry=entry, name="Amazon"
        )
        texts = ("device_family", "device_type", "manufacturer", "model")
        device = Mock(
            **dict.fromkeys((*texts, "hardware_version", "software_version"), "Echo"),
            account_name="Kitchen",
            capabilities=["AUDIO_PLAYER"],
            communication_settings={},
        )
        account.api = self.cloud
        account.data = {"1": device}
        account.media_states = {}
        account.volume_states = {"1": AmazonVolumeState(volume=30, is_muted=False)}
        modules = {"media_player": alexa_media_player, "notify": alexa_notify}
        for domain, module in modules.items():
            platform = await platform_of(hass, "alexa_devices", domain, module)
            assert await platform.async_setup_entry(entry)

    @property
    def announced(self):
        return [call.args[1] for call in self.cloud.call_alexa_announcement.mock_calls]


class EsphomeSpeaker:
    """Firmware that reports no track, and so nothing when one replaces another."""

    entity_id = "media_player.study"

    def __init__(self, state):
        self.state = esp.MediaPlayerEntityState(
            state=esp.MediaPlayerState[state.upper()], volume=0.3
        )
        self.urls = []

    async def add_to(self, hass):
        self._link = RuntimeEntryData(
            entry_id="1",
            title="Study",
            client=self,
            store=None,
            available=True,
            device_info=esp.DeviceInfo(mac_address="02:00:00:00:00:01"),
        )
        self._link.async_update_state(self.state)
        info = esp.MediaPlayerInfo(name="Study", object_id="study")
        platform = await platform_of(hass, "esphome", "media_player")
        await platform.async_add_entities(
            [EsphomeMediaPlayer(self._link, info, esp.MediaPlayerEntityState)]
        )

    def media_player_command(self, key, command=None, volume=None, **options):
        if url := options.get("media_url"):
            self.urls.append(url)
            self.report(state=esp.MediaPlayerState.PLAYING)
        elif volume is not None:
            self.report(volume=volume)
        elif command == esp.MediaPlayerCommand.STOP:
            self.finish()

    def finish(self):
        self.report(state=esp.MediaPlayerState.IDLE)

    def report(self, **changes):
        self.state = replace(self.state, **changes)
        asyncio.get_running_loop().call_soon(self._link.async_update_state, self.state)


class Satellite(AssistSatelliteEntity):
    """A voice satellite with no media player. An announcement returns at its end."""

    _attr_name = "Bedroom"
    _attr_supported_features = AssistSatelliteEntityFeature.ANNOUNCE

    def __init__(self, seconds=3, *, connected=True):
        self.seconds = seconds
        self.connected = connected
        self.announcements = []

    async def add_to(self, hass):
        assert await async_setup_component(hass, "homeassistant", {})
        platform = await platform_of(hass, "wyoming", "assist_satellite")
        await platform.async_add_entities([self])

    async def async_announce(self, announcement):
        if not self.connected:
            raise ConnectionError
        self.announcements.append(announcement)
        # This stops a caller that spins, which would hang the tests' clock.
        await asyncio.sleep(self.seconds if len(self.announcements) < 1000 else 3600)

    def async_get_configuration(self):
        raise NotImplementedError

    async def async_set_configuration(self, config):
        raise NotImplementedError

    def on_pipeline_event(self, event):
        pass


class Television(Speaker):
    """A fake, as the TVs' libraries are not installed. It offers to play media."""

    _attr_state = "off"

    def __init__(self, integration):
        super().__init__("Lounge")
        self._integration = integration
        if integration == "androidtv_remote":
            self._attr_supported_features &= ~Feature.VOLUME_SET

    async def add_to(self, hass):
        platform = await platform_of(hass, self._integration, "media_player")
        await platform.async_add_entities([self])

    async def async_turn_on(self):
        await self.obey("on", state="on")

    async def async_play_media(self, media_type, media_id, **kwargs):
        # They take only channels and apps. LG and Samsung ignore anything else.
        await self.obey("play")
        if self._integration == "androidtv_remote":
            raise HomeAssistantError(media_type)
