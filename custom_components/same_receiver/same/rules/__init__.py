"""The firmware's rules, for sources that have none: bursts in, decisions out.

The cases in tests/cases check that these rules and the firmware's give the same
answers. Times are seconds on any clock that never steps back.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
import math
from typing import Final

from ..events import EARTHQUAKE  # noqa: F401 - Released as a name of this module
from ..header import UNKNOWN, Header, parse_header
from ..reports import Outcome
from .assembler import Assembler
from .burst import BYTE_SECONDS, LEAD_BYTES, SURE, Burst, Reading, read, read_start
from .earthquake_detector import REPEAT_SECONDS, EarthquakeDetector
from .filters import Filters
from .seismic import SeismicWatch  # noqa: F401 - Released as a name of this module
from .similarity import within_noise

__all__ = ["REPEAT_SECONDS", "Decision", "EndOfMessage", "Filters", "Outcome", "Rules"]

_ALARM_SECONDS: Final = 60.0


@dataclass(frozen=True, slots=True)
class Decision:
    """A message, first decided at `t`. A change is sent with the same `number`."""

    number: int
    t: float
    header: Header
    outcome: Outcome
    cancelled: bool = False


@dataclass(frozen=True, slots=True)
class EndOfMessage:
    """The NNNN that ends a message, heard at `t`."""

    t: float


@dataclass(slots=True)
class _Earthquake:
    """The latest seismic alert."""

    decision: Decision
    reading: Reading
    # When the previous alarm ends. That end applies again if this alert is canceled.
    earlier_alarm_until: float
    voted: bool = False

    def improve(self, reading: Reading, *, voted: bool) -> list[Decision]:
        """Adopt a better reading of the header, until the vote has given its own."""
        if self.voted:
            return []
        self.voted = voted
        # The vote's reading wins a tie. A single burst must know more to replace ours.
        needed = self.reading.known if voted else self.reading.known + 1
        if reading.known < needed:
            return []
        before, self.reading = self.decision, reading
        self.decision = replace(before, header=parse_header(reading.text))
        return [self.decision] if self.decision != before else []


class Rules:
    """Makes messages of bursts. Each method returns the new or changed decisions."""

    def __init__(self, filters: Filters | None = None) -> None:
        """Start with nothing heard. `filters` may be replaced at any time."""
        self.filters = filters or Filters()
        self._assembler = Assembler(self._on_message)
        self._detector = EarthquakeDetector()
        self._earthquake: _Earthquake | None = None
        self._alarm_until = -math.inf
        self._count = 0
        self._now = 0.0
        self._decisions: list[Decision] = []

    @property
    def deadline(self) -> float | None:
        """Return when `advance` next has work, or None between messages."""
        return self._assembler.deadline

    def advance(self, t: float) -> list[Decision]:
        """Let time pass, which decides a message that nothing has followed."""
        self._advance_to(t)
        return self._take_decisions()

    def burst(
        self, text: str, t: float, confidence: Sequence[int] | None = None
    ) -> list[Decision]:
        """Take the text of a burst that ended at `t`.

        `confidence` has a number from 0 to 3 for each character. Without it, all are 3.
        """
        return self.whole_burst(_from_text(text, t, confidence), t)

    def message(self, text: str, t: float) -> list[Decision]:
        """Take a header that another decoder has already voted on."""
        self._advance_to(t)
        self._assembler.add_voted(_from_text(text, t), t)
        return self._take_decisions()

    def header_start(self, t: float) -> list[Decision]:
        """Take note that a burst has begun."""
        self._advance_to(t)
        self._assembler.expect_burst(t)
        return self._take_decisions()

    def partial_burst(self, burst: Burst, t: float) -> list[Decision]:
        """Take a burst that is still arriving, so that an EQW is raised early."""
        self._advance_to(t)
        burst = self._assembler.corroborated(burst)
        self._raise_on_burst(burst, read_start(burst))
        return self._take_decisions()

    def whole_burst(self, burst: Burst, t: float) -> list[Decision]:
        """Take a burst that is over."""
        self._advance_to(t)
        burst = self._assembler.corroborated(burst)
        header = read(burst)
        if self._raise_on_burst(burst, header) and self._earthquake:
            self._decisions += self._earthquake.improve(header, voted=False)
        if self._detector.refutes(burst, self.filters) and self._earthquake:
            self._decisions.append(replace(self._earthquake.decision, cancelled=True))
            self._alarm_until = self._earthquake.earlier_alarm_until
            self._earthquake = None
        self._assembler.add(burst, t)
        return self._take_decisions()

    def end_of_message(self, t: float) -> list[Decision]:
        """Take NNNN."""
        self._advance_to(t)
        self._detector.end_of_message()
        self._assembler.end_of_message()
        return self._take_decisions()

    def _advance_to(self, t: float) -> None:
        if self.deadline is not None and t >= self.deadline:
            self._now = self.deadline
            self._assembler.close()
        self._now = t

    def _on_message(self, header: Reading, started: float) -> None:
        if self._raise_if_earthquake(header, started, provisional=False):
            if self._earthquake:
                self._decisions += self._earthquake.improve(header, voted=True)
        elif (
            self._earthquake
            and self._detector.among_repeats(started)
            and within_noise(self._earthquake.reading, header)
            and not self._assembler.witnessed
        ):
            # This is the seismic alert again, with its event or its area misheard.
            self._earthquake.voted = True
        else:
            outcome = self.filters.judge(header)
            held = outcome is Outcome.ALERT and self._now < self._alarm_until
            self._decide(header, Outcome.HELD if held else outcome)

    def _raise_on_burst(self, burst: Burst, header: Reading) -> bool:
        doubtful = self._assembler.outweighs(burst, header)
        return not doubtful and self._raise_if_earthquake(header, burst.started)

    def _raise_if_earthquake(
        self, header: Reading, started: float, *, provisional: bool = True
    ) -> bool:
        """Raise an alert for a new earthquake. Return True for a repeat as well."""
        if self._detector.is_repeat(header, started, self.filters):
            return True
        if not self._detector.is_seismic(header, self.filters):
            return False
        self._detector.begin(started, provisional=provisional)
        decision = self._decide(header, Outcome.SEISMIC)
        self._earthquake = _Earthquake(decision, header, self._alarm_until)
        self._alarm_until = self._now + _ALARM_SECONDS
        return True

    def _decide(self, header: Reading, outcome: Outcome) -> Decision:
        self._count += 1
        decision = Decision(self._count, self._now, parse_header(header.text), outcome)
        self._decisions.append(decision)
        return decision

    def _take_decisions(self) -> list[Decision]:
        decisions, self._decisions = self._decisions, []
        return decisions


def _from_text(text: str, t: float, confidence: Sequence[int] | None = None) -> Burst:
    start = 0 if text.startswith("-") else len("ZCZC")
    # A `?` becomes a zero byte, which the vote takes for a lost byte and ignores.
    data = text[start:].encode("latin-1", "replace").replace(UNKNOWN.encode(), b"\0")
    return Burst(
        data,
        (SURE,) * len(data) if confidence is None else tuple(confidence[start:]),
        t - (LEAD_BYTES + len(data)) * BYTE_SECONDS,
    )
