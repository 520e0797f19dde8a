import asyncio
from functools import cache
import logging
from logging.handlers import BufferingHandler
import sys

import pytest

from custom_components.same_receiver.media import sound_files
from harness.rig.notices import is_notice_about_us

from .clock import Clock
from .home import Home

_render_once = cache(sound_files.render_wav)


@pytest.fixture(autouse=True)
def _share_the_sound_files(tmp_path, tmp_path_factory, monkeypatch):
    """Spare each test the making of 30 MB of sound."""
    monkeypatch.setattr(sound_files, "render_wav", _render_once)
    (shared := tmp_path_factory.getbasetemp() / "cache").mkdir(exist_ok=True)
    (tmp_path / ".cache").symlink_to(shared)


@pytest.fixture(autouse=True)
def _no_notice_about_us():
    """Fail a test if Home Assistant logs a deprecated or blocking call of ours."""
    # The test plugin's caplog would turn on debug logging, which is slow.
    warnings = BufferingHandler(capacity=sys.maxsize)
    warnings.setLevel(logging.WARNING)
    logging.root.addHandler(warnings)
    yield
    logging.root.removeHandler(warnings)
    messages = (record.getMessage() for record in warnings.buffer)
    assert [text for text in messages if is_notice_about_us(text)] == []


@pytest.fixture
async def unstarted_home(tmp_path, monkeypatch):
    loop, errors = asyncio.get_running_loop(), []
    loop.set_debug(False)
    monkeypatch.setattr(loop, "call_exception_handler", errors.append)
    home = Home(tmp_path, Clock(monkeypatch))
    yield home
    await home.stop()
    for port in home.clock.ports:
        port.unplug()
    assert not errors


@pytest.fixture
async def home(unstarted_home):
    await unstarted_home.start()
    return unstarted_home


@pytest.fixture
async def board(home):
    """Our firmware on a serial port, added to Home Assistant."""
    return await home.add()
