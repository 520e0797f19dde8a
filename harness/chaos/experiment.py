"""Plays episodes to one house, and gathers the evidence."""

import asyncio
from collections.abc import AsyncIterator, Iterator, Sequence
from contextlib import AsyncExitStack, asynccontextmanager, contextmanager, suppress
from math import inf
from pathlib import Path
import time

from harness.firmware import Firmware
from harness.paths import INTEGRATION
from harness.rig.home_assistant import HomeAssistant
from harness.rig.home_assistant_client import HomeAssistantError, until
from harness.rig.wall_clock import WallClock

from .checks.deadlines import (
    CATCH_UP_SECONDS,
    RESUME_SECONDS,
    SAVING_SECONDS,
    TOLERANCE_SECONDS,
)
from .evidence import Evidence, Outage, ReceiverAccount
from .plan import (
    CLOCK_ERRORS,
    SECOND_EARTHQUAKE_SECONDS,
    Act,
    ActKind,
    Episode,
    Fault,
    FaultKind,
)
from .receivers import Play, Receiver
from .transmission import Message, Transmission
from .witnessed_ha import (
    ALERT,
    DOMAIN,
    LOCK,
    RELOCK_SECONDS,
    add_responses,
    create_witnessed_ha,
    device_commands,
    device_id_of,
    log_entries,
    logged_errors,
    until_listening,
    witnessed_events,
)

# A Home Assistant that starts with a wrong clock has it corrected after this long, so
# that the judge sees what it does with its devices meanwhile.
_WRONG_CLOCK_SECONDS = RESUME_SECONDS + 2 * TOLERANCE_SECONDS
_BUTTON_SECONDS = 0.2


class Experiment:
    """One Home Assistant and its receivers, to which episodes are played."""

    def __init__(
        self, ha: HomeAssistant, clock: WallClock, receivers: Sequence[Receiver]
    ) -> None:
        """Take a running Home Assistant, and receivers that were added to it."""
        self.ha = ha
        self.receivers = receivers
        self._clock = clock
        self._played: dict[Transmission, float] = {}
        self._outages: list[Outage] = []
        self._acts: list[tuple[float, ActKind]] = []
        self._clock_errors: list[tuple[float, float]] = []
        # Restarts, reloads and actions take turns: each needs Home Assistant running.
        self._ha_lock = asyncio.Lock()

    async def play(self, episode: Episode) -> None:
        """Send an episode's transmissions, and return once all of it is over."""
        prepared = {
            transmission: [
                await asyncio.to_thread(receiver.prepare, transmission)
                for index, receiver in enumerate(self.receivers)
                if index not in transmission.missed_by
            ]
            for transmission in episode.transmissions
        }
        if any(fault.clock_error for fault in episode.faults):
            await _sleep_until(self._last_power_cut_caught_up_at())
        # The first transmission waits for the faults that start before it.
        earliest_start = min([0, *(fault.start for fault in episode.faults)])
        first_bit = max(
            time.monotonic() - earliest_start,
            self._earliest_start(episode.transmissions[0]),
        )
        async with asyncio.TaskGroup() as group:
            for fault in episode.faults:
                group.create_task(self._inflict(fault, first_bit + fault.start))
            for act in episode.acts:
                group.create_task(self._act(act, first_bit + act.start))
            for transmission, plays in prepared.items():
                await self._send(transmission, plays, first_bit + transmission.start)
        await asyncio.sleep(episode.pause_seconds)

    async def finish(self, *, dismiss: bool = False) -> Evidence:
        """Let every alert run out, or dismiss it, and return what happened."""
        if dismiss:
            await until_listening(self.ha)
            await until(self._caught_up)
            await self._act(Act(ActKind.DISMISS, 0), time.monotonic())
            await asyncio.sleep(TOLERANCE_SECONDS)
        else:
            ends = (
                first_bit + each.seconds_on_air + each.alert_seconds
                for each, first_bit in self._played.items()
            )
            await _sleep_until(max([time.monotonic(), *ends]) + CATCH_UP_SECONDS)
        await self._until_locked_or_overdue()
        # The log is read before the journals. Home Assistant hears a journal being
        # listed, and could learn from that of a message that it had lost.
        log, events = await log_entries(self.ha), witnessed_events(self.ha)
        states, devices = await self.ha.command("get_states"), device_commands(self.ha)
        return Evidence(
            played=self._played,
            outages=self._outages,
            acts=self._acts,
            clock_errors=self._clock_errors,
            receivers=[_account_of(r, await r.journal()) for r in self.receivers],
            log=log,
            events=events,
            devices=devices,
            final_states={state["entity_id"]: state for state in states},
            errors=logged_errors(self.ha),
            epoch=time.time() - time.monotonic(),
        )

    async def _until_locked_or_overdue(self) -> None:
        alerts = witnessed_events(self.ha, ALERT)
        last = max((each.at for each in alerts if each.data["seismic"]), default=-inf)
        left = last + RELOCK_SECONDS + TOLERANCE_SECONDS - time.monotonic()
        with suppress(HomeAssistantError):
            await self.ha.wait_for_state(LOCK, "locked", within=left)

    async def _caught_up(self) -> bool:
        """Return whether the log has every message that a board has reported."""
        logged = {
            (f"-{entry['event_code']}-{entry['areas'][0]}", reception["device_id"])
            for entry in await log_entries(self.ha)
            for reception in entry["heard_by"]
        }
        return all(
            any(key in report and by == receiver.device_id for key, by in logged)
            for receiver in self.receivers
            for _, report in receiver.first_reports.values()
        )

    def _last_power_cut_caught_up_at(self) -> float:
        """Return when no board's journal still needs the wall clock to date it."""
        if not any(outage.kind is FaultKind.POWER_CUT for outage in self._outages):
            return -inf
        return max(outage.end for outage in self._outages) + CATCH_UP_SECONDS

    def _earliest_start(self, transmission: Transmission) -> float:
        """Return from when no receiver could rightly take it for a repeat."""
        if not transmission.messages[0].seismic:
            return -inf
        heard = (
            self._latest_first_burst(message)
            for earlier in self._played
            for message in earlier.messages
            if message.seismic and not self._was_canceled_by_all(message)
        )
        return max(heard, default=-inf) + min(SECOND_EARTHQUAKE_SECONDS)

    def _latest_first_burst(self, message: Message) -> float:
        """Return the start of the burst at which the last receiver began to hear it."""
        first_bit = self._played[message.transmission]
        starts = [first_bit + seconds for seconds in message.burst_starts]
        accounts = [_account_of(receiver) for receiver in self.receivers]
        # A stream does not tell which burst it heard first.
        if not all(account.has_journal for account in accounts):
            return starts[-1]
        times = (at for account in accounts for at in account.heard_at(message))
        last_report = max(times, default=first_bit)
        return max(start for start in starts if start <= last_report)

    def _was_canceled_by_all(self, message: Message) -> bool:
        accounts = map(_account_of, self.receivers)
        return all(account.ended_at(message, "cancelled") for account in accounts)

    async def _send(
        self, transmission: Transmission, plays: Sequence[Play], at: float
    ) -> None:
        await _sleep_until(max(at, self._earliest_start(transmission)))
        first_bit = self._played[transmission] = time.monotonic()
        await asyncio.gather(*(play() for play in plays))
        await _sleep_until(first_bit + transmission.seconds_on_air)

    async def _act(self, act: Act, at: float) -> None:
        await _sleep_until(at)
        if act.kind is ActKind.BUTTON:
            self._acts.append((time.monotonic(), act.kind))
            _, firmware = self._board(act.receiver)
            firmware.play([{"t": 0, "button": _BUTTON_SECONDS}])
            return
        async with self._ha_lock:
            self._acts.append((time.monotonic(), act.kind))
            # An action fails if a board does not answer, but must still stop the house.
            with suppress(HomeAssistantError):
                await self.ha.call(f"{DOMAIN}.{act.kind}")
            # A kill that was waiting for its turn must not always find the act unsaved.
            await asyncio.sleep(2 * SAVING_SECONDS)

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
        elif fault.kind is FaultKind.CLOCK_STEP:
            self._step_clock(fault.clock_error)
            await asyncio.sleep(fault.seconds)
            self._step_clock(-fault.clock_error)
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
                self._step_clock(fault.clock_error)
                await asyncio.sleep(fault.seconds)
                await self.ha.start()
        if fault.clock_error:
            await asyncio.sleep(_WRONG_CLOCK_SECONDS)
            self._step_clock(-fault.clock_error)

    def _step_clock(self, seconds: float) -> None:
        if seconds:
            self._clock.step(seconds)
            self._clock_errors.append((time.monotonic(), self._clock.error))

    async def _devices_are_saved(self) -> bool:
        file = self.ha.config_dir / ".storage/core.device_registry"
        saved = file.read_text() if file.exists() else ""
        return all(receiver.device_id in saved for receiver in self.receivers)

    def _board(self, index: int) -> tuple[Receiver, Firmware]:
        boards = [(r, r.firmware) for r in self.receivers if r.firmware]
        return boards[index % len(boards)]

    async def _cut_power(self, fault: Fault) -> None:
        receiver, firmware = self._board(fault.receiver)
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
    """Run a house with those receivers, and the blueprints for its devices."""
    receivers = [kind(folder, number) for number, kind in enumerate(kinds, 1)]
    ha = create_witnessed_ha(folder / "config", integration)
    clock = WallClock(ha)
    # Home Assistant refuses a login token that is dated in its future. So the token is
    # issued with the clock further back than two faults together can put it.
    clock.step(3 * min(CLOCK_ERRORS))
    async with AsyncExitStack() as stack:
        async with asyncio.TaskGroup() as group:
            group.create_task(stack.enter_async_context(ha))
            for receiver in receivers:
                group.create_task(receiver.open(stack))
        clock.step(-clock.error)
        for receiver in receivers:
            receiver.entry_id = await receiver.add_to(ha)
            receiver.device_id = await device_id_of(ha, receiver.entry_id)
        await add_responses(ha)
        await until_listening(ha)
        yield Experiment(ha, clock, receivers)


def _account_of(receiver: Receiver, journal: Sequence[str] = ()) -> ReceiverAccount:
    reports = receiver.firmware.reports if receiver.firmware else []
    # STARTUP counts, because a restart opens the relay with no report of that.
    changes = [r for r in reports if r in {"RELAY_ON", "RELAY_OFF", "STARTUP"}]
    return ReceiverAccount(
        device_id=receiver.device_id,
        has_journal=receiver.firmware is not None,
        journal=list(journal),
        first_reports=list(receiver.first_reports.values()),
        ending_reports=list(receiver.ending_reports.values()),
        relay_closed=changes[-1:] == ["RELAY_ON"],
    )


async def _sleep_until(at: float) -> None:
    await asyncio.sleep(max(at - time.monotonic(), 0))
