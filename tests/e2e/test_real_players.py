"""The real earthquake on real VLC, mpd and pyatv, whose output is metered."""

import asyncio
import time

import pytest

from harness.chaos.witnessed_ha import log_entries
from harness.players.house import SEISMIC_ALERT, start_house
from harness.players.meter import LONG_GAP

SECONDS_TO_START = {"VLC": 1.5, "mpd": 1.5, "AirPlay": 3}
SECONDS_TO_STOP = 4
# A repair is due within this many seconds of a response's end.
SECONDS_TO_REPAIR = 5
OWNERS_VOLUME = 0.4


@pytest.mark.slow
async def test_an_earthquake_sounds_on_every_player(tmp_path, subtests):
    """These checks share one test, since the house is slow to start."""
    async with start_house(tmp_path) as house:
        await dismiss_silences_the_first_alarm_ever(house, subtests)
        await each_is_logged_as_obeying(house, subtests)
        await the_owners_own_sound_still_plays(house, subtests)

        await house.ha.stop()
        await house.ha.start()
        await house.until_ready()
        await the_alarm_lasts_a_minute_and_the_volume_goes_back(house, subtests)
        await each_is_logged_as_obeying(house, subtests)

    assert "custom_components/same_receiver" not in house.ha.log, "A traceback of ours"


async def dismiss_silences_the_first_alarm_ever(house, subtests):
    earthquake = await house.play_earthquake()
    await asyncio.sleep(8)
    dismissed = time.time()
    await house.ha.call("same_receiver.dismiss")
    # This outlasts the station's last burst, and any command that is sent again.
    await asyncio.sleep(10)

    for player in house.players:
        with subtests.test("first alarm", player=player.name):
            start, end = the_only_sound(player, earthquake)
            assert start <= SECONDS_TO_START[player.name]
            after_dismiss = earthquake.report + end - dismissed
            assert -LONG_GAP <= after_dismiss <= SECONDS_TO_STOP


async def the_owners_own_sound_still_plays(house, subtests):
    """VLC reports a volume of 0 until it has played, and that must not be put back."""
    for player in house.players:
        with subtests.test("afterward", player=player.name):
            since = time.time()
            async with player.playing(house.ha, "drill"):
                assert await player.meter.until_sound(since, within=5)


async def the_alarm_lasts_a_minute_and_the_volume_goes_back(house, subtests):
    await house.set_volumes(OWNERS_VOLUME)
    earthquake = await house.play_earthquake()
    await asyncio.sleep(30)
    during = {player.name: await player.volume(house.ha) for player in house.players}
    await house.ha.wait_for_state(SEISMIC_ALERT, "off")
    await asyncio.sleep(SECONDS_TO_REPAIR + 2)

    for player in house.players:
        with subtests.test("after a restart", player=player.name):
            start, end = the_only_sound(player, earthquake)
            assert start <= SECONDS_TO_START[player.name]
            assert 55 <= end - start <= 64
        with subtests.test("volume", player=player.name):
            assert during[player.name] >= 0.98
            assert await player.volume(house.ha) == pytest.approx(OWNERS_VOLUME)


async def each_is_logged_as_obeying(house, subtests):
    with subtests.test("log and repairs"):
        latest, *_ = await log_entries(house.ha)
        obeyed = {each["entity_id"]: each["obeyed"] for each in latest["responses"]}
        assert obeyed == {player.entity_id: True for player in house.players}
        issues = (await house.ha.command("repairs/list_issues"))["issues"]
        assert [i["issue_id"] for i in issues if i["domain"] == "same_receiver"] == []


def the_only_sound(player, earthquake):
    """Return its start and end, in seconds from the report. It has no long gap."""
    sounds = [
        (sound.start - earthquake.report, sound.end - earthquake.report)
        for sound in player.meter.sounds(earthquake.first_bit)
    ]
    assert len(sounds) == 1, sounds
    return sounds[0]
