"""Drills, dismissing, notes and the log."""

import json

from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers.dispatcher import async_dispatcher_connect
import pytest

from custom_components.same_receiver.const import SIGNAL_DRILL_ENDED
from custom_components.same_receiver.diagnostics import (
    async_get_config_entry_diagnostics,
)
from custom_components.same_receiver.logbook import async_describe_events
from tests.integration.boards import FLOOD_WATCH, QUAKE, TEST, TORNADO


@pytest.fixture
def drills_ended(home):
    ended = []

    async def on_ended(drill_id):
        ended.append(drill_id)

    async_dispatcher_connect(home.hass, SIGNAL_DRILL_ENDED, on_ended)
    return ended


async def test_a_drill_is_marked_and_touches_nothing_else(home, board, drills_ended):
    before = len(home.bus())
    await home.call("drill")
    await home.wait(61)
    fired = [event.event_type for event in home.bus()[before:]]
    assert fired == ["call_service", "same_receiver_drill"]
    (drill,) = home.events("drill")
    assert (drill["drill"], drill["seismic"]) == (True, True)
    assert drill["name"] == "DRILL: Seismic alert"
    assert drill["message"].startswith("DRILL. ")
    assert drills_ended == [drill["id"]]


async def test_a_drill_for_any_event_with_no_receiver(unstarted_home):
    home = unstarted_home
    home.config["language"] = "es"
    await home.start()
    await home.call("drill", event_code="tor", duration=5)
    (drill,) = home.events("drill")
    assert (drill["name"], drill["seismic"]) == ("SIMULACRO: Aviso de tornado", False)


async def test_a_real_alert_cuts_a_drill_off_and_forbids_another(
    home, board, drills_ended
):
    await home.call("drill")
    board.hear(QUAKE)
    await home.settle()
    assert drills_ended == [home.events("drill")[0]["id"]]
    assert len(home.events("alert")) == 1
    assert not home.events("alert_ended")
    with pytest.raises(ServiceValidationError, match="during a real alert"):
        await home.call("drill")


async def test_dismissing_a_lesser_alert_leaves_the_alarm_sounding(home, board):
    watch, quake = board.hear(FLOOD_WATCH), board.hear(QUAKE)
    await home.settle()
    await home.call("dismiss", id=watch.id)
    assert board.sounding
    await home.call("dismiss", id=quake.id)
    assert not board.sounding
    await home.call("dismiss")
    await home.wait(70)
    ended = [(event["id"], event["reason"]) for event in home.events("alert_ended")]
    assert ended == [(watch.id, "silenced"), (quake.id, "silenced")]


@pytest.mark.parametrize(
    ("action", "data", "error"),
    [
        ("drill", {"event_code": "quake"}, "“quake” is not an event code"),
        ("drill", {"device_id": "toaster"}, "not a receiver"),
        ("dismiss", {"id": "nothing"}, "no alert or drill with that ID"),
    ],
)
async def test_bad_input_gets_a_clear_error(home, action, data, error):
    with pytest.raises(ServiceValidationError, match=error):
        await home.call(action, **data)


async def test_the_log_holds_messages_and_notes_across_a_restart(home, board):
    other = await home.add()
    board.hear(TEST)
    await home.wait(1)
    await home.call("add_note", text="New {battery}", device_id=other.device_id)
    await home.wait(1)
    await home.call("add_note", text="Yearly check")
    log = await home.log()
    await home.stop()
    await home.start()
    assert await home.log() == log
    assert [entry["message"] for entry in log[:2]] == ["Yearly check", "New {battery}"]
    assert log[2]["heard_by"] == [
        {"device_id": board.device_id, "channel": 7, "rssi": 31, "snr": 18}
    ]
    assert await home.log(device_id=board.device_id) == [log[0], log[2]]
    assert await home.log(limit=1) == log[:1]


async def test_the_activity_view_describes_every_event(home, board):
    await home.call("add_note", text="New battery")
    await home.call("drill")
    board.hear(TEST)
    board.hear(TORNADO, "other_area")
    board.hear(QUAKE)
    board.hear(TORNADO, report=False).at -= 3600
    await home.wait(61)
    describers = {}
    async_describe_events(home.hass, lambda _, kind, fn: describers.update({kind: fn}))
    assert [
        "{name} {message}".format(**describers[event.event_type](event))
        for event in home.bus()
        if event.event_type in describers
    ] == [
        "Maintenance note New battery",
        "DRILL: Seismic alert started",
        "Periodic test was received",
        "Tornado warning was for another area",
        "Seismic alert was received",
        "Tornado warning was missed: it reached Home Assistant too late",
        "Seismic alert expired, but the danger may not be over",
    ]


async def test_diagnostics_do_not_say_where_the_owner_lives(home, board):
    await home.options(board.entry, {"country": "us"}, {"areas": ["039173"]})
    await home.call("add_note", text="Key under the mat", device_id=board.device_id)
    board.hear(TORNADO)
    await home.settle()
    diagnostics = await async_get_config_entry_diagnostics(home.hass, board.entry)
    assert (diagnostics["status"]["snr"], diagnostics["log"][0]["event_code"]) == (
        18,
        "TOR",
    )
    for secret in ("039173", "KCLE", "the mat", board.path):
        assert secret not in json.dumps(diagnostics)
