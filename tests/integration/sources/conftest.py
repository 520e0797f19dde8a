import asyncio
import math

from homeassistant.components import ffmpeg
import pytest

from tests.integration.clock import Clock
from tests.integration.home import Home

from .servers import Children, RtlTcp, Server, Stream


class ExactClock(Clock):
    def jump(self, seconds):
        """Keep to binary fractions: a timer a rounding error ahead would spin."""
        super().jump(math.ceil(seconds * 4096) / 4096)


@pytest.fixture
async def home(tmp_path, monkeypatch, socket_enabled):
    loop, errors = asyncio.get_running_loop(), []
    loop.set_debug(False)
    monkeypatch.setattr(loop, "call_exception_handler", errors.append)
    # No test may reach this machine's own sound system.
    monkeypatch.setenv("PULSE_SERVER", f"unix:{tmp_path}/pulse")
    monkeypatch.setenv("ALSA_CONFIG_PATH", f"{tmp_path}/alsa.conf")
    # There Home Assistant knows ffmpeg's version without running it.
    monkeypatch.setattr(ffmpeg, "is_official_image", lambda: True)
    home = Home(tmp_path, ExactClock(monkeypatch))
    home.children = Children(monkeypatch)
    home.clock.ports.append(home.children)
    await home.start()
    yield home
    await home.stop()
    for port in home.clock.ports:
        port.unplug()
    await home.settle()
    assert not errors


@pytest.fixture
async def decoder(home):
    return await (await Server(home).start()).add()


@pytest.fixture
async def stream(home):
    return await (await Stream(home).start()).add()


@pytest.fixture
async def stick(home):
    return await (await RtlTcp(home).start()).add()
