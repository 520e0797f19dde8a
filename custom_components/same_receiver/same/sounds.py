"""Our sounds, synthesized on demand so that no recording is shipped.

SOUNDS holds their names, and render_wav() gives one as a file.
"""

from collections.abc import Callable
import io
from typing import Any, Final
import wave

import numpy as np
from numpy.typing import NDArray

Samples = NDArray[np.floating[Any]]

SAMPLE_RATE: Final = 22050
# As a share of full scale. The rest is room for the overshoot of a speaker's resampler.
PEAK: Final = 0.9

# The four siren signals of Catalonia's decree 240/1999, articles 4 to 7.
LOW, HIGH, STEADY = 300, 600, 380  # Hertz
CYCLE, PAUSE = 60, 5  # Seconds
SIGNAL_SECONDS: Final = {
    "shelter": 3 * CYCLE + 2 * PAUSE,
    "evacuate": 3 * CYCLE + 2 * PAUSE,
    "all-clear": 30,
    "test": 60,
}

_RAMP_SECONDS = 0.002


def _time(seconds: float) -> Samples:
    return np.arange(round(seconds * SAMPLE_RATE)) / SAMPLE_RATE


def _looped(samples: Samples, seconds: int) -> Samples:
    # Single precision is ample from here on, and halves the time and the memory.
    return np.resize(samples.astype(np.float32), seconds * SAMPLE_RATE)


def _pulse(samples: Samples, gap: float = 0) -> Samples:
    """Round off both ends, so that they do not click, and add a gap of silence."""
    ramp = _time(_RAMP_SECONDS) / _RAMP_SECONDS
    pulse = np.pad(samples, (0, round(gap * SAMPLE_RATE)))
    pulse[: len(ramp)] *= ramp
    pulse[len(samples) - len(ramp) : len(samples)] *= ramp[::-1]
    return pulse


def _square_wave(frequency: float, seconds: float) -> Samples:
    """Sum the odd harmonics that the sample rate can carry."""
    harmonics = np.arange(1, SAMPLE_RATE / 2 / frequency, 2)[:, np.newaxis]
    partials = np.sin(2 * np.pi * frequency * harmonics * _time(seconds)) / harmonics
    return np.asarray(partials.sum(axis=0))


def _horn(times: list[int], frequencies: list[int]) -> Samples:
    """Glide through those pitches, with the overtones that a small speaker needs.

    Each glide that we use holds a whole number of waves, so it loops with no click.
    """
    pitch = np.interp(_time(times[-1]), times, frequencies)
    phase = 2 * np.pi * np.cumsum(pitch) / SAMPLE_RATE
    return np.asarray(sum(np.sin(n * phase) / n for n in range(1, 7)))


def _three_cycles(glide: Samples) -> Samples:
    cycle = _pulse(_looped(glide, CYCLE), PAUSE)
    return np.tile(cycle, 3)[: -PAUSE * SAMPLE_RATE]


def _steady(seconds: int) -> Samples:
    return _pulse(_looped(_horn([0, 1], [STEADY, STEADY]), seconds))


def _seismic() -> Samples:
    """Make a minute of hard, jumping beeps, with no wail and no voice.

    Mexico's official sound has a wail and a voice, and its use is restricted. The high
    notes lie where the ear is most sensitive. The low note is for people who no longer
    hear high ones.
    """
    note, gap, low = 0.1, 0.02, 520
    beeps = [
        _pulse(_square_wave(high, note) + 0.5 * _square_wave(low, note), gap)
        for high in (3100, 2200, 3100, 1750)
    ]
    return _looped(np.concatenate(beeps), 60)


def _drill() -> Samples:
    """Make a minute of a slow, rising chime, which nobody takes for an alarm."""
    time = _time(0.6)
    chimes = [
        _pulse(np.sin(2 * np.pi * pitch * time) * np.exp(-4 * time), gap)
        for pitch, gap in ((659, 0), (831, 0), (988, 1.2))
    ]
    return _looped(np.concatenate(chimes), 60)


def _attention() -> Samples:
    """Make two low notes in turn. A square wave near 520 Hz wakes sleepers best.

    It has neither the rhythm of a smoke alarm nor a pitch that would open a weather
    radio.
    """
    notes = [_pulse(_square_wave(pitch, 0.45), 0.05) for pitch in (520, 390)]
    return _looped(np.concatenate(notes), 12)


SOUNDS: Final[dict[str, Callable[[], Samples]]] = {
    "seismic": _seismic,
    "drill": _drill,
    "shelter": lambda: _three_cycles(_horn([0, 6, 12], [LOW, HIGH, LOW])),
    "evacuate": lambda: _three_cycles(_horn([0, 1, 2], [LOW, HIGH, HIGH])),
    "all-clear": lambda: _steady(SIGNAL_SECONDS["all-clear"]),
    "test": lambda: _steady(SIGNAL_SECONDS["test"]),
    "attention": _attention,
}


def render_wav(name: str) -> bytes:
    """Return one of SOUNDS as a 16-bit mono WAV file."""
    samples = SOUNDS[name]()
    samples *= PEAK * np.iinfo(np.int16).max / max(samples.max(), -samples.min())
    buffer = io.BytesIO()
    with wave.open(buffer, "wb") as wav:
        wav.setnchannels(1)
        wav.setsampwidth(2)
        wav.setframerate(SAMPLE_RATE)
        wav.writeframes(samples.astype(np.int16).tobytes())
    return buffer.getvalue()
