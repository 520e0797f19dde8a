"""The commands that write a WAV: `encode` and `sound`."""

from argparse import Namespace
import io
from pathlib import Path
import re
import sys
import wave

import numpy as np

from ..modem.encoder import transmission
from ..sounds import render_wav
from .errors import CommandError, reason_for, tell
from .language import translate as _

# Half of full scale, which no line input clips.
_PEAK = 1 << 14
_OTHER_FORMATS = re.compile(
    r"\.(mp[234]|m4a|aac|og[ag]|opus|flac|wma|aiff?|au|amr|webm)$", re.IGNORECASE
)


def encode(arguments: Namespace) -> None:
    """Write a whole transmission."""
    rate = arguments.rate
    audio = transmission(arguments.header, rate, gap=arguments.gap, tone=arguments.tone)
    buffer = io.BytesIO()
    with wave.open(buffer, "wb") as wav:
        wav.setparams((1, 2, rate, 0, "NONE", ""))
        wav.writeframes(np.rint(audio * _PEAK).astype(np.int16).tobytes())
    _write(arguments.file, buffer.getvalue())
    tell(_("Broadcasting this is illegal. Play it only by cable, into your receiver."))


def sound(arguments: Namespace) -> None:
    """Write one of our sounds."""
    _write(arguments.file, render_wav(arguments.name))


def _write(name: str, data: bytes) -> None:
    if name == "-" and sys.stdout.isatty():
        raise CommandError(_("A terminal cannot take a WAV. Give a file's name."))
    if _OTHER_FORMATS.search(name):
        problem = _("Cannot write {name}: {reason}.")
        reason = _("only WAV is written. End the name with .wav")
        raise CommandError(problem.format(name=name, reason=reason))
    try:
        if name == "-":
            sys.stdout.buffer.write(data)
            sys.stdout.buffer.flush()
        else:
            Path(name).write_bytes(data)
    except BrokenPipeError:
        raise
    except OSError as error:
        problem = _("Cannot write {name}: {reason}.")
        raise CommandError(
            problem.format(name=name, reason=reason_for(error))
        ) from error
