"""What all that `speakers` takes have in common."""

import asyncio
from collections.abc import Hashable
from dataclasses import dataclass
from typing import Final

from ...health.device_repairs import NOT_SOUNDED
from ...media.sound_files import Sound
from .base import HEAD_START_SECONDS, Command, Device

# A speaker gets this long to wake, or to start a file.
START_SECONDS: Final = 4
# If the voice fails, a signal plays for this long: one rise and fall of `shelter`.
NO_VOICE_SIGNAL_SECONDS: Final = 12
# Speech does not report its end, so we estimate it at a pace slower than any voice's.
CHARACTERS_A_SECOND: Final = 10


@dataclass(frozen=True, kw_only=True)
class Playback:
    """What an action wants heard. Each kind of speaker takes what it can use."""

    sound: str
    """The name of one of our sounds."""
    words: str
    volume: float
    occasion: Hashable
    """The same words are said only once for one occasion."""
    chosen: Sound | None = None
    """The owner's choice, to be played in place of `sound`."""
    seconds: int = NO_VOICE_SIGNAL_SECONDS
    """For how long the sound plays when it takes the place of speech."""

    @property
    def purpose(self) -> Hashable:
        """Return what is equal in two requests for the same alarm or signal."""
        return self.occasion, self.sound, self.chosen

    @property
    def seconds_to_say(self) -> float:
        """Return how long to keep a speaker that has accepted the words."""
        return START_SECONDS + len(self.words) / CHARACTERS_A_SECOND


class Speaker(Device):
    """A device that plays our sounds, or says an alert's message."""

    disobeyed_repair = NOT_SOUNDED
    _play: Command | None = None

    async def async_sound(self, playback: Playback) -> None:
        """Sound until cancelled."""
        raise NotImplementedError

    async def async_resume_sound(self, playback: Playback) -> None:
        """Go on with a sound that a restart interrupted."""
        await self.async_sound(playback)

    async def async_say(self, playback: Playback, speech: Sound | None) -> None:
        """Speak once. With no speech, play the beginning of the sound."""
        raise NotImplementedError

    async def _async_play(self, action: str, **data: object) -> bool | None:
        """Send a command that may last as long as its sound, so has no time-out."""
        await self._async_cancel_play()
        self._play = self.spawn(self.async_call(action, data, limit=None))
        return await self._play

    async def _async_cancel_play(self) -> None:
        """Let the last command to play unwind. AirPlay refuses another until it has."""
        if self._play and not self._play.done():
            if not self._play.cancelling():
                self._play.cancel()
            await asyncio.wait([self._play], timeout=HEAD_START_SECONDS)
