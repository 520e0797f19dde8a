"""The one loop that drives every device: it asks, watches, retries and records."""

import asyncio
from collections.abc import Callable, Hashable, Iterable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import chain, repeat, takewhile
from typing import Final

from .devices.base import Command, Device

# A command that failed is tried again this often: quickly at first, then slowly.
QUICK_RETRY_SECONDS: Final = 2
QUICK_RETRIES_FOR_SECONDS: Final = 120
SLOW_RETRY_SECONDS: Final = 60
# A command that was accepted and shows no effect is sent again after each of these
# waits, and no more: a player that never reports would stutter for the whole alarm.
RESEND_AFTER_SECONDS: Final = (4, 8)
REPAIR_AFTER_SECONDS: Final = 120
# A sound that ends at once is not started again sooner than this.
SHORTEST_SOUND_SECONDS: Final = 1


@dataclass(frozen=True)
class Goal:
    """A state that we want a device in, and how to ask for it."""

    ask: Callable[[], Command]
    wanted: Callable[[], bool] | None = None
    """Whether the device shows the effect. With None, being accepted is enough."""
    judged: bool = False
    """Whether this is what the alert wants of the device, and so decides `obeyed`."""
    resend_after: Iterable[float] = RESEND_AFTER_SECONDS
    once: Hashable | None = None
    """A command with this key is never sent again once accepted, by any claim."""
    toggles: bool = False
    """Whether a second command may undo the first, so a time-out counts as sent."""
    lapses_at: float | None = None
    repair: str | None = None
    """Where failing puts somebody at risk: keep asking, and raise this repair."""


async def async_pursue(device: Device, goal: Goal) -> bool:
    """Ask until nothing more can be done, and return whether the effect was seen."""
    if goal.lapses_at is not None and goal.lapses_at <= device.now():
        return False
    if goal.repair:
        device.spawn(_async_repair_later(device, goal.repair, goal.wanted))
    with suppress(TimeoutError):
        async with asyncio.timeout_at(goal.lapses_at):
            stragglers = [each for each in device.stragglers if not each.done()]
            if stragglers and goal.once is None:
                # A command cannot be recalled, so a slow one from an earlier claim may
                # undo ours. Ask now, and again after it.
                early = device.spawn(_async_reach(device, goal))
                await asyncio.wait(stragglers)
                early.cancel()
            seen = await _async_reach(device, goal)
            if goal.repair:
                device.repairs.async_clear(goal.repair, device.entity_id)
            return seen
    return False


async def async_sustain(device: Device, goal: Goal, wanted: Callable[[], bool]) -> None:
    """Pursue a sound until cancelled, starting it again whenever it stops."""
    while True:
        if not await async_pursue(device, goal):
            await device.async_until(lambda: wanted() or device.is_away())
        await device.async_until(device.is_away, within=SHORTEST_SOUND_SECONDS)
        await device.async_until(lambda: not (wanted() or device.is_busy()))


async def _async_reach(device: Device, goal: Goal) -> bool:
    await device.async_available(judged=goal.judged)
    started, stale_until = device.now(), device.stale_until
    answer = device.spawn(_async_answer(device, goal, stale=started < stale_until))
    resends = chain(
        takewhile(
            lambda _: goal.once is None and device.may_resend(), goal.resend_after
        ),
        repeat(SLOW_RETRY_SECONDS) if goal.repair else (),
    )
    accepted = False
    while not answer.done():
        if not (accepted and device.is_busy()):
            accepted = await _async_ask(device, goal, answer)
        if not accepted:
            quick = device.now() - started < QUICK_RETRIES_FOR_SECONDS
            pause: float | None = QUICK_RETRY_SECONDS if quick else SLOW_RETRY_SECONDS
        elif (wanted := goal.wanted) is None or (
            goal.repair and not device.has_state()
        ):
            return False
        elif wanted():
            _note_seen(device, goal)
            # The state may predate our command, with an earlier one yet to show.
            if not await device.async_until(
                partial(_has_left, device, wanted),
                within=stale_until - device.now(),
                unless=[answer],
            ):
                return True
            continue
        elif (pause := next(resends, None)) is None:
            return False
        await device.async_until(device.is_away, within=pause, unless=[answer])
        await device.async_until(lambda: not device.is_away(), unless=[answer])
    return True


async def _async_ask(device: Device, goal: Goal, answer: asyncio.Task[None]) -> bool:
    """Ask once, and return whether the command was accepted."""
    outcome, stale_until = device.outcome, device.stale_until
    if goal.judged:
        outcome.note_asked(would_show=goal.wanted is not None and device.reports())
    if goal.wanted and not goal.wanted():
        device.stale_until = device.now() + device.late_effect_seconds
    command = device.sent_once.get(goal.once)
    if command is None or command.cancelled() or command.cancelling():
        command = goal.ask()
    if goal.once is not None:
        device.sent_once[goal.once] = command
    # A command to play may last as long as its sound, so do not wait for it alone.
    await device.async_until(
        lambda: goal.once is None and device.is_away(), unless=(command, answer)
    )
    if not command.done():
        return False
    # A command that timed out may yet take effect.
    if (result := command.result()) is False:
        device.stale_until = min(device.stale_until, stale_until)
    if not (accepted := goal.toggles if result is None else result):
        device.sent_once.pop(goal.once, None)
    if goal.judged:
        outcome.note_result(accepted=accepted, reports=device.reports())
    return accepted


async def _async_answer(device: Device, goal: Goal, *, stale: bool) -> None:
    """Wait for a change to the wanted state. This goes on until the claim ends."""
    wanted = goal.wanted or (lambda: False)
    if stale or wanted():
        await device.async_until(partial(_has_left, device, wanted))
    await device.async_until(wanted)
    _note_seen(device, goal)


def _has_left(device: Device, wanted: Callable[[], bool]) -> bool:
    return not wanted() and device.state not in device.passing_states


def _note_seen(device: Device, goal: Goal) -> None:
    device.stale_until = 0
    if goal.judged:
        device.outcome.note_obeyed()


async def _async_repair_later(
    device: Device, repair: str, wanted: Callable[[], bool] | None
) -> None:
    await asyncio.sleep(REPAIR_AFTER_SECONDS)
    is_safe = wanted or (lambda: False)
    if not (is_safe() and device.reports()):
        device.repairs.async_raise_until(repair, device.entity_id, is_safe)
