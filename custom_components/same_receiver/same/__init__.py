"""Decodes SAME seismic and weather warnings. It imports no Home Assistant.

docs/decoder.md has an example, and says what each of these names is for.
"""

from typing import TYPE_CHECKING

from .events import Level, level_of
from .header import Header, HeaderError, parse_header
from .rules import Decision, EndOfMessage, Filters, Outcome

__all__ = [
    "Decision",
    "Decoder",
    "EndOfMessage",
    "Filters",
    "Header",
    "HeaderError",
    "Level",
    "Outcome",
    "level_of",
    "parse_header",
]

# Decoder is imported on first use, because it loads NumPy. Parsing needs no NumPy, and
# the command must limit NumPy's threads before NumPy is loaded.
if TYPE_CHECKING:
    from .modem import Decoder
else:

    def __getattr__(name: str) -> object:
        if name != "Decoder":
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from .modem import Decoder  # noqa: PLC0415

        return Decoder

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
