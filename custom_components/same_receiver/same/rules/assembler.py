"""Makes one message of up to three bursts."""

from collections.abc import Callable
from itertools import combinations
from typing import Final

from ..events import KNOWN_CODES
from ..header import UNKNOWN
from .burst import BYTE_SECONDS, LEAD_BYTES, Burst, Reading, read
from .kinship import different_messages, doubtful_copy
from .vote import agree, vote

BURSTS: Final = 3
# Beside the lost burst itself, this spans the two pauses around it: 2 s each in Mexico.
PATIENCE: Final = 5.0

# A faulty bus loses every eighth byte.
_CHARACTERS_PER_UNKNOWN: Final = 8


class Assembler:
    """Calls `on_message` with each header, and the start of its first burst."""

    def __init__(self, on_message: Callable[[Reading, float], None]) -> None:
        """Start between messages."""
        self._on_message = on_message
        self._bursts: list[Burst] = []
        self._delivered = False
        self._latest: Reading | None = None
        self._heard_at = 0.0
        self._verdicts = 0
        self.deadline: float | None = None

    def expect_burst(self, now: float) -> None:
        """Keep the message open until the header that has begun is in."""
        if self.deadline is not None:
            self.deadline = max(self.deadline, now + PATIENCE)

    def belongs(self, burst: Burst) -> bool:
        """Return whether a burst could be part of the open message."""
        others = (different_messages(earlier, burst) for earlier in self._bursts)
        return not (self._bursts and all(others))

    def outweighs(self, burst: Burst, header: Reading) -> bool:
        """Return whether a burst is a doubtful copy, and so must await the vote."""
        return bool(self._bursts) and doubtful_copy(self._bursts[-1], burst, header)

    def add(self, burst: Burst, now: float) -> None:
        """Take a whole burst."""
        if not self.belongs(burst):
            self.close()
        self._bursts.append(burst)
        self._heard_at, self._verdicts = now, 0
        self.deadline = now + PATIENCE + (LEAD_BYTES + len(burst.data)) * BYTE_SECONDS
        if len(self._bursts) == BURSTS:
            self.close()
        elif len(self._bursts) > 1 and not burst.summed and agree(*self._bursts):
            self.settle()

    def add_voted(self, burst: Burst, now: float) -> None:
        """Take another decoder's verdict, which may follow its bursts, or repeat."""
        if not self.belongs(burst):
            self.close()
        header = read(burst)
        repeated = (
            header == self._latest
            and now < self._heard_at + PATIENCE
            and self._verdicts < BURSTS
        )
        self._heard_at, self._verdicts = now, self._verdicts * repeated + 1
        if header.areas and UNKNOWN not in header.event and not repeated:
            self._deliver(header, (self._bursts or [burst])[0].started)
        self._delivered = self._delivered and bool(self._bursts)

    def settle(self) -> None:
        """Deliver the message if it can be made. Further bursts are its repeats."""
        if header := self._decide():
            self._deliver(header, self._bursts[0].started)

    def close(self) -> None:
        """End the message."""
        self.settle()
        self._bursts, self._delivered, self.deadline = [], False, None

    def end_of_message(self) -> None:
        """Take NNNN, after which even the same verdict is a new message."""
        self.close()
        self._latest = None

    def _deliver(self, header: Reading, started: float) -> None:
        if not self._delivered:
            self._delivered, self._latest = True, header
            self._on_message(header, started)

    def _decide(self) -> Reading | None:
        headers = [read(burst) for burst in self._bursts]
        first = max((n for n, b in enumerate(self._bursts) if b.summed), default=0)
        if len(headers) > 1:
            voted = read(vote(self._bursts[first:]))
            # One wrong bit makes an unlisted code of a test, and a vote is wrong too
            # often to be believed in that.
            believed = voted.event in KNOWN_CODES or any(
                one.event == voted.event and _identical(one, other)
                for one, other in combinations(headers, 2)
            )
            if voted.areas and UNKNOWN not in voted.event and believed:
                return voted
        return next(filter(_stands_alone, headers[first:]), None)


def _identical(one: Reading, other: Reading) -> bool:
    if one.text.endswith("-") and other.text.endswith("-"):
        return one.text == other.text
    return one.before_sender == other.before_sender


def _stands_alone(header: Reading) -> bool:
    allowed = len(header.text) // _CHARACTERS_PER_UNKNOWN + 1
    return (
        header.event in KNOWN_CODES
        and header.complete
        and header.text.count(UNKNOWN) <= allowed
    )
