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

from .timestamping_firmware import (
    BARE_EVENT,
    NANOSECONDS_PER_SECOND,
    build,
    report_times,
)
from .transmission import Transmission
from .witnessed_ha import ALERT, create_witnessed_ha, until_listening, witnessed_events

_GAP_SECONDS = 0.2
ALERT_SECONDS = 2.8
"""The time on the air of one alert: two bursts of its header, and an end of message."""


class AlertTimer:
    """A Home Assistant, and receivers on Wi-Fi that log the time of each report."""

    def __init__(self, ha: HomeAssistant, stack: AsyncExitStack, program: Path) -> None:
        """Start with no receiver."""
        self.ha = ha
        self.receivers: list[Firmware] = []
        self._stack = stack
        self._program = program
        self._numbers = count(1)
        self._codes = cycle(sorted(ALERT_CODES - {EARTHQUAKE}))

    async def grow_to(self, receivers: int) -> None:
        """Add receivers until there are that many."""
        folder = self.ha.config_dir.parent
        added = [
            Firmware(folder / f"flash-{n}", number=n, program=self._program)
            for n in range(len(self.receivers) + 1, receivers + 1)
        ]
        await asyncio.gather(*map(self._stack.enter_async_context, added))
        for receiver in added:
            assert receiver.pid  # noqa: S101
            # A real board has its own processor, so this one yields to Home Assistant.
            os.sched_setscheduler(receiver.pid, os.SCHED_IDLE, os.sched_param(0))
            await self.ha.add_receiver(receiver.api_port)
        self.receivers += added
        await until_listening(self.ha)

    async def send_alert(self, receivers: Sequence[Firmware]) -> str:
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
        reports = [report_times(receiver) for receiver in self.receivers]
        alerts = witnessed_events(self.ha, ALERT)
        fired = {alert.data["header"]: alert.at for alert in alerts}
        if len(fired) != len(alerts):
            raise AssertionError("An alert fired twice")
        return [
            fired[header] - min(each[header] for each in reports if header in each)
            for header in headers
        ]

    def bare_delays(self) -> list[float]:
        """Return the seconds that each bare ESPHome event took to reach the bus."""
        return [
            event.at - int(event.data["sent_at"]) / NANOSECONDS_PER_SECOND
            for event in witnessed_events(self.ha, BARE_EVENT)
        ]


@asynccontextmanager
async def start_alert_timer() -> AsyncIterator[AlertTimer]:
    """Run a Home Assistant that has no receiver yet."""
    program = await asyncio.to_thread(build)
    async with AsyncExitStack() as stack:
        folder = Path(stack.enter_context(TemporaryDirectory()))
        ha = await stack.enter_async_context(create_witnessed_ha(folder / "config"))
        yield AlertTimer(ha, stack, program)
