"""SAME audio as other encoders make it, and as radios and cables distort it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
import subprocess
from typing import Final, Literal

import numpy as np
from numpy.random import Generator

from custom_components.same_receiver.same.events import ALERT_CODES
from custom_components.same_receiver.same.modem.waveform import (
    BIT_SECONDS,
    CYCLES,
    Floats,
    bits_of,
)

RATE: Final = 22050


@dataclass(frozen=True)
class Encoder:
    """An encoder that may deviate from the standard, written apart from our own."""

    rate: int = RATE
    # The bit rate and the tones' frequencies, as multiples of the standard's.
    baud: float = 1.0
    pitch: float = 1.0
    # `restart` begins each bit at phase zero; `free` switches between two oscillators.
    phase: Literal["continuous", "restart", "free", "random"] = "continuous"
    preamble: int = 16
    gap: float = 1.0

    def burst(self, text: str, random: Generator) -> Floats:
        """Return one burst at a peak of 1."""
        bits = bits_of("\xab" * self.preamble + text)
        samples_per_bit = self.rate * BIT_SECONDS / self.baud
        sample = np.arange(int(len(bits) * samples_per_bit))
        # The tiny addend keeps rounding from putting a bit's first sample a bit early.
        bit = (sample / samples_per_bit + 1e-9).astype(int)
        cycles = CYCLES[bits] * self.pitch / self.baud
        start_phases = {
            "continuous": np.cumsum(cycles) - cycles + random.random(),
            "restart": np.zeros(len(bits)),
            "free": cycles * np.arange(len(bits)) + random.random(2)[bits],
            "random": random.random(len(bits)),
        }[self.phase]
        turns = start_phases[bit] + cycles[bit] * (sample / samples_per_bit - bit)
        return np.asarray(np.sin(2 * np.pi * turns))

    def bursts(self, texts: Sequence[str], random: Generator) -> Floats:
        """Return half a second of silence, then each burst and its gap."""
        parts: list[Floats] = [np.zeros(self.rate // 2)]
        for text in texts:
            gap = round(self.rate * (self.gap + random.uniform(0, 0.01)))
            parts += [self.burst(text, random), np.zeros(gap)]
        return np.concatenate(parts)

    def transmission(self, header: str, random: Generator) -> Floats:
        """Return three headers and three ends of message."""
        return self.bursts([header] * 3 + ["NNNN"] * 3, random)


def random_header(random: Generator, areas: int = 1) -> str:
    """Return a header of any alert, for any areas."""
    event = random.choice(sorted(ALERT_CODES))
    codes = "-".join(f"{random.integers(1000, 100000):06}" for _ in range(areas))
    issued = (
        f"{random.integers(1, 366):03}{random.integers(24):02}{random.integers(60):02}"
    )
    return f"ZCZC-WXR-{event}-{codes}+0030-{issued}-KCLE/NWS-"


def add_noise(audio: Floats, rate: int, eb_n0: float, random: Generator) -> Floats:
    """Add white noise, for that Eb/N0 in dB if the bursts have a peak of 1."""
    density = BIT_SECONDS / 2 / 10 ** (eb_n0 / 10)
    return audio + random.normal(0, np.sqrt(density * rate / 2), audio.shape)


def _filter(audio: Floats, rate: int, gain: Callable[[Floats], object]) -> Floats:
    """Filter by a complex gain, given as a function of frequency."""
    length = 1 << len(audio).bit_length()
    response = np.asarray(gain(np.fft.rfftfreq(length, 1 / rate)))
    return np.fft.irfft(np.fft.rfft(audio, length) * response)[: len(audio)]


def de_emphasise(audio: Floats, rate: int, times: int = 1) -> Floats:
    """Apply a slope of -6 dB an octave above 300 Hz, that many times over."""
    return _filter(audio, rate, lambda hertz: (6 / (1 + 1j * hertz / 300)) ** times)


def reverberate(audio: Floats, rate: int, level: float, random: Generator) -> Floats:
    """Add a room's echoes, whose total amplitude is `level`. They last 0.3 s."""
    count = round(0.3 * rate)
    decay_by_60_db = np.logspace(0, -3, count)
    echoes = random.normal(size=count) * decay_by_60_db
    echoes *= level / np.linalg.norm(echoes)
    echoes[0] = 1
    return _filter(audio, rate, lambda hertz: np.fft.rfft(echoes, 2 * len(hertz) - 2))


def to_pcm(audio: Floats, peak: float = 0.9) -> bytes:
    """Return 16-bit samples."""
    return bytes(np.rint(audio * (peak * 32767 / abs(audio).max())).astype("<i2"))


def through_codec(audio: Floats, rate: int, *options: str) -> Floats:
    """Encode with those options of ffmpeg, and decode again."""
    raw = ("-f", "s16le", "-ar", str(rate), "-ac", "1")
    data = to_pcm(audio)
    for arguments in ((*raw, "-i", "-", *options), ("-i", "-", *raw)):
        command = ["ffmpeg", "-loglevel", "error", *arguments, "-"]
        data = subprocess.run(
            command, input=data, capture_output=True, check=True
        ).stdout
    return np.asarray(np.frombuffer(data, "<i2") / 32768)


def speech(rate: int) -> Floats:
    """Return a forecast, in three of ffmpeg's synthetic voices."""
    forecast = (
        "A severe thunderstorm warning is in effect until nine fifteen. Winds from the"
        " south at twenty miles an hour. Tonight will be cloudy with showers."
    )
    data = b""
    for voice in ("slt", "rms", "kal16"):
        source = ("-f", "lavfi", "-i", f"flite=text={forecast}:voice={voice}")
        command = ["ffmpeg", "-loglevel", "error", *source, "-ar", str(rate)]
        data += subprocess.check_output([*command, "-f", "s16le", "-"])
    return np.asarray(np.frombuffer(data, "<i2") / 32768)
