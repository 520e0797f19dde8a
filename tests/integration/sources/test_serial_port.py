"""No use of a serial port moves DTR or RTS, which would reset many boards."""

import fcntl
import termios

import pytest
from serialx.platforms import serial_posix

from tests.integration.boards import Board, Port, Reference

SETS_PINS = {termios.TIOCMSET, termios.TIOCMBIS, termios.TIOCMBIC}


@pytest.mark.parametrize(
    ("step", "kind"),
    [("serial", Board), ("serial", Reference), ("decoder_serial", Port)],
)
async def test_opening_and_closing_leave_the_pins_alone(home, monkeypatch, step, kind):
    port, ioctl, requests, hang_ups = home.port(kind), fcntl.ioctl, set(), []
    tcflush = termios.tcflush

    def spy_on_ioctl(fd, request, *args):
        requests.add(request)
        return ioctl(fd, request, *args)

    def spy_on_flush(*args):
        # Flushing is the last step of each opening.
        hang_ups.append(port.hangs_up_on_close)
        tcflush(*args)

    monkeypatch.setattr(fcntl, "ioctl", spy_on_ioctl)
    monkeypatch.setattr(serial_posix, "tcflush", spy_on_flush)
    result = await home.flow({"next_step_id": step}, {"device": port.path})
    port.entry = result["result"]
    await home.wait(1)
    await home.reload(port)
    await home.wait(1)
    # The flow's probe, the set-up and the reload.
    assert hang_ups == [False] * 3
    assert not requests & SETS_PINS
