import asyncio
from types import SimpleNamespace

from homeassistant.util.yaml import load_yaml
import pytest

from custom_components.same_receiver.same.events import EVACUATE_CODES, SHELTER_CODES
from harness.paths import INTEGRATION
from tests.integration.boards import QUAKE, TORNADO
from tests.integration.responses.fakes import FOR_EVER, Amplifier, Siren, Speaker
from tests.integration.responses.house import MINUTE


@pytest.fixture
def equip(house, phones):
    async def equip(**inputs):
        speaker, siren = Speaker("a"), Siren("a")
        await house.equip(
            "wake_the_house", speaker, siren, phones=[phones[0].id], **inputs
        )
        return SimpleNamespace(speaker=speaker, siren=siren, phone=phones[0])

    return equip


async def listen(house, speaker, seconds):
    """Return the second at which each sound began. None is silence."""
    heard = []
    for second in range(seconds):
        sound = "speech" if "message=" in (speaker.sound or "") else speaker.sound
        if not heard or heard[-1][1] != sound:
            heard.append((second, sound))
            if sound == "speech":
                speaker.set_later(4, state="idle")
        await house.wait(1)
    return heard


def sounds(heard):
    return [sound for _, sound in heard if sound]


def notified(phone):
    kinds = {"critical" if "push" in n["data"] else "ordinary" for n in phone.received}
    return kinds.pop() if kinds else None


SHELTER = ["shelter", "speech", "shelter"]
EVACUATE = ["evacuate", "speech", "evacuate"]
TONE = ["attention", "speech"]


@pytest.mark.parametrize(
    ("codes", "played", "siren", "phone"),
    [
        ("TOR EWW SPW HMW NUW RHW CDW EAN EQW", SHELTER, True, "critical"),
        ("EVI TSW", EVACUATE, True, "critical"),
        ("FFW SVR CEM LAE XXW XXE XYZ", TONE, False, "critical"),
        ("TOA FFA XXA CAE BLU MEP TOE", [], False, "ordinary"),
        ("SVS ADR XXS RWT", [], False, None),
    ],
)
async def test_each_event_gets_its_response(
    house, equip, voice, codes, played, siren, phone
):
    home = await equip()
    for code in codes.split():
        home.siren.calls.clear()
        home.phone.received.clear()
        await house.weather(code, seismic=False)
        assert sounds(await listen(house, home.speaker, 20)) == played, code
        assert ("on" in home.siren.calls, notified(home.phone)) == (siren, phone), code
        await house.wait(4 * MINUTE)
    assert house.repairs.keys() <= {"self_test"}


async def test_seismic_alert_is_the_alarm_alone(house, board, equip, voice):
    home = await equip(excluded_events=["EQW"])
    board.hear(QUAKE)
    await house.settle()
    assert (home.siren.is_on, notified(home.phone)) == (True, "critical")
    assert await listen(house, home.speaker, 70) == [(0, "seismic"), (60, None)]


async def test_signal_then_speech_then_the_signal_to_its_end(house, equip, voice):
    home = await equip()
    await house.weather("TOR")
    assert await listen(house, home.speaker, 200) == [
        (0, "shelter"),
        (6, "speech"),
        (10, "shelter"),
        (190, None),
    ]
    assert home.speaker.volume_level == 0.3


@pytest.mark.parametrize("fault", [None, "broken", "delay"])
@pytest.mark.parametrize(
    ("code", "sound", "seconds"), [("TOR", "shelter", 190), ("FFW", "attention", 6)]
)
async def test_with_no_voice_the_sounds_play_alone(
    house, equip, fault, code, sound, seconds
):
    if fault:
        setattr(await house.add_voice(), fault, FOR_EVER)
    home = await equip()
    await house.weather(code)
    assert await listen(house, home.speaker, 200) == [(0, sound), (seconds, None)]
    assert home.speaker.calls.count("play") == 1


async def test_owner_adds_and_excludes_events(house, equip):
    home = await equip(extra_events=["TOA"], excluded_events=["FFW", "TOR", "FFA"])
    for code in ("FFW", "TOR", "FFA"):
        await house.weather(code)
    assert (home.speaker.calls, home.siren.calls, home.phone.received) == ([], [], [])
    await house.weather("TOA")
    assert (home.speaker.sound, notified(home.phone)) == ("attention", "critical")


async def test_flood_never_displaces_a_tornado_and_is_heard_after_it(
    house, equip, voice
):
    home = await equip()
    await house.weather("TOR")
    await house.wait(1)
    await house.weather("FFW")
    assert sounds(await listen(house, home.speaker, 210)) == SHELTER + TONE


async def test_tornado_displaces_a_flood_at_once(house, equip, voice):
    home = await equip()
    await house.weather("FFW")
    await house.wait(1)
    await house.weather("TOR")
    assert home.speaker.sound == "shelter"


@pytest.mark.parametrize(
    ("other", "code", "plays"),
    [
        ("wake_the_house", "EQW", 1),
        ("seismic_sound", "EQW", 1),
        ("siren_signals", "EQW", 1),
        ("wake_the_house", "TOR", 3),
        ("siren_signals", "TOR", 3),
        ("spoken_warnings", "TOR", 3),
        ("wake_the_house", "FFW", 2),
        ("spoken_warnings", "FFW", 2),
    ],
)
async def test_two_automations_on_one_speaker_make_one_sound(
    house, equip, voice, other, code, plays
):
    home = await equip()
    await house.automate(other, speakers=["media_player.a"])
    await house.alert(code, 60 if code == "EQW" else 30 * MINUTE, code)
    await house.wait(5 * MINUTE)
    assert home.speaker.calls.count("play") == plays


@pytest.mark.parametrize(
    ("code", "played"), [("EQW", []), ("TOR", ["speech", "drill"])]
)
async def test_drill_is_the_chime_with_no_siren(house, equip, voice, code, played):
    home = await equip()
    await house.drill(code)
    assert sounds(await listen(house, home.speaker, 70)) == ["drill", *played]
    assert home.siren.calls == []


async def test_trial_is_five_seconds_on_every_device(house, equip, voice):
    home = await equip()
    await house.run_by_hand("wake_the_house")
    assert (home.siren.is_on, notified(home.phone)) == (True, "critical")
    assert await listen(house, home.speaker, 20) == [(0, "drill"), (5, None)]


async def test_places_are_named_with_the_owners_first(house, equip, voice, connect):
    board = await connect("us")
    await house.set_filters(areas=("039123",))
    home = await equip()
    board.hear(TORNADO.replace("039173", "039173-039051-139095-039069-239123"))
    await house.wait(7)
    places = ["Ottawa", "Wood", "Fulton", "Lucas", "Henry"]
    [entry] = (await house.ask("get_log"))["entries"]
    assert entry["places"] == [f"{name} County, OH" for name in places]
    assert home.phone.received[0]["message"].endswith(f"{'; '.join(entry['places'])}.")
    assert voice.said[-1][1] == (
        f"{entry['message']} "
        "Areas: Ottawa County, Wood County, Fulton County, and others."
    )


async def test_with_no_areas_chosen_the_homes_county_is_first(house, connect):
    await house.hass.config.async_update(latitude=41.3748, longitude=-83.6513)
    board = await connect("us")
    board.hear(TORNADO.replace("039173", "039051-039173"))
    await house.settle()
    [entry] = (await house.ask("get_log"))["entries"]
    assert entry["places"] == ["Wood County, OH", "Fulton County, OH"]


def test_the_blueprint_has_the_actions_defaults():
    blueprint = load_yaml(INTEGRATION / "blueprints/wake_the_house.yaml")["blueprint"]
    inputs = blueprint["input"]["more"]["input"]
    assert set(inputs["shelter_events"]["default"]) == SHELTER_CODES
    assert set(inputs["evacuate_events"]["default"]) == EVACUATE_CODES


class NoSpeech(Speaker):
    """It drops what it was playing, and then fails at speech or hangs on it."""

    hangs = False

    async def async_play_media(self, media_type, media_id, **kwargs):
        if "message=" in media_id:
            self.set(state="idle")
            await asyncio.sleep(FOR_EVER if self.hangs else 0)
            raise OSError(media_id)
        await super().async_play_media(media_type, media_id, **kwargs)


@pytest.mark.parametrize(("hangs", "back_after"), [(False, 10), (True, 17)])
async def test_signal_goes_on_if_the_speaker_cannot_speak(
    house, voice, hangs, back_after
):
    await house.equip("wake_the_house", speaker := NoSpeech("a"))
    speaker.hangs = hangs
    await house.weather("TOR")
    heard = await listen(house, speaker, 189)
    assert heard == [(0, "shelter"), (6, None), (back_after, "shelter")]


async def test_speech_that_fails_does_not_hold_up_a_later_warning(house, voice):
    await house.equip("wake_the_house", speaker := NoSpeech("a"))
    await house.weather("SVR")
    await house.wait(MINUTE)
    await house.weather("FFW")
    assert speaker.sound == "attention"


async def test_signal_has_its_seconds_on_a_speaker_that_is_slow_to_start(house, voice):
    await house.equip("wake_the_house", speaker := Amplifier("a", delays={"on": 3}))
    await house.weather("TOR")
    heard = await listen(house, speaker, 20)
    assert heard[1:] == [(3, "shelter"), (9, "speech"), (13, "shelter")]


@pytest.mark.parametrize("after", [1, 8, 15])
async def test_second_order_sounds_at_once_and_is_spoken(house, equip, voice, after):
    home = await equip()
    await house.weather("TOR")
    await house.wait(after)
    await house.weather("EVI")
    heard = await listen(house, home.speaker, 30)
    assert (heard[0], heard[1], heard[-1][1]) == (
        (0, "evacuate"),
        (6, "speech"),
        "evacuate",
    )


@pytest.mark.parametrize("wake_first", [True, False])
async def test_older_automations_neither_come_first_nor_restart_it(
    house, voice, wake_first
):
    await house.add(speaker := Speaker("a"))
    blueprints = ["wake_the_house", "spoken_warnings", "siren_signals"]
    for volume, name in enumerate(blueprints if wake_first else blueprints[::-1]):
        await house.automate(name, speakers=["media_player.a"], volume=100 - volume)
    await house.weather("TOR")
    assert sounds(await listen(house, speaker, 30)) == SHELTER
    assert speaker.calls.count("play") == 3


async def test_tone_is_not_followed_by_the_signal_that_stands_in_for_a_voice(
    house, equip
):
    home = await equip()
    await house.automate("spoken_warnings", speakers=["media_player.a"])
    await house.weather("FFW")
    assert sounds(await listen(house, home.speaker, 30)) == ["attention"]


async def test_speaker_that_sounded_is_not_blamed_for_its_speech(house, board, voice):
    await house.equip("wake_the_house", NoSpeech("a"))
    board.hear(TORNADO)
    await house.wait(12 * MINUTE)
    assert await house.responses() == {"a": (True, 0)}
    assert (house.repairs, await house.why_unprotected()) == ({}, [])
