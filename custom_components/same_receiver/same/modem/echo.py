"""Takes the echo of earlier bits out of each bit.

An echo is the same in every burst, so adding the bursts up would not remove its errors.
It would only make them seem sure.
"""

from typing import Final

import numpy as np

from .waveform import Phasors

# The longest echo, in bits. It is 61 ms, which covers most of a room's reverberation.
_LENGTH: Final = 32
_TONES, _DELAYS = np.divmod(np.arange(2 * _LENGTH), _LENGTH)
# A fit to pure noise also explains some power. An echo must explain this many times
# that power.
_EVIDENCE: Final = 2.5
_RIDGE: Final = 0.5


def find_echo(heard: Phasors, sent: Phasors) -> Phasors | None:
    """Return what earlier bits add to each tone, or None if they add nothing.

    `heard` and `sent` hold the space and the mark at each bit.
    """
    count = sent.shape[1]
    length = 1 << (count + _LENGTH).bit_length()
    spectra = np.fft.fft([*sent, *heard], length)
    # Correlate each sent tone, at each delay, with both sent and both heard tones.
    likeness = np.fft.ifft(spectra[:2, np.newaxis].conj() * spectra)
    gram = likeness[_TONES[:, np.newaxis], _TONES, _DELAYS[:, np.newaxis] - _DELAYS]
    gram += _RIDGE * np.eye(len(gram))
    wanted = likeness[_TONES, 2:, _DELAYS]

    own = _DELAYS == 0
    _, without_echo = _fit(gram[own][:, own], wanted[own])
    taps, with_echo = _fit(gram, wanted)
    left = np.square(abs(heard)).sum() - with_echo
    if with_echo - without_echo < _EVIDENCE * left * len(taps) / (count - len(taps)):
        return None
    taps[own] = 0
    responses = np.fft.fft(taps.T.reshape(2, 2, -1), length)
    return np.asarray(np.fft.ifft((responses * spectra[:2]).sum(axis=1))[:, :count])


def _fit(gram: Phasors, wanted: Phasors) -> tuple[Phasors, float]:
    """Return the taps that best explain what was heard, and the power they explain."""
    taps = np.asarray(np.linalg.solve(gram, wanted), complex)
    return taps, float(np.vdot(taps, wanted).real)
