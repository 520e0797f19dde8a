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

# In dB. No decoder should miss a message because of this little noise alone.
EB_N0: Final = 20

Distortion = Callable[[Floats, Generator], Floats]


@dataclass(frozen=True)
class AudioKind:
    """An encoder, and the distortion that its audio suffers on the way."""

    encoder: Encoder = field(default_factory=Encoder)
    distort: Distortion = lambda audio, _: audio

    def transmission(self, header: str, random: Generator) -> Floats:
        """Return a whole transmission, as it arrives."""
        audio = self.encoder.transmission(header, random)
        noisy = add_noise(audio, self.encoder.rate, EB_N0, random)
        return np.asarray(self.distort(noisy, random))


def _time(audio: Floats) -> Floats:
    return np.linspace(0, len(audio) / RATE, len(audio), endpoint=False)


def _tone(hertz: float, level: float) -> Distortion:
    return lambda audio, _: audio + level * np.sin(2 * np.pi * hertz * _time(audio))


def _codec(options: str) -> Distortion:
    return lambda audio, _: through_codec(audio, RATE, *options.split())


def _room(level: float) -> Distortion:
    return lambda audio, random: reverberate(audio, RATE, level, random)


def _fading(audio: Floats, _: Generator) -> Floats:
    return np.asarray(audio * (0.6 + 0.4 * np.sin(4 * np.pi * _time(audio))))


def _wow(audio: Floats, _: Generator) -> Floats:
    """Play 1 % fast and 1 % slow by turns, as a worn tape does."""
    time, radians_per_second = _time(audio), 4.4
    played = time + 0.01 / radians_per_second * np.sin(radians_per_second * time)
    return np.asarray(np.interp(played, time, audio))


def _clicks(audio: Floats, random: Generator) -> Floats:
    """Add eight clicks a second, 35 dB above the signal."""
    return np.asarray(audio + 60 * (random.random(len(audio)) < 8 / RATE))


def _now_and_then(audio: Floats, seconds: float) -> NDArray[np.bool_]:
    """Return a mask that is true for that many seconds out of every 0.7."""
    return np.asarray(_time(audio) % 0.7 < seconds)


def _dropouts(audio: Floats, _: Generator) -> Floats:
    return np.asarray(audio * ~_now_and_then(audio, 0.04))


def _lost_samples(audio: Floats, _: Generator) -> Floats:
    """Drop a third of a bit's samples now and then."""
    return np.asarray(audio[~_now_and_then(audio, 0.00064)])


KINDS: Final = {
    "By the standard": AudioKind(),
    "1 % fast": AudioKind(Encoder(baud=1.01, pitch=1.01)),
    "1 % slow": AudioKind(Encoder(baud=0.99, pitch=0.99)),
    "Bits 4 % long, from rounding at 8 kHz": AudioKind(
        Encoder(8000, 0.96, phase="restart")
    ),
    "Tones 2 % high": AudioKind(Encoder(pitch=1.02)),
    "Phase restarts at each bit": AudioKind(Encoder(baud=1.01, phase="restart")),
    "Two free oscillators": AudioKind(Encoder(pitch=1.003, phase="free")),
    "Random phase at each bit": AudioKind(Encoder(phase="random")),
    "A preamble of 2 bytes": AudioKind(Encoder(preamble=2)),
    "Bursts 0.1 s apart": AudioKind(Encoder(gap=0.1)),
    "De-emphasis": AudioKind(distort=lambda audio, _: de_emphasise(audio, RATE)),
    "De-emphasis twice": AudioKind(
        distort=lambda audio, _: de_emphasise(audio, RATE, 2)
    ),
    "Pre-emphasis": AudioKind(distort=lambda audio, _: de_emphasise(audio, RATE, -1)),
    "Clipped square": AudioKind(distort=lambda audio, _: np.sign(audio)),
    "Hum 30 dB above the signal": AudioKind(distort=_tone(60, 30)),
    "A whistle between the tones": AudioKind(distort=_tone(1700, 0.5)),
    "DC 60 dB above the signal": AudioKind(distort=lambda audio, _: audio + 1000),
    "A level of one count": AudioKind(distort=lambda audio, _: np.rint(audio)),
    "Fading": AudioKind(distort=_fading),
    "A tape's wow": AudioKind(distort=_wow),
    "Clicks": AudioKind(distort=_clicks),
    "Dropouts": AudioKind(distort=_dropouts),
    "Lost samples": AudioKind(distort=_lost_samples),
    "A microphone near the radio": AudioKind(distort=_room(0.4)),
    "MP3 at 32 kbit/s": AudioKind(distort=_codec("-b:a 32k -f mp3")),
    "AAC at 24 kbit/s": AudioKind(distort=_codec("-b:a 24k -f adts")),
    "Opus at 24 kbit/s": AudioKind(distort=_codec("-b:a 24k -f opus")),
}
# The modem need not read these. The benchmark uses them to show its limits.
HARSH_KINDS: Final = {
    "A microphone across the room": AudioKind(distort=_room(0.8)),
    "MP3 at 16 kbit/s": AudioKind(distort=_codec("-b:a 16k -f mp3")),
    "Opus at 12 kbit/s": AudioKind(distort=_codec("-b:a 12k -f opus")),
    "GSM, a telephone's codec": AudioKind(
        distort=_codec("-ar 8000 -c:a libgsm_ms -f wav")
    ),
}
