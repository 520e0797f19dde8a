from homeassistant.setup import async_setup_component
import pytest

from tests.integration.responses.house import MINUTE

PROBLEM = "binary_sensor.same_receiver_problem"
DEAF = (
    "SAME Receiver: It cannot receive alerts. "
    "Check its power, its antenna and its connection."
)


@pytest.fixture(autouse=True)
async def notices(house):
    assert await async_setup_component(house.hass, "persistent_notification", {})


@pytest.fixture
async def told(house, board, phones):
    """Give what the owner's phone has received, and how many notices stand."""
    await house.automate("receiver_deaf", problem=PROBLEM, phones=[phones[0].id])
    return lambda: (
        [notification["message"] for notification in phones[0].received],
        len(house.hass.data.get("persistent_notification", ())),
    )


async def test_told_once_when_deaf_and_once_when_it_hears_again(house, board, told):
    board.report(radio="error")
    await house.wait(9 * MINUTE)
    assert told() == ([], 0)
    await house.wait(2 * MINUTE)
    assert told() == ([DEAF], 1)
    board.hung = True
    await house.wait(15 * MINUTE)
    board.hung = False
    board.report(radio="ok")
    await house.wait(MINUTE)
    assert told() == ([DEAF, "SAME Receiver: It can receive alerts again."], 0)


async def test_short_outage_is_not_worth_telling(house, board, told):
    board.report(radio="error")
    await house.wait(5 * MINUTE)
    board.report(radio="ok")
    await house.wait(10 * MINUTE)
    assert told() == ([], 0)


async def test_lesser_problem_neither_tells_nor_hides_deafness(house, board, told):
    board.report(mains=0)
    await house.wait(11 * MINUTE)
    assert house.hass.states.is_state(PROBLEM, "on")
    assert told() == ([], 0)
    board.unplug()
    await house.wait(11 * MINUTE)
    assert told() == ([DEAF], 1)


async def test_deaf_before_the_automation_was_made(house, board, phones):
    board.report(radio="error")
    await house.settle()
    await house.automate("lights")
    await house.automate("receiver_deaf", problem=PROBLEM, phones=[phones[0].id])
    await house.wait(11 * MINUTE)
    assert len(phones[0].received) == 1
