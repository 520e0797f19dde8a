"""A board whose main loop stalled knows only the most that a message's age can be."""

import pytest

from tests.integration.boards import QUAKE, TORNADO


@pytest.fixture
async def other(home, board):
    return await home.add()


@pytest.mark.parametrize(
    ("header", "max_age", "left"),
    [(QUAKE, 7, 53), (QUAKE, 30, 30), (TORNADO, 105, 1695)],
)
async def test_an_alert_runs_for_as_long_as_it_surely_lasts(
    home, board, header, max_age, left
):
    board.hear_after_stall(header, max_age)
    await home.settle()
    assert len(home.events("alert")) == 1
    await home.skip(left - 0.5)
    assert not home.events("alert_ended")
    await home.wait(1)
    assert len(home.events("alert_ended")) == len(await home.log()) == 1


async def test_a_quake_that_may_be_over_is_missed(home, board):
    board.hear_after_stall(QUAKE, 105)
    await home.wait(10)
    assert not home.events("alert")
    (entry,) = await home.log()
    assert (entry["missed"], entry["received_at"]) == (True, None)
    assert len(home.notifications) == 1


@pytest.mark.parametrize(("max_age", "later"), [(7, 14), (30, 1), (105, 1)])
@pytest.mark.parametrize("heard_by", ["it", "it, restarted", "another"])
async def test_it_does_not_swallow_a_fresh_quake(
    home, board, other, max_age, later, heard_by
):
    board.hear_after_stall(QUAKE, max_age)
    await home.wait(later)
    if heard_by == "it, restarted":
        board.restart()
    fresh = (other if heard_by == "another" else board).hear(QUAKE)
    await home.settle()
    assert [alert["id"] for alert in home.events("alert")][-1:] == [fresh.id]


@pytest.mark.parametrize(
    ("earlier", "max_age", "alerts"),
    [(5, 7, 1), (15, 7, 1), (25, 7, 2), (25, 30, 1), (45, 30, 2), (98, 105, 1)],
)
async def test_it_confirms_only_a_quake_that_fits(
    home, board, other, earlier, max_age, alerts
):
    other.hear(QUAKE)
    await home.wait(earlier)
    board.hear_after_stall(QUAKE, max_age)
    await home.wait(6)
    assert len(home.events("alert")) == len(await home.log()) == alerts


async def test_it_is_confirmed_by_a_receiver_that_was_away(home, board, other):
    other.unplug()
    other.hear(QUAKE)
    await home.wait(5)
    board.hear_after_stall(QUAKE, 30)
    await home.wait(5)
    other.plug()
    await home.wait(3)
    assert [len(entry["heard_by"]) for entry in await home.log()] == [2]
