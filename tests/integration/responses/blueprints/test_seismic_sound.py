from homeassistant.components.media_player import MediaPlayerEntityFeature as Feature
from homeassistant.components.siren import SirenEntityFeature
from homeassistant.exceptions import ServiceValidationError
import pytest

from tests.integration.responses.fakes import FOR_EVER, Amplifier, Siren, Speaker
from tests.integration.responses.house import MINUTE

OURS = "media-source://same_receiver/seismic"


async def sound_on(house, *devices, **inputs):
    await house.equip("seismic_sound", *devices, **inputs)


def file(name):
    return {
        "media_content_id": f"media-source://media_source/local/{name}.mp3",
        "media_content_type": "audio/mpeg",
        "metadata": {"title": name},
    }


async def test_sounds_at_once_and_stops_with_no_ended_event(house):
    speaker, siren = Speaker("a"), Siren("a")
    await sound_on(house, speaker, siren, volume=80)
    await house.alert()
    assert (speaker.audible, speaker.media_content_id, siren.is_on) == (0.8, OURS, True)
    await house.wait(59)
    assert speaker.calls == ["volume", "play"]
    assert siren.calls == ["on"]
    await house.wait(2)
    assert (speaker.state, speaker.volume_level, siren.is_on) == ("idle", 0.3, False)


async def test_silent_for_another_alert(house):
    speaker = Speaker("a")
    await sound_on(house, speaker)
    await house.alert(seismic=False)
    assert speaker.calls == []


@pytest.mark.parametrize("expires_at", [None, "2022-03-03T14:41:00+00:00"])
async def test_event_fired_by_hand_with_no_end_ahead_lasts_a_minute(house, expires_at):
    speaker = Speaker("a")
    await sound_on(house, speaker)
    await house.alert(expires_at=expires_at)
    await house.wait(59)
    assert speaker.audible
    await house.wait(2)
    assert not speaker.audible


@pytest.mark.parametrize("alert_id", ["5f3a91c2-1", "12345678-17", "17"])
async def test_silencing_stops_it_at_once(house, alert_id):
    speaker, siren = Speaker("a"), Siren("a")
    await sound_on(house, speaker, siren)
    await house.alert(alert_id)
    await house.end("another")
    assert speaker.audible
    await house.end(alert_id)
    assert (speaker.state, speaker.volume_level, siren.is_on) == ("idle", 0.3, False)


async def test_alert_that_ends_before_the_automation_runs(house):
    speaker = Speaker("a")
    await sound_on(house, speaker)
    house.fire_alert()
    await house.end()
    assert (speaker.state, speaker.volume_level) == ("idle", 0.3)


async def test_second_earthquake_takes_over(house):
    speaker, siren = Speaker("a"), Siren("a")
    await sound_on(house, speaker, siren)
    await house.alert("first")
    await house.wait(40)
    await house.alert("second")
    await house.end("first", "expired")
    await house.wait(59)
    assert (speaker.audible, siren.is_on) == (1, True)
    assert "stop" not in speaker.calls
    await house.wait(2)
    assert (speaker.state, speaker.volume_level, siren.is_on) == ("idle", 0.3, False)


async def test_earthquake_while_the_volume_is_being_put_back(house):
    speaker = Speaker("a")
    await sound_on(house, speaker)
    await house.alert("first")
    speaker.delays = {"volume": 3, "stop": 3}
    await house.end("first")
    await house.wait(1)
    speaker.delays = {}
    await house.alert("second")
    await house.wait(5)
    assert speaker.audible == 1
    await house.wait(56)
    assert (speaker.state, speaker.volume_level) == ("idle", 0.3)


async def test_run_by_hand_is_a_short_chime_and_cuts_no_alarm_short(house):
    speaker, siren = Speaker("a"), Siren("a")
    await sound_on(house, speaker, siren, sound=file("mine"))
    await house.run_by_hand("seismic_sound")
    await house.wait(4)
    assert (speaker.sound, siren.is_on) == ("drill", True)
    await house.wait(2)
    assert (speaker.sound, siren.is_on) == (None, False)
    await house.alert()
    await house.run_by_hand("seismic_sound")
    for _ in range(2):
        assert (speaker.sound, siren.is_on) == ("mine.mp3", True)
        await house.wait(6)


async def test_siren_that_will_not_stop_is_reported_and_never_forgotten(house):
    siren = Siren("Yard", failing=["off"])
    await sound_on(house, siren)
    await house.alert()
    await house.wait(10 * MINUTE)
    assert house.repairs == {"siren_still_on_siren.yard": {"name": "Yard"}}
    siren.failing.clear()
    await house.wait(10 * MINUTE)
    assert (siren.is_on, house.repairs) == (False, {})


async def test_never_longer_than_a_minute(house):
    siren = Siren("a")
    await sound_on(house, siren)
    await house.alert(seconds=3600)
    await house.wait(61)
    assert not siren.is_on


async def test_volume_that_is_reported_late_is_not_taken_for_the_users(house):
    speaker = Speaker("a")
    await sound_on(house, speaker)
    await house.alert("first")
    await house.end("first", "expired")
    speaker.set(volume_level=1)
    await house.alert("second")
    await house.wait(61)
    assert speaker.volume_level == 0.3


async def test_bad_devices_delay_no_other(house):
    hung = {"volume": FOR_EVER, "play": FOR_EVER, "on": FOR_EVER, "stop": FOR_EVER}
    speaker, siren = Speaker("good"), Siren("good")
    bad = [
        kind(name, **fault)
        for kind in (Speaker, Siren)
        for name, fault in {
            "hung": {"delays": hung},
            "hung too": {"delays": hung},
            "raising": {"failing": hung},
            "away": {"available": False},
        }.items()
    ]
    await sound_on(house, *bad, speaker, siren)
    await house.alert()
    assert (speaker.audible, siren.is_on) == (1, True)
    await house.end()
    assert (speaker.state, speaker.volume_level, siren.is_on) == ("idle", 0.3, False)


async def test_slow_volume_holds_the_sound_for_a_fifth_of_a_second(house):
    speaker = Speaker("a", delays={"volume": 5})
    await sound_on(house, speaker)
    await house.alert()
    await house.wait(0.21)
    assert speaker.audible == 0.3
    await house.wait(5)
    assert speaker.audible == 1


async def test_slow_speaker_that_starts_after_the_silence_is_stopped(house):
    speaker = Speaker("a", delays={"play": 3, "volume": 4})
    await sound_on(house, speaker)
    await house.alert()
    await house.wait(1)
    speaker.delays = {}
    await house.end()
    await house.wait(4)
    assert (speaker.state, speaker.volume_level) == ("idle", 0.3)


async def test_speaker_joins_when_it_comes_back_or_stops_failing(house):
    away, failing = Speaker("a", available=False), Speaker("b", failing=["play"])
    await sound_on(house, away, failing)
    await house.alert()
    await house.wait(2)
    away.set(available=True)
    failing.failing.clear()
    await house.wait(2)
    assert away.audible == failing.audible == 1


async def test_muted_speaker_sounds_and_is_muted_again(house):
    speaker = Speaker("a", is_volume_muted=True)
    await sound_on(house, speaker)
    await house.alert()
    assert speaker.audible == 1
    await house.end()
    assert speaker.is_volume_muted


async def test_speaker_that_wakes_by_playing_is_not_turned_on(house):
    cast = Speaker("a", state="off")
    await sound_on(house, cast)
    await house.alert()
    assert cast.audible == 1
    assert "on" not in cast.calls
    await house.end()
    assert (cast.state, cast.volume_level) == ("off", 0.3)


async def test_amplifier_is_turned_on_and_off_again(house):
    amplifier = Amplifier("a", delays={"on": 2})
    await sound_on(house, amplifier)
    await house.alert()
    await house.wait(2.5)
    assert amplifier.audible == 1
    await house.end()
    assert (amplifier.state, amplifier.knob) == ("off", 0.3)


@pytest.mark.parametrize(
    ("feature", "command"), [(Feature.PAUSE, "pause"), (Feature.TURN_OFF, "off")]
)
async def test_speaker_with_no_stop_and_no_volume(house, feature, command):
    speaker = Speaker("a", supported_features=Feature.PLAY_MEDIA | feature)
    await sound_on(house, speaker)
    await house.alert()
    await house.end()
    assert speaker.calls == ["play", command]


async def test_own_file_is_repeated_and_cut_to_length(house):
    speaker = Speaker("a")
    await sound_on(house, speaker, sound=file("mine"))
    await house.alert()
    for _ in range(3):
        await house.wait(10)
        speaker.set(state="idle")
        await house.settle()
        assert speaker.audible
    assert speaker.media_content_id == file("mine")["media_content_id"]
    await house.wait(31)
    assert (speaker.state, speaker.volume_level) == ("idle", 0.3)


@pytest.mark.parametrize(
    ("sound", "lost"), [(file("missing"), 0), (file("undecodable"), 4.5), ("", 0)]
)
async def test_our_sound_replaces_a_file_that_will_not_play(house, sound, lost):
    speaker = Speaker("a")
    await sound_on(house, speaker, sound=sound)
    await house.alert()
    await house.wait(lost)
    assert (speaker.audible, speaker.media_content_id) == (1, OURS)


@pytest.mark.parametrize("sound", ["", file("mine")])
@pytest.mark.parametrize("music", [{}, {"media_content_id": "radio"}])
async def test_music_that_goes_on_is_not_taken_for_the_alarm(house, sound, music):
    speaker = Speaker("a", state="playing", losing=["play"], **music)
    await sound_on(house, speaker, sound=sound)
    await house.alert()
    await house.wait(4.1)
    assert speaker.media_content_id == OURS


async def test_own_file_replaces_music_and_goes_on_for_a_second_earthquake(house):
    speaker = Speaker("a", state="playing", media_content_id="radio")
    await sound_on(house, speaker, sound=file("mine"))
    for count, alert_id in enumerate(("first", "second"), 1):
        await house.alert(alert_id)
        await house.wait(30)
        assert (speaker.sound, speaker.calls.count("play")) == ("mine.mp3", count)


@pytest.mark.parametrize(("lost", "sent"), [(1, 2), (99, 3)])
async def test_lost_command_is_sent_again_but_not_for_ever(house, lost, sent):
    speaker, siren = (
        Speaker("a", losing=["play"] * lost),
        Siren("a", losing=["on"] * lost),
    )
    await sound_on(house, speaker, siren)
    await house.alert()
    await house.wait(4.1)
    assert bool(speaker.audible) == siren.is_on == (lost == 1)
    await house.wait(55)
    assert speaker.calls.count("play") == siren.calls.count("on") == sent


async def test_speaker_that_is_loading_the_sound_is_left_to_it(house):
    await sound_on(house, speaker := Speaker("a", losing=["play"]))
    await house.alert()
    speaker.set(state="buffering")
    await house.wait(6)
    speaker.set(state="playing")
    await house.wait(30)
    assert speaker.calls.count("play") == 1


async def test_each_siren_gets_what_it_supports(house):
    plain = Siren("plain")
    full = Siren("full", supported_features=~SirenEntityFeature.TONES)
    chime = Siren("chime", supported_features=SirenEntityFeature.TURN_ON)
    await sound_on(house, plain, full, chime, volume=70)
    await house.alert()
    assert plain.options == {}
    assert full.options == {"duration": 60, "volume_level": 0.7}
    await house.wait(5)
    chime.set(is_on=False)
    await house.settle()
    await house.end()
    assert chime.calls == ["on", "on"]


async def test_each_member_of_a_group_gets_its_own_volume_back(house):
    low, high = Speaker("low"), Speaker("high", volume_level=0.6)
    members = ["media_player.low", "media_player.high"]
    await house.add(
        low, high, also=[{"platform": "group", "name": "all", "entities": members}]
    )
    await house.automate("seismic_sound", speakers=["media_player.all"])
    await house.alert()
    assert low.audible == high.audible == 1
    await house.end()
    assert (low.volume_level, high.volume_level) == (0.3, 0.6)


@pytest.mark.parametrize(("down_for", "state"), [(70, "idle"), (3600, "playing")])
async def test_restart_in_mid_alarm(boot, clock, down_for, state):
    async with boot() as house:
        await house.start()
        await sound_on(house, Speaker("a"), Siren("a"))
        await house.alert()
    clock.jump(down_for)
    async with boot() as house:
        await house.start()
        speaker = Speaker("a", state="playing", volume_level=1)
        siren = Siren("a", is_on=True)
        await sound_on(house, speaker, siren)
        assert (speaker.state, speaker.volume_level, siren.is_on) == (state, 0.3, False)


async def test_silence_after_a_restart_in_mid_alarm(boot):
    async with boot() as house:
        await house.start()
        await sound_on(house, Siren("a"))
        await house.alert()
    async with boot() as house:
        await house.start()
        await house.add(siren := Siren("a", is_on=True))
        await house.wait(10)
        assert siren.is_on
        await house.end()
        assert not siren.is_on


async def test_nothing_chosen_is_an_error(house):
    with pytest.raises(ServiceValidationError, match="at least one device"):
        await house.call("same_receiver.sound_alarm", alert=None)


async def test_blank_field_fails_no_other(house):
    await sound_on(house, speaker := Speaker("a"), sirens=None)
    await house.alert()
    assert speaker.audible
