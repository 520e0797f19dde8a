"""Takes the echo of earlier bits out of each bit.

An echo is the same in every burst, so summing them would only make its errors sure.
"""

from typing import Final

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from .waveform import Phasors

# In bits: 61 ms, which holds most of a room's reverberation.
_LENGTH: Final = 32
# Fitting noise explains some of it too. An echo must explain this many times more.
_EVIDENCE: Final = 2.5
_RIDGE: Final = 0.5


def find_echo(heard: Phasors, sent: Phasors) -> Phasors | None:
    """Return what earlier bits add to each tone, or None if they add nothing.

    `heard` and `sent` hold the space and the mark at each bit.
    """
    count = sent.shape[1]
    padded = np.pad(sent, ((0, 0), (_LENGTH, 0)))
    # For each tone, a row for each delay. The last is the bit itself.
    rows = sliding_window_view(padded, count, axis=1).reshape(-1, count)
    own = slice(_LENGTH, None, _LENGTH + 1)
    _, without_echo = _fit(heard, rows[own])
    taps, with_echo = _fit(heard, rows)
    by_chance = with_echo * len(rows) / (count - len(rows))
    if without_echo - with_echo < _EVIDENCE * by_chance:
        return None
    taps[:, own] = 0
    return np.asarray(taps @ rows)


def _fit(heard: Phasors, rows: Phasors) -> tuple[Phasors, float]:
    """Return the mix of rows that is nearest to each tone, and the power left over."""
    gram = rows.conj() @ rows.T + _RIDGE * np.eye(len(rows))
    taps = np.linalg.solve(gram, rows.conj() @ heard.T).T
    return np.asarray(taps, complex), float(np.linalg.norm(heard - taps @ rows) ** 2)
