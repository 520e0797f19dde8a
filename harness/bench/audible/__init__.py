"""The time from an earthquake's first bit to audible sound, on real players.

Each round also plays the same file with a bare `media_player.play_media`. Both are
timed from an event inside Home Assistant, and both start every player at once.
"""

import asyncio
from collections import defaultdict
from contextlib import AsyncExitStack
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
import time

from harness.players.house import House, start_house, time_fired
from harness.players.process import ProgramError
from harness.players.speakers import Player
from harness.rig.home_assistant_client import Json

ROUNDS = 9
# The owner's volume is not the alarm's, so each alarm has to turn it up.
OWNERS_VOLUME = 0.4
# These are in seconds.
TIMEOUT = 15
REST = 3
MOST_OVER_BARE = 0.1

# The times of each round, by the player's name.
type Times = defaultdict[str, list[float]]


async def _audible(player: Player, since: float) -> float:
    if (start := await player.meter.until_sound(since, TIMEOUT)) is None:
        raise ProgramError(f"{player.name} made no sound")
    return start


async def _time_alarm(house: House, from_bit: Times, from_event: Times) -> None:
    earthquake = await house.play_earthquake()
    for player in house.players:
        audible = await _audible(player, earthquake.first_bit)
        from_bit[player.name].append(audible - earthquake.first_bit)
        from_event[player.name].append(audible - earthquake.event)
    await house.ha.call("same_receiver.dismiss")


async def _time_bare(house: House, calls: list[Json], from_call: Times) -> None:
    calls.clear()
    since = time.time()
    async with AsyncExitStack() as stack:
        for player in house.players:
            await stack.enter_async_context(player.playing(house.ha, "seismic"))
        for player in house.players:
            audible = await _audible(player, since)
            called = next(
                time_fired(call)
                for call in calls
                if call["data"]["service"] == "play_media"
                and call["data"]["service_data"]["entity_id"] == player.entity_id
            )
            from_call[player.name].append(audible - called)


async def _rest(house: House) -> None:
    await asyncio.sleep(REST)
    await house.until_ready()
    await asyncio.sleep(REST)


def _cell(seconds: list[float]) -> str:
    return f"{median(seconds):.3f} ({min(seconds):.3f} to {max(seconds):.3f})"


async def _measure(folder: Path) -> None:
    from_bit: Times = defaultdict(list)
    ours: Times = defaultdict(list)
    bare: Times = defaultdict(list)
    calls: list[Json] = []
    async with start_house(folder) as house:
        await house.ha.subscribe("call_service", calls.append)
        await house.set_volumes(OWNERS_VOLUME)
        for _ in range(ROUNDS):
            await _rest(house)
            await _time_alarm(house, from_bit, ours)
            await _rest(house)
            await _time_bare(house, calls, bare)
    print(f"Seconds to audible sound: the median of {ROUNDS} rounds, and the range.\n")
    print(
        "| Player | From the first bit | From our event | From a bare call "
        f"| Difference | Within {MOST_OVER_BARE} s |\n|---|---|---|---|---|---|"
    )
    for name in ours:
        cells = " | ".join(_cell(times[name]) for times in (from_bit, ours, bare))
        over = median(ours[name]) - median(bare[name])
        verdict = "yes" if over <= MOST_OVER_BARE else "NO"
        print(f"| {name} | {cells} | {over:+.3f} | {verdict} |")


def main() -> None:
    """Print the table."""
    with TemporaryDirectory() as folder:
        asyncio.run(_measure(Path(folder)))
