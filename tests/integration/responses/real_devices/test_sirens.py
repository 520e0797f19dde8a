"""What real sirens do in an alert, heard at the device itself."""

from pathlib import Path

import pytest

from tests.integration.boards import QUAKE, TORNADO
from tests.integration.responses.house import MINUTE

from .sirens import (
    ENTITY_ID,
    NAME,
    Mqtt,
    MqttThatStopsEarly,
    MqttWithoutState,
    Relay,
    ReolinkCamera,
    ReolinkCameraWithoutManualMode,
    ReolinkCameraWithoutState,
    ReolinkCameraWithoutVolume,
    ReolinkHub,
    UniFi,
    Zigbee,
)

STOPPABLE = [
    UniFi,
    ReolinkCamera,
    ReolinkCameraWithoutManualMode,
    ReolinkCameraWithoutState,
    ReolinkCameraWithoutVolume,
    Zigbee,
    Mqtt,
    MqttThatStopsEarly,
    MqttWithoutState,
    Relay,
]
ALL = [*STOPPABLE, ReolinkHub]
NEVER_REPORT = [ReolinkCameraWithoutState, ReolinkHub]
NOT_SOUNDED = {f"not_sounded_{ENTITY_ID}": {"name": NAME}}


@pytest.fixture
def install(house, monkeypatch, mqtt_mock_entry):
    async def install(kind, blueprint="seismic_sound", **inputs):
        if issubclass(kind, Mqtt):
            # MQTT reads this file when it is set up.
            path = Path(house.hass.config.path("configuration.yaml"))
            await house.hass.async_add_executor_job(path.touch)
            await mqtt_mock_entry()
        siren = kind(house)
        await siren.install(monkeypatch)
        assert house.hass.states.async_entity_ids("siren") == [ENTITY_ID]
        await house.automate(blueprint, sirens=[ENTITY_ID], **inputs)
        return siren

    return install


async def hear(house, board, header=QUAKE):
    board.hear(header)
    await house.settle()
    return house.hass.loop.time()


async def logged(house):
    """The siren's row in the log's entry for the alert."""
    log = await house.ask("get_log")
    (row,) = (row for entry in log["entries"] for row in entry.get("responses") or ())
    assert (row["entity_id"], row["name"]) == (ENTITY_ID, NAME)
    return row


def overrun(kind):
    """Seconds that it may sound after the end: a hub finishes its two plays."""
    return 0.5 if kind in STOPPABLE else 10.5


@pytest.mark.parametrize("kind", ALL)
async def test_sounds_for_the_whole_earthquake(house, board, install, kind):
    siren = await install(kind)
    start = await hear(house, board)
    await house.wait(6 * MINUTE)
    assert siren.seconds(end=start + 1) > 0.5
    assert siren.seconds(end=start + 60) > 58
    assert siren.seconds(start + 60 + overrun(kind)) == 0
    assert house.repairs == {}
    row = await logged(house)
    if kind in NEVER_REPORT:
        assert (row["obeyed"], row["seconds"]) == (None, None)
    else:
        assert row["obeyed"] is True
        assert row["seconds"] < 0.5


@pytest.mark.parametrize(
    ("kind", "volume", "heard"),
    [
        (UniFi, 100, 100),
        (UniFi, 50, 50),
        (ReolinkCamera, 100, 100),
        (ReolinkCamera, 50, 50),
        (ReolinkCameraWithoutVolume, 50, 80),
        (ReolinkHub, 100, 100),
        (ReolinkHub, 50, 50),
        (Mqtt, 100, 100),
        (Mqtt, 50, 50),
        (Zigbee, 100, "Very_high"),
        # ZHA rounds every volume under 100 % down to its lowest level.
        (Zigbee, 50, "Low"),
    ],
)
async def test_volume(house, board, install, kind, volume, heard):
    siren = await install(kind, volume=volume)
    await hear(house, board)
    await house.wait(2 * MINUTE)
    assert siren.volumes == {heard}
    assert siren.seconds() > 58


@pytest.mark.parametrize("kind", ALL)
async def test_stops_when_dismissed(house, board, install, kind):
    siren = await install(kind)
    start = await hear(house, board)
    await house.wait(13)
    await house.call("same_receiver.dismiss")
    await house.wait(6 * MINUTE)
    assert siren.seconds(end=start + 13) > 12
    assert siren.seconds(start + 13 + overrun(kind)) == 0
    assert house.repairs == {}


@pytest.mark.parametrize("kind", ALL)
async def test_trial_sounds_for_five_seconds(house, install, kind):
    siren = await install(kind)
    await house.run_by_hand("seismic_sound")
    await house.wait(6 * MINUTE)
    assert siren.seconds() == pytest.approx(5 if kind in STOPPABLE else 10, abs=0.5)
    assert house.repairs == {}


@pytest.mark.parametrize("kind", ALL)
async def test_second_earthquake_sounds_after_the_first_is_dismissed(
    house, install, kind
):
    siren = await install(kind)
    await house.alert("first")
    await house.wait(3)
    await house.end("first")
    await house.wait(2)
    start = siren.now()
    await house.alert("second")
    await house.wait(6 * MINUTE)
    assert siren.seconds(start, start + 60) > 58
    assert siren.seconds(start + 60 + overrun(kind)) == 0
    assert house.repairs == {}


@pytest.mark.parametrize("kind", STOPPABLE)
async def test_shelter_is_six_seconds_on_and_six_off(house, board, install, kind):
    siren = await install(kind, "siren_signals")
    start = await hear(house, board, TORNADO)
    await house.wait(6 * MINUTE)
    rises = [b.start for b in siren.blasts if not siren.seconds(b.start - 1, b.start)]
    assert len(rises) >= 14
    for rise in rises[:14]:
        assert siren.seconds(rise, rise + 6) > 5.5
        assert siren.seconds(rise + 6.5, rise + 11.5) == 0
    assert siren.seconds(start + 200) == 0
    assert house.repairs == {}


async def test_hub_that_cannot_pause_sounds_shelter_steadily(house, board, install):
    siren = await install(ReolinkHub, "siren_signals")
    start = await hear(house, board, TORNADO)
    await house.wait(6 * MINUTE)
    assert siren.seconds(end=start + 180) > 174
    assert siren.seconds(start + 210) == 0
    assert house.repairs == {}


async def test_camera_that_counts_repeats_is_stopped_when_the_network_is_back(
    house, install
):
    siren = await install(ReolinkCamera)
    await house.alert()
    await house.wait(2)
    siren.reachable = False
    await house.wait(4 * MINUTE)
    assert list(house.repairs) == [f"siren_still_on_{ENTITY_ID}"]
    siren.reachable = True
    await house.wait(MINUTE + 1)
    assert (siren.sounding, house.repairs) == (False, {})


@pytest.mark.parametrize("kind", [UniFi, Zigbee])
async def test_stops_by_itself_if_the_network_fails(house, install, kind):
    siren = await install(kind)
    await house.alert()
    await house.wait(2)
    assert siren.sounding
    siren.reachable = False
    await house.wait(6 * MINUTE)
    assert siren.seconds() < 65


async def test_siren_out_of_range_is_reported_until_it_sounds(house, board, install):
    siren = await install(Zigbee)
    siren.reachable = False
    await hear(house, board)
    await house.wait(65)
    assert (await logged(house))["obeyed"] is False
    assert house.repairs == NOT_SOUNDED
    siren.reachable = True
    await house.run_by_hand("seismic_sound")
    await house.wait(2 * MINUTE)
    assert house.repairs == {}


async def test_lost_commands_cost_neither_the_volume_nor_the_duration(house, install):
    siren = await install(Zigbee, volume=50)
    siren.reachable = False
    await house.alert()
    await house.wait(5)
    siren.reachable = True
    await house.wait(2 * MINUTE)
    assert siren.seconds() > 52
    assert (siren.volumes, len(siren.blasts)) == ({"Low"}, 1)


async def test_siren_that_sounds_for_smoke_is_left_alone(house, board, install):
    siren = await install(Zigbee)
    smoke = {"entity_id": ENTITY_ID, "tone": "Fire", "duration": 5 * MINUTE}
    await house.hass.services.async_call("siren", "turn_on", smoke)
    await house.wait(10)
    await hear(house, board)
    await house.wait(6 * MINUTE)
    assert siren.seconds() == pytest.approx(5 * MINUTE)
    assert (await logged(house))["obeyed"] is True
    assert house.repairs == {}


async def test_siren_that_drops_off_the_console_sounds_on_its_return(house, install):
    siren = await install(UniFi)
    siren.push(state="DISCONNECTED")
    await house.alert()
    await house.wait(21)
    siren.push(state="CONNECTED")
    await house.wait(2 * MINUTE)
    assert siren.seconds() == pytest.approx(39, abs=1)
    assert house.repairs == {}
