"""In the US, stations relay a header and change only its sender."""

import pytest

from custom_components.same_receiver.alerts.manager import DATA_ALERTS
from tests.integration.boards import QUAKE, TORNADO
from tests.integration.home import MINUTE
from tests.integration.sources.local.servers import Server

RELAYED = TORNADO.replace("KCLE/NWS", "WXYZ/FM ")


@pytest.fixture
async def home(unstarted_home, request):
    unstarted_home.config["country"] = getattr(request, "param", "US")
    await unstarted_home.start()
    return unstarted_home


@pytest.mark.parametrize("gap", [8, 14 * MINUTE])
@pytest.mark.parametrize("heard_by", ["it", "it, restarted", "another"])
async def test_the_copies_are_one_alert(home, board, heard_by, gap):
    other = await home.add() if heard_by == "another" else board
    board.hear(TORNADO)
    await home.settle()
    for header in (RELAYED, TORNADO):
        await home.skip(gap)
        if heard_by == "it, restarted":
            board.restart()
        other.hear(header)
        await home.settle()
    await home.skip(30 * MINUTE - 2 * gap + 1)
    assert len(home.events("alert")) == len(home.events("alert_ended")) == 1
    assert [entry["header"] for entry in await home.log()] == [TORNADO]


@pytest.mark.usefixtures("socket_enabled")
async def test_a_decoder_s_copies_are_one_alert_that_stays_quieted(home):
    decoder = await (await Server(home).start()).add()
    await decoder.send(f"EAS: {TORNADO}", "EAS: NNNN", gap=4)
    await home.call("quiet")
    for header in (RELAYED, TORNADO):
        await decoder.send(f"EAS: {header}", "EAS: NNNN", gap=4)
    assert len(home.events("alert")) == len(await home.log()) == 1
    assert [alert.quieted for alert in home.hass.data[DATA_ALERTS].alerts] == [True]


async def test_a_copy_does_not_fire_the_event_entity_again(home, board):
    board.hear(TORNADO)
    await home.wait(8)
    fired = home.entity("event.message")
    board.hear(RELAYED)
    await home.settle()
    assert home.entity("event.message") == fired


async def test_a_copy_of_unknown_age_is_not_a_missed_alert(home, board):
    board.hear(TORNADO)
    await home.wait(8)
    await home.stop()
    board.hear(RELAYED, report=False)
    board.restart()
    await home.start()
    await home.wait(2)
    assert [entry["missed"] for entry in await home.log()] == [False]


async def test_a_missed_alert_of_unknown_age_does_not_swallow_its_copy(home, board):
    await home.stop()
    board.hear(TORNADO, report=False)
    board.restart()
    await home.start()
    await home.wait(2)
    copy = board.hear(RELAYED)
    await home.settle()
    assert [alert["id"] for alert in home.events("alert")] == [copy.id]


async def test_a_copy_does_not_revive_a_dismissed_alert(home, board):
    board.hear(TORNADO)
    await home.wait(8)
    await home.call("dismiss")
    board.hear(RELAYED)
    await home.wait(8)
    assert len(home.events("alert")) == 1
    assert home.state("binary_sensor.alert") == "off"


@pytest.mark.parametrize(
    ("first", "gap", "second"),
    [
        (TORNADO, 30 * MINUTE + 1, RELAYED),
        (TORNADO, 8, RELAYED.replace("1591829", "1591830")),
        (TORNADO, 8, RELAYED.replace("+0030", "+0045")),
        (TORNADO, 8, RELAYED.replace("039173", "039173-039051")),
        (TORNADO, 8, RELAYED.replace("WXR", "CIV")),
        (TORNADO.replace("1591829", "159182"), 8, None),
        (TORNADO.replace("1591829", "159182?"), 8, None),
        (TORNADO.replace("TOR", "RWT"), 8, None),
        (QUAKE.replace("832326", "1591829"), 25, None),
    ],
)
async def test_any_other_header_is_a_new_message(home, board, first, gap, second):
    outcome = "test" if "RWT" in first else "alert"
    board.hear(first, outcome)
    await home.settle()
    await home.skip(gap)
    board.hear(second or first, outcome)
    await home.settle()
    assert len(home.events(outcome)) == len(await home.log()) == 2


@pytest.mark.parametrize("home", ["MX"], indirect=True)
async def test_in_mexico_each_copy_is_an_alert(home, board):
    for header in (TORNADO, RELAYED):
        board.hear(header)
        await home.wait(8)
    assert len(home.events("alert")) == 2
