"""The kinds of real audio that the modem must read, for its tests and its benchmark."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Final

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from custom_components.same_receiver.same.modem.waveform import Floats

from .audio_channel import (
    RATE,
    Encoder,
    add_noise,
    de_emphasise,
    reverberate,
    through_codec,
)

# A fair signal, which no decoder should miss for its noise alone.
EB_N0: Final = 20

Spoil = Callable[[Floats, Generator], Floats]


@dataclass(frozen=True)
class Kind:
    """An encoder, and what becomes of its audio on the way."""

    encoder: Encoder = field(default_factory=Encoder)
    spoil: Spoil = lambda audio, _: audio

    def transmission(self, header: str, random: Generator) -> Floats:
        """Return a whole transmission, as it arrives."""
        audio = self.encoder.transmission(header, random)
        noisy = add_noise(audio, self.encoder.rate, EB_N0, random)
        return np.asarray(self.spoil(noisy, random))


def _time(audio: Floats) -> Floats:
    return np.linspace(0, len(audio) / RATE, len(audio), endpoint=False)


def _tone(hertz: float, level: float) -> Spoil:
    return lambda audio, _: audio + level * np.sin(2 * np.pi * hertz * _time(audio))


def _codec(options: str) -> Spoil:
    return lambda audio, _: through_codec(audio, RATE, *options.split())


def _room(level: float) -> Spoil:
    return lambda audio, random: reverberate(audio, RATE, level, random)


def _fading(audio: Floats, _: Generator) -> Floats:
    return np.asarray(audio * (0.6 + 0.4 * np.sin(4 * np.pi * _time(audio))))


def _wow(audio: Floats, _: Generator) -> Floats:
    """Run 1 % fast and slow by turns."""
    time, radians = _time(audio), 4.4
    played = time + 0.01 / radians * np.sin(radians * time)
    return np.asarray(np.interp(played, time, audio))


def _clicks(audio: Floats, random: Generator) -> Floats:
    """Add eight a second, 35 dB above the signal."""
    return np.asarray(audio + 60 * (random.random(len(audio)) < 8 / RATE))


def _now_and_then(audio: Floats, seconds: float) -> NDArray[np.bool_]:
    return np.asarray(_time(audio) % 0.7 < seconds)


def _dropouts(audio: Floats, _: Generator) -> Floats:
    return np.asarray(audio * ~_now_and_then(audio, 0.04))


def _lost_samples(audio: Floats, _: Generator) -> Floats:
    """Leave out a third of a bit each time."""
    return np.asarray(audio[~_now_and_then(audio, 0.00064)])


KINDS: Final = {
    "By the standard": Kind(),
    "1 % fast": Kind(Encoder(baud=1.01, pitch=1.01)),
    "1 % slow": Kind(Encoder(baud=0.99, pitch=0.99)),
    "Bits 4 % long, from rounding at 8 kHz": Kind(Encoder(8000, 0.96, phase="restart")),
    "Tones 2 % high": Kind(Encoder(pitch=1.02)),
    "Phase restarts at each bit": Kind(Encoder(baud=1.01, phase="restart")),
    "Two free oscillators": Kind(Encoder(pitch=1.003, phase="free")),
    "Random phase at each bit": Kind(Encoder(phase="random")),
    "A preamble of 2 bytes": Kind(Encoder(preamble=2)),
    "Bursts 0.1 s apart": Kind(Encoder(gap=0.1)),
    "De-emphasis": Kind(spoil=lambda audio, _: de_emphasise(audio, RATE)),
    "De-emphasis twice": Kind(spoil=lambda audio, _: de_emphasise(audio, RATE, 2)),
    "Pre-emphasis": Kind(spoil=lambda audio, _: de_emphasise(audio, RATE, -1)),
    "Clipped square": Kind(spoil=lambda audio, _: np.sign(audio)),
    "Hum 30 dB above the signal": Kind(spoil=_tone(60, 30)),
    "A whistle between the tones": Kind(spoil=_tone(1700, 0.5)),
    "DC 60 dB above the signal": Kind(spoil=lambda audio, _: audio + 1000),
    "A level of one count": Kind(spoil=lambda audio, _: np.rint(audio)),
    "Fading": Kind(spoil=_fading),
    "A tape's wow": Kind(spoil=_wow),
    "Clicks": Kind(spoil=_clicks),
    "Dropouts": Kind(spoil=_dropouts),
    "Lost samples": Kind(spoil=_lost_samples),
    "A microphone near the radio": Kind(spoil=_room(0.4)),
    "MP3 at 32 kbit/s": Kind(spoil=_codec("-b:a 32k -f mp3")),
    "AAC at 24 kbit/s": Kind(spoil=_codec("-b:a 24k -f adts")),
    "Opus at 24 kbit/s": Kind(spoil=_codec("-b:a 24k -f opus")),
}
# These show where it stops working.
HARSH_KINDS: Final = {
    "A microphone across the room": Kind(spoil=_room(0.8)),
    "MP3 at 16 kbit/s": Kind(spoil=_codec("-b:a 16k -f mp3")),
    "Opus at 12 kbit/s": Kind(spoil=_codec("-b:a 12k -f opus")),
    "GSM, a telephone's codec": Kind(spoil=_codec("-ar 8000 -c:a libgsm_ms -f wav")),
}
