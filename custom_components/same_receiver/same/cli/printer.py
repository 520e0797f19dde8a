"""Messages on standard output, and progress on a terminal."""

from collections.abc import Iterable
from dataclasses import replace
import json
import math
import sys
import time
from typing import Final

from ..cap_per import CapPerMessage
from ..events import Level, level_of
from ..rules import REPEAT_SECONDS, Decision, Outcome
from .errors import tell
from .language import translate as _

_PROGRESS_SECONDS: Final = 0.2


class Printer:
    """Prints one JSON object for each message.

    A seismic alert is decided before its header is whole. Its line waits for the rest
    of the header only while more input is ready, as in a file, and never for input that
    is yet to come.
    """

    def __init__(self, *, updates: bool) -> None:
        """Start with nothing printed. With `updates`, print each change as well."""
        self.count = 0
        self.timed = True
        self._updates = updates
        self._pending: Decision | None = None
        # The latest seismic alert's number: as the rules count, and as it is printed.
        self._earthquake_numbers = (0, 0)
        self._progress = ""
        self._progress_at = -math.inf

    def take(self, found: Iterable[object], t: float) -> None:
        """Take what has been decoded by `t`."""
        for each in found:
            if isinstance(each, CapPerMessage):
                self.flush()
                self.count += 1
                self._print(self.count, t, _bulletin(each))
            elif isinstance(each, Decision) and each.outcome is not Outcome.OTHER_AREA:
                self._take_decision(each)
        if self._pending and t > self._pending.t + REPEAT_SECONDS:
            self.flush()

    def flush(self) -> None:
        """Print the alert that is waiting for the rest of its header, as it stands."""
        if pending := self._pending:
            self._pending = None
            self._print(pending.number, pending.t, _message(pending))

    def show_progress(self, seconds: float | None, share: float | None) -> None:
        """On a terminal, show how much audio, and what share of a file, is done."""
        now = time.monotonic()
        if not sys.stderr.isatty() or now < self._progress_at + _PROGRESS_SECONDS:
            return
        parts = [] if share is None else [f"{share:.0%}"]
        if seconds is not None:
            minutes, second = divmod(int(seconds), 60)
            parts.append(f"{minutes // 60}:{minutes % 60:02}:{second:02}")
        parts.append(_("messages: {count}").format(count=self.count))
        self._progress_at = now
        self._draw("  ".join(parts))

    def close(self) -> None:
        """Print any alert that is waiting, and erase the progress line."""
        self.flush()
        self._draw("")

    def _take_decision(self, decision: Decision) -> None:
        # Our numbers differ from the rules', which also count other areas' messages.
        rules_number, printed_number = self._earthquake_numbers
        if decision.number != rules_number:
            self.flush()
            self.count += 1
            self._pending = replace(decision, number=self.count)
            if decision.outcome is Outcome.SEISMIC:
                self._earthquake_numbers = (decision.number, self.count)
            if decision.outcome is not Outcome.SEISMIC or self._updates:
                self.flush()
        elif self._pending:
            self._pending = replace(decision, number=printed_number)
        elif self._updates:
            self._print(printed_number, decision.t, _message(decision))
        elif decision.cancelled:
            self._draw("")
            tell(_("Seismic alert {number} was false.").format(number=printed_number))

    def _print(self, number: int, t: float, fields: dict[str, object]) -> None:
        self._draw("")
        line = {"t": round(t, 3) if self.timed else None, **fields, "number": number}
        sys.stdout.write(json.dumps(line) + "\n")
        sys.stdout.flush()

    def _draw(self, progress: str) -> None:
        if progress or self._progress:
            sys.stderr.write(f"\r{' ' * len(self._progress)}\r{progress}")
            sys.stderr.flush()
            self._progress = progress


def _message(decision: Decision) -> dict[str, object]:
    header = decision.header
    return {
        "header": header.text,
        "event_code": header.event_code,
        "areas": header.areas,
        "level": level_of(header.event_code),
        "originator": header.originator,
        "sender": header.sender,
        "seismic": decision.outcome is Outcome.SEISMIC,
        "complete": header.complete,
        "damaged": header.damaged,
        "cancelled": decision.cancelled,
    }


def _bulletin(message: CapPerMessage) -> dict[str, object]:
    return {
        "header": None,
        "event_code": None,
        "areas": [],
        "level": Level.TEST if message.test else Level.WARNING,
        "originator": None,
        "sender": None,
        "seismic": False,
        "complete": True,
        "damaged": False,
        "cancelled": False,
        "message": message.reference,
        "fields": message.fields,
    }
