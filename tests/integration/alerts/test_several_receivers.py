"""Several receivers, one house."""

import pytest

from tests.integration.boards import EARLY_QUAKE, FLOOD_WATCH, QUAKE, TEST, TORNADO


@pytest.fixture
async def other(home, board):
    return await home.add()


@pytest.mark.parametrize(
    ("header", "lag"), [(QUAKE, 0), (QUAKE, 19), (TORNADO, 600), (TEST, 180)]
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


@pytest.mark.parametrize("restarts", [False, True])
async def test_a_receiver_that_was_away_confirms_two_quakes_in_turn(
    home, board, other, restarts
):
    other.unplug()
    for wait in (25, 10):
        await home.wait(1)
        board.hear(QUAKE)
        other.hear(QUAKE)
        await home.wait(wait)
    if restarts:
        other.restart()
    other.plug()
    await home.wait(3)
    assert len(home.events("alert")) == 2
    assert [len(entry["heard_by"]) for entry in await home.log()] == [2, 2]


async def test_a_confirmation_does_not_sound_a_silenced_alarm_again(home, board, other):
    board.hear(QUAKE)
    await home.wait(5)
    await home.call("button.press", "silence")
    assert f"SILENCE,{board.journal[0].id}" in board.commands
    assert "SILENCE" in other.commands
    await home.wait(10)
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


@pytest.mark.parametrize("restarts", [False, True])
async def test_a_quake_silenced_while_away_does_not_end_the_next(
    home, board, other, restarts
):
    board.unplug()
    board.hear(QUAKE)
    board.press_button()
    await home.wait(45)
    second = other.hear(QUAKE)
    if restarts:
        board.restart()
    board.plug()
    await home.wait(59)
    assert [alert["id"] for alert in home.events("alert")] == [second.id]
    assert not home.events("alert_ended")
    assert sorted(entry["missed"] for entry in await home.log()) == [False, True]
    await home.wait(2)
    assert [end["reason"] for end in home.events("alert_ended")] == ["expired"]


async def test_a_quake_silenced_while_away_ends_the_same_one(home, board, other):
    board.unplug()
    board.hear(QUAKE)
    other.hear(QUAKE)
    await home.wait(30)
    board.press_button()
    board.plug()
    await home.wait(3)
    assert [end["reason"] for end in home.events("alert_ended")] == ["silenced"]


@pytest.mark.parametrize("lag", [21, 55, 600])
@pytest.mark.parametrize("action", [None, "quiet", "dismiss"])
async def test_a_later_quake_that_only_the_other_hears_is_new(
    home, board, other, action, lag
):
    first = board.hear(QUAKE)
    await home.wait(lag - 1)
    if action:
        await home.call(action)
    await home.wait(1)
    second = other.hear(QUAKE)
    await home.settle()
    assert [alert["id"] for alert in home.events("alert")] == [first.id, second.id]


@pytest.mark.parametrize("third_is", ["another receiver", "the second, restarted"])
async def test_a_confirmation_does_not_extend_the_20_seconds(
    home, board, other, third_is
):
    third = await home.add() if third_is == "another receiver" else other
    board.hear(QUAKE)
    await home.wait(15)
    other.hear(QUAKE)
    await home.wait(15)
    third.restart()
    third.hear(QUAKE)
    await home.settle()
    assert len(home.events("alert")) == 2


async def test_a_false_alarm_does_not_swallow_a_real_one(home, board, other):
    false_alarm = board.hear(QUAKE)
    await home.wait(3)
    board.change(false_alarm, ended="cancelled")
    await home.wait(3)
    real = other.hear(QUAKE)
    await home.settle()
    assert [alert["id"] for alert in home.events("alert")] == [false_alarm.id, real.id]


@pytest.mark.parametrize("lag", [61, 600])
async def test_a_warning_with_another_issue_time_is_new(home, board, other, lag):
    board.hear(TORNADO)
    await home.wait(lag)
    other.hear(TORNADO.replace("1591829", "1591839"))
    await home.settle()
    assert len(home.events("alert")) == 2


async def test_a_warning_with_no_sender_is_known_by_its_issue_time(home, board, other):
    board.hear(TORNADO)
    await home.wait(120)
    other.hear(TORNADO.removesuffix("KCLE/NWS-"))
    await home.settle()
    assert len(home.events("alert")) == 1


async def test_a_warning_silenced_while_away_does_not_end_the_next(home, board, other):
    board.unplug()
    board.hear(TORNADO)
    board.press_button()
    board.restart()
    await home.wait(600)
    other.hear(TORNADO.replace("1591829", "1591839"))
    board.plug()
    await home.wait(45)
    assert len(await home.log()) == 2
    assert not home.events("alert_ended")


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
