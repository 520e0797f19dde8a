"""Speakers.

A sound is played as ordinary media, not as an announcement: media_stop does not
reach an announcement on Sonos or ESPHome, so it could not be silenced.
"""

import asyncio
from contextlib import AbstractContextManager
from dataclasses import asdict, dataclass
from functools import partial
from typing import Final, override

from homeassistant.components.media_player import MediaPlayerEntity
from homeassistant.components.media_player.const import (
    ATTR_MEDIA_ANNOUNCE,
    ATTR_MEDIA_CONTENT_ID,
    ATTR_MEDIA_TITLE,
    ATTR_MEDIA_VOLUME_LEVEL,
    ATTR_MEDIA_VOLUME_MUTED,
    SERVICE_PLAY_MEDIA,
    MediaPlayerEntityFeature as Feature,
)
from homeassistant.components.media_source import generate_media_source_id
from homeassistant.const import (
    SERVICE_MEDIA_PAUSE,
    SERVICE_MEDIA_STOP,
    SERVICE_TURN_OFF,
    SERVICE_TURN_ON,
    SERVICE_VOLUME_MUTE,
    SERVICE_VOLUME_SET,
    STATE_BUFFERING,
    STATE_OFF,
    STATE_PLAYING,
    STATE_STANDBY,
)

from ...const import DOMAIN, LOGGER
from ..commands import HEAD_START_SECONDS, get_entity
from ..sound_files import MIME_TYPE
from .base import REPORT_DELAY_SECONDS, RESTORE_WINDOW_SECONDS, Before, Device

OFF: Final = {STATE_OFF, STATE_STANDBY}
SOUNDING: Final = {STATE_BUFFERING, STATE_PLAYING}
WAYS_TO_STOP: Final = (
    (Feature.STOP, SERVICE_MEDIA_STOP),
    (Feature.PAUSE, SERVICE_MEDIA_PAUSE),
    (Feature.TURN_OFF, SERVICE_TURN_OFF),
)
# A speaker gets this long to wake, or to start a file.
START_SECONDS: Final = 4
# An announcement does not report its end, so we estimate it at a pace slower than any
# voice's.
CHARACTERS_A_SECOND: Final = 10


@dataclass(frozen=True)
class Sound:
    """Something that a media player can play."""

    media_content_id: str
    media_content_type: str


def our_sound(name: str) -> Sound:
    """Return one of the sounds that the integration serves."""
    return Sound(generate_media_source_id(DOMAIN, name), MIME_TYPE)


class Speaker(Device):
    """A media player."""

    busy_state = STATE_BUFFERING
    # The sound that we saw the player start, until we stop it or send another.
    _playing: Sound | None = None

    async def async_sound(
        self, ours: Sound, volume: float, chosen: Sound | None = None
    ) -> None:
        """Repeat the user's sound until cancelled, or ours if that will not play."""
        while True:
            await self.async_available()
            sound = chosen or ours
            with self._expect_start(sound) as started:
                if sound == ours:
                    play = partial(self._async_play, ours, volume)
                    await self.async_confirm(play, started)
                    await started
                elif not await self._async_try(sound, volume, started):
                    LOGGER.warning(
                        "%s does not play the chosen sound: using the built-in one",
                        self.entity_id,
                    )
                    chosen = None
                    continue
            self._playing = sound
            await asyncio.sleep(REPORT_DELAY_SECONDS)
            await self.async_until(lambda state: state not in SOUNDING)

    async def async_sound_for(self, ours: Sound, volume: float, seconds: float) -> None:
        """Play the beginning of a sound."""
        with self._expect_start(ours) as started:
            await self.async_confirm(partial(self._async_play, ours, volume), started)
        await asyncio.sleep(seconds)

    async def async_say(self, speech: Sound, volume: float, characters: int) -> None:
        """Speak once, as an announcement where that lets the music resume."""
        await self.async_insist(lambda: self._async_play(speech, volume, speech=True))
        await asyncio.sleep(START_SECONDS + characters / CHARACTERS_A_SECOND)

    @property
    def _track(self) -> str:
        """Return what the player says that it is playing."""
        says = self.attributes.get
        return str(says(ATTR_MEDIA_CONTENT_ID) or says(ATTR_MEDIA_TITLE))

    def _expect_start(
        self, sound: Sound
    ) -> AbstractContextManager[asyncio.Future[None]]:
        """Expect the sound to start. Music that merely goes on does not count."""
        music = None if sound == self._playing else self._track

        def has_started(state: str) -> bool:
            nonlocal music
            if state != STATE_PLAYING:
                music = None
            return state == STATE_PLAYING and self._track != music

        return self.expect(has_started)

    async def _async_try(
        self, sound: Sound, volume: float, started: asyncio.Future[None]
    ) -> bool:
        """Return whether a sound is both accepted and seen to play."""
        if not await self._async_play(sound, volume):
            return False
        await asyncio.wait([started], timeout=START_SECONDS)
        return started.done()

    async def _async_play(
        self, sound: Sound, volume: float, *, speech: bool = False
    ) -> bool:
        self._playing = None
        was_off = self.state in OFF
        before = self.before or {"off": was_off}
        data = asdict(sound)
        if not speech:
            before = before | {"sounding": True}
        elif self.supports(Feature.MEDIA_ANNOUNCE) and not before.get("sounding"):
            data[ATTR_MEDIA_ANNOUNCE] = True
        self.remember(before)
        await self._async_turn_up(volume)
        playing = self.send(SERVICE_PLAY_MEDIA, **data)
        if was_off:
            # Cast wakes by playing, and turn_on would only put an app in its way.
            await asyncio.wait([playing], timeout=START_SECONDS)
            needs_waking = self.state in OFF and self.supports(Feature.TURN_ON)
            if needs_waking:
                self.send(SERVICE_TURN_ON)
            awake = await self.async_until(lambda s: s not in OFF, within=START_SECONDS)
            await self._async_turn_up(volume)
            if needs_waking:
                playing = self.send(SERVICE_PLAY_MEDIA, **data)
                if not awake:
                    return False
        return await asyncio.shield(playing)

    async def _async_turn_up(self, volume: float) -> None:
        """Set the volume and unmute, waiting for neither for long."""
        found = self._volume_and_mute()
        if self.state in OFF and found["volume"] is None:
            return
        self.remember(found | (self.before or {}))
        commands = []
        if self.supports(Feature.VOLUME_SET):
            commands.append(self.send(SERVICE_VOLUME_SET, volume_level=volume))
        if self.supports(Feature.VOLUME_MUTE) and found["muted"] is not False:
            commands.append(self.send(SERVICE_VOLUME_MUTE, is_volume_muted=False))
        await _async_head_start(commands)

    def _volume_and_mute(self) -> Before:
        # The entity may know its volume while it is off, though its state never does.
        player = get_entity(self.hass, self.entity_id)
        if isinstance(player, MediaPlayerEntity):
            return {"volume": player.volume_level, "muted": player.is_volume_muted}
        return {
            "volume": self.attributes.get(ATTR_MEDIA_VOLUME_LEVEL),
            "muted": self.attributes.get(ATTR_MEDIA_VOLUME_MUTED),
        }

    @override
    async def async_restore(self, before: Before, overdue: float) -> bool:
        """Stop, and put back the volume, the mute and the power."""
        self._playing = None
        recent = overdue < RESTORE_WINDOW_SECONDS
        ways = WAYS_TO_STOP if before.get("sounding") else ()
        stop = next((way for has, way in ways if self.supports(has)), None)
        turn_off = stop == SERVICE_TURN_OFF or (
            before.get("off") and self.supports(Feature.TURN_OFF)
        )
        commands = []
        if recent and stop and stop != SERVICE_TURN_OFF and self.state not in OFF:
            commands.append(self.send(stop))
            await _async_head_start(commands)
        if before.get("volume") is not None and self.supports(Feature.VOLUME_SET):
            commands.append(
                self.send(SERVICE_VOLUME_SET, volume_level=before["volume"])
            )
        if before.get("muted") and self.supports(Feature.VOLUME_MUTE):
            commands.append(self.send(SERVICE_VOLUME_MUTE, is_volume_muted=True))
        if recent and turn_off:
            await _async_head_start(commands)
            commands.append(self.send(SERVICE_TURN_OFF))
        return all(await asyncio.shield(asyncio.gather(*commands)))


async def _async_head_start(commands: list[asyncio.Task[bool]]) -> None:
    """Give commands a moment to finish before the next is sent."""
    if not all(command.done() for command in commands):
        await asyncio.wait(commands, timeout=HEAD_START_SECONDS)
