"""Notify entities that speak, such as an Echo's announce entity."""

import asyncio
from functools import partial
from typing import override

from ...media.sound_files import Sound
from ..pursuit import Goal, async_pursue
from .speaker import Playback, Speaker


class Announcer(Speaker):
    """A device that can only speak, in a voice of its own."""

    @override
    async def async_sound(self, playback: Playback) -> None:
        say = partial(self.send, "send_message", message=playback.words)
        once = (playback.occasion, playback.words)
        await async_pursue(self, Goal(say, judged=True, once=once))
        await asyncio.sleep(playback.seconds_to_say)

    @override
    async def async_resume_sound(self, playback: Playback) -> None:
        """Do nothing, since speech is never repeated."""

    @override
    async def async_say(self, playback: Playback, speech: Sound | None) -> None:
        await self.async_sound(playback)
