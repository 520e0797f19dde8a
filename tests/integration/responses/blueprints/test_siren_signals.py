from homeassistant.components.siren import SirenEntityFeature
from homeassistant.core import Context
from homeassistant.exceptions import ServiceValidationError
import pytest

from tests.integration.responses.fakes import Siren, Speaker

ZONE = {"speakers": ["media_player.a"], "sirens": ["siren.a"]}


@pytest.fixture
async def speaker(house):
    await house.add(speaker := Speaker("a"), Siren("a"))
    return speaker


@pytest.fixture
def by_hand(house, hass_admin_user):
    async def by_hand(signal):
        context = Context(user_id=hass_admin_user.id)
        await house.call("same_receiver.sound_signal", context, signal=signal, **ZONE)

    return by_hand


def siren_is_on(house):
    return house.hass.states.is_state("siren.a", "on")


async def test_each_zone_has_its_own_signal_and_never_the_all_clear(house):
    hall, yard = Speaker("hall"), Speaker("yard")
    await house.add(hall, yard)
    await house.automate("siren_signals", speakers=["media_player.hall"])
    await house.automate(
        "siren_signals",
        speakers=["media_player.yard"],
        evacuate_events=["TOR"],
        shelter_levels=["watch"],
    )
    await house.weather("TOR")
    await house.wait(189)
    assert (hall.sound, yard.sound) == ("shelter", "evacuate")
    await house.wait(2)
    await house.end("TOR", "expired")
    assert hall.calls == yard.calls == ["volume", "play", "stop", "volume"]
    await house.weather("FFA")
    assert (hall.sound, yard.sound) == (None, "shelter")
    await house.end("FFA")
    assert yard.sound is None


async def test_seismic_alert_overrides_a_signal_which_then_goes_on(house, speaker):
    await house.automate("siren_signals", **ZONE)
    await house.weather("TOR")
    await house.wait(7)
    assert not siren_is_on(house)
    await house.alert()
    await house.weather("EVI")
    for _ in range(8):
        assert (speaker.sound, siren_is_on(house)) == ("seismic", True)
        await house.wait(7)
    await house.wait(5)
    assert speaker.sound == "evacuate"
    await house.wait(140)
    assert (speaker.sound, speaker.volume_level) == (None, 0.3)
    assert not siren_is_on(house)


async def test_chosen_seismic_sound_wins_on_a_shared_speaker(house, speaker):
    mine = {"media_content_id": "media-source://x/mine", "media_content_type": "music"}
    await house.automate("seismic_sound", speakers=ZONE["speakers"], sound=mine)
    await house.automate("siren_signals", **ZONE)
    await house.alert()
    assert speaker.sound == "mine"


@pytest.mark.parametrize(
    ("code", "rhythm"), [("TOR", "######......######"), ("EVI", "#.#.#.#.#.#.#.#.#.")]
)
async def test_siren_has_the_signals_tone_or_else_its_rhythm(house, code, rhythm):
    tones = Siren(
        "b",
        supported_features=~SirenEntityFeature.DURATION,
        available_tones=["shelter", "evacuate"],
    )
    await house.add(plain := Siren("a"), tones)
    await house.automate("siren_signals", sirens=["siren.a", "siren.b"])
    await house.weather(code)
    await house.wait(0.5)
    heard = ""
    for _ in rhythm:
        heard += "#" if plain.is_on else "."
        await house.wait(1)
    assert heard == rhythm
    assert tones.calls == ["on"]
    assert tones.options["tone"] == {"TOR": "shelter", "EVI": "evacuate"}[code]
    await house.wait(180)
    assert not plain.is_on
    assert not tones.is_on


async def test_all_clear_is_for_a_person_alone(house, speaker, by_hand):
    with pytest.raises(ServiceValidationError, match="Only a person"):
        await house.call("same_receiver.sound_signal", signal="all-clear", **ZONE)
    assert speaker.calls == []
    await by_hand("all-clear")
    await house.wait(29)
    assert (speaker.sound, siren_is_on(house)) == ("all-clear", False)
    await house.wait(2)
    assert speaker.sound is None


async def test_signal_by_hand_is_stopped_by_hand(house, speaker, by_hand):
    await by_hand("evacuate")
    assert (speaker.sound, siren_is_on(house)) == ("evacuate", True)
    await house.call("same_receiver.stop_signal")
    assert (speaker.sound, siren_is_on(house)) == (None, False)


async def test_all_clear_by_hand_ends_a_signal_by_hand(house, speaker, by_hand):
    await by_hand("shelter")
    await house.wait(3)
    await by_hand("all-clear")
    assert (speaker.sound, siren_is_on(house)) == ("all-clear", False)
    await house.wait(31)
    assert speaker.sound is None


async def test_alert_cuts_off_a_test_and_no_all_clear_cuts_off_an_alert(
    house, speaker, by_hand
):
    await house.automate("siren_signals", **ZONE)
    await by_hand("test")
    await house.weather("TOR")
    await by_hand("all-clear")
    await house.call("same_receiver.stop_signal")
    assert speaker.sound == "shelter"
    await house.end("TOR")
    assert speaker.sound is None
