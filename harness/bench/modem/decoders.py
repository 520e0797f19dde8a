"""Our decoder and multimon-ng, each as a function from audio to headers."""

import subprocess
from typing import Final

import numpy as np

from custom_components.same_receiver.same.modem import Decoder
from custom_components.same_receiver.same.modem.waveform import Floats
from custom_components.same_receiver.same.rules import Decision
from harness.signals.audio_channel import RATE, to_pcm

MULTIMON: Final = ("multimon-ng", "-q", "-a", "EAS", "-t", "raw")


def ours(audio: Floats, rate: int = RATE) -> list[str]:
    """Return each message's final header, from the 16-bit samples multimon-ng gets."""
    decoder = Decoder(rate)
    heard = decoder.feed(np.frombuffer(to_pcm(audio), "<i2")) + decoder.finish()
    last = {each.number: each for each in heard if isinstance(each, Decision)}
    return [each.header.text for each in last.values()]


def multimon(audio: Floats, rate: int = RATE) -> list[str]:
    """Return the headers that multimon-ng prints, resampling to its only rate."""
    if rate != RATE:
        count = round(len(audio) * RATE / rate)
        audio = np.fft.irfft(np.fft.rfft(audio), count)
    output = subprocess.check_output([*MULTIMON, "-"], input=to_pcm(audio))
    lines = output.decode("latin-1").splitlines()
    return [line.removeprefix("EAS: ") for line in lines if "ZCZC" in line]
