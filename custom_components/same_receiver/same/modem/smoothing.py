"""Averages over neighbouring bits."""

from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

_Number = TypeVar("_Number", bound=np.inexact[Any])


def nearby_sum(values: NDArray[_Number], reach: int) -> NDArray[_Number]:
    """Sum each value with its neighbours, which count less until `reach` away."""
    window = 1 - abs(np.arange(1 - reach, reach)) / reach
    return np.asarray(np.convolve(values, window)[reach - 1 :][: len(values)])
