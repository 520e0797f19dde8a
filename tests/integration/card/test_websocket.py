import json

from homeassistant.core import CoreState
from homeassistant.helpers import device_registry as dr
import pytest

from custom_components.same_receiver.health.problems import Problem
from custom_components.same_receiver.same.reports import ChipFault
from harness.paths import INTEGRATION
from tests.e2e.card import states
from tests.integration.boards import EARLY_QUAKE, FLOOD_WATCH, QUAKE, TEST, TORNADO
from tests.integration.home import HOUR

from .client import Card


@pytest.fixture
async def card(home, board):
    card = Card(home)
    await card.ask("subscribe")
    yield card
    card.connection.async_handle_close()


async def test_it_sends_what_the_browser_tests_assume(home, board, card):
    board.hear(TEST)
    board.hear(QUAKE)
    board.report(mains=0)
    await home.wait(1)

    (receiver,) = card.state["receivers"]
    for sent, assumed in (
        (card.state, states.state()),
        (card.state["alerts"][0], states.record()),
        (receiver, states.receiver()),
        (receiver["problems"][0], states.problem()),
        (receiver["tests"], states.week()),
        (receiver["tests"]["strip"][0], states.week()["strip"][0]),
    ):
        assert sent.keys() == assumed.keys()
    assert receiver["signal"] == states.receiver()["signal"]


async def test_a_device_that_does_not_obey_is_pushed(home, card):
    await home.call("same_receiver.drill")
    await home.wait(1)
    alert = {"id": card.state["drill"]["id"], "drill": True}
    await home.call("same_receiver.sound_alarm", alert=alert, speakers="media_player.a")
    await home.wait(1)
    log_changes = card.state["log_changes"]
    await home.wait(3.5)

    expected = {"entity_id": "media_player.a", "obeyed": False, "seconds": None}
    assert card.state["drill"]["responses"] == [
        states.response("media_player.a", **expected)
    ]
    assert card.state["log_changes"] > log_changes


async def test_an_alert_is_pushed_with_no_delay(home, board, card):
    board.hear(EARLY_QUAKE)
    await home.wait(0.001)

    (alert,) = card.state["alerts"]
    assert (alert["name"], alert["seismic"]) == ("Seismic alert", True)
    assert alert["age"] == pytest.approx(0, abs=0.01)
    assert alert["remaining"] == pytest.approx(60, abs=0.01)


async def test_alerts_come_worst_first_with_their_places_by_name(home):
    home.hass.config.country = "US"
    board, card = await home.add(), Card(home)
    board.hear(TORNADO.replace("039173", "039173-139173-057530"))
    board.hear(FLOOD_WATCH)
    await card.glance()

    assert [(alert["level"], alert["areas"]) for alert in card.state["alerts"]] == [
        ("warning", ["Wood County, OH", "057530"]),
        ("watch", ["Wood County, OH"]),
    ]
    assert (await Card(home).ask("drills"))["suggested"] == "TOR"


async def test_seismic_mode_off_in_mexico_is_shown_as_a_problem(home, card):
    await home.call("switch.turn_off", "seismic_mode")
    await home.wait(1)

    (problem,) = card.state["receivers"][0]["problems"]
    assert problem["title"] == "SAME Receiver will not sound the seismic alarm"


async def test_each_viewer_gets_their_own_language(home, board, card):
    spanish = Card(home)
    await spanish.ask("subscribe", language="es")
    board.hear(QUAKE)
    await home.wait(1)
    board.unplug()
    await home.wait(2)

    assert card.state["alerts"][0]["name"] == "Seismic alert"
    assert spanish.state["alerts"][0]["name"] == "Alerta sísmica"
    (problem,) = spanish.state["receivers"][0]["problems"]
    assert problem["title"] == "SAME Receiver no responde"
    drills = await spanish.ask("drills", language="es")
    assert drills["events"][drills["suggested"]] == "Alerta sísmica"
    spanish.connection.async_handle_close()


async def test_a_receiver_that_is_unloaded_is_deaf_and_not_absent(home, board, card):
    dr.async_get(home.hass).async_update_device(board.device_id, name_by_user="Roof")
    await home.run(home.hass.config_entries.async_unload(board.entry.entry_id))
    await home.wait(1)

    (receiver,) = card.state["receivers"]
    assert (receiver["name"], receiver["deaf"]) == ("Roof", True)


async def test_a_receiver_with_no_reading_has_no_signal(home, board, card):
    board.report(rssi=None, snr=None)
    await home.wait(1)

    (receiver,) = card.state["receivers"]
    assert (receiver["signal"], receiver["deaf"]) == (None, False)


async def test_the_strip_holds_the_missed_test(home, board, card):
    for hours in (3, 6, 1):
        board.hear(TEST)
        await home.settle()
        await home.skip(hours * HOUR)

    strip = card.state["receivers"][0]["tests"]["strip"]
    assert [test["heard"] for test in strip] == [True, True, False, True]


async def test_an_ended_alert_is_told_of_for_an_hour(home, board, card):
    board.hear(QUAKE)
    await home.wait(61)
    assert (card.state["alerts"], card.state["recent"]["ended"]) == ([], "expired")

    await home.skip(HOUR + 20)
    assert card.state["recent"] is None


async def test_a_missed_alert_is_told_of_and_logged(home, board, card):
    board.unplug()
    board.hear(QUAKE)
    await home.wait(90)
    board.plug()
    await home.wait(5)

    assert not any(state["alerts"] for state in card.states)
    assert card.state["recent"]["missed"]
    (entry,) = (await card.ask("log", limit=5, routine=False))["entries"]
    assert (entry["missed"], entry["heard_by"]) == (True, ["SAME Receiver"])


async def test_tests_do_not_bury_the_rest_of_the_log(home, board, card):
    await home.call("add_note", text="New battery")
    before = card.state["log_changes"]
    await home.wait(1)
    board.hear(TEST)
    await home.wait(1)

    assert card.state["log_changes"] > before
    for routine, kind, more in ((False, "note", False), (True, "test", True)):
        log = await card.ask("log", limit=1, routine=routine)
        assert (log["entries"][0]["kind"], log["more"]) == (kind, more)


async def test_it_says_when_alerts_are_being_held_back(unstarted_home):
    await unstarted_home.start(CoreState.starting)
    card = Card(unstarted_home)
    await card.ask("subscribe")
    assert not card.state["running"]

    await unstarted_home.finish_starting()
    await unstarted_home.wait(0.001)
    assert card.state["running"]
    card.connection.async_handle_close()


async def test_the_heartbeat_needs_no_receiver_and_ends_with_the_connection(home):
    card = Card(home)
    await card.ask("subscribe")
    await home.wait(3 * card.state["heartbeat"] + 1)
    assert len(card.states) == 4

    card.connection.async_handle_close()
    card.connection.send_message = card.messages.append
    card.messages.clear()
    await home.add()
    await home.wait(60)
    assert card.messages == []


async def test_a_burst_of_changes_is_one_message(home, board, card):
    card.messages.clear()
    for snr in range(10):
        board.report(snr=snr)
        await home.wait(0.01)
    await home.wait(0.5)

    assert [state["receivers"][0]["signal"]["snr"] for state in card.states] == [9]


@pytest.mark.parametrize("fields", [{"language": "../x"}, {"limit": 0}])
async def test_a_bad_request_is_refused(card, fields):
    error = await card.ask("log", **{"limit": 1, "routine": True} | fields)
    assert error["code"] == "invalid_format"


@pytest.mark.parametrize("language", ["en", "es"])
def test_the_repairs_that_it_shows_need_no_markdown(language):
    texts = json.loads((INTEGRATION / "translations" / f"{language}.json").read_text())
    for key in (*Problem, *(f"radio_fault_{fault}" for fault in ChipFault)):
        words = " ".join(texts["issues"][key].values()).replace("{name}", "")
        assert not set(words) & set("*[{"), key
