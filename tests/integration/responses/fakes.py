"""Devices that can be slow, hang, fail or go away."""

# ruff: noqa: ARG002 - Home Assistant dictates the signatures

import asyncio
from functools import partial

from homeassistant.components.cover import CoverEntity, CoverEntityFeature
from homeassistant.components.light import ColorMode, LightEntity
from homeassistant.components.lock import LockEntity
from homeassistant.components.media_player import (
    MediaPlayerEntity,
    MediaPlayerEntityFeature as Feature,
    MediaPlayerState,
)
from homeassistant.components.siren import SirenEntity, SirenEntityFeature
from homeassistant.components.switch import SwitchEntity
from homeassistant.components.tts import TextToSpeechEntity
from homeassistant.components.valve import ValveEntity, ValveEntityFeature
from homeassistant.helpers import device_registry as dr
from pytest_homeassistant_custom_component.common import MockConfigEntry
from pytest_homeassistant_custom_component.test_util.aiohttp import (
    AiohttpClientMockResponse,
)

FOR_EVER = 10**6


class Fake:
    _attr_should_poll = False

    def __init__(self, name, *, delays=None, failing=(), losing=(), **attributes):
        self._attr_name = name
        self.calls = []
        self._times = []
        self.delays = delays or {}
        self.failing = set(failing)
        # Each command listed here is accepted once without having any effect.
        self.losing = list(losing)
        for key, value in attributes.items():
            setattr(self, f"_attr_{key}", value)

    def set(self, **attributes):
        for key, value in attributes.items():
            setattr(self, f"_attr_{key}", value)
        self.async_write_ha_state()

    def set_later(self, seconds, **attributes):
        asyncio.get_running_loop().call_later(seconds, partial(self.set, **attributes))

    def times(self, command):
        """When that command came, in seconds from the first time."""
        times = [
            t for t, c in zip(self._times, self.calls, strict=True) if c == command
        ]
        return [round(time - times[0], 1) for time in times]

    def note(self, command):
        self.calls.append(command)
        self._times.append(asyncio.get_running_loop().time())

    async def obey(self, command, **attributes):
        self.note(command)
        if delay := self.delays.get(command):
            await asyncio.sleep(delay)
        if command in self.failing:
            raise OSError(command)
        if command in self.losing:
            self.losing.remove(command)
            return
        self.set(**attributes)


class Speaker(Fake, MediaPlayerEntity):
    domain = "media_player"
    _attr_state = MediaPlayerState.IDLE
    _attr_volume_level = 0.3
    _attr_is_volume_muted = False
    _attr_supported_features = (
        Feature.PLAY_MEDIA
        | Feature.STOP
        | Feature.TURN_OFF
        | Feature.TURN_ON
        | Feature.VOLUME_MUTE
        | Feature.VOLUME_SET
    )

    @property
    def audible(self):
        """The volume at which it is heard."""
        playing = self.state == "playing" and not self.is_volume_muted
        return self.volume_level if playing else 0

    @property
    def sound(self):
        """The name of what is heard."""
        return self.media_content_id.rpartition("/")[2] if self.audible else None

    async def async_play_media(self, media_type, media_id, **kwargs):
        self.options = kwargs
        if "missing" in media_id:
            raise FileNotFoundError(media_id)
        state = "idle" if "undecodable" in media_id else "playing"
        await self.obey("play", state=state, media_content_id=media_id)

    async def async_media_stop(self):
        await self.obey("stop", state="idle")

    async def async_media_pause(self):
        await self.obey("pause", state="paused")

    async def async_set_volume_level(self, volume):
        await self.obey("volume", volume_level=volume)

    async def async_mute_volume(self, mute):
        await self.obey("mute", is_volume_muted=mute)

    async def async_turn_on(self):
        await self.obey("on", state="idle")

    async def async_turn_off(self):
        await self.obey("off", state="off")


class Amplifier(Speaker):
    """While off it ignores all but turn_on, and does not tell its volume."""

    _attr_state = MediaPlayerState.OFF

    @property
    def volume_level(self):
        return None if self.state == "off" else self.knob

    knob = 0.3

    async def async_set_volume_level(self, volume):
        if self.state != "off":
            self.knob = volume
        await self.obey("volume")

    async def async_play_media(self, media_type, media_id, **kwargs):
        if self.state != "off":
            await super().async_play_media(media_type, media_id)


class Streamer(Speaker):
    """Its command to play returns only when the sound ends, as AirPlay's does."""

    async def async_play_media(self, media_type, media_id, **kwargs):
        await super().async_play_media(media_type, media_id, **kwargs)
        try:
            await asyncio.sleep(FOR_EVER)
        finally:
            self.note("cancelled")


class Siren(Fake, SirenEntity):
    domain = "siren"
    _attr_is_on = False
    _attr_supported_features = SirenEntityFeature.TURN_ON | SirenEntityFeature.TURN_OFF

    async def async_turn_on(self, **kwargs):
        self.options = kwargs
        await self.obey("on", is_on=True)

    async def async_turn_off(self, **kwargs):
        await self.obey("off", is_on=False)


class Lock(Fake, LockEntity):
    domain = "lock"
    _attr_is_locked = True

    async def async_lock(self, **kwargs):
        await self.obey("lock", is_locked=True)

    async def async_unlock(self, **kwargs):
        await self.obey("unlock", is_locked=False)


class Gate(Fake, CoverEntity):
    domain = "cover"
    _attr_is_closed = True
    _attr_supported_features = CoverEntityFeature.OPEN | CoverEntityFeature.CLOSE

    async def async_open_cover(self, **kwargs):
        await self.obey("open", is_closed=False)

    async def async_close_cover(self, **kwargs):
        await self.obey("close", is_closed=True)


class Light(Fake, LightEntity):
    domain = "light"
    _attr_is_on = False
    _attr_color_mode = ColorMode.BRIGHTNESS
    _attr_supported_color_modes = frozenset({ColorMode.BRIGHTNESS})

    @property
    def shine(self):
        return self.brightness if self.is_on else 0

    async def async_turn_on(self, **kwargs):
        await self.obey("on", is_on=True, brightness=kwargs["brightness"])

    async def async_turn_off(self, **kwargs):
        await self.obey("off", is_on=False)


class Valve(Fake, ValveEntity):
    domain = "valve"
    _attr_is_closed = False
    _attr_reports_position = False
    _attr_supported_features = ValveEntityFeature.OPEN | ValveEntityFeature.CLOSE

    async def async_close_valve(self):
        await self.obey("close", is_closed=True)


class Switch(Fake, SwitchEntity):
    domain = "switch"
    _attr_is_on = True

    async def async_turn_off(self, **kwargs):
        await self.obey("off", is_on=False)


class Voice(TextToSpeechEntity):
    _attr_name = "Voice"
    _attr_default_language = "en_US"
    _attr_supported_languages = ("en_US", "es_ES", "es_MX")

    def __init__(self):
        self.said = []
        self.delay = 0
        self.broken = False

    async def async_get_tts_audio(self, message, language, options):
        await asyncio.sleep(self.delay)
        self.said.append((language, message))
        return (None, None) if self.broken else ("mp3", b"speech")


class Phone:
    """The far end of the app's push service."""

    def __init__(self, name, aioclient_mock):
        self.name = name
        self.url = f"https://push.invalid/{name}"
        self.received = []
        self.delay = self.errors = 0
        aioclient_mock.post(self.url, side_effect=self._receive)

    async def _receive(self, method, url, data):
        await asyncio.sleep(self.delay)
        if self.errors:
            self.errors -= 1
            return AiohttpClientMockResponse(method, url, status=503, json={})
        self.received.append(data)
        return AiohttpClientMockResponse(method, url, status=201, json={})

    async def register(self, hass, user, **changes):
        keys = ("app_id", "app_name", "app_version", "manufacturer", "model")
        keys += ("device_id", "device_name", "os_name", "os_version", "webhook_id")
        data = dict.fromkeys(keys, self.name) | {
            "app_data": {"push_token": self.name, "push_url": self.url},
            "supports_encryption": False,
            "user_id": user.id,
        }
        entry = MockConfigEntry(domain="mobile_app", data=data | changes)
        entry.add_to_hass(hass)
        assert await hass.config_entries.async_setup(entry.entry_id)
        [device] = dr.async_entries_for_config_entry(dr.async_get(hass), entry.entry_id)
        self.id = device.id
