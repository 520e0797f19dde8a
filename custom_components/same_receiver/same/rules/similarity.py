"""Whether two bursts carry one message.

Noise is common, and one message cutting into another is rare.
"""

from typing import Final

from ..events import EARTHQUAKE
from ..header import UNKNOWN
from .burst import BYTE_SECONDS, LEAD_BYTES, Burst, Reading, read

_A_FEW_CHARACTERS: Final = 3
_EARTHQUAKE_LETTERS: Final = 2
# Of the 23 letters and digits before the shortest header's sender. A longer header
# gathers more noise.
_MOST_CHARACTERS: Final = 12
_CHARACTERS_PER_ERROR: Final = 4
# The longest pause within a message is 2.2 s.
_LONG_PAUSE: Final = 3.5
_DOUBTFUL: Final = 1


def different_messages(earlier: Burst, later: Burst) -> bool:
    """Return whether the later burst differs by more than noise explains."""
    one, other = read(earlier), read(later)
    if doubtful_copy(earlier, later, other):
        return False
    letters = len(_differences(one.event, other.event))
    if EARTHQUAKE in {one.event, other.event} and letters >= _EARTHQUAKE_LETTERS:
        return True
    if not (one.clean and other.clean):
        return False
    ended = earlier.started + (LEAD_BYTES + len(one.text)) * BYTE_SECONDS
    enough = (
        _A_FEW_CHARACTERS
        if later.started > ended + _LONG_PAUSE
        else max(_MOST_CHARACTERS, len(one.text) // _CHARACTERS_PER_ERROR)
    )
    return len(_differences(one.before_sender, other.before_sender)) >= enough


def doubtful_copy(earlier: Burst, later: Burst, later_header: Reading) -> bool:
    """Return whether the later burst differs only in a few doubtful characters."""
    places = _differences(read(earlier).before_sender, later_header.before_sender)
    return 0 < len(places) <= _A_FEW_CHARACTERS and all(
        later.confidence[place] <= _DOUBTFUL < earlier.confidence[place]
        for place in places
    )


def _differences(one: str, other: str) -> list[int]:
    return [
        place
        for place, (a, b) in enumerate(zip(one, other, strict=False))
        if a != b and UNKNOWN not in (a, b)
    ]
