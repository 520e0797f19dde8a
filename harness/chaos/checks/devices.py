"""By their own accounts, the devices must do what each alert calls for, and no more."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import inf

from harness.chaos.evidence import Evidence, Period, without
from harness.chaos.transmission import Message
from harness.chaos.witnessed_ha import (
    ALERT,
    LOCK,
    RELOCK_SECONDS,
    SOUNDERS,
    DeviceCommand,
    WitnessedEvent,
)

from .deadlines import RESUME_SECONDS, TOLERANCE_SECONDS, done_by
from .endings import cancellation, end_of_sound, soonest
from .findings import Finding, Violation
from .firings import excused_firings

_SEISMIC, _SHELTER, _OFF = "seismic", "shelter", "off"
_UNLOCKED = "unlocked"


@dataclass(frozen=True)
class Demand:
    """A state that one firing of an alert calls for in a device."""

    message: Message
    state: str
    start: float
    required_until: float
    due_to_end: float
    """By when Home Assistant must know that the state is to end."""


def sound_demands(evidence: Evidence) -> list[Demand]:
    """Return what each firing calls for in every siren and speaker."""
    return [
        Demand(
            message,
            _SEISMIC if message.seismic else _SHELTER,
            alert.at,
            *soonest([end_of_sound(evidence, message, alert), excuse]),
        )
        for message, alert, excuse in _alerts(evidence)
    ]


def door_demands(evidence: Evidence) -> list[Demand]:
    """Return what each firing calls for in the lock, which no dismissal ends."""
    demands = []
    for message, alert, excuse in _alerts(evidence):
        if message.seismic:
            relock = (alert.at + RELOCK_SECONDS,) * 2
            end = soonest([relock, cancellation(evidence, message), excuse])
            demands.append(Demand(message, _UNLOCKED, alert.at, *end))
    return demands


def required_periods(evidence: Evidence, demand: Demand) -> list[Period]:
    """Return when a sound must be heard: from its start, and again after a restart."""
    periods = []
    for up, down in evidence.running():
        # An alert that waited for a restart fires just before that counts as over.
        start = max(demand.start, up + RESUME_SECONDS * (demand.start < up))
        if start < (end := min(demand.required_until - TOLERANCE_SECONDS, down)):
            periods.append((start, end))
    return periods


def check_sounds(evidence: Evidence) -> Iterator[Finding]:
    """Require an alert's sound of each siren and speaker, for as long as it lasts."""
    demands = sound_demands(evidence)
    for entity_id in SOUNDERS:
        commands = evidence.devices[entity_id]
        for demand in demands:
            # The seismic alarm outranks the signal to shelter.
            sounding = _periods_in(commands, demand.state, _SEISMIC)
            for period in required_periods(evidence, demand):
                if (seconds := _seconds(without(period, sounding))) > TOLERANCE_SECONDS:
                    since = period[0] - demand.start
                    detail = f"{entity_id}, for {seconds:.1f} s from {since:.1f} s on"
                    yield Finding.about(demand.message, Violation.SILENT, detail)


def check_silence(evidence: Evidence) -> Iterator[Finding]:
    """Require that no sound starts, or goes on, unless an alert calls for it."""
    demands = sound_demands(evidence)
    for entity_id in SOUNDERS:
        for (start, end), sound in _states(evidence.devices[entity_id]):
            if sound == _OFF:
                continue
            causes = [demand for demand in demands if demand.state == sound]
            if not any(
                d.start <= start <= d.due_to_end + TOLERANCE_SECONDS for d in causes
            ):
                detail = f"{entity_id} started {sound} {_when(evidence, start)}"
                yield Finding(Violation.NOISY, detail)
            elif excess := without((start, end), _allowed(evidence, causes)):
                detail = f"{entity_id} went on for {_seconds(excess):.1f} s too long"
                yield Finding(
                    Violation.NOISY, f"{detail}, {_when(evidence, excess[0][0])}"
                )


def check_door(evidence: Evidence) -> Iterator[Finding]:
    """Require the door to open once for each earthquake, and to be locked on time."""
    demands, commands = door_demands(evidence), evidence.devices[LOCK]
    unlocked = _periods_in(commands, _UNLOCKED)
    for demand in demands:
        start, end = demand.start, demand.required_until
        if shut := without(
            (start + TOLERANCE_SECONDS, end - TOLERANCE_SECONDS), unlocked
        ):
            detail = f"for {_seconds(shut):.1f} s from {shut[0][0] - start:.1f} s on"
            yield Finding.about(demand.message, Violation.SHUT, detail)
    fresh = [demand.start for demand in demands]
    for at, end in unlocked:
        # Each firing accounts for one command to unlock, however soon a second follows.
        if cause := [t for t in fresh if 0 <= at - t <= TOLERANCE_SECONDS]:
            fresh.remove(min(cause))
        elif not _is_handed_back(evidence, demands, at):
            yield Finding(Violation.OPENED, f"told to unlock {_when(evidence, at)}")
            continue
        if excess := without((at, end), _allowed(evidence, demands)):
            detail = f"for {_seconds(excess):.1f} s, {_when(evidence, excess[0][0])}"
            yield Finding(Violation.OPENED, f"not locked again {detail}")


def _is_handed_back(evidence: Evidence, demands: Sequence[Demand], at: float) -> bool:
    """Return whether a false alarm was ending, and leaving the lock to an alert."""
    return any(
        earlier.start <= later.start <= at < earlier.due_to_end
        and earlier is not later
        and start <= at <= end + TOLERANCE_SECONDS < inf
        for later in demands
        for start, end in [cancellation(evidence, later.message)]
        for earlier in demands
    )


def _alerts(evidence: Evidence) -> Iterator[tuple[Message, WitnessedEvent, Period]]:
    """Yield each firing of an alert, with the ending that a kill may have given it."""
    excused = [firing.event for firing in excused_firings(evidence)]
    for message in evidence.messages:
        for alert in [] if message.test else evidence.events_of(ALERT, message):
            yield message, alert, (alert.at if alert in excused else inf, inf)


def _allowed(evidence: Evidence, demands: Sequence[Demand]) -> list[Period]:
    return [(each.start, done_by(evidence, each.due_to_end)) for each in demands]


def _states(commands: Sequence[DeviceCommand]) -> Iterator[tuple[Period, str]]:
    """Yield the period from each command to the next, and the state in it."""
    for command, following in pairwise([*commands, DeviceCommand(inf, _OFF)]):
        yield (command.at, following.at), command.state


def _periods_in(commands: Sequence[DeviceCommand], *states: str) -> list[Period]:
    return [period for period, state in _states(commands) if state in states]


def _seconds(periods: Sequence[Period]) -> float:
    return sum(end - start for start, end in periods)


def _when(evidence: Evidence, at: float) -> str:
    """Describe a time by the transmission that came before it."""
    earlier = [(t, each.header) for each, t in evidence.played.items() if t <= at]
    if not earlier:
        return "before any transmission"
    first_bit, header = max(earlier)
    return f"{at - first_bit:.1f} s after {header}"
