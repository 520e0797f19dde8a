"""Virtual time for one event loop: it jumps from timer to timer."""

import asyncio
from datetime import UTC, datetime, timedelta
from types import SimpleNamespace
from uuid import uuid4

from homeassistant.util import dt as dt_util

from custom_components.same_receiver.clocks import host_clock, kernel


class Kernel:
    """What Linux says of the wall clock. At first, nothing has set it."""

    def __init__(self, monkeypatch):
        self.synchronized = self.has_chip = False
        self.chip_behind = 0
        monkeypatch.setattr(kernel, "CDLL", lambda _: self)
        for name, read in (
            ("CHIP_SET_THE_CLOCK", lambda: f"{self.has_chip:d}\n"),
            ("CHIP_TIME", self._chip_time),
        ):
            monkeypatch.setattr(kernel, name, SimpleNamespace(read_text=read))

    def adjtimex(self, timex):
        assert not any(timex), "This would change the clock"
        return 0 if self.synchronized else 5

    def _chip_time(self):
        return f"{dt_util.utcnow().timestamp() - self.chip_behind:.0f}\n"


class Clock:
    def __init__(self, monkeypatch):
        self._loop = loop = asyncio.get_running_loop()
        self._now = float(round(loop.time()) + 1)
        # This is noon in the time zone of Home Assistant's tests.
        self.wall = datetime(2030, 1, 15, 20, tzinfo=UTC)
        self.ports = []
        self.kernel = Kernel(monkeypatch)
        self._monkeypatch = monkeypatch
        self._jobs = set()
        run_in_executor = loop.run_in_executor

        def track(*args):
            self._jobs.add(job := run_in_executor(*args))
            job.add_done_callback(self._jobs.discard)
            return job

        monkeypatch.setattr(loop, "run_in_executor", track)
        monkeypatch.setattr(loop, "time", lambda: self._now)
        monkeypatch.setattr(loop, "_clock_resolution", 1e-6)
        monkeypatch.setattr(dt_util, "utcnow", lambda: self.wall)
        monkeypatch.setattr(dt_util, "now", lambda *_: dt_util.as_local(self.wall))

    async def settle(self):
        """Run all that needs no time to pass, even if some task hangs."""
        while True:
            self._reach_near_timers()
            await asyncio.sleep(0)
            if self._jobs:
                await asyncio.wait(self._jobs)
            elif not self._loop._ready and not self._readable():  # noqa: SLF001
                return

    def _reach_near_timers(self):
        # The loop runs a timer slightly early. A Store would then find that its time
        # has not come and set the timer again, for ever, unless the clock moves.
        timers = self._loop._scheduled  # noqa: SLF001
        near = (t.when() for t in timers if t.when() <= self._now + 1e-6)
        self._now = max([self._now, *near])

    def _readable(self):
        for port in self.ports:
            port.flush()
        return self.ports and self._loop._selector.select(0)  # noqa: SLF001

    async def wait(self, seconds):
        end = self._now + seconds
        await self.settle()
        while self._now < end:
            timers = self._loop._scheduled  # noqa: SLF001
            due = min([end, *(t.when() for t in timers if not t.cancelled())])
            self.jump(max(due - self._now, 1e-6))
            await self.settle()

    def jump(self, seconds):
        self._now += seconds
        self.wall += timedelta(seconds=seconds)

    def step(self, seconds):
        """Set the wall clock, as NTP does."""
        self.wall += timedelta(seconds=seconds)

    def reboot(self, folder, off_for=0, *, clock_chip=True):
        """Give the host a new boot id. With no clock chip, it loses the time off."""
        (boot_id := folder / "boot_id").write_text(f"{uuid4()}\n")
        self._monkeypatch.setattr(host_clock, "BOOT_ID", boot_id)
        self.kernel.synchronized, self.kernel.has_chip = False, clock_chip
        self.jump(off_for)
        self.step(0 if clock_chip else -off_for)


async def run(clock, coroutine):
    """Await something that may need time to pass."""
    task = asyncio.ensure_future(coroutine)
    await clock.settle()
    while not task.done():
        await clock.wait(0.05)
    return task.result()
