"""Text to audio, for testing a receiver by cable."""

import numpy as np

from .waveform import (
    BIT_SECONDS,
    CYCLES,
    END_OF_MESSAGE,
    PREAMBLE,
    WARNING_TONE_HZ,
    Floats,
    bits_of,
)


def modulate(text: str, rate: int) -> Floats:
    """Return one burst, with its preamble, at a peak of 1."""
    bits = bits_of(PREAMBLE + text)
    time = np.arange(0, len(bits) - 1e-6, 1 / (rate * BIT_SECONDS))
    # Each bit holds whole cycles, so the phase is continuous by itself.
    return np.asarray(np.sin(2 * np.pi * CYCLES[bits[time.astype(int)]] * time))


def transmission(
    header: str, rate: int, *, gap: float = 1.0, tone: float = 0.0
) -> Floats:
    """Return three headers, `tone` seconds of the warning tone, and three ends.

    The first bit is the first sample, and `gap` seconds follow each part.
    """
    parts = [modulate(header, rate)] * 3
    if tone:
        time = np.arange(round(tone * rate)) / rate
        parts.append(np.sin(2 * np.pi * WARNING_TONE_HZ * time))
    parts += [modulate(END_OF_MESSAGE, rate)] * 3
    return np.concatenate([np.pad(part, (0, round(gap * rate))) for part in parts])
