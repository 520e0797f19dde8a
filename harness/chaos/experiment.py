"""Plays episodes to one house, and gathers the evidence."""

import asyncio
from collections.abc import AsyncIterator, Iterator, Sequence
from contextlib import AsyncExitStack, asynccontextmanager, contextmanager
from pathlib import Path
import time

from harness.paths import INTEGRATION
from harness.rig.home_assistant import HomeAssistant

from . import home as homes
from .evidence import Evidence, Outage, Source
from .plan import Episode, Fault, Kind, Transmission
from .receivers import Receiver
from .verdict import CATCH_UP

# A second earthquake comes after a receiver's 20 s of repeats; and with several
# receivers after the first one's alarm, during which it could be a confirmation.
_QUAKES_APART = 23
_QUAKES_APART_WITH_SEVERAL = 63
_QUIETING_SECONDS = 2


class Trial:
    """A house that is set up and listening."""

    def __init__(self, home: HomeAssistant, receivers: Sequence[Receiver]) -> None:
        """Take its parts."""
        self.home = home
        self.receivers = receivers
        self._played: dict[Transmission, float] = {}
        self._outages: list[Outage] = []
        self._home_is_ours = asyncio.Lock()

    async def play(self, episode: Episode) -> None:
        """Send a transmission, and return once it and its faults are over."""
        transmission = episode.transmission
        plays = [
            await asyncio.to_thread(receiver.prepare, transmission)
            for receiver in self.receivers
        ]
        first_bit = time.monotonic() - min([0, *(f.start for f in episode.faults)])
        if transmission.seismic:
            first_bit = max(first_bit, self._next_quake())
        async with asyncio.TaskGroup() as group:
            for fault in episode.faults:
                group.create_task(self._strike(fault, first_bit + fault.start))
            await _sleep_until(first_bit)
            self._played[transmission] = time.monotonic()
            await asyncio.gather(*(play() for play in plays))
            await asyncio.sleep(transmission.seconds)
        await asyncio.sleep(episode.rest)

    async def finish(self, *, silence: bool = False) -> Evidence:
        """Let every alert run out, or silence it, and return what happened."""
        if silence:
            await homes.until_listening(self.home)
            await homes.until(self._caught_up)
            await self.home.call(f"{homes.DOMAIN}.dismiss")
            await asyncio.sleep(_QUIETING_SECONDS)
        else:
            ends = (at + t.seconds + t.lasts for t, at in self._played.items())
            await _sleep_until(max(time.monotonic(), *ends) + CATCH_UP)
        # First, since Home Assistant overhears the listing of a journal.
        log, seen = await homes.log(self.home), homes.sightings(self.home)
        states = await self.home.command("get_states")
        return Evidence(
            played=self._played,
            outages=self._outages,
            sources=[await _source(receiver) for receiver in self.receivers],
            log=log,
            sightings=seen,
            states={state["entity_id"]: state["state"] for state in states},
            complaints=homes.complaints(self.home),
            epoch=time.time() - time.monotonic(),
        )

    async def _caught_up(self) -> bool:
        logged = {
            (entry["areas"][0], hearing["device_id"])
            for entry in await homes.log(self.home)
            for hearing in entry["heard_by"]
        }
        return all(
            (transmission.area, receiver.device_id) in logged
            for transmission in self._played
            for receiver in self.receivers
            if any(transmission.area in line for _, line in receiver.heard.values())
        )

    def _next_quake(self) -> float:
        several = len(self.receivers) > 1
        apart = _QUAKES_APART_WITH_SEVERAL if several else _QUAKES_APART
        quakes = (at for each, at in self._played.items() if each.seismic)
        return max(quakes, default=-apart) + apart

    async def _strike(self, fault: Fault, at: float) -> None:
        await _sleep_until(at)
        receiver = self.receivers[fault.receiver]
        if fault.kind in {Kind.RESTART, Kind.KILL}:
            await self._restart(fault)
        elif fault.kind is Kind.RELOAD:
            path = f"/api/config/config_entries/entry/{receiver.entry_id}/reload"
            async with self._home_is_ours:
                with self._outage(fault, receiver):
                    await self.home.rest("POST", path)
        elif fault.kind is Kind.POWER:
            await self._cut_power(fault)
        else:
            quietly = fault.kind is Kind.QUIET_CUT and receiver.can_stall
            with self._outage(fault, receiver):
                await receiver.link.cut(quietly=quietly)
                await asyncio.sleep(fault.seconds)
                await receiver.link.mend()

    async def _restart(self, fault: Fault) -> None:
        async with self._home_is_ours:
            if fault.kind is Kind.KILL:
                await homes.until(self._set_up_is_saved)
            with self._outage(fault, None):
                await (self.home.kill if fault.kind is Kind.KILL else self.home.stop)()
                await asyncio.sleep(fault.seconds)
                await self.home.start()

    async def _set_up_is_saved(self) -> bool:
        """Home Assistant takes ten seconds to write a new device down."""
        file = self.home.config_dir / ".storage/core.device_registry"
        saved = file.read_text() if file.exists() else ""
        return all(receiver.device_id in saved for receiver in self.receivers)

    async def _cut_power(self, fault: Fault) -> None:
        boards = [(r, r.firmware) for r in self.receivers if r.firmware]
        receiver, firmware = boards[fault.receiver % len(boards)]
        with self._outage(fault, receiver):
            await receiver.link.power(on=False)
            await firmware.stop()
            await asyncio.sleep(fault.seconds)
            await firmware.start()
            await receiver.link.power(on=True)

    @contextmanager
    def _outage(self, fault: Fault, receiver: Receiver | None) -> Iterator[None]:
        start = time.monotonic()
        yield
        device_id = receiver.device_id if receiver else None
        self._outages.append(Outage(fault.kind, device_id, start, time.monotonic()))


@asynccontextmanager
async def set_up(
    folder: Path, kinds: Sequence[type[Receiver]], integration: Path = INTEGRATION
) -> AsyncIterator[Trial]:
    """Run a house with those receivers, and the blueprints for an earthquake."""
    receivers = [kind(folder, number) for number, kind in enumerate(kinds, 1)]
    home = homes.create(folder / "config", integration)
    async with AsyncExitStack() as stack:
        async with asyncio.TaskGroup() as group:
            group.create_task(stack.enter_async_context(home))
            for receiver in receivers:
                group.create_task(receiver.open(stack))
        for receiver in receivers:
            receiver.entry_id = await receiver.add_to(home)
            receiver.device_id = await homes.device_id(home, receiver.entry_id)
        await homes.add_responses(home)
        await homes.until_listening(home)
        yield Trial(home, receivers)


async def _source(receiver: Receiver) -> Source:
    reports = receiver.firmware.reports if receiver.firmware else []
    # A restart opens the relay.
    moves = [r for r in reports if r in {"RELAY_ON", "RELAY_OFF", "STARTUP"}]
    return Source(
        device_id=receiver.device_id,
        has_journal=receiver.firmware is not None,
        journal=await receiver.journal(),
        heard=list(receiver.heard.values()),
        relay=moves[-1:] == ["RELAY_ON"],
    )


async def _sleep_until(at: float) -> None:
    await asyncio.sleep(at - time.monotonic())
