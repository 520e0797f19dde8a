import asyncio
from contextlib import asynccontextmanager

import pytest
from pytest_homeassistant_custom_component.common import async_test_home_assistant

from tests.integration.boards import Board
from tests.integration.clock import Clock

from .fakes import Phone
from .house import House


@pytest.fixture
async def clock(monkeypatch, enable_event_loop_debug):
    # The loop's debug mode would double the time that these tests take.
    asyncio.get_running_loop().set_debug(False)
    return Clock(monkeypatch)


@pytest.fixture
async def house(hass, clock):
    house = House(hass, clock)
    await house.start()
    return house


@pytest.fixture
async def connect(house, tmp_path):
    """Set up a receiver that is listening in a country."""
    board = Board(tmp_path / "port")

    async def connect(country):
        await house.connect(board, country)
        return board

    yield connect
    for entry in house.hass.config_entries.async_loaded_entries("same_receiver"):
        await house.hass.config_entries.async_unload(entry.entry_id)
    board.unplug()


@pytest.fixture
async def board(connect):
    return await connect("mx")


@pytest.fixture
async def voice(house):
    return await house.add_voice()


@pytest.fixture
async def phones(house, aioclient_mock, hass_admin_user):
    """Two phones, known to the real mobile_app integration."""
    phones = [Phone(name, aioclient_mock) for name in ("first", "second")]
    for phone in phones:
        await phone.register(house.hass, hass_admin_user)
    await house.settle()
    return phones


@pytest.fixture
def boot(hass_config_dir, clock):
    """Run one Home Assistant after another, on the same real files."""

    @asynccontextmanager
    async def boot():
        async with async_test_home_assistant(config_dir=hass_config_dir) as hass:
            try:
                yield House(hass, clock)
            finally:
                await hass.async_stop(force=True)

    return boot
