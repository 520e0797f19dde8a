from homeassistant.components import ffmpeg
import pytest

from .servers import FfmpegProcesses, RtlTcp, Server, Stream


@pytest.fixture
async def home(unstarted_home, tmp_path, monkeypatch, socket_enabled):
    # No test may reach this machine's own sound system.
    monkeypatch.setenv("PULSE_SERVER", f"unix:{tmp_path}/pulse")
    monkeypatch.setenv("ALSA_CONFIG_PATH", f"{tmp_path}/alsa.conf")
    # In its official image, Home Assistant does not run ffmpeg to learn its version.
    monkeypatch.setattr(ffmpeg, "is_official_image", lambda: True)
    home = unstarted_home
    home.children = FfmpegProcesses(monkeypatch)
    home.clock.ports.append(home.children)
    await home.start()
    yield home
    await home.stop()
    for port in home.clock.ports:
        port.unplug()
    await home.settle()


@pytest.fixture
async def decoder(home):
    return await (await Server(home).start()).add()


@pytest.fixture
async def stream(home):
    return await (await Stream(home).start()).add()


@pytest.fixture
async def stick(home):
    return await (await RtlTcp(home).start()).add()
