"""Finds the weather band's transmitters in a stick's samples, and demodulates each.

A cheap stick may be 16 kHz off, which is most of the way to the next channel, and a
transmitter may be on the air only while it sends. So nothing is tuned in advance:
each step looks for carriers in the spectrum, and cuts each one out where it is.
"""

from dataclasses import dataclass
from typing import Final

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

# rtl_tcp sends 256 KiB at a time: 128 ms at this rate, but half a second at 250 kHz.
SAMPLE_RATE: Final = 1_024_000
# Above the band, so that the stick's DC spike falls on no channel.
CENTRE_HZ: Final = 162_675_000
AUDIO_RATE: Final = 16_000

_FIRST_CHANNEL_HZ = 162_400_000
_CHANNEL_HZ = 25_000
_CHANNELS = 7
_MAX_ERROR_HZ = 20_000

# Overlap-save: each block of 10 ms gives 8 ms of audio, and a step is 8 blocks.
_BIN_HZ = 100
_BLOCK = SAMPLE_RATE // _BIN_HZ
_HOP = _BLOCK * 4 // 5
_BLOCKS_A_STEP = 8
_WIDTH = AUDIO_RATE // _BIN_HZ
_MARGIN = _WIDTH // 10
STEP_BYTES: Final = 2 * _HOP * _BLOCKS_A_STEP
STEP_SECONDS: Final = STEP_BYTES / 2 / SAMPLE_RATE

# The bins that are kept: the band, and empty space on each side to measure noise in.
_LOWEST_HZ = _FIRST_CHANNEL_HZ - 3 * _CHANNEL_HZ
_BINS = (_CHANNELS + 5) * _CHANNEL_HZ // _BIN_HZ
_FIRST_BIN = (_LOWEST_HZ - CENTRE_HZ) // _BIN_HZ % _BLOCK
_FREQUENCIES = _LOWEST_HZ + _BIN_HZ * np.arange(_BINS)
_IN_BAND = (_FREQUENCIES >= _FIRST_CHANNEL_HZ - _MAX_ERROR_HZ) & (
    _FREQUENCIES <= _FIRST_CHANNEL_HZ + (_CHANNELS - 1) * _CHANNEL_HZ + _MAX_ERROR_HZ
)

# A channel is flat to 5 kHz from its carrier, and gone at 8 kHz.
_OFFSETS = np.arange(_WIDTH) - _WIDTH // 2
_EDGE = np.clip((np.abs(_OFFSETS) * _BIN_HZ - 5000) / 3000, 0, 1)
_CHANNEL_FILTER = (np.cos(_EDGE * np.pi / 2) ** 2).astype(np.float32)
_NOISE_BINS = float(np.sum(_CHANNEL_FILTER**2))
# Rounded, so that a carrier's sidebands make one peak.
_HUMP = np.hanning(_WIDTH + 1) / np.hanning(_WIDTH + 1).sum()
# Noise alone varies by 5 %. A carrier this weak is 3 dB below any that decodes.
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
    """The latest step of the band."""

    def __init__(self) -> None:
        """Start with an empty band."""
        self._samples = np.zeros(_BLOCK - _HOP + STEP_BYTES // 2, np.complex64)
        self._spectra = np.zeros((_BLOCKS_A_STEP, _BINS), np.complex64)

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
        # With no norm NumPy would work in double precision, which is slower.
        spectra = np.fft.fft(blocks, norm="forward").astype(np.complex64, copy=False)
        self._spectra = spectra[:, _FIRST_BIN : _FIRST_BIN + _BINS]
        return _carriers(self._spectra)

    def audio(self, carrier: Carrier) -> NDArray[np.float32]:
        """Return this step's audio of a carrier, at AUDIO_RATE."""
        bins = self._spectra[:, (carrier.frequency - _LOWEST_HZ) // _BIN_HZ + _OFFSETS]
        channel = np.fft.ifft(np.fft.ifftshift(bins * _CHANNEL_FILTER, axes=1))
        # One sample more than it gives, so that no phase is needed from the last block.
        channel = channel[:, _MARGIN - 1 : -_MARGIN]
        turns = (channel[:, 1:] * channel[:, :-1].conj()).ravel()
        # A weak signal clicks when it fades into the noise, so trust it less there.
        strength = np.abs(turns)
        trust = np.minimum(strength / (strength.mean() + np.float32(1e-20)), 1)
        audio: NDArray[np.float32] = np.angle(turns) * trust
        return audio


def _carriers(spectra: NDArray[np.complex64]) -> list[Carrier]:
    # A Hann window, applied to the spectrum, keeps a strong carrier off its neighbours.
    sides = np.roll(spectra, 1, axis=1) + np.roll(spectra, -1, axis=1)
    power = np.mean(np.abs(2 * spectra - sides) ** 2, axis=0)
    humps = np.convolve(power, _HUMP, "same")
    # The floor, far below the stick's own rounding, keeps a constant input silent.
    noise = max(float(np.percentile(humps[_WIDTH:-_WIDTH], 20)), 1e-6)
    peaks = np.flatnonzero(
        _IN_BAND
        & (humps > _CARRIER_OVER_NOISE * noise)
        & (humps > np.roll(humps, 1))
        & (humps >= np.roll(humps, -1))
    )
    carriers: list[Carrier] = []
    for peak in peaks[np.argsort(-humps[peaks])]:
        bins = peak + _OFFSETS
        excess = np.maximum(power[bins] - noise, 0)
        centre = round(np.average(bins, weights=excess))
        signal = float(np.sum(power[bins] - noise))
        snr = 10 * np.log10(max(signal / (noise * _NOISE_BINS), 0.1))
        carrier = Carrier(int(_FREQUENCIES[centre]), float(snr))
        if not any(carrier.is_near(stronger) for stronger in carriers):
            carriers.append(carrier)
    return carriers
