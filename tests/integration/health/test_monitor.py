"""Deaf and calm must look different."""

import logging
import random
from unittest.mock import patch

from homeassistant.const import EVENT_STATE_CHANGED
from homeassistant.helpers import issue_registry as ir
import pytest
import serialx

from tests.integration.boards import QUAKE, TEST, TORNADO, Reference
from tests.integration.home import HOUR, MINUTE

HEALTHY_LOOKING = (
    *("binary_sensor.seismic_alert", "binary_sensor.alert"),
    *("binary_sensor.test_validity", "sensor.signal_strength"),
    *("sensor.signal_to_noise_ratio", "sensor.tests_heard", "switch.relay"),
)


@pytest.mark.parametrize("fault", ["unplugged", "hung"])
async def test_a_lost_receiver_looks_lost_and_comes_back(home, board, caplog, fault):
    caplog.set_level(logging.INFO)
    board.hear(TEST)
    await home.wait(1)
    board.hung = fault == "hung"
    if fault == "unplugged":
        board.unplug()
    await home.wait(55)
    assert {home.state(name) for name in HEALTHY_LOOKING} == {"unavailable"}
    assert home.entity("binary_sensor.problem").attributes["deaf"]
    await home.wait(65)
    assert home.repairs == {"not_answering"}

    board.hung = False
    if fault == "unplugged":
        board.plug()
    await home.wait(7)
    assert home.state("binary_sensor.problem") == "off"
    assert home.state("binary_sensor.test_validity") == "on"
    assert not home.repairs
    assert caplog.text.count("is unavailable") == caplog.text.count("is back") == 1


async def test_a_blink_needs_no_repair(home, board):
    board.unplug()
    await home.wait(30)
    assert home.state("binary_sensor.problem") == "on"
    assert not home.repairs


async def test_an_alert_shows_although_the_quake_takes_the_receiver(home, board):
    board.hear(QUAKE)
    await home.wait(10)
    board.unplug()
    await home.wait(49)
    assert home.state("binary_sensor.seismic_alert") == "on"
    await home.wait(2)
    assert home.state("binary_sensor.seismic_alert") == "unavailable"
    assert len(home.events("alert_ended")) == 1


@pytest.mark.parametrize(
    ("bad", "good", "repair", "deaf"),
    [
        ({"radio": "error"}, {"radio": "ok"}, "radio_fault", True),
        ({"radio": "from_the_future"}, {"radio": "ok"}, "radio_fault", True),
        ({"mains": 0}, {"mains": 1}, "on_battery", False),
        ({"storage": "error"}, {"storage": "ok"}, "flash_fault", False),
    ],
)
async def test_a_fault_raises_a_repair_that_clears_itself(
    home, board, bad, good, repair, deaf
):
    board.report(**bad)
    await home.settle()
    assert home.repairs == {repair}
    assert home.entity("binary_sensor.problem").attributes["deaf"] is deaf
    assert home.state("binary_sensor.alert") == ("unavailable" if deaf else "off")
    board.report(**good)
    await home.settle()
    assert not home.repairs


async def test_a_signal_is_weak_only_if_it_stays_so(home, board):
    board.report(snr=4)
    await home.wait(9 * MINUTE)
    assert not home.repairs
    await home.wait(90)
    assert home.repairs == {"weak_signal"}
    board.report(snr=15)
    await home.settle()
    assert not home.repairs


@pytest.mark.parametrize(("country", "patience"), [("US", 600), ("MX", 3.25 * HOUR)])
async def test_no_signal_is_deaf_unless_a_message_gets_through(home, country, patience):
    def deaf():
        return home.entity("binary_sensor.problem").attributes["deaf"]

    home.hass.config.country = country
    board = await home.add()
    board.report(snr=2)
    for _ in range(2):
        await home.settle()
        await home.skip(patience - 40)
        assert not deaf()
        await home.wait(60)
        assert deaf()
        assert home.repairs - {"test_overdue"} == {"no_signal"}
        assert home.state("binary_sensor.alert") == "off"
        board.hear(TEST)
        await home.settle()
        assert (deaf(), home.repairs) == (False, {"weak_signal"})
    board.report(snr=3)
    await home.settle()
    await home.skip(patience + 20)
    assert home.repairs == {"weak_signal"}


async def test_an_overdue_test_leaves_the_alerts_to_go_from_off_to_on(home, board):
    await home.skip(7 * HOUR)
    assert home.repairs == {"test_overdue"}
    assert home.state("binary_sensor.seismic_alert") == "off"
    assert home.state("binary_sensor.alert") == "off"


async def test_seismic_mode_off_in_mexico_is_a_repair_that_stays_ignored(home, board):
    key = ("same_receiver", f"seismic_mode_off_{board.entry.entry_id}")
    await home.call("switch.turn_off", "seismic_mode")
    assert home.repairs == {"seismic_mode_off"}
    problem = home.entity("binary_sensor.problem")
    assert (problem.state, problem.attributes["deaf"]) == ("on", False)
    ir.async_ignore_issue(home.hass, *key, ignore=True)
    await home.run(home.hass.config_entries.async_reload(board.entry.entry_id))
    await home.wait(5)
    await home.stop()
    await home.start()
    await home.wait(5)
    assert ir.async_get(home.hass).issues[key].dismissed_version
    await home.call("switch.turn_on", "seismic_mode")
    assert key not in ir.async_get(home.hass).issues


async def test_power_sensors_appear_when_the_receiver_has_them(home, board):
    assert home.entity("sensor.battery_voltage") is None
    board.report(mains=1, battery=13.2)
    await home.settle()
    assert home.state("sensor.battery_voltage") == "13.2"
    assert home.state("binary_sensor.mains_power") == "on"


@pytest.mark.parametrize(
    ("country", "period"), [("MX", 6.25 * HOUR), ("US", 216 * HOUR)]
)
async def test_a_test_is_valid_for_the_country_s_period(home, country, period):
    home.hass.config.country = country
    board = await home.add()
    assert home.state("binary_sensor.test_validity") == "unknown"
    board.hear(TEST)
    await home.settle()
    await home.skip(period - 20)
    assert home.state("binary_sensor.test_validity") == "on"
    await home.wait(36)
    assert home.state("binary_sensor.test_validity") == "off"
    assert home.repairs == {"test_overdue"}


@pytest.mark.parametrize(
    ("outcome", "validity"),
    [("test", "on"), ("alert", "on"), ("other_event", "on"), ("other_area", "off")],
)
async def test_any_message_for_the_area_renews_it(home, board, outcome, validity):
    await home.skip(7 * HOUR)
    assert home.repairs == {"test_overdue"}
    board.hear(TORNADO, outcome)
    await home.settle()
    assert home.state("binary_sensor.test_validity") == validity
    assert bool(home.repairs) == (validity == "off")


async def test_only_a_monthly_test_renews_the_monthly_period(home, board):
    await home.call("number.set_value", "monthly_test_period", value=60)
    await home.skip(2 * HOUR)
    for code, validity in (("RWT", "off"), ("RMT", "on")):
        board.hear(TEST.replace("RWT", code))
        await home.settle()
        assert home.state("binary_sensor.test_validity") == validity


async def test_tests_heard_while_we_were_down_count(home, board):
    await home.stop()
    await home.skip(7 * HOUR)
    board.hear(TEST, report=False)
    await home.start()
    await home.wait(70)
    shown = {
        event.data["new_state"].state
        for event in home.bus(EVENT_STATE_CHANGED)
        if event.data["entity_id"].endswith("test_validity")
    }
    assert "off" not in shown
    assert home.state("binary_sensor.test_validity") == "on"


async def test_the_share_of_tests_covers_30_days(home, board):
    assert home.state("sensor.tests_heard") == "unknown"
    for number in range(8):
        if number not in {2, 3}:
            board.hear(TEST)
            board.hear(TEST)
        await home.settle()
        await home.skip(3 * HOUR - MINUTE)
    assert home.state("sensor.tests_heard") == "75"
    await home.skip(30 * 24 * HOUR)
    assert home.state("sensor.tests_heard") == "0"


async def test_a_wavering_signal_does_not_fill_the_recorder(home, board):
    rng, hours = random.Random(1), 2
    before = len(home.bus())
    for _ in range(hours * HOUR // 20):
        board.status |= {
            "rssi": rng.randint(25, 35),
            "snr": rng.randint(10, 20),
            "battery": rng.randint(128, 136) / 10,
        }
        await home.wait(20)
    assert 0 < (len(home.bus()) - before) * 24 / hours < 2000


async def test_moving_the_antenna_shows_at_the_next_poll(home, board):
    for rssi in (35, 40, 30):
        board.status["rssi"] = rssi
        await home.wait(21)
        assert home.state("sensor.signal_strength") == str(rssi)


async def test_unloading_closes_the_port_and_clears_the_repairs(home, board):
    board.report(radio="error")
    await home.settle()
    await home.run(home.hass.config_entries.async_unload(board.entry.entry_id))
    board.commands.clear()
    board.hear(QUAKE)
    await home.wait(90)
    assert board.commands == home.events("alert") == []
    assert not home.repairs


@pytest.mark.parametrize("error", [OSError, RuntimeError])
async def test_a_port_that_fails_in_any_way_is_lost_until_it_works(home, board, error):
    with patch.object(serialx.AsyncSerial, "write", side_effect=error("It broke")):
        await home.wait(2 * MINUTE)
        assert home.repairs == {"not_answering"}
    await home.wait(7)
    board.hear(QUAKE)
    await home.wait(1)
    assert (len(home.events("alert")), home.repairs) == (1, set())


async def test_a_signal_that_is_weak_most_of_the_time_is_weak(home, board):
    for _ in range(2):
        board.report(snr=4)
        await home.wait(9 * MINUTE)
        board.report(snr=15)
        await home.wait(11)
    assert home.repairs == {"weak_signal"}


async def test_a_carrier_that_is_on_only_for_mexico_s_tests_is_not_deaf(home, board):
    for _ in range(4):
        board.report(snr=0)
        await home.settle()
        await home.skip(3 * HOUR)
        assert not home.entity("binary_sensor.problem").attributes["deaf"]
        board.report(snr=18)
        board.hear(TEST)
        await home.wait(10)
        assert not home.entity("binary_sensor.problem").attributes["deaf"]


async def test_an_unsteady_receiver_still_warns_from_off_to_on(home, board):
    for _ in range(10):
        board.restart()
        await home.wait(20)
    assert home.repairs == {"unsteady"}
    assert home.state("binary_sensor.seismic_alert") == "off"
    board.hear(QUAKE)
    await home.settle()
    assert home.state("binary_sensor.seismic_alert") == "on"


async def test_a_reference_receiver_that_keeps_restarting_is_unsteady(home):
    reference = await home.add(home.port(Reference))
    for count in range(10):
        reference.send("STARTUP", "SI4707_OK", "RUN")
        await home.wait(20)
        assert count > 2 or home.state("binary_sensor.problem") == "off"
    assert home.repairs == {"unsteady"}


async def test_its_silence_during_its_seismic_alarms_is_no_outage(home):
    reference = await home.add(home.port(Reference))
    for _ in range(5):
        reference.send(f"SAME_MESSAGE,{QUAKE[4:]}", "CDMX_ALERT_ON")
        reference.hung = True
        await home.wait(60)
        reference.hung = False
        await home.wait(25)
    assert not home.repairs
