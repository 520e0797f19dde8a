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
from .relays import RelayFilter
from .stream import Stream, UnreadableError
from .text import (
    ONE_BYTE,
    await_encoding,
    find_encoding,  # noqa: F401 - Released as a name of this module
    read_lines,
)

_URL: Final = re.compile(r"[a-z][a-z0-9+.-]+://", re.IGNORECASE)
_RAW_SUFFIXES: Final = {".raw", ".pcm", ".s16"}
# This many bytes are enough to recognize a container. Even a header that is cut off is
# longer, so waiting for them delays no live alert.
_HEAD_BYTES: Final = 12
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
        tell(f"{nothing} {job.caveat}" if job.caveat else nothing)


def _raw_was_assumed() -> str:
    text = _("Raw samples at {rate} Hz were assumed. For others, give --rate.")
    return text.format(rate=RAW_RATE)


def _is_container(stream: Stream) -> bool:
    head = stream.peek(_HEAD_BYTES)
    if ffmpeg.SIGNATURES.match(head):
        return True
    # A modem's noise may begin like a frame, and then take hours to fill the sample.
    if not frames.SYNC.match(head) or (stream.live and await_encoding(stream)):
        return False
    return frames.first_frame(stream.peek(frames.SAMPLE)) == 0


class _Job:
    def __init__(self, arguments: Namespace, printer: Printer) -> None:
        self._arguments = arguments
        self._filters = Filters(areas=arguments.area, seismic=arguments.seismic)
        self._printer = printer
        self.caveat: str | None = None
        """Why a message may have been missed, to be told if none is found."""

    def run(self) -> None:
        name = self._arguments.file
        if name == "-":
            if sys.stdin.isatty():
                raise UnreadableError(_("it is a terminal. Give a file, or a pipe"))
            self._read(Stream(sys.stdin.fileno()), None)
        elif _URL.match(name):
            self.caveat = _("Only one audio track of a URL is searched.")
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
        if not stream.peek(_HEAD_BYTES):
            raise UnreadableError(_("it is empty"))
        source = f"file:{path}" if path else stream
        if given.format == "text":
            self._read_log(stream, await_encoding(stream) or ONE_BYTE)
        elif layout := read_wav_header(stream):
            self._read_audio(stream, layout)
        elif _is_container(stream):
            self._convert(source, live=stream.live, known=True)
        elif given.format or given.rate or given.channels:
            self._read_audio(stream, raw)
        elif encoding := await_encoding(stream):
            self._read_log(stream, encoding)
        elif path and path.suffix.lower() not in _RAW_SUFFIXES:
            self._convert(source, live=False)
        elif (at := frames.first_frame(stream.peek(frames.SAMPLE))) is not None:
            stream.skip(at)
            self._convert(stream, live=stream.live, known=True)
        else:
            self.caveat = _raw_was_assumed()
            # Say so now, since a live stream may never reach the notice at its end.
            if stream.live and sys.stderr.isatty():
                tell(self.caveat)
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
        decoder, clock, relays = LineDecoder(self._filters), LogClock(), RelayFilter()
        if not stream.live:
            for lines in read_lines(stream, encoding):
                clock.date_order.learn(lines)
            stream.rewind()
        idle_since = time.monotonic()
        # What to add to a time of the log's clock, to get one of time.monotonic().
        offset = idle_since
        for lines in read_lines(stream, encoding):
            waited = time.monotonic() - idle_since if stream.live else 0
            if stream.live:
                clock.date_order.learn(lines)
            deadline = decoder.deadline
            for line in lines:
                bursts = decoder.bare_headers.are_bursts
                t = clock.take(line, waited, bare_bursts=bursts)
                waited = 0
                self._printer.timed = clock.stamped
                self._printer.take(relays.new_messages(decoder.feed(line, t)), t)
            self._after_read(stream, None)
            if lines:
                idle_since = time.monotonic()
            # Noise and other lines set no new deadline, and must not put off the old.
            if decoder.deadline != deadline:
                offset = time.monotonic() - clock.now
            while (due := decoder.deadline) is not None and not stream.ready(
                max(due + offset - time.monotonic(), 0)
            ):
                self._printer.take(relays.new_messages(decoder.advance(due)), due)
        while (due := decoder.deadline) is not None:
            self._printer.take(relays.new_messages(decoder.advance(due)), clock.now)

    def _after_read(self, stream: Stream, seconds: float | None) -> None:
        if not stream.ready():
            self._printer.flush()
        share = min(stream.position / stream.size, 1) if stream.size else None
        self._printer.show_progress(seconds, share)
