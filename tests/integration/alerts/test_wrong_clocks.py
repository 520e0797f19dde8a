"""A wall clock that is wrong or is set, and a host that reboots or sleeps."""

from datetime import datetime, timedelta
import json
import time

from homeassistant.core import CoreState
import pytest

from custom_components.same_receiver.clocks import host_clock
from tests.integration.boards import QUAKE, TEST, TORNADO
from tests.integration.home import HOUR, MINUTE

DAY = 24 * HOUR
BLACKOUT = 30 * HOUR


@pytest.fixture
async def board(home):
    """A board that has been there for long enough to be in the stored registries."""
    board = await home.add()
    await home.wait(11)
    return board


async def blackout(home, *boards, state=CoreState.running):
    """Cut the power of a host that has no clock chip, and of those boards."""
    await home.kill()
    home.clock.reboot(home.folder, BLACKOUT, clock_chip=False)
    for board in boards:
        board.restart()
    await home.start(state)
    await home.wait(2)


@pytest.mark.parametrize("restarts_first", [False, True])
async def test_ntp_after_a_blackout_shows_what_is_old(home, board, restarts_first):
    board.hear(TEST)
    board.hear(QUAKE)
    await home.wait(5)
    dates = [entry["received_at"] for entry in await home.log()]
    await blackout(home, board)
    if restarts_first:
        await home.stop()
        await home.start()
    home.clock.step(BLACKOUT)
    await home.wait(5)
    assert home.state("binary_sensor.seismic_alert") == "off"
    assert [end["reason"] for end in home.events("alert_ended")] == ["expired"]
    await home.wait(MINUTE)
    assert home.state("binary_sensor.test_validity") == "off"
    assert "test_overdue" in home.repairs
    assert [entry["received_at"] for entry in await home.log()] == dates


async def test_a_receiver_that_never_heard_a_test_is_overdue_too(home, board):
    await home.wait(1)
    await blackout(home, board)
    await home.stop()
    await home.start()
    await home.wait(MINUTE)
    assert home.state("binary_sensor.test_validity") == "unknown"
    home.clock.step(BLACKOUT)
    await home.wait(20)
    assert home.state("binary_sensor.test_validity") == "off"


async def test_a_board_s_age_does_as_well_as_ntp(home, board):
    board.hear(TEST)
    board.hear(QUAKE)
    await home.wait(11)
    await blackout(home)
    assert home.state("binary_sensor.seismic_alert") == "off"
    await home.wait(MINUTE)
    assert home.state("binary_sensor.test_validity") == "off"


@pytest.mark.parametrize("corrected", [False, True])
@pytest.mark.parametrize("heard_by", ["it", "another"])
@pytest.mark.parametrize(
    ("old", "new", "event"),
    [
        (QUAKE, QUAKE, "alert"),
        (TORNADO, TORNADO.replace("1591829", "1610029"), "alert"),
        (TEST, TEST, "test"),
    ],
)
async def test_an_old_message_swallows_no_new_one(
    home, board, old, new, event, heard_by, corrected
):
    other = await home.add() if heard_by == "another" else board
    await home.wait(11)
    board.hear(old)
    await home.wait(1)
    await blackout(home, board)
    home.clock.step(BLACKOUT * corrected)
    entry = other.hear(new)
    await home.settle()
    assert home.events(event)[-1]["id"] == entry.id
    assert home.events(event)[-1]["received_at"] == home.clock.wall.isoformat()


@pytest.mark.parametrize("header", [QUAKE, TORNADO])
async def test_a_stale_clock_does_not_make_a_journal_s_date_fresh(home, board, header):
    board.knows_time = True
    await home.wait(1)
    board.hear(header, report=False)
    await blackout(home, board)
    assert not home.events("alert")
    assert [entry["missed"] for entry in await home.log()] == [True]


async def test_a_journal_s_date_is_believed_after_a_mere_restart(home, board):
    board.knows_time = True
    await home.stop()
    board.hear(QUAKE, report=False)
    board.restart()
    await home.wait(10)
    await home.start()
    await home.wait(2)
    assert len(home.events("alert")) == 1


async def test_a_journal_s_date_is_believed_once_the_clock_is_set(home, board):
    board.knows_time = True
    board.unplug()
    await blackout(home)
    home.clock.step(BLACKOUT)
    board.hear(TORNADO)
    board.restart()
    board.plug()
    await home.wait(10)
    assert len(home.events("alert")) == 1


async def test_an_alert_that_had_yet_to_fire_is_missed_after_a_blackout(home, board):
    await home.stop()
    await home.start(CoreState.not_running)
    board.hear(QUAKE)
    await home.wait(2)
    await blackout(home, board)
    assert not home.events("alert")
    assert len(home.notifications) == 1


@pytest.mark.parametrize("reboots", [False, True])
async def test_a_clock_set_back_does_not_make_an_old_test_recent(home, board, reboots):
    board.hear(TEST)
    await home.wait(1)
    await home.stop()
    if reboots:
        home.clock.reboot(home.folder)
    home.clock.jump(BLACKOUT)
    board.restart()
    await home.start()
    home.clock.step(-BLACKOUT)
    await home.wait(MINUTE)
    assert home.state("binary_sensor.test_validity") == "off"


@pytest.mark.parametrize("step", [-DAY, -20, 20, DAY])
@pytest.mark.parametrize("when", ["running", "down", "restarted", "rebooted"])
async def test_a_step_leaves_a_fresh_alert_its_minute(home, board, when, step):
    board.hear(QUAKE)
    await home.wait(10)
    if when != "running":
        await home.kill()
        if when == "rebooted":
            home.clock.reboot(home.folder)
        else:
            board.restart()
        home.clock.step(step if when == "down" else 0)
        await home.start()
    await home.wait(10)
    home.clock.step(0 if when == "down" else step)
    await home.wait(39)
    assert not home.events("alert_ended")
    await home.wait(2)
    assert len(home.events("alert_ended")) == 1
    assert home.state("binary_sensor.test_validity") == "on"


async def test_a_host_that_boots_in_the_future_takes_the_board_s_word(home, board):
    board.hear(TORNADO)
    await home.wait(10)
    await home.kill()
    home.clock.reboot(home.folder)
    home.clock.step(DAY)
    await home.start(CoreState.not_running)
    await home.wait(2)
    await home.finish_starting()
    assert home.state("binary_sensor.alert") == "on"
    assert not home.events("alert_ended")


@pytest.mark.parametrize("step", [-DAY, 5, DAY])
async def test_what_a_wrong_clock_dated_is_dated_again(home, board, step):
    board.hear(TEST)
    await home.wait(1)
    right = home.clock.wall + timedelta(seconds=step - 1)
    home.clock.step(step)
    await home.wait(5)
    shown = datetime.fromisoformat(home.state("sensor.last_test"))
    assert abs((shown - right).total_seconds()) <= 1


async def test_a_step_is_saved_before_the_next_power_cut(home, board):
    board.hear(TORNADO)
    await home.wait(11)
    home.clock.step(DAY)
    await home.wait(6)
    await home.kill()
    home.clock.reboot(home.folder, MINUTE)
    board.restart()
    await home.start()
    await home.wait(2)
    assert home.state("binary_sensor.alert") == "on"


@pytest.mark.parametrize("restarts", [False, True])
async def test_the_time_that_a_host_sleeps_counts(home, board, monkeypatch, restarts):
    board.hear(TEST)
    board.hear(TORNADO)
    await home.wait(11)
    dates = [entry["received_at"] for entry in await home.log()]
    board.restart()
    if restarts:
        await home.stop()
    read = time.clock_gettime
    monkeypatch.setattr(
        time, "clock_gettime", lambda c: read(c) + BLACKOUT * (c == time.CLOCK_BOOTTIME)
    )
    home.clock.step(BLACKOUT)
    if restarts:
        await home.start()
    await home.wait(MINUTE)
    assert home.state("binary_sensor.alert") == "off"
    assert home.state("binary_sensor.test_validity") == "off"
    for entry, date in zip(await home.log(), dates, strict=True):
        moved = datetime.fromisoformat(entry["received_at"]) - datetime.fromisoformat(
            date
        )
        assert abs(moved.total_seconds()) < 1


@pytest.mark.parametrize(("minutes", "left"), [(20, 10), (40, 0)])
async def test_a_board_reveals_a_pause_that_no_clock_counted(
    home, board, minutes, left
):
    entry = board.hear(TORNADO)
    await home.wait(1)
    board.change(entry, at=entry.at - minutes * MINUTE)
    if left:
        await home.wait(left * MINUTE - 2)
        assert not home.events("alert_ended")
    await home.wait(2)
    assert [end["reason"] for end in home.events("alert_ended")] == ["expired"]


@pytest.mark.parametrize("cause", ["no boot id", "other offsets", "released file"])
async def test_an_uptime_that_may_be_another_s_is_not_used(
    home, board, monkeypatch, cause
):
    if cause == "no boot id":
        monkeypatch.setattr(host_clock, "BOOT_ID", home.folder / "absent")
        await home.stop()
        await home.start()
    board.hear(TORNADO)
    await home.wait(11)
    await home.stop()
    if cause == "other offsets":
        (offsets := home.folder / "offsets").write_text("monotonic 86400 0\n")
        monkeypatch.setattr(host_clock, "TIME_OFFSETS", offsets)
    elif cause == "released file":
        stored = json.loads((path := home.storage / "same_receiver.log").read_text())
        del stored["data"]["uptime"]
        path.write_text(json.dumps(stored))
    board.restart()
    home.clock.step(HOUR)
    await home.start()
    await home.wait(2)
    assert home.state("binary_sensor.alert") == "off"
    assert not home.repairs
