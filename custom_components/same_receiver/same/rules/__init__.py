"""The firmware's rules, for sources that have none: bursts in, decisions out.

tests/cases holds them to the firmware's answers. Times are seconds on any clock that
never steps back.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
import math
from typing import Final

from ..events import EARTHQUAKE
from ..header import UNKNOWN, Header, parse_header
from ..reports import Outcome
from .assembler import Assembler
from .burst import BYTE_SECONDS, LEAD_BYTES, SURE, Burst, Reading, read, read_start
from .filters import Filters
from .seismic import REPEAT_SECONDS, SeismicWatch

__all__ = ["REPEAT_SECONDS", "Decision", "EndOfMessage", "Filters", "Outcome", "Rules"]

_ALARM_SECONDS: Final = 60.0


@dataclass(frozen=True, slots=True)
class Decision:
    """A message. It is given when first decided, at `t`, and again if it changes."""

    number: int
    t: float
    header: Header
    outcome: Outcome
    cancelled: bool = False


@dataclass(frozen=True, slots=True)
class EndOfMessage:
    """NNNN."""

    t: float


@dataclass(slots=True)
class _Earthquake:
    """The latest seismic alert."""

    decision: Decision
    reading: Reading
    earlier_alarm_until: float
    voted: bool = False

    def improve(self, reading: Reading, *, voted: bool) -> list[Decision]:
        """Take a header that knows more, until a vote has had the last word."""
        if self.voted:
            return []
        self.voted = voted
        if reading.known < self.reading.known + (not voted):
            return []
        before, self.reading = self.decision, reading
        self.decision = replace(before, header=parse_header(reading.text))
        return [self.decision] if self.decision != before else []


class Rules:
    """Each method returns the decisions that it has made or changed."""

    def __init__(self, filters: Filters | None = None) -> None:
        """Start with nothing heard. `filters` may be replaced at any time."""
        self.filters = filters or Filters()
        self._assembler = Assembler(self._on_message)
        self._watch = SeismicWatch()
        self._earthquake: _Earthquake | None = None
        self._alarm_until = -math.inf
        self._count = 0
        self._now = 0.0
        self._news: list[Decision] = []

    @property
    def deadline(self) -> float | None:
        """Return when `advance` next has work, or None between messages."""
        return self._assembler.deadline

    def advance(self, t: float) -> list[Decision]:
        """Let time pass, which decides a message that nothing has followed."""
        self._wait(t)
        return self._take_news()

    def burst(
        self, text: str, t: float, confidence: Sequence[int] | None = None
    ) -> list[Decision]:
        """Take one burst as text that ended at `t`, with a confidence from 0 to 3."""
        return self.whole_burst(_from_text(text, t, confidence), t)

    def message(self, text: str, t: float) -> list[Decision]:
        """Take a header that another decoder has already voted on."""
        self._wait(t)
        self._assembler.add_voted(_from_text(text, t), t)
        return self._take_news()

    def header_start(self, t: float) -> list[Decision]:
        """Take note that a burst has begun."""
        self._wait(t)
        self._assembler.expect_burst(t)
        return self._take_news()

    def partial_burst(self, burst: Burst, t: float) -> list[Decision]:
        """Take a burst that is still arriving, for the sake of an early EQW."""
        self._wait(t)
        self._raise_on_burst(burst, read_start(burst))
        return self._take_news()

    def whole_burst(self, burst: Burst, t: float) -> list[Decision]:
        """Take a burst that is over."""
        self._wait(t)
        header = read(burst)
        if self._raise_on_burst(burst, header) and self._earthquake:
            self._news += self._earthquake.improve(header, voted=False)
        if self._watch.refutes(burst, self.filters) and self._earthquake:
            self._news.append(replace(self._earthquake.decision, cancelled=True))
            self._alarm_until = self._earthquake.earlier_alarm_until
            self._earthquake = None
        self._assembler.add(burst, t)
        return self._take_news()

    def end_of_message(self, t: float) -> list[Decision]:
        """Take NNNN."""
        self._wait(t)
        self._watch.end_of_message()
        self._assembler.end_of_message()
        return self._take_news()

    def _wait(self, t: float) -> None:
        if self.deadline is not None and t >= self.deadline:
            self._now = self.deadline
            self._assembler.close()
        self._now = t

    def _on_message(self, header: Reading, started: float) -> None:
        if not self._raise_if_earthquake(header, started, on_trial=False):
            outcome = self.filters.judge(header)
            held = outcome is Outcome.ALERT and self._now < self._alarm_until
            self._decide(header, Outcome.HELD if held else outcome)
        elif self._earthquake:
            self._news += self._earthquake.improve(header, voted=True)

    def _raise_on_burst(self, burst: Burst, header: Reading) -> bool:
        doubtful = self._assembler.outweighs(burst, header)
        return not doubtful and self._raise_if_earthquake(header, burst.started)

    def _raise_if_earthquake(
        self, header: Reading, started: float, *, on_trial: bool = True
    ) -> bool:
        """Return whether a header is a seismic alert, new or repeated."""
        if header.event != EARTHQUAKE or not self.filters.covers(header):
            return False
        if self._watch.among_repeats(started):
            return True
        if self.filters.seismic:
            self._watch.begin(started, on_trial=on_trial)
            self._earthquake = _Earthquake(
                self._decide(header, Outcome.SEISMIC), header, self._alarm_until
            )
            self._alarm_until = self._now + _ALARM_SECONDS
        return self.filters.seismic

    def _decide(self, header: Reading, outcome: Outcome) -> Decision:
        self._count += 1
        decision = Decision(self._count, self._now, parse_header(header.text), outcome)
        self._news.append(decision)
        return decision

    def _take_news(self) -> list[Decision]:
        news, self._news = self._news, []
        return news


def _from_text(text: str, t: float, confidence: Sequence[int] | None = None) -> Burst:
    start = 0 if text.startswith("-") else len("ZCZC")
    # What is unknown has no vote, like a byte that the chip lost.
    data = text[start:].encode("latin-1", "replace").replace(UNKNOWN.encode(), b"\0")
    return Burst(
        data,
        (SURE,) * len(data) if confidence is None else tuple(confidence[start:]),
        t - (LEAD_BYTES + len(data)) * BYTE_SECONDS,
    )
