"""Cuts, restarts and reloads before, during and after an alert."""

import asyncio
from datetime import datetime, timedelta
import random

from homeassistant.core import CoreState
import pytest

from tests.integration.boards import EARLY_QUAKE, QUAKE, TEST, TORNADO
from tests.integration.home import HOUR


async def test_an_alert_still_running_fires_when_the_link_returns(home, board):
    board.unplug()
    await home.wait(5)
    heard_at = home.clock.wall
    board.hear(QUAKE)
    await home.wait(30)
    board.plug()
    await home.wait(2)
    assert [a["received_at"] for a in home.events("alert")] == [heard_at.isoformat()]
    assert home.entity("event.message").attributes["event_type"] == "seismic_alert"
    await home.wait(27.9)
    assert not home.events("alert_ended")
    await home.wait(0.2)
    assert len(home.events("alert_ended")) == 1


async def test_an_alert_that_is_over_is_told_and_never_fired(home, board):
    board.unplug()
    board.hear(QUAKE)
    await home.wait(61)
    board.plug()
    await home.wait(45)
    assert not home.events("alert") + home.events("alert_ended")
    assert [entry["missed"] for entry in await home.log()] == [True]
    (notification,) = home.notifications
    assert "**Seismic alert**, 2030-01-15 12:00" in notification["message"]
    assert home.state("event.message") == home.state("sensor.last_alert") == "unknown"


@pytest.mark.parametrize(
    ("ended", "missed"), [("silenced", True), ("cancelled", False)]
)
async def test_an_alert_ended_while_we_were_away_never_fires(
    home, board, ended, missed
):
    board.unplug()
    board.hear(QUAKE).ended = ended
    await home.wait(5)
    board.plug()
    await home.wait(2)
    assert not home.events("alert")
    assert [entry["missed"] for entry in await home.log()] == [missed]


@pytest.mark.parametrize(("seconds", "fires"), [(30, True), (70, False)])
async def test_a_report_that_waited_in_a_stalled_link_gets_its_true_age(
    home, board, seconds, fires
):
    board.stalled = True
    heard_at = home.clock.wall
    board.hear(QUAKE)
    await home.wait(seconds)
    board.stalled = False
    await home.wait(0.3)
    assert len(home.events("alert")) == fires
    await home.wait(5)
    assert len(home.events("alert")) == fires
    (entry,) = await home.log()
    assert (entry["received_at"], entry["missed"]) == (heard_at.isoformat(), not fires)


@pytest.mark.parametrize(("seconds", "fires"), [(30, True), (70, False)])
async def test_a_backlog_is_dated_although_our_questions_are_still_held_up(
    home, board, seconds, fires
):
    board.knows_time = board.stalled = board.hung = True
    heard_at = home.clock.wall.replace(microsecond=0)
    board.hear(QUAKE)
    await home.wait(seconds)
    board.stalled = False
    await home.wait(1.01)
    assert len(home.events("alert")) == fires
    assert [entry["received_at"] for entry in await home.log()] == [
        heard_at.isoformat()
    ]


async def test_a_status_in_the_backlog_does_not_vouch_for_the_rest(home, board):
    board.stalled = True
    board.report(mains=0)
    await home.wait(1)
    board.hear(QUAKE)
    await home.wait(70)
    # Deliver the backlog one line at a time, as the board sent it.
    *backlog, _ = board.take_unsent().split("\r\n")
    board.stalled = False
    for line in backlog:
        board.send(line)
        await home.settle()
    await home.wait(2)
    assert [entry["missed"] for entry in await home.log()] == [True]


async def test_a_lost_request_for_the_journal_is_soon_made_again(
    home, board, monkeypatch
):
    board.hear(QUAKE, report=False)
    with monkeypatch.context() as patch:
        patch.setattr(board, "_on_journal", lambda _: None)
        await home.wait(6)
    assert not home.events("alert")
    await home.wait(6)
    assert len(home.events("alert")) == 1


async def test_a_slow_listing_is_waited_for(home, board, monkeypatch):
    entries = [board.hear(TEST, report=False) for _ in range(6)]
    monkeypatch.setattr(board, "_on_journal", lambda _: None)
    board.commands.clear()
    await home.until(lambda: "JOURNAL" in board.commands)
    for entry in entries:
        await home.wait(4)
        board.send(entry.line("JOURNAL_ENTRY"))
    board.send(f"JOURNAL_END,count=6,last={entries[-1].id}")
    await home.wait(12)
    assert board.commands.count("JOURNAL") == 1


@pytest.mark.parametrize("clock_error", [None, -HOUR, HOUR])
async def test_a_receiver_that_takes_no_commands_still_warns(home, board, clock_error):
    board.hung, board.knows_time = True, clock_error is not None
    await home.wait(100)
    entry = board.hear(QUAKE, report=False)
    board.change(entry, time=entry.time + clock_error if clock_error else "unknown")
    await home.wait(1.01)
    assert len(home.events("alert")) == 1


async def test_what_lay_in_a_closed_port_is_not_taken_for_fresh(home, board):
    await home.stop()
    board.hear(QUAKE)
    await home.wait(70)
    await home.start()
    await home.wait(2)
    assert not home.events("alert")
    assert len(home.notifications) == 1


async def test_a_lost_line_is_made_up_for_at_the_next_poll(home, board):
    board.hear(QUAKE, report=False)
    board.hear(TEST)
    await home.wait(6)
    assert len(home.events("alert")) == len(home.events("test")) == 1


async def test_what_a_new_receiver_heard_before_is_history(home):
    board = home.port()
    board.hear(QUAKE, report=False)
    board.hear(TEST, report=False)
    await home.skip(4 * HOUR)
    await home.add(board)
    assert [entry["missed"] for entry in await home.log()] == [False, False]
    assert not home.events("alert") + home.events("test") + home.notifications
    assert home.state("binary_sensor.test_validity") == "on"


@pytest.mark.parametrize("fault", ["reload", "stop", "kill"])
async def test_a_running_alert_outlives_home_assistant(home, board, fault):
    await home.wait(11)
    board.hear(TEST)
    board.hear(QUAKE)
    await home.wait(10)
    before = [home.entity(f"sensor.last_{kind}") for kind in ("alert", "test")]
    if fault == "reload":
        await home.reload(board)
    else:
        await getattr(home, fault)()
        await home.start()
    await home.wait(49)
    assert home.state("binary_sensor.seismic_alert") == "on"
    await home.wait(2)
    assert [len(home.events(e)) for e in ("alert", "alert_ended", "test")] == [1, 1, 1]
    for old in before:
        new = home.hass.states.get(old.entity_id)
        assert (new.state, new.attributes["header"]) == (
            old.state,
            old.attributes["header"],
        )


async def test_an_event_is_written_down_at_once(home, board):
    await home.wait(11)
    board.hear(QUAKE)
    await home.wait(0.06)
    await home.kill()
    await home.start()
    await home.wait(2)
    assert len(home.events("alert")) == 1


@pytest.mark.parametrize("hours", [-24, 24])
async def test_an_alert_keeps_its_time_if_the_clock_is_set_while_we_start(
    home, board, hours
):
    await home.stop()
    await home.start(CoreState.not_running)
    board.hear(QUAKE)
    await home.wait(10)
    home.clock.wall += timedelta(hours=hours)
    await home.finish_starting()
    (alert,) = home.events("alert")
    left = datetime.fromisoformat(alert["expires_at"]) - home.clock.wall
    assert left.total_seconds() == pytest.approx(50, abs=0.01)


async def test_events_wait_until_automations_can_hear_them(home, board):
    board.hear(QUAKE)
    await home.wait(1)
    await home.stop()
    await home.wait(70)
    board.hear(TORNADO, report=False)
    await home.start(CoreState.not_running)
    await home.wait(5)
    assert len(home.events("alert")) == 1
    assert not home.events("alert_ended")
    await home.finish_starting()
    assert [alert["event_code"] for alert in home.events("alert")] == ["EQW", "TOR"]
    assert [alert["event_code"] for alert in home.events("alert_ended")] == ["EQW"]


async def test_an_alert_that_ends_while_we_start_is_missed(home, board):
    await home.stop()
    await home.start(CoreState.not_running)
    board.hear(QUAKE)
    await home.wait(61)
    await home.finish_starting()
    assert not home.events("alert")
    assert len(home.notifications) == 1


@pytest.mark.parametrize(
    ("header", "again"),
    [
        (QUAKE, QUAKE),
        (TORNADO, TORNADO),
        (TORNADO, TORNADO.replace("039173", "03?173")),
        (TORNADO, TORNADO.replace("KCLE", "KCLD")),
    ],
)
async def test_the_bursts_heard_after_a_power_cut_are_the_same_alert(
    home, board, header, again
):
    board.hear(header)
    await home.wait(6)
    board.restart()
    board.hear(again)
    await home.wait(30)
    assert len(home.events("alert")) == 1
    (entry,) = await home.log()
    assert len(entry["heard_by"]) == 1


async def test_a_warning_for_another_area_after_a_power_cut_is_new(home, board):
    board.hear(TORNADO)
    await home.wait(6)
    board.restart()
    board.hear(TORNADO.replace("039173", "039051"))
    await home.settle()
    assert len(home.events("alert")) == 2


async def test_a_reload_remembers_when_the_link_last_worked(home, board):
    board.unplug()
    board.hear(TORNADO)
    board.restart()
    await home.reload(board)
    board.plug()
    await home.wait(2)
    assert len(home.events("alert")) == 1


async def test_an_older_copy_from_flash_does_not_undo_a_completed_header(home, board):
    entry = board.hear(QUAKE)
    await home.settle()
    entry.header = EARLY_QUAKE
    board.restart()
    await home.wait(21)
    assert home.entity("sensor.last_alert").attributes["header"] == QUAKE


@pytest.mark.parametrize(
    ("knows_time", "away_before", "away_after", "fires"),
    [
        (False, 5, 10, True),
        (False, 100, 10, False),
        (False, 0, 70, False),
        (True, 100, 10, True),
        (True, 0, 70, False),
    ],
)
async def test_after_a_power_cut_an_alert_fires_only_if_surely_running(
    home, board, knows_time, away_before, away_after, fires
):
    board.knows_time = knows_time
    board.unplug()
    await home.wait(away_before)
    board.hear(QUAKE)
    board.restart()
    await home.wait(away_after)
    board.plug()
    await home.wait(2)
    assert len(home.events("alert")) == fires
    assert [entry["missed"] for entry in await home.log()] == [not fires]


async def test_a_receiver_s_wrong_clock_is_not_believed(home, board):
    board.knows_time = True
    board.unplug()
    board.hear(QUAKE).time -= HOUR
    board.restart()
    await home.wait(10)
    board.plug()
    await home.wait(2)
    assert len(home.events("alert")) == 1


@pytest.mark.parametrize("hours", [-24, 24])
async def test_a_step_of_the_wall_clock_changes_no_duration(home, board, hours):
    board.hear(QUAKE)
    await home.wait(10)
    home.clock.wall += timedelta(hours=hours)
    await home.wait(10)
    await home.stop()
    await home.start()
    await home.wait(39)
    assert home.state("binary_sensor.seismic_alert") == "on"
    await home.wait(2)
    assert home.state("binary_sensor.seismic_alert") == "off"
    assert home.state("binary_sensor.test_validity") == "on"


async def test_a_clock_that_stood_still_does_not_prolong_an_alert(home, board):
    board.hear(QUAKE)
    await home.wait(5)
    await home.stop()
    home.clock.jump(HOUR)
    home.clock.wall -= timedelta(hours=1)
    await home.start()
    await home.wait(0.5)
    assert home.state("binary_sensor.seismic_alert") == "off"
    assert len(home.events("alert")) == len(home.events("alert_ended")) == 1


@pytest.mark.parametrize("seed", range(6))
async def test_faults_at_random_moments_lose_and_double_nothing(home, board, seed):
    rng = random.Random(seed)
    board.knows_time = True

    async def cut_link():
        board.unplug()
        await pass_time(rng.choice([1, 20, 90]))
        if rng.random() < 0.5:
            board.restart()
        board.plug()

    async def restart():
        await home.stop()
        await pass_time(rng.choice([1, 20, 90]))
        await home.start()

    async def reload():
        await home.reload(board)

    async def pass_time(seconds):
        await home.wait(before := rng.uniform(0, seconds))
        now = asyncio.get_running_loop().time()
        if now - heard_at[-1] > 25:
            heard_at.append(now)
            board.hear(rng.choice([QUAKE, QUAKE, TEST]), report=home.hass is not None)
        await home.wait(seconds - before)

    heard_at = [0]
    for _ in range(8):
        await pass_time(rng.choice([0.1, 2, 30]))
        await rng.choice([cut_link, cut_link, restart, reload])()
    await home.wait(90)

    log = await home.log()
    assert sorted(entry["id"] for entry in log) == sorted(e.id for e in board.journal)
    alerts = sorted(e["id"] for e in log if e["kind"] == "alert" and not e["missed"])
    tests = sorted(e["id"] for e in log if e["kind"] == "test")
    for name, expected in (("alert", alerts), ("alert_ended", alerts), ("test", tests)):
        assert sorted(event["id"] for event in home.events(name)) == expected
    assert home.state("binary_sensor.alert") == "off"
