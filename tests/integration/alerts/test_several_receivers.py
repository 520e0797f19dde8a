"""Several receivers, one house."""

import pytest

from tests.integration.boards import EARLY_QUAKE, FLOOD_WATCH, QUAKE, TEST, TORNADO


@pytest.fixture
async def other(home, board):
    return await home.add()


@pytest.mark.parametrize(
    ("header", "lag"), [(QUAKE, 0), (QUAKE, 55), (TORNADO, 600), (TEST, 180)]
)
async def test_the_first_fires_and_the_other_confirms(home, board, other, header, lag):
    other.hear(header)
    await home.wait(lag)
    board.hear(header)
    await home.wait(1)
    (event,) = home.events("alert") + home.events("test")
    assert event["device_id"] == other.device_id
    (entry,) = await home.log()
    heard_by = [hearing["device_id"] for hearing in entry["heard_by"]]
    assert heard_by == [other.device_id, board.device_id]
    assert home.state("event.message") != "unknown"


async def test_a_confirmation_completes_the_header(home, board, other):
    board.hear(EARLY_QUAKE)
    await home.wait(1)
    other.hear(QUAKE.replace("XDIF/005", "XGDF/001"))
    await home.wait(60)
    assert home.entity("sensor.last_alert").attributes["sender"] == "XGDF/001"
    assert len(home.events("alert_ended")) == 1


async def test_a_lagging_source_confirms_two_quakes_in_turn(home, board, other):
    for source, wait in ((board, 25), (board, 15), (other, 25), (other, 1)):
        source.hear(QUAKE)
        await home.wait(wait)
    assert len(home.events("alert")) == 2
    assert [len(entry["heard_by"]) for entry in await home.log()] == [2, 2]


async def test_a_confirmation_does_not_sound_a_silenced_alarm_again(home, board, other):
    board.hear(QUAKE)
    await home.wait(5)
    await home.call("button.press", "silence")
    assert "SILENCE" in board.commands
    assert "SILENCE" in other.commands
    await home.wait(30)
    other.hear(QUAKE)
    await home.settle()
    assert len(home.events("alert")) == 1


@pytest.mark.parametrize(
    ("first", "outcome", "second"),
    [
        (TORNADO, "alert", FLOOD_WATCH),
        (TORNADO, "alert", TORNADO.replace("039173", "039051")),
        (QUAKE, "alert", QUAKE),
        (QUAKE, "other_area", QUAKE),
    ],
)
async def test_another_message_is_no_confirmation(
    home, board, other, first, outcome, second
):
    board.hear(first, outcome)
    await home.wait(1)
    entry = other.hear(second)
    await home.settle()
    assert home.events("alert")[-1]["id"] == entry.id


async def test_a_missed_quake_does_not_swallow_the_next(home, board, other):
    board.unplug()
    other.unplug()
    board.hear(QUAKE)
    await home.wait(40)
    second = other.hear(QUAKE)
    await home.wait(25)
    board.plug()
    await home.wait(2)
    other.plug()
    await home.wait(2)
    assert [alert["id"] for alert in home.events("alert")] == [second.id]


async def test_one_receiver_cannot_cancel_another_s_alarm(home, board, other):
    entry = board.hear(QUAKE)
    await home.settle()
    confirmation = other.hear(QUAKE)
    await home.wait(2)
    board.change(entry, ended="cancelled")
    await home.settle()
    assert not home.events("alert_ended")
    other.change(confirmation, ended="cancelled")
    await home.settle()
    assert home.events("alert_ended")[0]["reason"] == "cancelled"


async def test_each_keeps_its_own_health(home, board, other):
    board.hung = True
    await home.wait(120)
    other.hear(QUAKE)
    await home.settle()
    assert len(home.events("alert")) == 1
    assert home.state("binary_sensor.problem") == "on"
    assert home.state("binary_sensor.problem_2") == "off"


async def test_a_flood_from_one_does_not_hold_up_the_other(home, board, other):
    for number in range(2000):
        board.hear(TORNADO.replace("TOR", "SVR").replace("1591829", f"{number:07}"))
    other.hear(QUAKE)
    await home.settle()
    codes = [alert["event_code"] for alert in home.events("alert")]
    assert codes.index("EQW") < 100
    assert len(await home.log()) == 400
    assert home.state("binary_sensor.seismic_alert_2") == "on"


async def test_removing_one_keeps_the_log_and_the_last_deletes_it(home, board, other):
    board.hear(TORNADO)
    await home.wait(1)
    await home.run(home.hass.config_entries.async_remove(board.entry.entry_id))
    await home.wait(1)
    assert len(await home.log()) == 1
    await home.run(home.hass.config_entries.async_remove(other.entry.entry_id))
    await home.wait(1)
    assert len(home.events("alert_ended")) == 1
    await home.stop()
    assert not (home.storage / "same_receiver.log").exists()
