"""Counts what the checks were given to judge, so that a pass cannot be an empty one."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from statistics import median

from harness.chaos.evidence import Evidence
from harness.chaos.plan import SECOND_EARTHQUAKE_SECONDS, ActKind
from harness.chaos.witnessed_ha import ALERT, ENDED, LOCK, SOUNDERS, TEST

from .deadlines import TOLERANCE_SECONDS
from .devices import door_demands, required_periods, sound_demands
from .endings import ending
from .timing import catch_up_times


def summarize(houses: Sequence[Evidence]) -> Iterator[str]:
    """Yield a few lines on what happened in all the houses together."""
    for lines in (_on_the_air, _in_home_assistant, _on_the_devices):
        yield from lines(houses)


def _on_the_air(houses: Sequence[Evidence]) -> Iterator[str]:
    sent = [(house, each) for house in houses for each in house.played]
    unheard = sum(not any(map(house.entries_of, each.messages)) for house, each in sent)
    misheard = sum(each.misheard for _, each in sent)
    yield (
        f"{len(sent)} transmissions: {misheard} began as a false earthquake,"
        f" {unheard} reached no log"
    )
    least, most = SECOND_EARTHQUAKE_SECONDS
    close = [
        bool(first.missed_by - second.missed_by)
        for house in houses
        for first, second in pairwise(t for t in house.played if t.event_code == "EQW")
        if house.played[second] - house.played[first] <= most
    ]
    yield (
        f"{len(close)} earthquakes came {least} to {most} s after another,"
        f" {sum(close)} of them to a receiver that had missed the first"
    )
    acts = Counter(kind for house in houses for _, kind in house.acts)
    yield "People's acts: " + ", ".join(f"{acts[kind]} {kind}" for kind in ActKind)


def _in_home_assistant(houses: Sequence[Evidence]) -> Iterator[str]:
    events = [event for house in houses for event in house.events]
    fired = Counter(event.kind for event in events)
    log = [entry for house in houses for entry in house.log]
    missed = sum(entry["missed"] for entry in log)
    journaled = sum(len(each.journal) for house in houses for each in house.receivers)
    yield (
        f"{journaled} journal entries; {len(log)} messages in the logs:"
        f" {fired[ALERT]} alerts fired, {missed} reported missed, {fired[TEST]} tests"
    )
    reasons = Counter(event.data["reason"] for event in events if event.kind == ENDED)
    yield "Alerts ended: " + ", ".join(f"{n} {why}" for why, n in reasons.most_common())
    if waits := [wait for house in houses for wait in catch_up_times(house)]:
        yield (
            f"{len(waits)} alerts waited for their link, and fired"
            f" {median(waits):.1f} s after its return, at most {max(waits):.1f} s"
        )


def _on_the_devices(houses: Sequence[Evidence]) -> Iterator[str]:
    if delays := [delay for house in houses for delay in _sound_delays(house)]:
        yield (
            f"{len(delays)} times a silent siren or speaker was due to sound, and did"
            f" {median(delays):.2f} s after the event, at most {max(delays):.2f} s"
        )
    restarts = Counter(due for house in houses for due in _restarts_in_alerts(house))
    yield (
        f"{restarts.total()} times Home Assistant came back in an alert that had fired:"
        f" {restarts[True]} were to sound on, {restarts[False]} had been quieted"
    )
    moves = Counter(
        state
        for house in houses
        for before, state in pairwise(
            ["locked", *(c.state for c in house.devices[LOCK])]
        )
        if state != before
    )
    yield (
        f"{sum(len(door_demands(house)) for house in houses)} seismic alerts fired: the"
        f" door was unlocked {moves['unlocked']} times, and locked {moves['locked']}"
    )


def _sound_delays(house: Evidence) -> Iterator[float]:
    """Yield the time from each firing to the sound of each device that was silent."""
    for demand in sound_demands(house):
        for entity_id in SOUNDERS:
            commands = house.devices[entity_id]
            before = [each.state for each in commands if each.at < demand.start]
            starts = [
                each.at - demand.start
                for each in commands
                if each.state == demand.state
                and demand.start <= each.at < demand.required_until
            ]
            if starts and before[-1:] in ([], ["off"]):
                yield starts[0]


def _restarts_in_alerts(house: Evidence) -> Iterator[bool]:
    """For each restart within a running alert, yield whether it was to sound on."""
    demands = {demand.start: demand for demand in sound_demands(house)}
    for message in house.messages:
        for alert in [] if message.test else house.events_of(ALERT, message):
            demand, (over_at, _) = demands[alert.at], ending(house, message, alert)
            for (_, down), (up, _) in pairwise(house.running()):
                if alert.at < down and up < over_at - TOLERANCE_SECONDS:
                    if any(at > up for at, _ in required_periods(house, demand)):
                        yield True
                    elif demand.due_to_end < down:
                        yield False
