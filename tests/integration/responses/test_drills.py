"""The integration's own drills and alerts, in a house with every blueprint."""

from datetime import timedelta
from types import SimpleNamespace

from homeassistant.core import callback
import pytest
from pytest_homeassistant_custom_component.common import async_capture_events

from tests.integration.boards import QUAKE

from .fakes import Gate, Light, Lock, Siren, Speaker, Valve
from .house import MINUTE

MINE = {"media_content_id": "media-source://x/mine", "media_content_type": "music"}


async def furnish(house, **drills):
    kinds = (Gate, Light, Lock, Siren, Speaker, Valve)
    devices = {kind.__name__.lower(): kind("a") for kind in kinds}
    await house.add(*devices.values())
    loud = {"speakers": ["media_player.a"], "sirens": ["siren.a"]}
    await house.automate("seismic_sound", **loud, sound=MINE, **drills)
    await house.automate("siren_signals", **loud, **drills)
    await house.automate("open_doors", locks=["lock.a"], gates=["cover.a"], **drills)
    await house.automate("close_valves", valves=["valve.a"], **drills)
    await house.automate("lights", lights=["light.a"], **drills)
    return SimpleNamespace(**devices)


@pytest.mark.parametrize("code", ["EQW", "TOR"])
async def test_by_default_a_chime_and_lights_for_its_length(house, code):
    home = await furnish(house)
    await house.drill(code)
    await house.wait(59)
    assert (home.speaker.sound, home.light.shine) == ("drill", 255)
    await house.wait(2)
    assert (home.speaker.sound, home.light.shine) == (None, 0)
    assert not any(x.calls for x in (home.siren, home.lock, home.gate, home.valve))


async def test_nothing_for_those_who_opt_out(house):
    home = await furnish(house, drills=False)
    await house.drill()
    assert not any(device.calls for device in vars(home).values())


async def test_doors_and_valves_move_where_asked_and_for_an_earthquake(house):
    home = await furnish(house, drills=True)
    await house.drill("TOR")
    assert home.lock.calls == home.valve.calls == []
    await house.drill()
    assert (home.lock.state, home.gate.state) == ("unlocked", "open")
    assert (home.valve.state, home.siren.calls) == ("closed", [])
    await house.wait(15 * MINUTE + 1)
    assert home.lock.state == "locked"


async def test_silencing_ends_it(house):
    home = await furnish(house)
    await house.drill()
    await house.call("same_receiver.dismiss")
    await house.wait(0.3)
    assert (home.speaker.sound, home.light.shine) == (None, 0)


async def test_step_of_the_wall_clock_before_the_automations_run(house, board):
    @callback
    def set_the_clock(_):
        house.clock.wall += timedelta(minutes=5)

    house.hass.bus.async_listen("same_receiver_alert", set_the_clock)
    home = await furnish(house)
    board.hear(QUAKE)
    await house.wait(59)
    assert (home.speaker.sound, home.light.shine) == ("mine", 255)
    assert (home.lock.state, home.valve.state) == ("unlocked", "closed")
    await house.wait(2)
    assert home.speaker.sound is None


async def test_alert_that_is_over_moves_nothing_whatever_the_clock_says(house, board):
    events = async_capture_events(house.hass, "same_receiver_alert")
    board.hear(QUAKE)
    await house.wait(61)
    home = await furnish(house)
    house.clock.wall -= timedelta(hours=1)
    await house.alert(**events[0].data)
    assert not any(device.calls for device in vars(home).values())


async def test_real_alert_cuts_it_off_and_the_button_silences_that(house, board):
    home = await furnish(house)
    await house.drill()
    await house.wait(30)
    board.hear(QUAKE)
    await house.settle()
    for _ in range(2):
        assert (home.speaker.sound, home.siren.is_on) == ("mine", True)
        assert (home.lock.state, home.valve.state) == ("unlocked", "closed")
        await house.wait(20)
    assert "stop" not in home.speaker.calls
    await house.call("button.press", entity_id="button.same_receiver_silence")
    assert (home.speaker.sound, home.speaker.volume_level) == (None, 0.3)
    assert (home.siren.is_on, home.light.shine) == (False, 255)
