"""A live alert never waits, and one that has waited does not pass for fresh."""

from datetime import datetime

import pytest

from tests.integration.boards import QUAKE, TEST


def seconds_ago(home):
    (entry,) = home.events("alert")
    received_at = datetime.fromisoformat(entry["received_at"])
    return (home.clock.wall - received_at).total_seconds()


@pytest.mark.parametrize("knows_time", [False, True])
@pytest.mark.parametrize("lost", [1, 2])
@pytest.mark.parametrize("after", [0.1, 2.5, 4.9, 5.5, 8, 10.7])
async def test_lost_answers_delay_no_earthquake(home, board, knows_time, lost, after):
    board.knows_time, board.loses = knows_time, ["STATUS"] * lost
    await home.until(lambda: len(board.loses) < lost)
    await home.wait(after)
    board.hear(QUAKE)
    await home.settle()
    assert seconds_ago(home) == 0


async def test_nor_does_the_loss_of_every_other_answer(home, board):
    for count in range(1, 7):
        for seconds in (7, 7, 3):
            board.loses = ["STATUS"]
            await home.until(lambda: not board.loses)
            await home.wait(seconds)
        board.hear(QUAKE)
        await home.settle()
        assert len(home.events("alert")) == count
        await home.wait(4)


async def test_the_board_s_clock_vouches_for_an_alert_after_any_silence(home, board):
    board.knows_time = board.hung = True
    await home.wait(40)
    board.hear(QUAKE)
    await home.settle()
    assert seconds_ago(home) == 0


@pytest.mark.parametrize("lost", ["JOURNAL_ENTRY", "JOURNAL_END", "CONFIG_", "STATUS"])
async def test_a_pending_catch_up_delays_no_earthquake(home, board, lost):
    board.hear(TEST, report=False)
    board.loses = [lost]
    board.restart()
    await home.until(lambda: not board.loses)
    await home.wait(3)
    board.hear(QUAKE)
    await home.settle()
    assert seconds_ago(home) == 0


async def test_nor_does_an_answer_lost_after_a_long_listing(home, board, monkeypatch):
    entries = [board.hear(TEST, report=False) for _ in range(6)]
    monkeypatch.setattr(board, "_on_journal", lambda _: None)
    board.commands.clear()
    await home.until(lambda: "JOURNAL" in board.commands)
    for entry in entries:
        await home.wait(4)
        board.send(entry.line("JOURNAL_ENTRY"))
    board.loses = ["STATUS"]
    board.send(f"JOURNAL_END,count=6,last={entries[-1].id}")
    await home.wait(9)
    board.hear(QUAKE)
    await home.settle()
    assert seconds_ago(home) == 0


async def test_nor_does_the_loss_of_a_connection_s_first_answer(home, board):
    board.unplug()
    await home.wait(60)
    board.loses = ["STATUS"]
    board.plug()
    await home.wait(4)
    board.hear(QUAKE)
    await home.settle()
    assert seconds_ago(home) == 0


async def test_a_damaged_alert_is_fetched_without_waiting_for_a_lost_answer(
    home, board
):
    board.loses = ["STATUS"]
    await home.until(lambda: not board.loses)
    board.send(board.hear(QUAKE, report=False).line().replace("id=", "id"))
    await home.wait(0.3)
    assert len(home.events("alert")) == 1


@pytest.mark.parametrize("both_ways", [False, True])
async def test_a_short_stall_still_gives_the_true_age(home, board, both_ways):
    board.stalled = True
    board.knows_time = board.hung = both_ways
    board.hear(QUAKE)
    await home.wait(12)
    board.stalled = False
    await home.wait(0.3)
    assert seconds_ago(home) == pytest.approx(12.3, abs=1)


@pytest.mark.parametrize("path", ["live", "journal", "deferred"])
@pytest.mark.parametrize(("max_age", "fires"), [(8, True), (105, False)])
async def test_after_a_stall_of_the_board_its_own_bound_decides(
    home, board, path, max_age, fires
):
    if path == "deferred":
        board.hung = True
        await home.wait(70)
    board.hear_after_stall(QUAKE, max_age, report=path != "journal")
    await home.wait(6)
    assert [entry["missed"] for entry in await home.log()] == [not fires]
    if fires:
        assert seconds_ago(home) == pytest.approx(max_age + 6, abs=1.1)
