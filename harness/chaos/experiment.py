"""Plays episodes to one house, and gathers the evidence."""

import asyncio
from collections.abc import AsyncIterator, Iterator, Sequence
from contextlib import AsyncExitStack, asynccontextmanager, contextmanager
from pathlib import Path
import time

from harness.paths import INTEGRATION
from harness.rig.home_assistant import HomeAssistant
from harness.rig.home_assistant_client import until

from .evidence import Evidence, Outage, ReceiverAccount
from .plan import Episode, Fault, FaultKind, Transmission
from .receivers import Receiver
from .verdict import CATCH_UP_SECONDS
from .witnessed_ha import (
    DOMAIN,
    add_responses,
    create_witnessed_ha,
    device_id_of,
    log_entries,
    logged_errors,
    until_listening,
    witnessed_events,
)

# A receiver takes an earthquake within 20 s of the last for a repeat of it.
_EARTHQUAKE_GAP_SECONDS = 23
# With several receivers, one within the last one's 60 s could count as a confirmation.
_EARTHQUAKE_GAP_SECONDS_WITH_SEVERAL = 63
# The time that sirens and relays are given to switch off after a dismissal.
_SWITCH_OFF_SECONDS = 2


class Experiment:
    """One Home Assistant and its receivers, to which episodes are played."""

    def __init__(self, ha: HomeAssistant, receivers: Sequence[Receiver]) -> None:
        """Take a running Home Assistant, and receivers that were added to it."""
        self.ha = ha
        self.receivers = receivers
        self._played: dict[Transmission, float] = {}
        self._outages: list[Outage] = []
        # Restarts and reloads take turns, since each needs Home Assistant running.
        self._ha_lock = asyncio.Lock()

    async def play(self, episode: Episode) -> None:
        """Send a transmission, and return once it and its faults are over."""
        transmission = episode.transmission
        plays = [
            await asyncio.to_thread(receiver.prepare, transmission)
            for receiver in self.receivers
        ]
        # The transmission waits for the faults that start before it.
        earliest_start = min([0, *(fault.start for fault in episode.faults)])
        first_bit = time.monotonic() - earliest_start
        if transmission.seismic:
            first_bit = max(first_bit, self._earliest_next_earthquake())
        async with asyncio.TaskGroup() as group:
            for fault in episode.faults:
                group.create_task(self._inflict(fault, first_bit + fault.start))
            await _sleep_until(first_bit)
            self._played[transmission] = time.monotonic()
            await asyncio.gather(*(play() for play in plays))
            await asyncio.sleep(transmission.seconds_on_air)
        await asyncio.sleep(episode.pause_seconds)

    async def finish(self, *, silence: bool = False) -> Evidence:
        """Let every alert run out, or silence it, and return what happened."""
        if silence:
            await until_listening(self.ha)
            await until(self._caught_up)
            await self.ha.call(f"{DOMAIN}.dismiss")
            await asyncio.sleep(_SWITCH_OFF_SECONDS)
        else:
            ends = (
                first_bit + each.seconds_on_air + each.alert_seconds
                for each, first_bit in self._played.items()
            )
            await _sleep_until(max(time.monotonic(), *ends) + CATCH_UP_SECONDS)
        # The log is read before the journals. Home Assistant hears a journal being
        # listed, and could learn from that of a message that it had lost.
        log, events = await log_entries(self.ha), witnessed_events(self.ha)
        states = await self.ha.command("get_states")
        return Evidence(
            played=self._played,
            outages=self._outages,
            receivers=[await _account_of(receiver) for receiver in self.receivers],
            log=log,
            events=events,
            final_states={state["entity_id"]: state["state"] for state in states},
            errors=logged_errors(self.ha),
            epoch=time.time() - time.monotonic(),
        )

    async def _caught_up(self) -> bool:
        """Return whether the log has every message that a board has reported."""
        logged = {
            (entry["areas"][0], reception["device_id"])
            for entry in await log_entries(self.ha)
            for reception in entry["heard_by"]
        }
        return all(
            (transmission.area, receiver.device_id) in logged
            for transmission in self._played
            for receiver in self.receivers
            if any(
                transmission.area in line for _, line in receiver.first_reports.values()
            )
        )

    def _earliest_next_earthquake(self) -> float:
        several = len(self.receivers) > 1
        gap = (
            _EARTHQUAKE_GAP_SECONDS_WITH_SEVERAL if several else _EARTHQUAKE_GAP_SECONDS
        )
        return max(
            (at + gap for each, at in self._played.items() if each.seismic), default=0
        )

    async def _inflict(self, fault: Fault, at: float) -> None:
        await _sleep_until(at)
        receiver = self.receivers[fault.receiver]
        if fault.kind in {FaultKind.RESTART, FaultKind.KILL}:
            await self._restart(fault)
        elif fault.kind is FaultKind.RELOAD:
            path = f"/api/config/config_entries/entry/{receiver.entry_id}/reload"
            async with self._ha_lock:
                with self._record_outage(fault, receiver):
                    await self.ha.rest("POST", path)
        elif fault.kind is FaultKind.POWER_CUT:
            await self._cut_power(fault)
        else:
            quietly = fault.kind is FaultKind.LINK_SILENT and receiver.can_stall
            with self._record_outage(fault, receiver):
                await receiver.link.cut(quietly=quietly)
                await asyncio.sleep(fault.seconds)
                await receiver.link.mend()

    async def _restart(self, fault: Fault) -> None:
        async with self._ha_lock:
            shut_down = self.ha.stop
            if fault.kind is FaultKind.KILL:
                shut_down = self.ha.kill
                # Home Assistant saves a new device ten seconds late. An earlier kill
                # would give the receiver a new device id.
                await until(self._devices_are_saved)
            with self._record_outage(fault, None):
                await shut_down()
                await asyncio.sleep(fault.seconds)
                await self.ha.start()

    async def _devices_are_saved(self) -> bool:
        file = self.ha.config_dir / ".storage/core.device_registry"
        saved = file.read_text() if file.exists() else ""
        return all(receiver.device_id in saved for receiver in self.receivers)

    async def _cut_power(self, fault: Fault) -> None:
        boards = [(r, r.firmware) for r in self.receivers if r.firmware]
        receiver, firmware = boards[fault.receiver % len(boards)]
        with self._record_outage(fault, receiver):
            await receiver.link.power(on=False)
            await firmware.stop()
            await asyncio.sleep(fault.seconds)
            await firmware.start()
            await receiver.link.power(on=True)

    @contextmanager
    def _record_outage(self, fault: Fault, receiver: Receiver | None) -> Iterator[None]:
        start = time.monotonic()
        yield
        device_id = receiver.device_id if receiver else None
        self._outages.append(Outage(fault.kind, device_id, start, time.monotonic()))


@asynccontextmanager
async def start_experiment(
    folder: Path, kinds: Sequence[type[Receiver]], integration: Path = INTEGRATION
) -> AsyncIterator[Experiment]:
    """Run a house with those receivers, and the blueprints for an earthquake."""
    receivers = [kind(folder, number) for number, kind in enumerate(kinds, 1)]
    ha = create_witnessed_ha(folder / "config", integration)
    async with AsyncExitStack() as stack:
        async with asyncio.TaskGroup() as group:
            group.create_task(stack.enter_async_context(ha))
            for receiver in receivers:
                group.create_task(receiver.open(stack))
        for receiver in receivers:
            receiver.entry_id = await receiver.add_to(ha)
            receiver.device_id = await device_id_of(ha, receiver.entry_id)
        await add_responses(ha)
        await until_listening(ha)
        yield Experiment(ha, receivers)


async def _account_of(receiver: Receiver) -> ReceiverAccount:
    reports = receiver.firmware.reports if receiver.firmware else []
    # STARTUP counts, because a restart opens the relay with no report of that.
    changes = [r for r in reports if r in {"RELAY_ON", "RELAY_OFF", "STARTUP"}]
    return ReceiverAccount(
        device_id=receiver.device_id,
        has_journal=receiver.firmware is not None,
        journal=await receiver.journal(),
        first_reports=list(receiver.first_reports.values()),
        relay_closed=changes[-1:] == ["RELAY_ON"],
    )


async def _sleep_until(at: float) -> None:
    await asyncio.sleep(at - time.monotonic())
