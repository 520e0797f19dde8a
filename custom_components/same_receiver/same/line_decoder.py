"""Many lines to messages: applies the rules to another decoder's SAME or RDS lines."""

from typing import Final

from .cap_per import CapPerMessage
from .cap_per_assembler import CapPerAssembler
from .decoder_lines import DecoderLine, Kind, parse_decoder_line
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
        self.hides_repeats: bool | None = None
        """Whether the decoder is multimon-ng without -v1. None until a line shows."""
        self.group_at: float | None = None
        """When an RDS group was last heard. None unless the lines are RDS."""
        self._assembler = CapPerAssembler()
        self._previous: DecoderLine | None = None
        self._first_end_at: float | None = None

    @property
    def deadline(self) -> float | None:
        """Return when to call advance if no line comes first."""
        deadlines = (self.rules.deadline, self._assembler.deadline)
        return min((at for at in deadlines if at is not None), default=None)

    def feed(self, line: str, t: float) -> list[Decision | CapPerMessage]:
        """Take any line, and return the messages that it makes or changes."""
        found = self.advance(t)
        if group := parse_group(line):
            if not group.lost:
                self.group_at = t
            found += self._assembler.feed(group, t)
        elif parsed := parse_decoder_line(line):
            self._detect_hidden_repeats(parsed, t)
            # A SAME line, long after the last group, shows that this is no RDS decoder:
            # the owner has changed it, or one odd line looked like a group.
            if self.group_at is not None and t - self.group_at > OFF_AIR_SECONDS:
                self.group_at = None
            if parsed.header is None:
                found += self.rules.end_of_message(t)
            elif parsed.kind is Kind.BURST:
                found += self.rules.burst(parsed.header.text, t)
            else:
                found += self.rules.message(parsed.header.text, t)
        return found

    def advance(self, t: float) -> list[Decision | CapPerMessage]:
        """Let time pass, and return the messages that nothing has followed."""
        return [*self.rules.advance(t), *self._assembler.poll(t)]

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
