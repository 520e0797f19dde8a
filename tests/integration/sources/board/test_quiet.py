"""Quieting each kind of board stops its sounds, and leaves its alerts standing."""

import json

from homeassistant.exceptions import HomeAssistantError
import pytest

from tests.integration.boards import (
    FLOOD_WATCH,
    QUAKE,
    TEST,
    TORNADO,
    Board,
    Reference,
    ReleasedBoard,
)

our_boards = pytest.mark.parametrize("kind", [Board, ReleasedBoard])


async def quiet(home, alert_id=None):
    await home.settle()
    await home.call("quiet", **({"id": alert_id} if alert_id else {}))


def ended(home):
    return [(event["id"], event["reason"]) for event in home.events("alert_ended")]


@pytest.fixture
async def released(home):
    return await home.add(home.port(ReleasedBoard))


@pytest.fixture
async def reference(home):
    return await home.add(home.port(Reference))


@our_boards
@pytest.mark.parametrize("with_id", [False, True])
@pytest.mark.parametrize("header", [QUAKE, TORNADO])
async def test_the_sound_stops_and_the_alert_stands(home, kind, with_id, header):
    board = await home.add(home.port(kind))
    alert = board.hear(header)
    await home.settle()
    await quiet(home, alert.id if with_id else None)
    assert not board.sounding
    assert ("SILENCE" in board.commands) == (kind is ReleasedBoard)
    await home.wait(20)
    assert len(home.events("alert")) == 1
    assert ended(home) == []
    assert board.settings == board.saved


@our_boards
@pytest.mark.parametrize("reported", [True, False])
async def test_an_old_flood_s_id_does_not_quiet_a_new_tornado(home, kind, reported):
    board = await home.add(home.port(kind))
    flood = board.hear(FLOOD_WATCH)
    await home.wait(10)
    tornado = board.hear(TORNADO, report=reported)
    await quiet(home, flood.id)
    assert board.sounding
    await home.wait(10)
    await quiet(home, tornado.id)
    assert not board.sounding


@our_boards
async def test_messages_that_did_not_sound_do_not_take_the_alarm_over(home, kind):
    board = await home.add(home.port(kind))
    quake = board.hear(QUAKE)
    others = [board.hear(TORNADO, "held"), board.hear(TEST)]
    await home.settle()
    for other in others:
        await quiet(home, other.id)
    assert board.sounding
    await quiet(home, quake.id)
    assert not board.sounding


@our_boards
async def test_a_drill_s_id_sends_nothing(home, kind):
    board = await home.add(home.port(kind))
    await home.call("drill")
    (drill,) = await home.log()
    board.commands.clear()
    await quiet(home, drill["id"])
    assert board.commands == []


@pytest.mark.parametrize("kind", [Board, ReleasedBoard, Reference])
async def test_a_board_that_does_not_answer_is_an_error(home, kind):
    board = await home.add(home.port(kind))
    (board.start_alert if kind is Reference else board.hear)(TORNADO)
    await home.settle()
    board.hung = True
    with pytest.raises(HomeAssistantError) as error:
        await quiet(home)
    assert error.value.translation_key == "no_answer"


@our_boards
@pytest.mark.parametrize("with_id", [False, True])
async def test_a_late_command_spares_the_next_earthquake(home, kind, with_id):
    board = await home.add(home.port(kind))
    first = board.hear(QUAKE)
    await home.wait(21)
    board.held_up = []
    with pytest.raises(HomeAssistantError):
        await quiet(home, first.id if with_id else None)
    board.hear(QUAKE)
    board.let_commands_through()
    await home.wait(10)
    assert board.sounding


async def test_an_alarm_of_unknown_age_is_quieted(home, released):
    quake = released.hear_after_stall(QUAKE, 6)
    await quiet(home, quake.id)
    assert not released.sounding


async def test_a_board_that_was_just_updated_gets_quiet(home, released):
    released.has_quiet = True
    released.hear(TORNADO)
    await quiet(home)
    assert "QUIET" in released.commands
    assert "SILENCE" not in released.commands


async def test_our_own_silence_never_ends_the_alert(home, released):
    tornado = released.hear(TORNADO)
    await home.wait(10)
    await quiet(home, tornado.id)
    assert tornado.ended == "silenced"

    async def reconnect():
        released.unplug()
        await home.wait(1)
        released.plug()

    async def lose_power():
        await home.kill()
        await home.start()

    async def update_firmware():
        released.has_quiet = True
        released.restart()

    for upset in (
        reconnect,
        lambda: home.reload(released),
        lose_power,
        update_firmware,
    ):
        released.commands.clear()
        await upset()
        await home.wait(30)
        assert f"JOURNAL,{tornado.id}" in released.commands
        assert ended(home) == []
        assert home.state("binary_sensor.alert") == "on"


async def test_nor_does_it_if_the_link_fails_before_the_answer(home, released):
    tornado = released.hear(TORNADO)
    await home.wait(10)

    def silence_and_drop(_):
        tornado.ended = "silenced"
        released.unplug()

    released._on_silence = silence_and_drop  # noqa: SLF001
    with pytest.raises(HomeAssistantError):
        await quiet(home)
    released.plug()
    await home.wait(30)
    assert released.commands.count(f"JOURNAL,{tornado.id}") == 1
    assert ended(home) == []


async def test_an_alert_that_overtakes_our_silence_stands(home, released):
    released.hear(FLOOD_WATCH)
    await home.wait(10)
    answer = released.answer

    def hear_first(name, value):
        if name == "SILENCE":
            released.hear(TORNADO)
        answer(name, value)

    released.answer = hear_first
    await quiet(home)
    await home.wait(10)
    assert released.journal[-1].ended == "silenced"
    assert len(home.events("alert")) == 2
    assert ended(home) == []


@our_boards
async def test_the_board_s_button_still_ends_another_alert(home, kind):
    board = await home.add(home.port(kind))
    board.hear(FLOOD_WATCH)
    await quiet(home)
    tornado = board.hear(TORNADO)
    board.press_button()
    await home.wait(10)
    assert ended(home) == [(tornado.id, "silenced")]


async def test_dismiss_still_ends_a_quieted_alert(home, released):
    tornado = released.hear(TORNADO)
    await quiet(home)
    await home.call("dismiss")
    assert ended(home) == [(tornado.id, "silenced")]


async def test_a_cancelled_earthquake_gives_the_alarm_back(home, released):
    real = released.hear(QUAKE)
    await home.wait(30)
    false = released.hear(QUAKE)
    released.change(false, ended="cancelled")
    # The firmware repeats the message that is sounding with each STATUS.
    released.alarm = real
    released.send(real.line())
    await quiet(home, false.id)
    assert released.sounding
    await quiet(home, real.id)
    assert not released.sounding


async def test_a_receiver_stored_by_the_first_release_opens(home, released):
    tornado = released.hear(TORNADO)
    await home.wait(10)
    await home.stop()
    path = home.storage / "same_receiver.log"
    stored = json.loads(path.read_text())
    del stored["data"]["receivers"][released.entry.entry_id]["quieted"]
    path.write_text(json.dumps(stored))
    await home.start()
    await home.wait(1)
    await quiet(home, tornado.id)
    assert not home.repairs
    assert not released.sounding
    assert (len(home.events("alert")), ended(home)) == (1, [])


@pytest.mark.parametrize("mute", [0, 1])
@pytest.mark.parametrize("with_id", [False, True])
async def test_the_reference_is_muted_until_the_message_ends(home, mute, with_id):
    reference = home.port(Reference)
    reference.settings["MUTE"] = reference.saved["MUTE"] = mute
    await home.add(reference)
    reference.start_alert(TORNADO)
    await home.settle()
    await quiet(home, home.events("alert")[0]["id"] if with_id else None)
    await home.wait(60)
    assert not reference.sounding
    assert ended(home) == []

    reference.end_message()
    await home.wait(1)
    assert reference.settings == reference.saved
    assert reference.saved["MUTE"] == mute
    reference.start_alert(FLOOD_WATCH)
    await home.wait(30)
    assert reference.sounding


async def test_the_reference_is_unmuted_for_an_alert_after_a_lost_end(home, reference):
    reference.start_alert(FLOOD_WATCH)
    await home.settle()
    await quiet(home)
    await home.wait(30)
    reference.start_alert(TORNADO)
    await home.wait(0.3)
    assert reference.sounding

    await quiet(home, home.events("alert")[0]["id"])
    assert reference.sounding
    reference.end_message()
    await home.wait(1)
    assert not reference.sounding
    assert reference.settings == reference.saved


async def test_the_owner_s_new_mute_setting_is_not_undone(home, reference):
    reference.start_alert(TORNADO)
    await home.settle()
    await quiet(home)
    await home.call("switch.turn_off", "mute")
    reference.end_message()
    await home.wait(30)
    assert reference.settings["MUTE"] == reference.saved["MUTE"] == 0


async def test_the_reference_gets_no_command_during_its_seismic_alarm(home, reference):
    reference.send(f"SAME_MESSAGE,{QUAKE.removeprefix('ZCZC')}", "CDMX_ALERT_ON")
    reference.hung = True
    await home.settle()
    reference.commands.clear()
    await quiet(home)
    assert reference.commands == []
    assert home.state("binary_sensor.seismic_alert") == "on"
