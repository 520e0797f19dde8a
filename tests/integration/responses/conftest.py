from contextlib import asynccontextmanager

import pytest
from pytest_homeassistant_custom_component.common import async_test_home_assistant

from .clock import Clock
from .house import House


@pytest.fixture
async def clock(monkeypatch):
    return Clock(monkeypatch)


@pytest.fixture
async def house(hass, clock):
    house = House(hass, clock)
    await house.start()
    return house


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
