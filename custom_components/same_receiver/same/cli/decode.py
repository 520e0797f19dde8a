"""The `decode` command: finds what its input is, and runs the decoder that fits."""

from argparse import Namespace
from contextlib import closing
from pathlib import Path
import re
import sys
import time
from typing import Final

from ..line_decoder import LineDecoder
from ..modem import Decoder
from ..modem.waveform import HIGHEST_RATE, LOWEST_RATE
from ..rules import Filters
from . import ffmpeg, frames
from .errors import CommandError, reason_for, tell
from .language import translate as _
from .log_clock import LogClock
from .pcm import RAW_RATE, Layout, read_samples, read_wav_header
from .printer import Printer
from .stream import Stream, UnreadableError
from .text import find_encoding, read_lines

_URL: Final = re.compile(r"[a-z][a-z0-9+.-]+://", re.IGNORECASE)
_RAW_SUFFIXES: Final = {".raw", ".pcm", ".s16"}
# This many bytes are enough to recognize a container. A header's line is longer, so
# waiting for them delays no live alert.
_HEAD_BYTES: Final = 36
# A live stream that is silent for this long has stalled, so what is pending is decided.
_STALL_SECONDS: Final = 5.0


def decode(arguments: Namespace) -> None:
    """Print each message in the input."""
    name = _("standard input") if arguments.file == "-" else arguments.file
    try:
        with closing(Printer(updates=arguments.updates)) as printer:
            job = _Job(arguments, printer)
            job.run()
    except BrokenPipeError:
        raise
    except (OSError, UnreadableError) as error:
        reason = reason_for(error) if isinstance(error, OSError) else error
        problem = _("Cannot decode {name}: {reason}.")
        raise CommandError(problem.format(name=name, reason=reason)) from error
    if not printer.count:
        nothing = _("No message in {name}.").format(name=name)
        tell(f"{nothing} {_raw_was_assumed()}" if job.assumed_raw else nothing)


def _raw_was_assumed() -> str:
    text = _("Raw samples at {rate} Hz were assumed. For others, give --rate.")
    return text.format(rate=RAW_RATE)


def _is_container(stream: Stream) -> bool:
    head = stream.peek(_HEAD_BYTES)
    if frames.SYNC.match(head) and frames.first_frame(stream.peek(frames.SAMPLE)) == 0:
        return True
    return ffmpeg.SIGNATURES.match(head) is not None


class _Job:
    def __init__(self, arguments: Namespace, printer: Printer) -> None:
        self._arguments = arguments
        self._filters = Filters(areas=arguments.area, seismic=arguments.seismic)
        self._printer = printer
        self.assumed_raw = False

    def run(self) -> None:
        name = self._arguments.file
        if name == "-":
            if sys.stdin.isatty():
                raise UnreadableError(_("it is a terminal. Give a file, or a pipe"))
            self._read(Stream(sys.stdin.fileno()), None)
        elif _URL.match(name):
            self._convert(name, live=True)
        else:
            with Path(name).open("rb") as file:
                stream = Stream(file.fileno())
                # A named pipe goes without its path, as ffmpeg could not read it again.
                self._read(stream, None if stream.live else Path(name))

    def _read(self, stream: Stream, path: Path | None) -> None:
        given = self._arguments
        raw = Layout(
            given.format or "s16le", given.rate or RAW_RATE, given.channels or 1
        )
        if not (head := stream.peek(_HEAD_BYTES)):
            raise UnreadableError(_("it is empty"))
        source = f"file:{path}" if path else stream
        if given.format == "text":
            self._read_log(stream, find_encoding(head) or "utf-8")
        elif layout := read_wav_header(stream):
            self._read_audio(stream, layout)
        elif _is_container(stream):
            self._convert(source, live=stream.live, known=True)
        elif given.format or given.rate or given.channels:
            self._read_audio(stream, raw)
        elif encoding := find_encoding(head):
            self._read_log(stream, encoding)
        elif path and path.suffix.lower() not in _RAW_SUFFIXES:
            self._convert(source, live=False)
        elif (at := frames.first_frame(stream.peek(frames.SAMPLE))) is not None:
            stream.skip(at)
            self._convert(stream, live=stream.live, known=True)
        else:
            self.assumed_raw = True
            # Say so now, since a live stream may never reach the notice at its end.
            if stream.live and sys.stderr.isatty():
                tell(_raw_was_assumed())
            self._read_audio(stream, raw)

    def _convert(
        self, source: str | Stream, *, live: bool, known: bool = False
    ) -> None:
        with ffmpeg.to_wav(source, live=live, known=known) as stream:
            if (layout := read_wav_header(stream)) is None:
                raise UnreadableError(_("its WAV header is damaged"))
            self._read_audio(stream, layout)

    def _read_audio(self, stream: Stream, layout: Layout) -> None:
        if not LOWEST_RATE <= layout.rate <= HIGHEST_RATE:
            problem = _("its rate is {rate} Hz, and must be from {low} to {high}")
            raise UnreadableError(
                problem.format(rate=layout.rate, low=LOWEST_RATE, high=HIGHEST_RATE)
            )
        decoder = Decoder(layout.rate, self._filters, channels=layout.channels)
        try:
            for samples in read_samples(stream, layout):
                self._printer.take(decoder.feed(samples), decoder.seconds)
                self._after_read(stream, decoder.seconds)
                # With a squelch, rtl_fm sends nothing between two earthquakes. The wait
                # must count as time, or the second would be taken for a repeat.
                idle_since = time.monotonic()
                if not stream.ready(_STALL_SECONDS):
                    self._printer.take(decoder.finish(), decoder.seconds)
                    self._printer.flush()
                    stream.peek(1)
                    decoder.skip(time.monotonic() - idle_since)
        finally:
            self._printer.take(decoder.finish(), decoder.seconds)

    def _read_log(self, stream: Stream, encoding: str) -> None:
        decoder, clock = LineDecoder(self._filters), LogClock()
        idle_since = time.monotonic()
        for lines in read_lines(stream, encoding):
            waited = time.monotonic() - idle_since if stream.live else 0
            for line in lines:
                t = clock.take(line, waited)
                waited = 0
                self._printer.timed = clock.stamped
                self._printer.take(decoder.feed(line, t), t)
            self._after_read(stream, None)
            if lines:
                idle_since = time.monotonic()
            t = clock.now
            while (due := decoder.deadline) and not stream.ready(max(due - t, 0)):
                t = max(t, due)
                self._printer.take(decoder.advance(t), t)
        while (due := decoder.deadline) is not None:
            self._printer.take(decoder.advance(due), clock.now)

    def _after_read(self, stream: Stream, seconds: float | None) -> None:
        if not stream.ready():
            self._printer.flush()
        share = min(stream.position / stream.size, 1) if stream.size else None
        self._printer.show_progress(seconds, share)
