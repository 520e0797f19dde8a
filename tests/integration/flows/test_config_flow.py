"""Adding and reconfiguring. sources/board/real_firmware/ adds real boards."""

import asyncio
from ipaddress import ip_address

from homeassistant.helpers.service_info.zeroconf import ZeroconfServiceInfo
import pytest

from tests.integration.boards import QUAKE, TEST, Port
from tests.integration.home import HOUR

SERIAL = {"next_step_id": "serial"}


def discovery(**properties):
    address = ip_address("127.0.0.1")
    return ZeroconfServiceInfo(
        ip_address=address,
        ip_addresses=[address],
        port=6053,
        hostname="same-receiver.local.",
        type="_esphomelib._tcp.local.",
        name="same-receiver._esphomelib._tcp.local.",
        properties=properties,
    )


@pytest.mark.parametrize(
    ("country", "ours"), [("MX", "mx"), ("US", "us"), ("PR", "us"), (None, "mx")]
)
async def test_the_country_comes_from_home_assistant(home, country, ours):
    home.hass.config.country = country
    board = await home.add()
    assert board.entry.data == {"source": "serial", "device": board.path}
    assert board.entry.options == {"country": ours}


@pytest.mark.parametrize(
    "name", ["absent", "plain-file", "nonsense://", "socket://", ""]
)
async def test_a_port_that_will_not_open_can_be_corrected(home, name):
    (home.folder / "plain-file").touch()
    bad = {
        "device": str(home.folder / name) if "-" in name or name == "absent" else name
    }
    assert (await home.flow(SERIAL, bad))["errors"] == {"device": "cannot_open"}
    result = await home.flow(SERIAL, bad, {"device": f" {home.port().path} "})
    assert result["type"] == "create_entry"


async def test_a_silent_port_is_added_only_if_the_owner_insists(home):
    port = {"device": home.port(Port).path}
    assert (await home.flow(SERIAL, port))["step_id"] == "no_answer"
    assert (await home.flow(SERIAL, port, {}))["type"] == "create_entry"
    await home.settle()
    assert home.state("binary_sensor.problem") == "on"


async def test_a_port_is_added_once(home, board):
    result = await home.flow(SERIAL, {"device": board.path})
    assert result["reason"] == "already_configured"


async def test_a_serial_server(home, socket_enabled):
    board, clients = home.port(), []

    async def serve(reader, writer):
        clients.append(writer)
        board.write = writer.write
        while line := await reader.readline():
            name, _, value = line.decode().strip().partition(",")
            board.answer(name, value)
        writer.close()

    async with await asyncio.start_server(serve, "127.0.0.1", 0) as server:
        board.path = f"socket://127.0.0.1:{server.sockets[0].getsockname()[1]}"
        await home.add(board)
        clients[-1].close()
        board.hear(QUAKE, report=False)
        await home.wait(3)
        assert len(home.events("alert")) == 1
        await home.stop()


async def test_esphome_with_no_receiver_says_what_to_do(home):
    result = await home.flow({"next_step_id": "esphome"})
    assert result["reason"] == "no_esphome_receiver"


async def test_discovery_accepted_before_esphome_s_says_what_is_left(home):
    found = discovery(mac="AABBCCDDEEFF", friendly_name="Hall")
    result = await home.flow({}, source="zeroconf", data=found)
    assert (result["title"], result["description"]) == ("Hall", "esphome_next")
    assert result["data"] == {"source": "esphome", "mac": "aa:bb:cc:dd:ee:ff"}
    await home.wait(76)
    assert home.repairs == {"esphome_missing"}
    again = await home.flow(source="zeroconf", data=found)
    assert again["reason"] == "already_configured"


async def test_a_discovery_with_no_address_is_dropped(home):
    assert (await home.flow(source="zeroconf", data=discovery()))["type"] == "abort"


async def test_another_board_keeps_the_entities_and_the_log(home, board):
    spare = home.port()
    spare.hear(QUAKE, report=False)
    await home.skip(HOUR)
    board.hear(TEST)
    await home.settle()
    last_test = home.state("sensor.last_test")
    for port in (board, spare):
        result = await home.flow(
            SERIAL,
            {"device": port.path},
            source="reconfigure",
            entry_id=board.entry.entry_id,
        )
        assert result["reason"] == "reconfigure_successful"
        await home.wait(1)
    assert board.entry.data["device"] == spare.path
    assert home.state("sensor.last_test") == last_test
    assert [entry["missed"] for entry in await home.log()] == [False, False]


async def test_a_port_that_says_other_things_is_no_receiver(home):
    port = home.port(Port)
    asyncio.get_running_loop().call_later(0.5, port.send, "BOOTING", "x" * 70_000)
    result = await home.flow(SERIAL, {"device": port.path})
    assert result["step_id"] == "no_answer"
