import asyncio

from homeassistant.components import bluetooth
import pytest

from harness.firmware import Firmware
from tests.integration.home import Home, RealClock

from .link import WiFi


@pytest.fixture(autouse=True)
def _network(socket_enabled, mock_async_zeroconf):
    """Allow sockets on loopback, and send no multicast DNS."""


@pytest.fixture
async def firmware(tmp_path):
    async with Firmware(tmp_path / "flash") as firmware:
        yield firmware


@pytest.fixture
async def wifi(firmware):
    async with WiFi(firmware.api_port) as wifi:
        yield wifi


@pytest.fixture
async def home(tmp_path, wifi, monkeypatch):
    asyncio.get_running_loop().set_debug(False)
    home = Home(tmp_path, RealClock())
    # ESPHome needs these integrations only for other kinds of device.
    home.left_out = {"assist_pipeline", "bluetooth", "intent"}
    monkeypatch.setattr(bluetooth, "async_remove_scanner", lambda *_: None)
    await home.start()
    yield home
    await home.stop()
