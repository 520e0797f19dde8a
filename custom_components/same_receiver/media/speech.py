"""Turns a message into speech, in Home Assistant's language."""

import asyncio
from dataclasses import dataclass, replace
from typing import Final

from homeassistant.components import tts
from homeassistant.components.media_player.const import MediaType
from homeassistant.components.tts.helper import get_engine_instance
from homeassistant.core import HomeAssistant
from homeassistant.util import language as language_util
from homeassistant.util.hass_dict import HassKey

from ..const import DOMAIN, LOGGER
from ..foreign.quirks import quirks_of
from ..texts import async_text
from .sound_files import Sound

DATA_SPEECH: Final[HassKey[Speech]] = HassKey(f"{DOMAIN}_speech")
# In seconds. A voice in the cloud is often unreachable in an emergency.
VOICE_TIMEOUT: Final = 10
# In seconds. Piper downloads a voice at its first use.
REHEARSAL_TIMEOUT: Final = 120


@dataclass(frozen=True)
class Voice:
    """An engine, a language and one of its voices. Each None is the default."""

    engine: str | None
    language: str | None = None
    name: str | None = None


class Speech:
    """Chooses a voice, and tries it out before an alert needs it."""

    def __init__(self, hass: HomeAssistant) -> None:
        """Start with no voice tried."""
        self._hass = hass
        self._works: dict[Voice, bool] = {}

    async def async_synthesize(self, message: str, engine: str | None) -> Sound | None:
        """Return speech, in the default voice if the chosen one fails, or else None."""
        chosen = self._choose(engine)
        if chosen.name and self._works.get(chosen, True):
            if speech := await self._async_speech(message, chosen, VOICE_TIMEOUT):
                return speech
            self._works[chosen] = False
        default = replace(chosen, name=None)
        return await self._async_speech(message, default, VOICE_TIMEOUT)

    async def async_rehearse(self, engine: str | None) -> None:
        """Try the voice that we would name, unless it has worked. Nothing is played."""
        voice, message = self._choose(engine), async_text(self._hass, "trial")
        if voice.name and not self._works.get(voice):
            speech = await self._async_speech(
                message, voice, REHEARSAL_TIMEOUT, cache=False
            )
            self._works[voice] = speech is not None

    def failing_voice(self, engine: str | None) -> Voice | None:
        """Return the voice that we would name, if it failed when last tried."""
        voice = self._choose(engine)
        return None if self._works.get(voice, True) else voice

    async def _async_speech(
        self, message: str, voice: Voice, seconds: int, *, cache: bool | None = None
    ) -> Sound | None:
        options = {tts.ATTR_VOICE: voice.name} if voice.name else None
        try:
            media_id = tts.generate_media_source_id(
                self._hass, message, voice.engine, voice.language, options, cache
            )
            async with asyncio.timeout(seconds):
                await tts.async_get_media_source_audio(self._hass, media_id)
        except Exception as error:  # noqa: BLE001 - Another integration may raise anything
            LOGGER.warning("Cannot make speech with %s: %r", voice, error)
            return None
        return Sound(media_id, MediaType.MUSIC)

    def _choose(self, engine_id: str | None) -> Voice:
        """Name a voice where the engine needs one: Piper ignores the language."""
        hass = self._hass
        if tts.DOMAIN not in hass.config.components:
            return Voice(engine_id)
        engine_id = engine_id or tts.async_default_engine(hass)
        if not (engine_id and (engine := get_engine_instance(hass, engine_id))):
            return Voice(engine_id)
        languages = language_util.matches(
            hass.config.language, engine.supported_languages or [], hass.config.country
        )
        default = Voice(engine_id, next(iter(languages), None))
        quirks, assists = quirks_of(hass, engine_id), self._assist_voices(engine_id)
        # The owner's own voice needs no download. If Assist names a voice, though, the
        # owner may have changed the default to that.
        default_suits = hass.config.language.startswith(quirks.default_voice_speaks)
        if (
            tts.ATTR_VOICE not in (engine.supported_options or ())
            or tts.ATTR_VOICE in (engine.default_options or ())
            or quirks.picks_its_voice
            or (default_suits and not any(assists))
        ):
            return default
        voices = [
            Voice(engine_id, language, voice.voice_id)
            for language in languages
            for voice in engine.async_get_supported_voices(language) or ()
        ]
        in_use = [voice for name in assists for voice in voices if voice.name == name]
        return next(iter(in_use or voices), default)

    def _assist_voices(self, engine_id: str) -> list[str | None]:
        """Return the voices that Assist uses with an engine, its favorite first."""
        hass = self._hass
        if "assist_pipeline" not in hass.config.components:
            return []
        # Assist needs native libraries, and the alarm must not depend on those.
        from homeassistant.components import assist_pipeline  # noqa: PLC0415

        pipelines = assist_pipeline.async_get_pipelines(hass)
        pipelines.insert(0, assist_pipeline.async_get_pipeline(hass))
        return [each.tts_voice for each in pipelines if each.tts_engine == engine_id]
