"""What the card is sent about a source with no signal reading and no tests."""

from tests.integration.card.client import Card
from tests.rds_station import ORDINARY, lines, message

from .servers import Server


async def test_a_cap_per_alert_shows_its_text_and_expects_no_tests(home):
    station = await Server(home).start()
    station.greeting = f"{ORDINARY}\n".encode()
    await station.add()
    await station.send(*lines(message("Huayco: evacuar ya")), gap=0.09)
    await home.wait(1)

    state = await Card(home).glance()
    (alert,), (receiver,) = state["alerts"], state["receivers"]
    assert (alert["name"], alert["level"]) == ("Civil protection alert", "warning")
    assert (alert["advice"], alert["areas"]) == ("Huayco: evacuar ya", [])
    assert (receiver["deaf"], receiver["radio"]) == (False, "ok")
    assert (receiver["signal"], receiver["tests"]["supervised"]) == (None, False)
