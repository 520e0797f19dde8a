"""The most urgent alert comes first, and the owner's automations can ask for it."""

from homeassistant.helpers import condition
import pytest

from tests.integration.boards import FLOOD_WATCH, QUAKE, TORNADO

FLOOD = TORNADO.replace("TOR", "FFW")


async def is_running(home, **options):
    config = {"condition": "same_receiver.alert_running", "options": options}
    config = await condition.async_validate_condition_config(home.hass, config)
    return (await condition.async_from_config(home.hass, config)).async_check()


async def test_alerts_are_ordered_by_priority_and_not_by_age(home, board):
    codes = ["EQW", "TOR", "FFW", "WSW", "CEM", "CAE", "FFA", "SVS"]
    assert home.state("sensor.most_urgent_alert") == "none"
    for code in codes:
        board.hear(QUAKE if code == "EQW" else TORNADO.replace("TOR", code))
        await home.wait(1)
    alerts = home.entity("binary_sensor.alert").attributes["alerts"]
    assert [alert["event_code"] for alert in alerts] == codes
    assert [alert["priority"] for alert in alerts] == [100, 90, 70, 60, 50, 40, 30, 20]
    assert home.state("sensor.most_urgent_alert") == "EQW"
    await home.wait(60)
    sensor = home.entity("sensor.most_urgent_alert")
    assert (sensor.state, sensor.attributes["name"]) == ("TOR", "Tornado warning")


async def test_sensor_does_not_say_no_alert_while_nothing_listens(home, board):
    board.report(radio="error")
    await home.settle()
    assert home.state("sensor.most_urgent_alert") == "unavailable"


@pytest.mark.parametrize(
    ("options", "holds"),
    [
        ({}, True),
        ({"event_code": ["ffw", "TOR"]}, True),
        ({"event_code": "TOR"}, False),
        ({"level": "watch"}, True),
        ({"event_code": "FFW", "level": "watch"}, False),
    ],
)
async def test_condition_by_event_or_level(home, board, options, holds):
    assert not await is_running(home, **options)
    board.hear(FLOOD)
    board.hear(FLOOD_WATCH)
    await home.settle()
    await home.call("quiet")
    assert await is_running(home, **options) is holds
    await home.call("dismiss")
    assert not await is_running(home, **options)


async def test_condition_counts_a_drill_only_if_asked(home):
    await home.call("drill")
    assert not await is_running(home)
    assert await is_running(home, include_drills=True)
