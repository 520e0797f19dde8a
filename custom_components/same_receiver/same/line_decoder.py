"""Many lines to messages: applies the rules to another decoder's SAME or RDS lines."""

import math
from typing import Final

from .areas import areas_match
from .bare_headers import AT_ONCE_SECONDS, BareHeaders, may_be_copies, message_seconds
from .cap_per import CapPerMessage
from .cap_per_assembler import CapPerAssembler
from .decoder_lines import DecoderLine, Kind, has_garbled_burst, parse_decoder_line
from .events import EARTHQUAKE
from .header import Header
from .rds import parse_group
from .rules import Decision, Filters, Rules

# An FM station is off the air once it has sent no RDS group for this long.
OFF_AIR_SECONDS: Final = 30

# The three NNNN of one message come within this time.
_END_SECONDS = 15.0


class LineDecoder:
    """Applies the rules to lines. Times are seconds on any steady clock."""

    def __init__(self, filters: Filters) -> None:
        """Start with nothing heard."""
        self.rules = Rules(filters)
        self.bare_headers = BareHeaders(self.rules)
        self.hides_repeats: bool | None = None
        """Whether the decoder is multimon-ng without -v1. None until a line shows."""
        self.group_at: float | None = None
        """When an RDS group was last heard. None unless the lines are RDS."""
        self._assembler = CapPerAssembler()
        self._previous: DecoderLine | None = None
        self._first_end_at: float | None = None
        # The latest decision since the last NNNN.
        self._decision: Decision | None = None
        # The last two headers of the current message, and when the latest came.
        self._recent: list[Header] = []
        self._header_at = -math.inf
        self._now = -math.inf

    @property
    def deadline(self) -> float | None:
        """Return when to call advance if no line comes first."""
        same = self.bare_headers.deadline or self.rules.deadline
        deadlines = (same, self._assembler.deadline)
        return min((at for at in deadlines if at is not None), default=None)

    def feed(self, line: str, t: float) -> list[Decision | CapPerMessage]:
        """Take any line, and return the messages that it makes or changes."""
        found = self.advance(t)
        t = self._now
        if has_garbled_burst(line):
            found += self.bare_headers.take_garbled_burst()
        if group := parse_group(line):
            if not group.lost:
                self.group_at = t
            found += self._assembler.feed(group, t)
        elif parsed := parse_decoder_line(line):
            # A SAME line, long after the last group, shows that this is no RDS decoder:
            # the owner has changed it, or one odd line looked like a group.
            if self.group_at is not None and t - self.group_at > OFF_AIR_SECONDS:
                self.group_at = None
            found += self._take(parsed, t)
            self._detect_hidden_repeats(parsed, t)
        return found

    def advance(self, t: float) -> list[Decision | CapPerMessage]:
        """Let time pass, and return the messages that nothing has followed."""
        t = self._now = max(self._now, t)
        found: list[Decision] = []
        if (due := self.bare_headers.deadline) is not None and t >= due:
            found += self.bare_headers.stop_waiting(due)
        if self.bare_headers.deadline is None:
            found += self.rules.advance(t)
        return [*found, *self._assembler.poll(t)]

    def _take(self, line: DecoderLine, t: float) -> list[Decision]:
        header = line.header
        if header is None:
            return self._end_message(t, nnnn=True)
        found = self._end_message(t) if self._begins_another(line, header, t) else []
        self._recent, self._header_at = [*self._recent[-1:], header], t
        if not line.bare:
            found += self.bare_headers.end_message(t)
        if line.bare:
            found += self.bare_headers.take(header, t)
        elif line.kind is Kind.BURST or self._is_early_report(header):
            found += self.rules.burst(header.text, t)
        elif not self._is_vote_on_decided_bursts(header, t):
            found += self.rules.message(header.text, t)
        self._decision = found[-1] if found else self._decision
        if self._is_ordinary_earthquake(header) and not self._is_decided(header, t):
            found += self.rules.message(header.text, t)
            self._decision = found[-1] if found else self._decision
        return found

    def _end_message(self, t: float, *, nnnn: bool = False) -> list[Decision]:
        self._decision, self._recent, self._header_at = None, [], -math.inf
        found = self.bare_headers.end_message(t, nnnn=nnnn)
        return found + self.rules.end_of_message(t)

    def _begins_another(self, line: DecoderLine, header: Header, t: float) -> bool:
        """Return whether a header begins a message, though no pause or NNNN shows it.

        The rules would vote on it together with the bursts before it. They tell an
        earthquake from other messages by themselves.
        """
        bursts = not line.bare or self.bare_headers.are_bursts
        return t - self._header_at < AT_ONCE_SECONDS and all(
            EARTHQUAKE not in {earlier.event_code, header.event_code}
            and not may_be_copies(earlier, header, bursts=bursts)
            for earlier in self._recent
        )

    def _is_early_report(self, header: Header) -> bool:
        """Return whether this is the start of a seismic alert, as a board reports it.

        As a vote it would be final, and the whole header could not replace it.
        """
        return self._is_seismic(header) and header.purge is None

    def _is_seismic(self, header: Header) -> bool:
        return header.event_code == EARTHQUAKE and self.rules.filters.seismic

    def _is_vote_on_decided_bursts(self, header: Header, t: float) -> bool:
        """Return whether the rules have already voted on the same bursts.

        multimon-ng may elect two bursts that were cut off alike, where the rules
        elected the whole one. The two results are one message.
        """
        after_burst = self._previous is not None and self._previous.kind is Kind.BURST
        return (
            after_burst and not self._is_seismic(header) and self._is_decided(header, t)
        )

    def _is_ordinary_earthquake(self, header: Header) -> bool:
        """Return whether this is an EQW that the rules would keep for their vote."""
        filters = self.rules.filters
        return (
            header.event_code == EARTHQUAKE
            and not filters.seismic
            and header.issued is not None
            and areas_match(filters.areas, header.areas)
        )

    def _is_decided(self, header: Header, t: float) -> bool:
        decision = self._decision
        return (
            decision is not None
            and t <= decision.t + message_seconds(header)
            and may_be_copies(decision.header, header)
        )

    def _detect_hidden_repeats(self, line: DecoderLine, t: float) -> None:
        """Learn from each line whether the decoder hides repeated messages.

        With -v1, multimon-ng prints a burst before each message. Without it, it prints
        only the NNNN of a message that has the same header as the last.
        """
        previous, self._previous = self._previous, line
        if line.kind is Kind.BURST or not line.multimon:
            self.hides_repeats = False
        elif line.kind is Kind.MESSAGE:
            self.hides_repeats = previous is None or previous.kind is not Kind.BURST
        elif self._first_end_at is None:
            # A first NNNN proves nothing: we may have connected after its header.
            self._first_end_at = t
        elif self.hides_repeats is None and t - self._first_end_at > _END_SECONDS:
            self.hides_repeats = True
