"""Logged messages as CAP documents, each held to the OASIS schema."""

from homeassistant.exceptions import ServiceValidationError
import pytest

from tests.cap_schema import validated
from tests.integration.boards import QUAKE, TEST
from tests.rds_station import lines, message


async def get_cap(home, **data):
    response = await home.hass.services.async_call(
        "same_receiver", "get_cap", data, blocking=True, return_response=True
    )
    return validated(response["document"])


async def test_any_logged_message(home, decoder):
    await home.call("drill")
    marked = "ZCZC-CIV-VOW-009014-021000+0100-832326-<b>&{{1}-"
    for header in (TEST, QUAKE, marked, TEST.replace("RWT", "TXB")):
        await home.wait(1)
        await decoder.send(header, "NNNN")
    log = await home.log()
    control, volcano, quake, test, drill = [
        await get_cap(home, id=e["id"]) for e in log
    ]
    assert [each("status")[0] for each in (control, volcano, quake, test, drill)] == [
        "System",
        "Actual",
        "Actual",
        "Test",
        "Exercise",
    ]
    assert quake("info/eventCode/*") == ["SAME", "EQW"]
    assert quake("sent")[0][:19] == log[2]["received_at"][:19]
    assert quake("info/expires")[0][:19] == log[2]["expires_at"][:19]
    assert volcano("info/area/geocode/value") == ["009014", "021000"]
    assert "Benito Juárez" in volcano("info/area/areaDesc")[0]
    assert volcano("info/senderName") == ["<b>&{{1}"]
    assert "DRILL" in drill("info/headline")[0]


async def test_the_newest_is_the_default_and_nothing_is_published(home, decoder):
    await decoder.send(*lines(message("Huayco <ya>")) * 2, gap=0.1)
    await home.call("add_note", text="New antenna")
    before = len(home.bus())
    texts = await get_cap(home)
    assert texts("info/description") == ["Huayco <ya>"]
    names, values = texts("info/parameter/valueName"), texts("info/parameter/value")
    parameters = dict(zip(names, values, strict=True))
    assert (parameters["CAP-PER-area"], parameters["CAP-PER-sent-year"]) == (
        "4095",
        "2016",
    )
    await home.settle()
    assert [event.event_type for event in home.bus()[before:]] == ["call_service"]


@pytest.mark.parametrize("data", [{}, {"id": "nothing-1"}])
async def test_no_such_message(home, data):
    with pytest.raises(ServiceValidationError, match="no such message"):
        await get_cap(home, **data)


async def test_a_message_of_unknown_time_says_so(home, board):
    board.unplug()
    await home.wait(100)
    board.hear(QUAKE)
    board.restart()
    board.plug()
    await home.wait(2)
    texts = await get_cap(home)
    assert texts("info/parameter/*")[:2] == ["time-of-reception", "unknown"]
    assert texts("info/expires") == []
