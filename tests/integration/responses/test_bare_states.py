"""Devices that are a state and some actions, with no entity behind them."""

import pytest
from pytest_homeassistant_custom_component.common import async_mock_service

from .house import MINUTE


@pytest.mark.parametrize(
    ("blueprint", "field", "domain", "state", "first", "last"),
    [
        ("seismic_sound", "sirens", "siren", "off", "turn_on", "turn_off"),
        ("open_doors", "locks", "lock", "locked", "unlock", "lock"),
        ("open_doors", "gates", "cover", "closed", "open_cover", None),
        ("lights", "lights", "light", "off", "turn_on", "turn_off"),
        ("close_valves", "valves", "valve", "open", "close_valve", None),
        ("close_valves", "valves", "switch", "on", "turn_off", None),
    ],
)
async def test_commanded_and_put_back(
    house, blueprint, field, domain, state, first, last
):
    house.hass.states.async_set(f"{domain}.a", state)
    firsts = async_mock_service(house.hass, domain, first)
    lasts = async_mock_service(house.hass, domain, last or "other")
    await house.automate(blueprint, **{field: [f"{domain}.a"]})
    await house.alert()
    assert (len(firsts), len(lasts)) == (1, 0)
    await house.wait(16 * MINUTE)
    assert len(lasts) == bool(last)


@pytest.mark.parametrize("features", [{}, {"supported_features": 4 | 512 | 4096}])
async def test_speaker_is_turned_up_and_back(house, features):
    attributes = {"volume_level": 0.3, "is_volume_muted": False} | features
    house.hass.states.async_set("media_player.a", "idle", attributes)
    volumes, plays, stops = (
        async_mock_service(house.hass, "media_player", action)
        for action in ("volume_set", "play_media", "media_stop")
    )
    await house.automate("seismic_sound", speakers=["media_player.a"], volume=80)
    await house.alert()
    assert (volumes[-1].data["volume_level"], len(plays), len(stops)) == (0.8, 1, 0)
    await house.wait(61)
    assert (volumes[-1].data["volume_level"], len(stops)) == (0.3, 1)
