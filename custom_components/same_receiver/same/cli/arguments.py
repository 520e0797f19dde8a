"""The command line."""

import argparse
from collections.abc import Callable
import re
import sys
from typing import NoReturn, TypeVar

from ..header import HeaderError, parse_header
from ..modem.waveform import HIGHEST_RATE, LOWEST_RATE
from ..sounds import SOUNDS
from .decode import decode
from .errors import PROGRAM, tell
from .language import translate as _, translate_argparse
from .pcm import MAX_CHANNELS, RAW_RATE, SAMPLE_FORMATS
from .write import encode, sound

_BAD_USAGE = 2
_HIGHEST_ENCODE_RATE = 192000
_Number = TypeVar("_Number", int, float)


class _Parser(argparse.ArgumentParser):
    """A parser whose help and errors are in the user's language."""

    # The type checks are silenced because Python 3.11 has no `override` decorator.
    def format_help(self) -> str:  # type: ignore[explicit-override]
        return translate_argparse(super().format_help())

    def error(self, message: str) -> NoReturn:  # type: ignore[explicit-override]
        advice = _("See '{command} --help'.").format(command=self.prog)
        tell(f"{translate_argparse(message)}. {advice}")
        sys.exit(_BAD_USAGE)


def build_parser() -> argparse.ArgumentParser:
    """Return the parser. In the arguments that it returns, `run` is the command."""
    parser = _Parser(
        prog=PROGRAM, description=_("Seismic and weather warnings from SAME radio.")
    )
    commands = parser.add_subparsers(title=_("commands"), required=True)
    for name, summary, add_arguments in (
        ("decode", _("print each message in audio or a log, as JSON"), _for_decode),
        ("encode", _("write a transmission, to test a receiver by cable"), _for_encode),
        ("sound", _("write an alarm sound or a siren signal"), _for_sound),
    ):
        add_arguments(commands.add_parser(name, help=summary, description=summary))
    return parser


def _for_decode(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(run=decode)
    add = parser.add_argument
    add(
        "file",
        metavar=_("FILE"),
        nargs="?",
        default="-",
        help=_("audio, a stream's URL, or a text log; - is standard input"),
    )
    add(
        "--area",
        metavar="PSSCCC",
        type=_area,
        action="append",
        default=[],
        help=_("print only messages for this area; may be repeated"),
    )
    add(
        "--no-seismic",
        dest="seismic",
        action="store_false",
        help=_("treat EQW as any other warning, as in the United States"),
    )
    add(
        "--updates",
        action="store_true",
        help=_("print a seismic alert again when it is completed or canceled"),
    )
    add(
        "--format",
        choices=["text", *SAMPLE_FORMATS],
        metavar=_("FORMAT"),
        help=_("text, or raw samples: {formats} (default: s16le)").format(
            formats=", ".join(SAMPLE_FORMATS)
        ),
    )
    add(
        "--rate",
        metavar="HZ",
        type=_between(LOWEST_RATE, HIGHEST_RATE),
        help=_("the rate of raw samples (default: {rate})").format(rate=RAW_RATE),
    )
    add(
        "--channels",
        metavar="N",
        type=_between(1, MAX_CHANNELS),
        help=_("the channels in raw samples (default: 1)"),
    )


def _for_encode(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(run=encode)
    add = parser.add_argument
    add("header", metavar=_("HEADER"), type=_header, help=_example())
    add("file", metavar=_("FILE"), help=_("the WAV to write; - is standard output"))
    add(
        "--rate",
        metavar="HZ",
        type=_between(LOWEST_RATE, _HIGHEST_ENCODE_RATE),
        default=48000,
        help=_("the sample rate (default: %(default)s)"),
    )
    add(
        "--gap",
        metavar=_("SECONDS"),
        type=_between(0.0, 5.0),
        default=1.0,
        help=_("the pause after each burst (default: %(default)s)"),
    )
    add(
        "--tone",
        metavar=_("SECONDS"),
        type=_between(0.0, 25.0),
        default=0.0,
        help=_("the length of the 1050 Hz warning tone (default: none)"),
    )


def _for_sound(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(run=sound)
    add = parser.add_argument
    add("name", metavar=_("NAME"), choices=list(SOUNDS), help=", ".join(SOUNDS))
    add("file", metavar=_("FILE"), help=_("the WAV to write; - is standard output"))


def _between(low: _Number, high: _Number) -> Callable[[str], _Number]:
    def convert(text: str) -> _Number:
        try:
            if low <= (number := type(low)(text)) <= high:
                return number
        except ValueError:
            pass
        problem = _("'{text}' is not a number from {low:g} to {high:g}")
        raise argparse.ArgumentTypeError(problem.format(text=text, low=low, high=high))

    return convert


def _area(text: str) -> str:
    if not re.fullmatch(r"[0-9]{6}", text):
        problem = _("'{text}' is not six digits")
        raise argparse.ArgumentTypeError(problem.format(text=text))
    return text


def _header(text: str) -> str:
    text = text.strip()
    try:
        header = parse_header(text)
        if header.complete and not header.damaged and header.text in {text, f"{text}-"}:
            return text
    except HeaderError:
        pass
    problem = _("'{text}' is not a whole SAME header")
    raise argparse.ArgumentTypeError(f"{problem.format(text=text)}, {_example()}")


def _example() -> str:
    return _("such as {header}").format(
        header="ZCZC-CIV-RWT-000000+0300-832257-XDIF/004-"
    )
