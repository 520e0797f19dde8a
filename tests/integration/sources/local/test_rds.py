"""CAP-PER alerts from an FM station's RDS groups."""

import pytest

from tests.rds_station import ORDINARY, TEST, lines, message

from .servers import Server

HUAYCO = message("Huayco: evacuar ya", "nivel=3")


@pytest.fixture
async def station(home):
    server = await Server(home).start()
    server.greeting = f"{ORDINARY}\n".encode()
    return await server.add()


async def test_an_alarm_is_one_alert_however_often_it_is_sent(home, station):
    await station.send(*lines(HUAYCO) * 4, gap=0.09)
    await home.stop()
    await home.start()
    await home.wait(1)
    await station.send(*lines(HUAYCO, group=11) * 4, gap=0.09)
    [alert] = home.events("alert")
    assert alert["name"] == "Civil protection alert"
    assert alert["message"] == "Huayco: evacuar ya"
    assert (alert["level"], alert["seismic"]) == ("warning", False)
    assert (alert["event_code"], alert["header"], alert["areas"]) == (None,) * 3
    assert (alert["fields"]["event"], alert["fields"]["area"]) == (3, 4095)
    assert home.state("binary_sensor.alert") == "on"
    assert home.entity("sensor.last_alert").attributes["message"] == alert["message"]
    assert [entry["fields"] for entry in await home.log()] == [alert["fields"]]


async def test_a_second_message_is_a_second_alert(home, station):
    await station.send(*lines(HUAYCO), *lines(message("Tsunami")), gap=0.09)
    await home.wait(1)
    assert [a["message"] for a in home.events("alert")] == [
        "Huayco: evacuar ya",
        "Tsunami",
    ]


async def test_a_test_is_no_alert(home, station):
    await station.send(*lines(HUAYCO, programme_type=TEST), gap=0.09)
    await home.wait(1)
    [test] = home.events("test")
    assert (test["name"], test["level"]) == ("Civil protection test", "test")
    assert home.events("alert") == []
    assert home.state("sensor.last_test") != "unknown"


async def test_ordinary_groups_show_that_it_is_on_the_air(home, station):
    home.clock.jump(7 * 3600)
    await station.send(ORDINARY, ORDINARY, gap=20)
    assert not home.repairs
    assert home.state("binary_sensor.test_validity") == "on"
    await station.send(*["---- ---- ---- ----"] * 3, gap=4)
    assert home.repairs == {"off_air"}
    assert home.state("binary_sensor.alert") == "unavailable"
    await home.reload(station)
    await station.send(ORDINARY)
    assert not home.repairs


async def test_a_station_that_is_off_after_a_restart(home, decoder):
    await decoder.send(ORDINARY, gap=2)
    await home.stop()
    await home.start()
    await home.wait(31)
    assert home.repairs == {"off_air"}


async def test_a_second_station_confirms_the_same_message_alone(home, station):
    other = await Server(home).start()
    other.greeting = station.greeting
    await other.add()
    await station.send(*lines(HUAYCO), gap=0.09)
    await other.send(*lines(message("Tsunami")), *lines(HUAYCO), gap=0.09)
    await home.wait(1)
    assert [len(entry["heard_by"]) for entry in await home.log()] == [1, 2]


async def test_there_are_no_areas_to_choose(home, station):
    assert (await home.options(station.entry))["reason"] == "no_options"
