"""The one loop: when a command is tried again, and when it lapses."""

import re

import pytest

from .fakes import FOR_EVER, Gate, Lock, Siren, Speaker, Streamer
from .house import MINUTE

DAY = 24 * 60 * MINUTE
QUICK = list(range(0, 2 * MINUTE + 1, 2))
STOPS = pytest.mark.parametrize(
    ("kind", "blueprint", "stop"),
    [
        (Speaker, "seismic_sound", "stop"),
        (Siren, "seismic_sound", "off"),
        (Lock, "open_doors", "lock"),
    ],
)
STARTS = pytest.mark.parametrize(
    ("kind", "blueprint", "start"),
    [
        (Speaker, "seismic_sound", "play"),
        (Siren, "seismic_sound", "on"),
        (Lock, "open_doors", "unlock"),
        (Gate, "open_doors", "open"),
    ],
)


@STARTS
async def test_error_is_tried_every_two_seconds_until_the_response_ends(
    house, kind, blueprint, start
):
    await house.equip(blueprint, device := kind("a", failing=[start]))
    await house.alert(seconds=59)
    await house.wait(20 * MINUTE)
    assert device.times(start) == QUICK[:30]


@STARTS
async def test_device_that_fails_for_half_a_minute_loses_two_seconds_more_at_most(
    house, kind, blueprint, start
):
    await house.equip(blueprint, device := kind("a", failing=[start]))
    await house.alert()
    await house.wait(32.5)
    device.failing.clear()
    await house.wait(20)
    assert device.times(start)[-1] == 34
    assert device.state in {"playing", "on", "unlocked", "open"}


@STOPS
async def test_after_two_minutes_it_is_each_minute_and_at_once_on_its_return(
    house, kind, blueprint, stop
):
    await house.equip(blueprint, device := kind("a", failing=[stop]))
    await house.alert()
    await house.end(reason="cancelled")
    await house.wait(4 * MINUTE + 10)
    assert device.times(stop) == [*QUICK, 180, 240]
    device.set(available=False)
    await house.wait(5)
    device.failing.clear()
    device.set(available=True)
    await house.settle()
    assert device.times(stop)[-1] == 255
    assert device.state in {"idle", "off", "locked"}


@STOPS
async def test_stop_lapses(house, kind, blueprint, stop):
    lapses_after = 5 * MINUTE if kind is Speaker else DAY
    await house.equip(blueprint, device := kind("a", failing=[stop]))
    await house.alert()
    await house.end(reason="cancelled")
    await house.wait(lapses_after + 10 * MINUTE)
    assert lapses_after - MINUTE <= device.times(stop)[-1] <= lapses_after


@STARTS
async def test_command_with_no_effect_is_sent_after_four_and_eight_seconds(
    house, kind, blueprint, start
):
    await house.equip(blueprint, device := kind("a", losing=[start] * 9))
    await house.alert()
    await house.wait(5 * MINUTE)
    assert device.times(start) == ([0] if kind is Gate else [0, 4, 12])


async def test_command_that_hangs_is_tried_again_after_thirty_seconds(house):
    await house.equip("open_doors", lock := Lock("a", delays={"unlock": FOR_EVER}))
    await house.alert()
    await house.wait(MINUTE)
    assert lock.times("unlock") == [0, 32]


@pytest.mark.parametrize("seconds", [3, 50])
async def test_play_that_lasts_is_cancelled_only_by_the_end_and_before_the_stop(
    house, board, seconds
):
    await house.equip("seismic_sound", speaker := Streamer("a"))
    await house.drill()
    await house.wait(seconds)
    assert speaker.calls == ["volume", "play"]
    await house.call("same_receiver.dismiss")
    await house.wait(1)
    assert speaker.calls[2:] == ["cancelled", "stop", "volume"]
    assert await house.responses() == {"a": (True, 0)}


async def test_play_that_lasts_gives_way_to_a_more_urgent_sound(house):
    await house.equip("siren_signals", speaker := Streamer("a"))
    await house.weather("TOR")
    await house.wait(40)
    await house.alert()
    assert speaker.sound == "seismic"
    plays = [call for call in speaker.calls if call != "volume"]
    assert plays == ["play", "cancelled", "play"]


@pytest.mark.parametrize(("fault", "sent"), [("losing", 1), ("failing", 3)])
async def test_speech_is_sent_again_only_until_it_is_accepted(
    house, voice, fault, sent
):
    await house.equip("spoken_warnings", speaker := Speaker("a", **{fault: ["play"]}))
    await house.weather("TOR")
    await house.wait(3)
    speaker.failing.clear()
    await house.wait(MINUTE)
    assert speaker.calls.count("play") == sent


async def test_speech_that_lasts_is_said_once_by_two_automations(house, voice):
    await house.equip("spoken_warnings", speaker := Streamer("a"))
    await house.automate("spoken_warnings", speakers=["media_player.a"])
    await house.weather("TOR")
    await house.wait(2 * MINUTE)
    assert (speaker.times("play"), house.repairs) == ([0], {})


async def test_speech_is_not_cut_off_by_a_message_as_urgent(house, voice):
    await house.equip("spoken_warnings", speaker := Speaker("a"))
    for alert_id in ("first", "second", "third"):
        await house.alert(alert_id, 30 * MINUTE, "TOR", message=alert_id)
        await house.wait(0.2)
    heard = []
    for _ in range(30):
        heard += re.findall("first|second|third", speaker.sound or "")
        await house.wait(1)
    assert list(dict.fromkeys(heard)) == ["first", "second", "third"]


async def test_speech_that_an_earthquake_cuts_off_is_not_repeated_or_blamed(
    house, voice
):
    await house.equip("spoken_warnings", speaker := Speaker("a", losing=["play"]))
    await house.automate("seismic_sound", speakers=["media_player.a"])
    await house.weather("TOR")
    await house.wait(0.2)
    await house.alert()
    await house.wait(5 * MINUTE)
    assert (speaker.times("play"), house.repairs) == ([0, 0.2], {})
