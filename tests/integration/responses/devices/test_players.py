"""Players whose mute and volume have side effects."""

import pytest

from tests.integration.responses.fakes import Speaker


class ToggledMute(Speaker):
    """Its mute is a key that toggles, as a Roku's or an infrared remote's is."""

    muted = False

    async def async_mute_volume(self, mute):  # noqa: ARG002
        self.muted = not self.muted
        await self.obey("mute")


class MuteByVolume(Speaker):
    """Its unmute writes back the volume that it had, as mpd's does."""

    async def async_mute_volume(self, mute):
        await self.obey("mute", is_volume_muted=mute, volume_level=0 if mute else 0.3)


class RefusesFullVolume(Speaker):
    async def async_set_volume_level(self, volume):
        if volume == 1:
            raise ValueError(volume)
        await super().async_set_volume_level(volume)


async def test_mute_that_is_not_known_is_left_alone(house):
    await house.equip("seismic_sound", tv := ToggledMute("a", is_volume_muted=None))
    await house.alert()
    await house.wait(70)
    assert "mute" not in tv.calls


async def test_toggle_that_is_reported_late_is_pressed_once_each_way(house):
    tv = ToggledMute("a", is_volume_muted=True, losing=["play"])
    tv.muted = True
    await house.equip("seismic_sound", tv)
    await house.alert("first")
    await house.wait(20)
    await house.alert("second")
    await house.wait(20)
    assert (tv.muted, tv.calls.count("mute")) == (False, 1)
    await house.wait(70)
    assert (tv.muted, tv.calls.count("mute")) == (True, 2)


@pytest.mark.parametrize("delay", [0, 2])
async def test_unmute_comes_before_the_volume(house, delay):
    speaker = MuteByVolume("a", is_volume_muted=True, delays={"mute": delay})
    await house.equip("seismic_sound", speaker)
    await house.alert()
    await house.wait(delay + 0.1)
    assert speaker.audible == 1
    await house.wait(70)
    assert speaker.is_volume_muted


async def test_player_that_refuses_full_volume_gets_nearly_that(house):
    await house.equip("seismic_sound", speaker := RefusesFullVolume("a"))
    await house.alert()
    assert speaker.audible == 0.99


async def test_player_that_goes_above_full_volume_is_not_turned_down(house):
    await house.equip("seismic_sound", speaker := Speaker("a", volume_level=1.25))
    await house.alert()
    assert speaker.audible == 1.25


async def test_player_that_drops_out_in_mid_alarm_starts_again(house):
    await house.equip("seismic_sound", speaker := Speaker("a"))
    await house.alert()
    await house.wait(10)
    speaker.set(available=False, state="idle")
    await house.wait(10)
    speaker.set(available=True)
    await house.settle()
    assert speaker.sound == "seismic"
