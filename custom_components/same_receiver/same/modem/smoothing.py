"""Averages over neighboring bits."""

from functools import cache
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from .waveform import Floats

_Number = TypeVar("_Number", bound=np.inexact[Any])


def nearby_sum(values: NDArray[_Number], reach: int) -> NDArray[_Number]:
    """Sum each value with its neighbors, whose weights fall to zero at `reach`."""
    return np.asarray(np.convolve(values, _window(reach))[reach - 1 :][: len(values)])


def nearby_mean(values: Floats, reach: int) -> Floats:
    """Average each value with the neighbors that it has, weighted as in the sum."""
    return nearby_sum(values, reach) / nearby_sum(np.ones_like(values), reach)


@cache
def _window(reach: int) -> Floats:
    return 1 - abs(np.arange(1 - reach, reach)) / reach
