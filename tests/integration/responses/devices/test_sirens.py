"""Sirens that refuse options, that sound for something else, or that lose a stop."""

from homeassistant.components.siren import SirenEntityFeature as Feature
import pytest

from tests.integration.responses.fakes import Siren
from tests.integration.responses.house import MINUTE

STILL_ON = {"siren_still_on_siren.yard": {"name": "Yard"}}


class Fussy(Siren):
    _attr_supported_features = ~Feature.TONES
    refuses = ignores = frozenset()

    async def async_turn_on(self, **kwargs):
        if self.refuses & kwargs.keys():
            raise ValueError(kwargs)
        if not self.ignores & kwargs.keys():
            await super().async_turn_on(**kwargs)


@pytest.mark.parametrize(
    ("refuses", "options"),
    [
        ({"duration"}, {"volume_level": 0.7}),
        ({"volume_level"}, {"duration": 60}),
        ({"duration", "volume_level"}, {}),
    ],
)
async def test_refused_option_is_left_out_at_once(house, refuses, options):
    await house.equip("seismic_sound", siren := Fussy("a"), volume=70)
    siren.refuses = refuses
    await house.alert()
    assert (siren.is_on, siren.options) == (True, options)


@pytest.mark.parametrize("option", ["duration", "volume_level"])
@pytest.mark.parametrize("blueprint", ["seismic_sound", "siren_signals"])
async def test_option_that_is_taken_in_place_of_sounding_is_left_out(
    house, option, blueprint
):
    await house.equip(blueprint, siren := Fussy("a"))
    siren.ignores = {option}
    await house.alert(code="EQW" if blueprint == "seismic_sound" else "TOR")
    await house.wait(4.1)
    assert siren.is_on


async def test_siren_that_stops_early_is_started_each_time(house):
    await house.equip("seismic_sound", siren := Siren("a"))
    await house.alert()
    for _ in range(11):
        await house.wait(5)
        siren.set(is_on=False)
        await house.settle()
        assert siren.is_on


@pytest.mark.parametrize("code", ["EQW", "TOR"])
async def test_siren_that_sounds_for_smoke_is_sent_nothing(house, code):
    await house.equip("siren_signals", siren := Siren("a", is_on=True))
    await house.alert("first", code=code)
    await house.wait(20)
    await house.alert("second", code=code)
    await house.wait(60 * MINUTE)
    assert (siren.calls, house.repairs.keys() - {"self_test"}) == ([], set())


async def test_siren_whose_smoke_clears_is_still_sent_nothing(house):
    await house.equip("seismic_sound", siren := Siren("a", is_on=True))
    await house.alert()
    await house.wait(20)
    siren.set(is_on=False)
    await house.wait(45)
    assert siren.calls == []


async def test_our_own_sound_is_not_taken_for_smoke(house):
    await house.equip("seismic_sound", siren := Siren("a", losing=["off"] * 3))
    await house.alert("first")
    await house.wait(80)
    await house.alert("second")
    await house.wait(61)
    assert not siren.is_on


@pytest.mark.parametrize("shows", [{"available": False}, {"is_on": None}])
async def test_siren_that_loses_its_stop_and_its_state_is_not_taken_for_off(
    house, shows
):
    await house.equip("seismic_sound", siren := Siren("Yard", losing=["off"] * 99))
    await house.alert()
    await house.end()
    siren.set(**shows)
    await house.wait(10 * MINUTE)
    assert house.repairs == STILL_ON
    siren.losing.clear()
    siren.set(available=True, is_on=True)
    await house.wait(MINUTE)
    assert (siren.is_on, house.repairs) == (False, {})


@pytest.mark.parametrize("drops_out", [False, True])
async def test_siren_that_starts_after_its_stop_is_stopped(house, drops_out):
    await house.equip("seismic_sound", siren := Siren("a", losing=["on"]))
    await house.alert()
    await house.wait(1)
    await house.end()
    siren.set_later(1, available=not drops_out)
    siren.set_later(2, available=True)
    await house.wait(10)
    siren.set(is_on=True)
    await house.wait(1)
    assert not siren.is_on


async def test_smoke_siren_that_comes_back_with_no_state_at_first(house):
    await house.equip("seismic_sound", siren := Siren("a", available=False))
    await house.alert()
    siren.set_later(3, available=True, is_on=None)
    siren.set_later(3.1, is_on=True)
    await house.wait(70)
    assert siren.calls == []


async def test_smoke_just_after_our_stop_is_not_taken_for_our_sound(house):
    await house.equip("seismic_sound", siren := Siren("a"))
    await house.alert("first")
    await house.wait(62)
    siren.set(is_on=True)
    await house.alert("second")
    await house.wait(70)
    assert siren.calls == ["on", "off"]


async def test_second_earthquake_does_not_bring_back_an_option_that_silences(house):
    await house.equip("seismic_sound", siren := Fussy("a"))
    siren.ignores = {"volume_level"}
    await house.alert("first")
    await house.wait(8)
    await house.alert("second")
    siren.set_later(6, is_on=False)
    await house.wait(6.1)
    assert siren.is_on


async def test_siren_that_never_started_is_not_said_to_be_still_on(house):
    await house.equip("seismic_sound", Siren("Yard", failing=["on", "off"]))
    await house.alert()
    await house.wait(10 * MINUTE)
    assert list(house.repairs) == ["not_sounded_siren.yard"]
