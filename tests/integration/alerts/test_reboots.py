"""When the wall clock is believed after a reboot, and how long a doubt lasts."""

from datetime import datetime
from unittest.mock import Mock

import pytest

from custom_components.same_receiver.clocks import kernel
from tests.integration.boards import QUAKE, TEST, TORNADO
from tests.integration.home import HOUR, MINUTE

BLACKOUT = 30 * HOUR


@pytest.fixture
async def board(home):
    """A board that has been there for long enough to be in the stored registries."""
    board = await home.add()
    board.knows_time = True
    await home.wait(11)
    return board


async def miss_a_tornado(home, board, off_for, *, clock_chip=False):
    """Cut the power, and leave a warning that only the board's clock dates."""
    await home.kill()
    board.hear(TORNADO, report=False)
    board.restart()
    home.clock.reboot(home.folder, off_for, clock_chip=clock_chip)


async def restart(home):
    await home.stop()
    await home.start()
    await home.wait(20)


async def missed(home):
    return [entry["missed"] for entry in await home.log()]


@pytest.mark.parametrize("set_by", ["chip", "ntp"])
async def test_a_good_clock_dates_a_warning_after_a_power_cut(home, board, set_by):
    await miss_a_tornado(home, board, 2 * MINUTE, clock_chip=set_by == "chip")
    if set_by == "ntp":
        home.clock.step(2 * MINUTE)
        home.clock.kernel.synchronized = True
    await restart(home)
    assert len(home.events("alert")) == 1
    await home.skip(27 * MINUTE)
    assert home.state("binary_sensor.alert") == "on"
    await home.wait(MINUTE)
    assert home.state("binary_sensor.alert") == "off"


async def test_a_clock_chip_with_no_battery_is_not_believed(home, board):
    await miss_a_tornado(home, board, BLACKOUT)
    home.clock.kernel.has_chip = True
    home.clock.kernel.chip_behind = home.clock.wall.timestamp()
    await restart(home)
    assert await missed(home) == [True]


@pytest.mark.parametrize(
    ("name", "fake"),
    [
        ("CDLL", Mock(side_effect=OSError)),
        ("CDLL", lambda _: object()),
        ("CDLL", lambda _: Mock(adjtimex=lambda _: -1)),
        ("CHIP_TIME", Mock(read_text=Mock(side_effect=FileNotFoundError))),
        ("CHIP_SET_THE_CLOCK", Mock(read_text=lambda: "")),
    ],
)
async def test_a_kernel_that_cannot_tell_says_no(home, board, monkeypatch, name, fake):
    await miss_a_tornado(home, board, BLACKOUT)
    monkeypatch.setattr(kernel, name, fake)
    await restart(home)
    assert await missed(home) == [True]


async def test_a_clock_set_while_we_were_down_is_doubted_all_the_same(home, board):
    await home.stop()
    board.hear(TORNADO, report=False)
    board.restart()
    home.clock.kernel.synchronized = True
    home.clock.jump(BLACKOUT)
    home.clock.step(-BLACKOUT)
    await restart(home)
    assert await missed(home) == [True]


async def test_a_clock_set_while_we_were_down_is_doubted_only_at_that_start(
    home, board
):
    await home.stop()
    home.clock.step(-MINUTE)
    await restart(home)
    await home.stop()
    board.hear(TORNADO, report=False)
    board.restart()
    await restart(home)
    assert await missed(home) == [False]


@pytest.mark.parametrize("synchronized", [False, True])
async def test_a_doubt_outlives_restarts_until_ntp_ends_it(home, board, synchronized):
    board.unplug()
    await miss_a_tornado(home, board, 0 if synchronized else BLACKOUT)
    await restart(home)
    home.clock.kernel.synchronized = synchronized
    await restart(home)
    await restart(home)
    board.plug()
    await home.wait(MINUTE)
    assert await missed(home) == [not synchronized]


@pytest.mark.parametrize("ntp_comes", ["after the restart", "during it"])
async def test_ntp_corrects_only_what_the_doubted_clock_dated(home, board, ntp_comes):
    board.hear(TORNADO)
    dates = [home.clock.wall.timestamp()]
    await home.wait(1)
    await home.kill()
    home.clock.reboot(home.folder, BLACKOUT, clock_chip=False)
    await restart(home)
    board.hear(TEST)
    dates.insert(0, home.clock.wall.timestamp() + BLACKOUT)
    await home.wait(1)
    await restart(home)
    if ntp_comes == "during it":
        await home.stop()
    home.clock.step(BLACKOUT)
    await home.wait(6)
    await restart(home)
    await home.stop()
    home.clock.reboot(home.folder, MINUTE)
    board.restart()
    await restart(home)
    await home.wait(MINUTE)
    logged = [datetime.fromisoformat(e["received_at"]) for e in await home.log()]
    assert [date.timestamp() for date in logged] == pytest.approx(dates, abs=1)
    assert home.state("binary_sensor.test_validity") == "on"


@pytest.mark.parametrize("first_board", ["restarts", "comes back later"])
@pytest.mark.parametrize(("header", "event"), [(QUAKE, "alert"), (TEST, "test")])
async def test_with_a_good_clock_a_second_receiver_only_confirms(
    home, board, header, event, first_board
):
    other = await home.add()
    await home.wait(11)
    other.unplug()
    board.hear(header)
    other.hear(header)
    await home.wait(3)
    await home.kill()
    home.clock.reboot(home.folder, 30)
    board.unplug()
    if first_board == "restarts":
        board.restart()
    other.plug()
    await home.start()
    await home.wait(3)
    board.plug()
    await home.wait(10)
    assert len(home.events(event)) == len(await home.log()) == 1


@pytest.mark.parametrize("clock", ["good", "stale", "was ahead"])
async def test_an_earthquake_during_the_boot_is_a_new_one(home, board, clock):
    """Under a wrong clock, its age puts it at the moment of the one before."""
    other = await home.add()
    await home.wait(11)
    board.hear(QUAKE)
    await home.wait(3)
    await home.kill()
    home.clock.reboot(home.folder, BLACKOUT, clock_chip=clock != "stale")
    if clock == "was ahead":
        home.clock.step(-2 * BLACKOUT)
    board.restart()
    other.hear(QUAKE, report=False)
    await home.wait(10)
    await restart(home)
    assert len(home.events("alert")) == 2
