"""Times alerts from inside the firmware to Home Assistant's bus."""

import asyncio
from collections.abc import AsyncIterator, Sequence
from contextlib import AsyncExitStack, asynccontextmanager
from itertools import count, cycle
import os
from pathlib import Path
from tempfile import TemporaryDirectory

from custom_components.same_receiver.same.events import ALERT_CODES, EARTHQUAKE
from harness.firmware import Firmware
from harness.rig.home_assistant import HomeAssistant
from harness.signals import transmissions

from . import home as homes, stamped
from .plan import Transmission

_GAP_SECONDS = 0.2
ALERT_SECONDS = 2.8
"""Two bursts and an end of message, after which a receiver can hear the next."""


class Stopwatch:
    """A Home Assistant, and receivers on Wi-Fi that note when they report."""

    def __init__(
        self, home: HomeAssistant, stack: AsyncExitStack, program: Path
    ) -> None:
        """Start with no receiver."""
        self.home = home
        self.receivers: list[Firmware] = []
        self._stack = stack
        self._program = program
        self._numbers = count(1)
        self._codes = cycle(sorted(ALERT_CODES - {EARTHQUAKE}))

    async def grow_to(self, receivers: int) -> None:
        """Add receivers until there are that many."""
        folder = self.home.config_dir.parent
        added = [
            Firmware(folder / f"flash-{n}", number=n, program=self._program)
            for n in range(len(self.receivers) + 1, receivers + 1)
        ]
        await asyncio.gather(*map(self._stack.enter_async_context, added))
        for receiver in added:
            # A real one has its own processor, and takes no time from Home Assistant.
            assert receiver.pid  # noqa: S101
            os.sched_setscheduler(receiver.pid, os.SCHED_IDLE, os.sched_param(0))
            await self.home.add_receiver(receiver.api_port)
        self.receivers += added
        await homes.until_listening(self.home)

    async def alert(self, receivers: Sequence[Firmware]) -> str:
        """Send a new alert, silence it once it has fired, and return its header."""
        header = Transmission(next(self._codes), next(self._numbers)).header
        lines = transmissions.bursts(0, header, header, "NNNN", gap=_GAP_SECONDS)
        since = len(receivers[0].reports)
        for receiver in receivers:
            receiver.play(lines)
        await receivers[0].wait_for("SAME_ALERT_ON", since=since)
        await asyncio.sleep(0.1)
        for receiver in receivers:
            receiver.command("SILENCE")
        return header

    def delays(self, headers: Sequence[str]) -> list[float]:
        """Return the seconds from each alert's first report to its bus event."""
        reports = [stamped.reports(receiver) for receiver in self.receivers]
        alerts = homes.sightings(self.home, homes.ALERT)
        fired = {alert.data["header"]: alert.at for alert in alerts}
        if len(fired) != len(alerts):
            raise AssertionError("An alert fired twice")
        return [
            fired[header] - min(each[header] for each in reports if header in each)
            for header in headers
        ]

    def bare_delays(self) -> list[float]:
        """Return the same for the bare ESPHome event that follows each report."""
        return [
            event.at - int(event.data["sent_at"]) / stamped.NANOSECONDS
            for event in homes.sightings(self.home, stamped.BARE_EVENT)
        ]


@asynccontextmanager
async def set_up() -> AsyncIterator[Stopwatch]:
    """Run a Home Assistant that has no receiver yet."""
    program = await asyncio.to_thread(stamped.build)
    async with AsyncExitStack() as stack:
        folder = Path(stack.enter_context(TemporaryDirectory()))
        home = await stack.enter_async_context(homes.create(folder / "config"))
        yield Stopwatch(home, stack, program)
