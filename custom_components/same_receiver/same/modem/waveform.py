"""What SAME sounds like.

Inside the modem, time is counted in standard bits since the stream began.
"""

from typing import Any, Final

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Phasors = NDArray[np.complexfloating[Any, Any]]

BIT_SECONDS: Final = 0.00192
BYTE: Final = 8
# Cycles in a zero (space, 1562.5 Hz) and in a one (mark, 2083.3 Hz).
CYCLES: Final = np.array([3, 4])
WARNING_TONE_HZ: Final = 1050
LOWEST_RATE: Final = 8000
HIGHEST_RATE: Final = 768000

PREAMBLE_BYTE: Final = "\xab"
PREAMBLE: Final = PREAMBLE_BYTE * 16
HEADER_START: Final = "ZCZC-"
END_OF_MESSAGE: Final = "NNNN"


def bits_of(text: str) -> NDArray[np.uint8]:
    """Return a text's bits in the order that they are sent, least significant first."""
    octets = np.frombuffer(text.encode("latin-1"), np.uint8)
    return np.unpackbits(octets, bitorder="little")


def signs_of(text: str) -> Floats:
    """Return +1 for each one of a text, and -1 for each zero."""
    return bits_of(text).astype(np.float32) * 2 - 1
