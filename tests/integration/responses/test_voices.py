"""The choice of a voice, with an engine that ignores the language as Piper does."""

from homeassistant.components import assist_pipeline, tts
from homeassistant.setup import async_setup_component
import pytest

from .fakes import Speaker, Voice

VOICES = {
    "en_US": ["en_US-amy"],
    "es_ES": ["es_ES-carl"],
    "es_MX": ["es_MX-ald", "es_MX-claudia"],
}
WARNING = "Name of TOR. Advice for TOR."


class Piper(Voice):
    _attr_name = "Piper"
    _attr_supported_options = (tts.ATTR_VOICE,)
    missing = frozenset()

    def async_get_supported_voices(self, language):
        return [tts.Voice(name, name) for name in VOICES[language]]

    async def async_get_tts_audio(self, message, language, options):  # noqa: ARG002
        voice = options.get(tts.ATTR_VOICE, "default")
        self.said.append((voice, message))
        return (None, None) if voice in self.missing else ("mp3", b"speech")


@pytest.fixture
async def piper(house, board):
    await house.hass.config.async_update(language="es")
    for domain in ("automation", "tts"):
        assert await async_setup_component(house.hass, domain, {})
    await house.hass.data[tts.DATA_COMPONENT].async_add_entities([piper := Piper()])
    return piper


@pytest.mark.parametrize(
    ("language", "country", "voice"),
    [
        ("es", "MX", "es_MX-ald"),
        ("es-419", "MX", "es_MX-ald"),
        ("es", "ES", "es_ES-carl"),
        ("en", "MX", "en_US-amy"),
    ],
)
async def test_voice_of_the_language_is_rehearsed_in_silence_and_then_speaks(
    house, piper, language, country, voice
):
    await house.hass.config.async_update(language=language, country=country)
    await house.equip("spoken_warnings", speaker := Speaker("a"))
    assert ([name for name, _ in piper.said], speaker.calls) == ([voice], [])
    await house.weather("TOR")
    assert piper.said[1:] == [(voice, WARNING)]


@pytest.mark.parametrize(
    ("assists", "voice"), [("es_ES-carl", "es_ES-carl"), ("en_US-amy", "es_MX-ald")]
)
async def test_assists_voice_is_preferred_if_it_is_in_the_language(
    house, piper, assists, voice
):
    hass = house.hass
    assert await async_setup_component(hass, "homeassistant", {})
    assert await async_setup_component(hass, "assist_pipeline", {})
    await assist_pipeline.async_update_pipeline(
        hass,
        assist_pipeline.async_get_pipeline(hass),
        tts_engine="tts.piper",
        tts_language=assists[:5],
        tts_voice=assists,
    )
    await house.equip("spoken_warnings", Speaker("a"))
    await house.weather("TOR")
    assert piper.said[-1] == (voice, WARNING)


async def test_voice_that_cannot_be_had_is_reported_and_costs_an_alert_no_time(
    house, piper
):
    piper.missing = {"es_MX-ald"}
    await house.equip("spoken_warnings", speaker := Speaker("a"))
    assert "Piper (es_MX-ald)" in house.repairs["self_test"]["faults"]
    piper.said.clear()
    await house.weather("TOR")
    assert piper.said == [("default", WARNING)]
    assert speaker.media_content_id.startswith("media-source://tts/")
    piper.missing = set()
    await house.wait(16 * 60)
    assert "self_test" not in house.repairs


@pytest.mark.parametrize(
    ("missing", "source"),
    [({"es_MX-ald"}, "tts"), ({"es_MX-ald", "default"}, "same_receiver")],
)
async def test_voice_that_fails_in_an_alert_gives_way(house, piper, missing, source):
    await house.equip("spoken_warnings", speaker := Speaker("a"))
    piper.missing = missing
    await house.weather("TOR")
    assert piper.said[1:] == [("es_MX-ald", WARNING), ("default", WARNING)]
    assert speaker.media_content_id.startswith(f"media-source://{source}/")
