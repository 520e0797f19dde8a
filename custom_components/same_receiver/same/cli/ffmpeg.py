"""Converts any audio that is not plain samples to WAV, by running ffmpeg."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
import os
from pathlib import Path
import re
import shutil
import subprocess
import tempfile
from threading import Thread
from typing import Final

from .language import translate as _
from .stream import Stream, UnreadableError

# The first bytes of audio containers and codecs. Raw samples hardly ever begin so.
SIGNATURES: Final = re.compile(
    rb"RIF[FX]|RF64|riff\.|ID3[\2-\4]|OggS|fLaC|FORM....AIF|caff\0|\.snd|....ftyp"
    rb"|\x1aE\xdf\xa3|#!AMR|#EXTM3U|NIST_1A|FLV\x01|wvpk|0&\xb2u",
    re.DOTALL,
)
# An MP4 or CAF file may end with its index, which ffmpeg cannot reach in a pipe.
_NEEDS_SEEKING: Final = re.compile(rb"....ftyp(?!.{,256}moov)|caff\0", re.DOTALL)
_INDEX_WITHIN: Final = 512
# ffmpeg may log that a file is cut short, and still exit with success.
_CUT_SHORT: Final = re.compile(r"moov atom not found|partial file")
# Without these options, ffmpeg would analyze 5 s of a live stream before any output.
_LITTLE_BUFFERING: Final = ("-probesize", "32768", "-analyzeduration", "1")
_TO_WAV: Final = ("-vn", "-c:a", "pcm_f32le", "-flush_packets", "1", "-f", "wav", "-")
_LOG_TAIL_BYTES: Final = 1024
# A broadcast may list a track that it does not carry. Such a track has no rate.
_AUDIO_TRACK: Final = re.compile(rb"^ *Stream #0:(\d+)\S*: Audio: .* Hz", re.MULTILINE)
# Tracks that are merged must have one rate, and a known number of channels.
_MERGED_FORMAT: Final = "aformat=sample_rates=48000:channel_layouts=stereo"


@contextmanager
def to_wav(source: str | Stream, *, live: bool, known: bool) -> Iterator[Stream]:
    """Convert the audio at a URL that ffmpeg can open, or in a stream.

    `known` says that its first bytes are those of an audio format. A failure then means
    that it is damaged, not that it is something else.
    """
    if isinstance(source, Stream) and _NEEDS_SEEKING.match(source.peek(_INDEX_WITHIN)):
        with tempfile.TemporaryDirectory() as folder:
            with (path := Path(folder, "input")).open("wb") as file:
                file.writelines(iter(source.read, b""))
            with to_wav(f"file:{path}", live=False, known=known) as wav:
                yield wav
        return
    if (program := shutil.which("ffmpeg")) is None:
        raise UnreadableError(_("this kind of audio needs ffmpeg: please install it"))
    command = [
        *(program, "-nostdin", "-loglevel", "error"),
        *(_LITTLE_BUFFERING if live else ()),
        *("-i", source if isinstance(source, str) else "pipe:"),
        *_merge_options(_audio_tracks(program, source)),
        *_TO_WAV,
    ]
    with (
        tempfile.TemporaryFile() as log,
        subprocess.Popen(  # noqa: S603 - No shell, and the source is a value of -i
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=log
        ) as process,
    ):
        assert process.stdin  # noqa: S101
        assert process.stdout  # noqa: S101
        if isinstance(source, Stream):
            pipe = os.dup(process.stdin.fileno())
            Thread(target=_pump, args=(source, pipe), daemon=True).start()
        process.stdin.close()
        try:
            wav = Stream(process.stdout.fileno(), live=live)
            if began := bool(wav.peek(1)):
                yield wav
            failed = process.wait() or not began
            log.seek(max(log.seek(0, os.SEEK_END) - _LOG_TAIL_BYTES, 0))
            said = log.read().decode(errors="replace")
            if failed or _CUT_SHORT.search(said):
                raise UnreadableError(_reason(said, known=known))
        finally:
            process.kill()


def _audio_tracks(program: str, source: str | Stream) -> list[int]:
    """Return the numbers of the audio tracks in a file, or in a stream's start."""
    if isinstance(source, Stream):
        name, head = "pipe:", source.peek(1)
    elif source.startswith("file:"):
        name, head = source, b""
    else:
        # A server may take only one connection, so a URL is not opened twice.
        return []
    listing = subprocess.run(  # noqa: S603 - No shell, and the source is a value of -i
        [program, "-nostdin", "-hide_banner", "-i", name],
        input=head,
        capture_output=True,
        check=False,
    )
    return sorted({*map(int, _AUDIO_TRACK.findall(listing.stderr))})


def _merge_options(tracks: list[int]) -> tuple[str, ...]:
    """Return the options that put all tracks side by side, as one output's channels.

    Left to itself, ffmpeg would pick one track. amerge ends with its shortest input, so
    each track is padded without end, and a mix of them all gives the length.
    """
    if len(tracks) <= 1:
        return ()
    graph = [
        f"[0:{n}]{_MERGED_FORMAT},asplit[track{n}][copy{n}];[track{n}]apad[padded{n}]"
        for n in tracks
    ]
    copies, padded = ("".join(f"[{x}{n}]" for n in tracks) for x in ("copy", "padded"))
    mix = f"amix={len(tracks)}:duration=longest,volume=0,{_MERGED_FORMAT}"
    graph.append(f"{copies}{mix}[length]")
    graph.append(f"{padded}[length]amerge={len(tracks) + 1}")
    return ("-filter_complex", ";".join(graph))


def _pump(source: Stream, descriptor: int) -> None:
    # A write fails if ffmpeg has stopped reading. Its own log then gives the reason.
    with suppress(OSError), os.fdopen(descriptor, "wb") as pipe:
        while data := source.read():
            pipe.write(data)
            pipe.flush()


def _reason(log: str, *, known: bool) -> str:
    if _CUT_SHORT.search(log) or (known and re.search(r"Invalid |End of file", log)):
        return _("it is damaged or cut short")
    if re.search(r"Invalid (data|argument)|not contain any stream", log):
        return _("it is neither audio nor a text log. For raw samples, give --rate")
    last = log.strip().rpartition("\n")[2].rpartition(": ")[2]
    return _("ffmpeg says '{text}'").format(text=last.rstrip("."))
