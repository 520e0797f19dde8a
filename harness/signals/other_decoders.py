"""Other people's decoders, each as a function from audio to what it prints."""

from collections.abc import Callable
from pathlib import Path
import subprocess
from tempfile import TemporaryDirectory
from typing import Final
import wave

from custom_components.same_receiver.same.modem.waveform import Floats

from .audio_channel import RATE, to_pcm

# Dire Wolf reads standard input, and opens no sound card and no network port.
_DIREWOLF_CONFIGURATION: Final = f"""\
ADEVICE stdin null
ARATE {RATE}
CHANNEL 0
MODEM EAS
AGWPORT 0
KISSPORT 0
"""


def atest(audio: Floats) -> bytes:
    """Run Dire Wolf's decoder of recordings."""
    return _run_on_wav(audio, "atest", "-B", "EAS", "audio.wav")


def direwolf(audio: Floats) -> bytes:
    """Run Dire Wolf itself."""
    with TemporaryDirectory() as folder:
        Path(folder, "direwolf.conf").write_text(_DIREWOLF_CONFIGURATION)
        return _run(folder, ("direwolf", "-c", "direwolf.conf", "-"), to_pcm(audio))


def minimodem(audio: Floats) -> bytes:
    """Run minimodem, which prints noise as well, and ends no line."""
    return _run_on_wav(audio, "minimodem", "--rx", "-q", "-f", "audio.wav", "same")


def multimon(audio: Floats) -> bytes:
    """Run multimon-ng, with the flag that makes it print each burst."""
    command = ("multimon-ng", "-q", "-v1", "-a", "EAS", "-t", "raw", "-")
    return _run(None, command, to_pcm(audio))


DECODERS: Final[dict[str, Callable[[Floats], bytes]]] = {
    "atest": atest,
    "direwolf": direwolf,
    "minimodem": minimodem,
    "multimon-ng": multimon,
}


def _run_on_wav(audio: Floats, *command: str) -> bytes:
    with TemporaryDirectory() as folder:
        with wave.open(f"{folder}/audio.wav", "wb") as wav:
            wav.setparams((1, 2, RATE, 0, "NONE", ""))
            wav.writeframes(to_pcm(audio))
        return _run(folder, command, b"")


def _run(folder: str | None, command: tuple[str, ...], samples: bytes) -> bytes:
    return subprocess.run(
        command, cwd=folder, input=samples, capture_output=True, check=True
    ).stdout
