"""Dismissing an alert ends its alarm on each board, and never a later alarm."""

from contextlib import suppress

from homeassistant.exceptions import HomeAssistantError
import pytest

from tests.integration.boards import (
    FLOOD_WATCH,
    QUAKE,
    TORNADO,
    Board,
    Reference,
    ReleasedBoard,
)

our_boards = pytest.mark.parametrize("kind", [Board, ReleasedBoard])
each_way = pytest.mark.parametrize("way", ["id", "all", "button"])


async def dismiss(home, way, alert=None):
    await home.settle()
    if way == "button":
        await home.call("button.press", "silence")
    else:
        await home.call("dismiss", **({"id": alert.id} if way == "id" else {}))


def ended(home):
    return [event["id"] for event in home.events("alert_ended")]


@our_boards
@each_way
async def test_each_board_is_told_its_own_id(home, kind, way):
    boards = [await home.add(home.port(kind)) for _ in range(2)]
    quakes = [board.hear(QUAKE) for board in boards]
    await home.settle()
    (first,) = (quake for quake in quakes if quake.id == home.events("alert")[0]["id"])
    await dismiss(home, way, first)
    for board, quake in zip(boards, quakes, strict=True):
        assert quake.ended == "silenced"
        assert f"SILENCE,{quake.id}" in board.commands
        assert ("SILENCE" in board.commands) == (kind is ReleasedBoard)
    assert ended(home) == [first.id]


@our_boards
@each_way
@pytest.mark.parametrize("seconds", [2, 25])
async def test_a_late_silence_spares_the_next_earthquake(home, kind, way, seconds):
    board = await home.add(home.port(kind))
    first = board.hear(QUAKE)
    await home.wait(21)
    board.held_up = []
    home.hass.loop.call_later(seconds - 1, board.hear, QUAKE)
    home.hass.loop.call_later(seconds, board.let_commands_through)
    with suppress(HomeAssistantError):
        await dismiss(home, way, first)
        assert seconds == 2
    if seconds == 25:
        # The owner tries again, now with no alert running.
        with pytest.raises(HomeAssistantError):
            await dismiss(home, "button")
    await home.wait(25)
    assert board.sounding
    assert (len(home.events("alert")), ended(home)) == (2, [first.id])


@our_boards
async def test_dismissing_the_earlier_earthquake_leaves_the_later(home, kind):
    board = await home.add(home.port(kind))
    first = board.hear(QUAKE)
    await home.wait(25)
    board.hear(QUAKE)
    await dismiss(home, "id", first)
    assert board.sounding
    assert ended(home) == [first.id]


@our_boards
@each_way
async def test_the_sounding_one_of_several_alerts_is_silenced(home, kind, way):
    board = await home.add(home.port(kind))
    board.hear(FLOOD_WATCH)
    tornado = board.hear(TORNADO)
    await dismiss(home, way, tornado)
    assert not board.sounding


@our_boards
@each_way
async def test_a_lesser_alert_s_alarm_ends_only_with_the_worse_one(home, kind, way):
    """The board has one relay, which the warning closed and the watch took over."""
    board, other = [await home.add(home.port(kind)) for _ in range(2)]
    tornado = board.hear(TORNADO)
    await home.wait(20)
    watch = board.hear(FLOOD_WATCH)
    await home.settle()
    other.hear(FLOOD_WATCH)
    await dismiss(home, "id", watch)
    assert ended(home) == [watch.id]
    assert not [command for command in board.commands if "SILENCE" in command]
    assert not other.sounding
    await dismiss(home, way, tornado)
    assert not board.sounding


@our_boards
@pytest.mark.parametrize("earlier", [[], [QUAKE], [TORNADO, QUAKE]])
async def test_ending_all_also_stops_what_no_running_alert_owns(home, kind, earlier):
    """That is a test of the outputs, or a relay that an earthquake left closed."""
    board = await home.add(home.port(kind))
    for header in earlier:
        board.hear(header)
    await home.wait(70)
    await dismiss(home, "button")
    assert "SILENCE" in board.commands


async def test_the_reference_receiver_is_sent_nothing(home):
    reference = await home.add(home.port(Reference))
    reference.start_alert(TORNADO)
    await home.settle()
    reference.commands.clear()
    await dismiss(home, "all")
    assert reference.commands == []
    assert len(ended(home)) == 1


@pytest.mark.parametrize("later", [[], [TORNADO]])
async def test_the_button_ends_the_alert_even_if_its_report_is_lost(home, board, later):
    quake = board.hear(QUAKE)
    for header in later:
        board.hear(header, "held")
    await home.wait(12)
    board.press_button(report=False)
    await home.wait(6)
    assert ended(home) == [quake.id]
    asked = len([command for command in board.commands if "JOURNAL" in command])
    await home.wait(30)
    assert len([command for command in board.commands if "JOURNAL" in command]) == asked


async def test_the_button_ends_both_of_two_earthquakes_and_nothing_else(home, board):
    board.hear(TORNADO)
    await home.wait(5)
    first = board.hear(QUAKE)
    await home.wait(30)
    second = board.hear(QUAKE)
    await home.wait(5)
    board.press_button()
    await home.settle()
    assert ended(home) == [first.id, second.id]


async def test_dismissing_the_second_earthquake_leaves_the_first(home, board):
    board.hear(QUAKE)
    await home.wait(30)
    second = board.hear(QUAKE)
    await dismiss(home, "id", second)
    await home.wait(1)
    assert ended(home) == [second.id]
