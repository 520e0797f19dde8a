"""Finds out whether a decoder's bare headers are votes or bursts.

samedec prints a header once, after its own vote. minimodem prints each burst as it was
heard, and the lines look the same. Only a repeat tells them apart, so a header waits
for one.
"""

from dataclasses import dataclass, field, replace
from typing import Final

from .areas import areas_match
from .events import EARTHQUAKE, KNOWN_CODES
from .header import Header
from .rules import Decision, Rules
from .rules.assembler import BURSTS
from .rules.burst import BYTE_SECONDS

_PREAMBLE_BYTES: Final = 16
# In seconds. The longest pause between two bursts of a message is 2.2 s.
_LONGEST_PAUSE: Final = 2.3
# One wrong bit turns a test's code into an unknown one, which would be a warning. So
# such a header waits long enough for the third burst, in case the second is lost.
_UNKNOWN_CODE_SECONDS: Final = 8.0
# Noise seldom changes two bits of one character. Headers are two messages if it would
# have had to do so this often, or twice as often for bursts or an unknown code.
_MIN_UNLIKELY_DIFFERENCES: Final = 2
# No burst is this short. So the times of lines that are closer together, as in one read
# or in a log with no time stamps, do not show when they were on the air.
AT_ONCE_SECONDS: Final = 0.5


def air_seconds(header: Header) -> float:
    """Return how long one burst of a header is on the air."""
    return (_PREAMBLE_BYTES + len(header.text)) * BYTE_SECONDS


def message_seconds(header: Header) -> float:
    """Return the longest time from a header's first burst to its last."""
    return (BURSTS - 1) * _repeat_seconds(header)


def may_be_copies(one: Header, other: Header, *, bursts: bool = False) -> bool:
    """Return whether two headers differ by no more than noise explains."""
    known, codes = _are_known(one, other), (one.event_code, other.event_code)
    if one.damaged or other.damaged:
        return one.event_code == other.event_code or not known
    # The rules tell an earthquake's misheard burst from another message.
    if known and EARTHQUAKE not in codes and sum(_wrong_bits(*codes)) > 1:
        return False
    texts = (each.text.removesuffix(f"{each.sender}-") for each in (one, other))
    unlikely = sum(bits > 1 for bits in _wrong_bits(*texts))
    return unlikely < _MIN_UNLIKELY_DIFFERENCES * (1 if known and not bursts else 2)


@dataclass(slots=True)
class _Line:
    """The latest bare header."""

    header: Header
    t: float
    deadline: float | None = None
    """When it stops waiting. None once the rules have it."""
    late_bursts: int = 0
    """How many more bursts its message may have, if the rules took it as a vote."""
    is_repeat: bool = False
    similar: list[Header] = field(default_factory=list)
    """Headers that came with it and wait with it, since each may be a message too."""

    @property
    def headers(self) -> list[Header]:
        """Return this header and the similar ones."""
        return [self.header, *self.similar]

    def is_repeated_by(self, header: Header, t: float) -> bool:
        """Return whether a header that came at `t` may be a burst of this message."""
        soon = self.deadline is not None or t <= self.t + message_seconds(self.header)
        return (
            soon and len(self.headers) < BURSTS and may_be_copies(self.header, header)
        )

    def leaves_doubt(self, header: Header, t: float) -> bool:
        """Return whether neither its time nor its text shows a header to be a burst."""
        return (
            self.deadline is not None
            and t - self.t < AT_ONCE_SECONDS
            and all(_may_be_two_votes(each, header) for each in self.headers)
        )


class BareHeaders:
    """Passes each bare header to the rules, as a burst or as a vote."""

    def __init__(self, rules: Rules) -> None:
        """Start with a decoder that may be of either kind."""
        self.are_bursts = False
        """Whether the decoder has shown that it does not vote."""
        self._rules = rules
        self._latest: _Line | None = None

    @property
    def deadline(self) -> float | None:
        """Return when to call `stop_waiting`, or None if no header is waiting.

        Until then the rules' clock must stand still, since the header may yet reach
        them as a burst, with the time at which it came.
        """
        return self._latest.deadline if self._latest else None

    def take(self, header: Header, t: float) -> list[Decision]:
        """Take a bare header."""
        previous = self._latest
        if previous and previous.is_repeated_by(header, t):
            if not previous.leaves_doubt(header, t):
                return self._take_repeat(previous, header, t)
            previous.similar.append(header)
            return []
        found = self.stop_waiting(t)
        self._latest = _Line(header, t)
        if self.are_bursts or header.event_code == EARTHQUAKE:
            return found + self._rules.burst(header.text, t)
        known = header.event_code in KNOWN_CODES
        wait = _repeat_seconds(header) if known else _UNKNOWN_CODE_SECONDS
        self._latest.deadline = t + wait
        return found

    def take_garbled_burst(self) -> list[Decision]:
        """Take note of a burst that cannot be read, which no vote would print."""
        self.are_bursts = True
        return self._pass_as_burst()

    def stop_waiting(self, t: float) -> list[Decision]:
        """Pass on the waiting header as a vote, since nothing has repeated it."""
        line = self._latest
        if line is None or line.deadline is None:
            return []
        header = line.header
        # A decoder that votes prints no such header, so this one needs another burst.
        if not header.issued or (header.damaged and not _are_known(header)):
            return self._pass_as_burst()
        line.deadline, line.late_bursts = None, BURSTS - 1
        return [d for each in line.headers for d in self._rules.message(each.text, t)]

    def end_message(self, t: float, *, nnnn: bool = False) -> list[Decision]:
        """Take NNNN, or any other line after which a header is no repeat."""
        # A decoder that votes would have printed NNNN between similar headers too.
        bursts = nnnn and self._latest is not None and self._latest.similar
        found = self._pass_as_burst() if bursts else self.stop_waiting(t)
        self._latest = None
        return found

    def _take_repeat(self, previous: _Line, header: Header, t: float) -> list[Decision]:
        found = self._pass_as_burst()
        earthquake, gap = header.event_code == EARTHQUAKE, t - previous.t
        if earthquake:
            # SASMEX sends an earthquake three times, so even a vote is repeated. Only
            # the time between two of them can show that they are bursts.
            self.are_bursts |= AT_ONCE_SECONDS <= gap <= _repeat_seconds(header)
        else:
            # Two lines at once may be a message that was sent twice.
            third = previous.is_repeat or bool(previous.similar)
            self.are_bursts |= third or gap >= AT_ONCE_SECONDS
        if previous.late_bursts and not (
            earthquake or self._corrects(previous, header)
        ):
            previous.t, previous.late_bursts = t, previous.late_bursts - 1
            return found
        self._latest = _Line(header, t, is_repeat=True)
        return found + self._rules.burst(header.text, t)

    def _corrects(self, decided: _Line, header: Header) -> bool:
        """Return whether a late burst has a wanted area that the first one lacked."""
        wanted = self._rules.filters.areas
        missed = not areas_match(wanted, decided.header.areas)
        return missed and areas_match(wanted, header.areas)

    def _pass_as_burst(self) -> list[Decision]:
        line = self._latest
        if line is None or line.deadline is None:
            return []
        line.deadline = None
        return [
            d for each in line.headers for d in self._rules.burst(each.text, line.t)
        ]


def _may_be_two_votes(one: Header, other: Header) -> bool:
    """Return whether a decoder that votes may have printed these for two messages."""
    wrong_letters = sum(map(bool, _wrong_bits(one.event_code, other.event_code)))
    misheard_code = wrong_letters == 1 and not _are_known(one, other)
    return (
        not misheard_code
        and replace(one, sender=other.sender) != other
        and all(
            each.issued and not each.damaged and each.event_code != EARTHQUAKE
            for each in (one, other)
        )
    )


def _wrong_bits(one: str, other: str) -> list[int]:
    """Return in how many bits each character differs."""
    return [(ord(a) ^ ord(b)).bit_count() for a, b in zip(one, other, strict=False)]


def _repeat_seconds(header: Header) -> float:
    return air_seconds(header) + _LONGEST_PAUSE


def _are_known(*headers: Header) -> bool:
    return all(header.event_code in KNOWN_CODES for header in headers)
