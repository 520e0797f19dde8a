"""Combines the bursts of one header by a vote on each bit."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Final

from .burst import BYTE_SECONDS, LEAD_BYTES, SURE, Burst, read

# A character's eighth bit is sent as 0 or 1, and means nothing.
_DATA_BITS: Final = 7
_MAX_WEIGHT: Final = 2 * SURE + 1
# In seconds. A seismic alert's bursts are 0.1 s apart, and any other's at least 1 s.
_SHORTEST_ORDINARY_PAUSE: Final = 0.5


def vote(bursts: Sequence[Burst]) -> Burst:
    """Combine bursts bit by bit, weighted by confidence. A tied byte gets none."""
    data, confidence = bytearray(), []
    for index in range(max(len(burst.data) for burst in bursts)):
        voters = [(b, weight) for b in bursts if (weight := _weight(b, index))]
        byte, tied = _vote_on([(b.data[index], weight) for b, weight in voters])
        data.append(byte)
        confidence.append(0 if tied else max(b.confidence[index] for b, _ in voters))
    return Burst(bytes(data), tuple(confidence), bursts[0].started)


def agree(one: Burst, other: Burst) -> bool:
    """Return whether two bursts have one clean header that no third could outvote."""
    header = read(one)
    return (
        header.clean
        and header.text == read(other).text
        and all(
            _weight(one, index) + _weight(other, index) > _MAX_WEIGHT
            for index in range(len(header.text))
        )
    )


def ordinary_pause(earlier: Burst, later: Burst) -> bool:
    """Return whether the pause between two bursts is longer than a seismic alert's."""
    # The later burst gives the length, because the earlier may have been cut off.
    ended = earlier.started + (LEAD_BYTES + len(read(later).text)) * BYTE_SECONDS
    return later.started >= ended + _SHORTEST_ORDINARY_PAUSE


def witnesses(earlier: Burst, later: Burst) -> bool:
    """Return whether two bursts prove that their header is no seismic alert misheard.

    They must agree, each be heard by itself, and not be spaced like a seismic alert's.
    """
    return (
        earlier.independent
        and later.independent
        and ordinary_pause(earlier, later)
        and agree(earlier, later)
    )


def corroborate(burst: Burst, earlier: Burst) -> Burst:
    """Give some confidence to each byte that has none, if an earlier burst had it."""
    if not (burst.independent and earlier.independent):
        return burst
    confidence = list(burst.confidence)
    for index, (byte, before) in enumerate(zip(burst.data, earlier.data, strict=False)):
        if byte and byte == before:
            confidence[index] = max(confidence[index], 1)
    return replace(burst, confidence=tuple(confidence))


def _vote_on(ballots: list[tuple[int, int]]) -> tuple[int, bool]:
    """Return the byte that weighted bytes elect, and whether any bit was tied."""
    if len({byte for byte, _ in ballots}) == 1:
        return ballots[0][0], False
    sums = [
        sum(weight if byte >> bit & 1 else -weight for byte, weight in ballots)
        for bit in range(_DATA_BITS)
    ]
    return sum(1 << bit for bit, total in enumerate(sums) if total > 0), 0 in sums


def _weight(burst: Burst, index: int) -> int:
    # A zero byte is one that was lost on the way, whatever its confidence.
    if index >= len(burst.data) or not burst.data[index]:
        return 0
    # The bytes after the last one with any confidence are noise, and must break no tie.
    return 2 * burst.confidence[index] + 1 if any(burst.confidence[index:]) else 0
