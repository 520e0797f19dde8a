"""Finds the weather band's transmitters in an SDR's samples, and demodulates each.

A cheap stick may be 16 kHz off, which is most of the way to the next channel, and a
transmitter may be on the air only while it sends. So nothing is tuned in advance:
each step looks for carriers in the spectrum, and cuts each one out where it is.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Final

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

# rtl_tcp sends 256 KiB at a time: 128 ms at this rate, but half a second at 250 kHz.
SAMPLE_RATE: Final = 1_024_000
# The stick is tuned above the band, so that its DC spike falls on no channel.
CENTRE_HZ: Final = 162_675_000
AUDIO_RATE: Final = 16_000

_FIRST_CHANNEL_HZ = 162_400_000
_CHANNEL_HZ = 25_000
_CHANNELS = 7
_MAX_ERROR_HZ = 20_000

# The channels are filtered by overlap-save: each FFT block of 10 ms gives 8 ms of
# audio. A step is the 256 KiB that rtl_tcp sends at a time.
_BIN_HZ = 100
_BLOCK = SAMPLE_RATE // _BIN_HZ
_HOP = _BLOCK * 4 // 5
_BLOCKS_PER_STEP = 16
_CHANNEL_BINS = AUDIO_RATE // _BIN_HZ
_MARGIN = _CHANNEL_BINS // 10
STEP_BYTES: Final = 2 * _HOP * _BLOCKS_PER_STEP
STEP_SECONDS: Final = STEP_BYTES / 2 / SAMPLE_RATE
_STEP_SAMPLES = round(STEP_SECONDS * AUDIO_RATE)

# The bins that are kept: the band, and empty space on each side to measure noise in.
_LOWEST_HZ = _FIRST_CHANNEL_HZ - 3 * _CHANNEL_HZ
_BINS = (_CHANNELS + 5) * _CHANNEL_HZ // _BIN_HZ
_FIRST_BIN = (_LOWEST_HZ - CENTRE_HZ) // _BIN_HZ % _BLOCK
_FREQUENCIES = _LOWEST_HZ + _BIN_HZ * np.arange(_BINS)
# Noise is measured a fifth of the way up the sorted bins. Even with all seven channels
# on the air, that bin has no signal.
_QUIET_RANK = (_BINS - 2 * _CHANNEL_BINS) // 5
_IN_BAND = (_FREQUENCIES >= _FIRST_CHANNEL_HZ - _MAX_ERROR_HZ) & (
    _FREQUENCIES <= _FIRST_CHANNEL_HZ + (_CHANNELS - 1) * _CHANNEL_HZ + _MAX_ERROR_HZ
)

# The channel filter is flat to 5 kHz from the carrier, and falls to zero at 8 kHz.
_OFFSETS = np.arange(_CHANNEL_BINS) - _CHANNEL_BINS // 2
_EDGE = np.clip((np.abs(_OFFSETS) * _BIN_HZ - 5000) / 3000, 0, 1)
_CHANNEL_FILTER = (np.cos(_EDGE * np.pi / 2) ** 2).astype(np.float32)
# The offsets and the filter again, in the order that the inverse FFT takes.
_SHIFTED_OFFSETS = np.fft.ifftshift(_OFFSETS)
_SHIFTED_FILTER = np.fft.ifftshift(_CHANNEL_FILTER)
_NOISE_BINS = float(np.sum(_CHANNEL_FILTER**2))
# Smooths the spectrum, so that a carrier and its sidebands make one peak.
_SMOOTHING = np.hanning(_CHANNEL_BINS + 1) / np.hanning(_CHANNEL_BINS + 1).sum()
# The least power of a carrier, as a multiple of the noise, which itself varies by 4 %.
# A carrier this weak is 3 dB below any that can be decoded.
_CARRIER_OVER_NOISE = 1.4
_CARRIERS_APART_HZ = 12_000


@dataclass(frozen=True, slots=True)
class Carrier:
    """A transmitter's frequency as the stick sees it, and its dB over the noise."""

    frequency: int
    snr: float

    @property
    def channel(self) -> int:
        """Return the nearest channel, which is right if the stick is within 75 ppm."""
        nearest = round((self.frequency - _FIRST_CHANNEL_HZ) / _CHANNEL_HZ)
        return min(max(nearest, 0), _CHANNELS - 1) + 1

    def is_near(self, other: "Carrier") -> bool:
        """Return whether the two are one transmitter."""
        return abs(self.frequency - other.frequency) < _CARRIERS_APART_HZ


class Band:
    """The spectrum of the latest step, from which any carrier's audio can be cut."""

    def __init__(self) -> None:
        """Start with an empty band."""
        self._samples = np.zeros(_BLOCK - _HOP + STEP_BYTES // 2, np.complex64)
        self._spectra = np.zeros((_BLOCKS_PER_STEP, _BINS), np.complex64)

    def step(self, iq: bytes) -> list[Carrier]:
        """Take STEP_BYTES of unsigned I and Q. Return the carriers, strongest first."""
        overlap = _BLOCK - _HOP
        self._samples[:overlap] = self._samples[-overlap:]
        np.subtract(
            np.frombuffer(iq, np.uint8),
            np.float32(127.5),
            out=self._samples[overlap:].view(np.float32),
        )
        blocks = sliding_window_view(self._samples, _BLOCK)[::_HOP]
        # Without `norm`, NumPy would work in double precision, which is slower.
        spectra = np.fft.fft(blocks, norm="forward").astype(np.complex64, copy=False)
        self._spectra = spectra[:, _FIRST_BIN : _FIRST_BIN + _BINS]
        return _carriers(self._spectra)

    def audio(self, carriers: Sequence[Carrier]) -> NDArray[np.float32]:
        """Return a row of this step's audio for each carrier, at AUDIO_RATE."""
        frequencies = np.array([carrier.frequency for carrier in carriers], int)
        bins = (frequencies[:, np.newaxis] - _LOWEST_HZ) // _BIN_HZ + _SHIFTED_OFFSETS
        blocks = np.fft.ifft(self._spectra[:, bins].swapaxes(0, 1) * _SHIFTED_FILTER)
        # FM audio is the change of phase between samples. Keeping one extra sample at a
        # block's start means that no phase is needed from the block before.
        blocks = blocks[..., _MARGIN - 1 : -_MARGIN]
        turns = blocks[..., 1:] * blocks[..., :-1].conj()
        turns = turns.reshape(len(carriers), _STEP_SAMPLES)
        # A weak signal clicks when it fades into the noise, so trust it less there.
        strength = np.abs(turns)
        usual = strength.mean(axis=1, keepdims=True) + np.float32(1e-20)
        audio: NDArray[np.float32] = np.angle(turns) * np.minimum(strength / usual, 1)
        return audio


def _carriers(spectra: NDArray[np.complex64]) -> list[Carrier]:
    # This is a Hann window, applied to the spectrum. It keeps a strong carrier from
    # leaking into the neighboring channels.
    windowed = 2 * spectra[:, 1:-1] - spectra[:, :-2] - spectra[:, 2:]
    power = np.zeros(_BINS)
    power[1:-1] = np.mean(np.abs(windowed) ** 2, axis=0)
    smoothed = np.convolve(power, _SMOOTHING, "same")
    away_from_edges = smoothed[_CHANNEL_BINS:-_CHANNEL_BINS]
    quiet = np.partition(away_from_edges, _QUIET_RANK)[_QUIET_RANK]
    # The floor is far below the stick's rounding noise. Without it, a constant input
    # would seem to have carriers.
    noise = max(float(quiet), 1e-6)
    peaks = 1 + np.flatnonzero(
        _IN_BAND[1:-1]
        & (smoothed[1:-1] > np.maximum(smoothed[:-2], _CARRIER_OVER_NOISE * noise))
        & (smoothed[1:-1] >= smoothed[2:])
    )
    bins = peaks[np.argsort(-smoothed[peaks]), np.newaxis] + _OFFSETS
    excess = power[bins] - noise
    weights = np.maximum(excess, 0)
    centers = np.rint((bins * weights).sum(axis=1) / weights.sum(axis=1)).astype(int)
    snrs = 10 * np.log10(np.maximum(excess.sum(axis=1) / (noise * _NOISE_BINS), 0.1))
    carriers: list[Carrier] = []
    for carrier in map(Carrier, _FREQUENCIES[centers].tolist(), snrs.tolist()):
        if not any(carrier.is_near(stronger) for stronger in carriers):
            carriers.append(carrier)
    return carriers
