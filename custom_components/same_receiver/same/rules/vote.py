"""What several bursts of one header say together."""

from collections.abc import Sequence
from typing import Final

from .burst import SURE, Burst, read

# The eighth is sent as 0 or 1, and means nothing.
_DATA_BITS: Final = 7
_MAX_WEIGHT: Final = 2 * SURE + 1


def vote(bursts: Sequence[Burst]) -> Burst:
    """Combine bursts bit by bit, heeding confidence. A tie leaves no confidence."""
    data, confidence = bytearray(), []
    for index in range(max(len(burst.data) for burst in bursts)):
        voters = [(b, weight) for b in bursts if (weight := _weight(b, index))]
        sums = [
            sum(weight if b.data[index] >> bit & 1 else -weight for b, weight in voters)
            for bit in range(_DATA_BITS)
        ]
        data.append(sum(1 << bit for bit, total in enumerate(sums) if total > 0))
        confidence.append(
            0 if 0 in sums else max(b.confidence[index] for b, _ in voters)
        )
    return Burst(bytes(data), tuple(confidence), bursts[0].started)


def agree(one: Burst, other: Burst) -> bool:
    """Return whether both hold one clean header, which no third could outvote."""
    header = read(one)
    return (
        header.clean
        and header.text == read(other).text
        and all(
            _weight(one, index) + _weight(other, index) > _MAX_WEIGHT
            for index in range(len(header.text))
        )
    )


def _weight(burst: Burst, index: int) -> int:
    # A zero byte is one that was lost on the way, whatever its confidence.
    if index >= len(burst.data) or not burst.data[index]:
        return 0
    return 2 * burst.confidence[index] + 1
