"""Radio samples to messages: decodes all the transmitters that an SDR stick hears.

When several transmitters send one message, their copies are merged.
"""

from dataclasses import dataclass, field, replace

from .header import UNKNOWN
from .modem import Decoder, Heard
from .rules import Decision, Filters, Outcome
from .sdr import AUDIO_RATE, STEP_BYTES, STEP_SECONDS, Band, Carrier

# Copies from two transmitters are one message if they come within these times. Ordinary
# messages get longer, since neighboring stations take turns to send them.
_SAME_EARTHQUAKE_SECONDS = 20.0
_SAME_MESSAGE_SECONDS = 60.0
# A transmitter is remembered for this long after its carrier drops. Otherwise, its next
# burst or message would be taken for a neighbor's copy.
_LINGER_SECONDS = _SAME_MESSAGE_SECONDS


@dataclass(frozen=True, slots=True)
class Reception:
    """A message, and the carrier that brought it first."""

    decision: Decision
    carrier: Carrier


@dataclass(eq=False, slots=True)
class _Transmitter:
    carrier: Carrier
    heard_at: float
    decoder: Decoder


@dataclass(slots=True)
class _Message:
    reception: Reception
    copies: dict[_Transmitter, Decision] = field(default_factory=dict)


class BandDecoder:
    """Reports each message as soon as any one transmitter has brought it."""

    def __init__(self, filters: Filters) -> None:
        """Start with no transmitter known."""
        self.seconds = 0.0
        """The length of the stream so far, which is the clock of the decisions."""
        self.strongest: Carrier | None = None
        """The strongest carrier that is on the air now."""
        self.filters = filters
        """The filters, which may be replaced at any time."""
        self._band = Band()
        self._pending = b""
        self._transmitters: list[_Transmitter] = []
        self._messages: list[_Message] = []
        self._count = 0

    @property
    def wanted(self) -> int:
        """Return how many more bytes `feed` needs before it can decode anything."""
        return STEP_BYTES - len(self._pending)

    def feed(self, iq: bytes) -> list[Reception]:
        """Take any amount of samples, and return the messages made or changed."""
        iq = self._pending + iq
        whole = len(iq) - len(iq) % STEP_BYTES
        self._pending = iq[whole:]
        found = []
        for at in range(0, whole, STEP_BYTES):
            self._update_transmitters(self._band.step(iq[at : at + STEP_BYTES]))
            self.seconds += STEP_SECONDS
            rows = self._band.audio([each.carrier for each in self._transmitters])
            for transmitter, audio in zip(self._transmitters, rows, strict=True):
                transmitter.decoder.rules.filters = self.filters
                found += self._merge(transmitter, transmitter.decoder.feed(audio))
        return found

    def finish(self) -> list[Reception]:
        """Decide what is pending, because the stream has stopped."""
        self._pending = b""
        self.strongest = None
        return [
            reception
            for transmitter in self._transmitters
            for reception in self._merge(transmitter, transmitter.decoder.finish())
        ]

    def skip(self, seconds: float) -> None:
        """After `finish`, advance the clock by the time that the stream was stopped."""
        self.seconds += seconds
        for transmitter in self._transmitters:
            transmitter.decoder.skip(seconds)

    def _update_transmitters(self, carriers: list[Carrier]) -> None:
        self.strongest = carriers[0] if carriers else None
        unheard = self._transmitters
        self._transmitters = []
        for carrier in carriers:
            known = [each for each in unheard if each.carrier.is_near(carrier)]
            transmitter = known[0] if known else self._new_transmitter(carrier)
            transmitter.carrier, transmitter.heard_at = carrier, self.seconds
            self._transmitters.append(transmitter)
            unheard = [each for each in unheard if each not in known]
        self._transmitters += [
            each for each in unheard if self.seconds - each.heard_at < _LINGER_SECONDS
        ]

    def _new_transmitter(self, carrier: Carrier) -> _Transmitter:
        decoder = Decoder(AUDIO_RATE)
        decoder.skip(self.seconds)
        return _Transmitter(carrier, self.seconds, decoder)

    def _merge(self, transmitter: _Transmitter, heard: list[Heard]) -> list[Reception]:
        changed = []
        for copy in (each for each in heard if isinstance(each, Decision)):
            message = self._message_of(transmitter, copy)
            message.copies[transmitter] = copy
            first = message.reception.decision
            best = min(message.copies.values(), key=_doubt)
            decision = replace(first, header=best.header, cancelled=best.cancelled)
            if decision != first or len(message.copies) == 1:
                message.reception = replace(message.reception, decision=decision)
                changed.append(message.reception)
        return changed

    def _message_of(self, transmitter: _Transmitter, copy: Decision) -> _Message:
        for message in reversed(self._messages):
            earlier = message.copies.get(transmitter)
            if earlier and earlier.number == copy.number:
                return message
        for message in self._messages:
            if transmitter not in message.copies and _same_message(
                message.reception.decision, copy
            ):
                return message
        self._count += 1
        reception = Reception(replace(copy, number=self._count), transmitter.carrier)
        self._messages = [
            message
            for message in self._messages
            if copy.t - message.reception.decision.t < _SAME_MESSAGE_SECONDS
        ]
        self._messages.append(_Message(reception))
        return self._messages[-1]


def _doubt(copy: Decision) -> tuple[bool, bool, int]:
    """Rank a copy, best first: not canceled, then complete, then least damaged."""
    return copy.cancelled, not copy.header.complete, copy.header.text.count(UNKNOWN)


def _same_message(first: Decision, copy: Decision) -> bool:
    """Return whether two transmitters sent one message. Their senders may differ."""
    if first.cancelled:
        return False
    if Outcome.SEISMIC in (first.outcome, copy.outcome):
        soon = copy.t - first.t < _SAME_EARTHQUAKE_SECONDS
        return soon and first.outcome is copy.outcome
    a, b = (
        "".join((each.header.event_code, *each.header.areas)) for each in (first, copy)
    )
    return (
        copy.t - first.t < _SAME_MESSAGE_SECONDS
        and len(a) == len(b)
        and all(x == y or UNKNOWN in (x, y) for x, y in zip(a, b, strict=True))
    )
