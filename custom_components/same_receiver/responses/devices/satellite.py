"""Voice satellites."""

import asyncio
from collections.abc import Hashable
from itertools import cycle
from typing import override

from ...media.sound_files import PIECE_SECONDS, Sound, our_pieces
from ..pursuit import Goal, async_pursue
from .speaker import Playback, Speaker


class Satellite(Speaker):
    """A satellite cannot be stopped, so it gets our sound in short pieces."""

    @override
    async def async_sound(self, playback: Playback) -> None:
        for piece in cycle(our_pieces(playback.sound)):
            await self._async_announce(piece)

    @override
    async def async_say(self, playback: Playback, speech: Sound | None) -> None:
        if speech:
            await self._async_announce(speech, (playback.occasion, playback.words))
            return
        for piece in our_pieces(playback.sound)[: playback.seconds // PIECE_SECONDS]:
            await self._async_announce(piece)

    async def _async_announce(self, sound: Sound, once: Hashable | None = None) -> None:
        async def async_announce() -> bool | None:
            asked_at = self.now()
            accepted = await self._async_play(
                "announce", media_id=sound.media_content_id, preannounce=False
            )
            if accepted:
                self.outcome.note_obeyed(asked_at)
                # Some satellites return before the piece has played.
                await asyncio.sleep(asked_at + PIECE_SECONDS - self.now())
            return accepted

        await self.async_available(judged=True)
        # A call returns when its piece ends, so one that hangs is a failure to obey.
        self.outcome.note_asked(would_show=once is None and self.reports())
        goal = Goal(lambda: self.spawn(async_announce()), judged=True, once=once)
        await async_pursue(self, goal)
