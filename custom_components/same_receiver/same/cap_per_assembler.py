"""Puts CAP-PER messages together from RDS groups.

A message is 16 pieces, sent over and over. A piece has an address but no checksum,
and nothing names its message, so a full set may hold the end of one message and the
start of the next. It counts once it is heard again, or once nothing follows it.
"""

from dataclasses import dataclass, field

from .cap_per import ALARM, TEST, CapPerMessage
from .rds import Group

_GROUP_TYPES = ("9A", "11A")
_PIECES = 16
# Nothing follows after this long, or after a few of a slower station's usual gaps.
_QUIET_SECONDS = 1.0
_QUIET_GAPS = 4
_FORGET_PIECES_SECONDS = 30.0
_FORGET_MESSAGE_SECONDS = 15 * 60.0
_MAX_REMEMBERED = 64


@dataclass(slots=True)
class _Collection:
    """Pieces that do not contradict one another."""

    programme_type: int
    first_at: float
    last_at: float
    pieces: dict[int, bytes] = field(default_factory=dict)
    count: int = 0
    # The addresses heard since they were last all heard, and how often that was.
    heard: set[int] = field(default_factory=set)
    rounds: int = 0
    # The addresses of the pass that the station seems to be making.
    this_pass: list[int] = field(default_factory=list)
    # How many of the latest pieces came as 0, 1, 2…, and whether all 16 ever did.
    run: int = 0
    ran_in_order: bool = False
    # It began with pieces that may be the previous message's.
    inherited: bool = False

    def add(self, address: int, data: bytes, now: float) -> None:
        self.pieces[address] = data
        self.count += 1
        self.last_at = now
        self.heard.add(address)
        if len(self.heard) == _PIECES:
            self.heard.clear()
            self.rounds += 1
        self.this_pass = [*self._pass_before(address), address]
        self.run = address + 1 if address in (0, self.run) else 0
        self.ran_in_order |= self.run == _PIECES

    def successor(self, address: int, now: float) -> "_Collection":
        """Begin the message that contradicts this one at an address.

        The two may have begun alike, so the pass that is under way goes with it.
        """
        successor = _Collection(self.programme_type, now, now)
        for shared in self._pass_before(address):
            successor.add(shared, self.pieces[shared], now)
            successor.inherited = True
        return successor

    def _pass_before(self, address: int) -> list[int]:
        if address == self.run > 0:
            return list(range(address))
        if (
            address in self.this_pass
            or len(self.this_pass) == _PIECES
            or (address == 0 and self.this_pass[-1:] == [_PIECES - 1])
        ):
            return []
        return self.this_pass

    @property
    def message(self) -> CapPerMessage:
        data = b"".join(self.pieces[address] for address in range(_PIECES))
        return CapPerMessage(self.programme_type, data)

    @property
    def quiet_at(self) -> float:
        gap = (self.last_at - self.first_at) / self.count
        return self.last_at + max(_QUIET_SECONDS, _QUIET_GAPS * gap)


class CapPerAssembler:
    """Gives each message of one station once. Times are seconds on any steady clock."""

    def __init__(self) -> None:
        """Start with nothing heard."""
        self._station: int | None = None
        self._collection: _Collection | None = None
        self._doubted: dict[CapPerMessage, float] = {}
        self._given: dict[CapPerMessage, float] = {}

    @property
    def deadline(self) -> float | None:
        """Return when to call poll if no group comes first."""
        if self._collection and self._collection.rounds:
            return self._collection.quiet_at
        return None

    def feed(self, group: Group, now: float) -> list[CapPerMessage]:
        """Take any group of the station, and return the new messages."""
        messages = self.poll(now)
        if group.a is not None and group.a != self._station:
            if self._station is not None:
                messages += self.finish()
            self._station = group.a
        if (
            group.type in _GROUP_TYPES
            and (programme_type := group.programme_type) in (ALARM, TEST)
            and group.b is not None
            and group.c is not None
            and group.d is not None
        ):
            data = group.c.to_bytes(2) + group.d.to_bytes(2)
            messages += self._add(programme_type, group.b % _PIECES, data, now)
        return messages

    def poll(self, now: float) -> list[CapPerMessage]:
        """Return the message that nothing has followed, if it is time."""
        if (collection := self._collection) is None:
            return []
        forget_at = collection.last_at + _FORGET_PIECES_SECONDS
        return self.finish() if now >= (self.deadline or forget_at) else []

    def finish(self) -> list[CapPerMessage]:
        """Return what is complete, as nothing more will come, and drop the rest."""
        collection, self._collection = self._collection, None
        return self._give(collection) if collection and collection.rounds else []

    def _add(
        self, programme_type: int, address: int, data: bytes, now: float
    ) -> list[CapPerMessage]:
        messages = []
        if self._collection and self._collection.programme_type != programme_type:
            messages += self.finish()
        collection = self._collection or _Collection(programme_type, now, now)
        if collection.pieces.get(address, data) != data:
            messages += self._replaced(collection)
            collection = collection.successor(address, now)
        self._collection = collection
        collection.add(address, data, now)
        if collection.rounds > 1:
            messages += self._give(collection)
        return messages

    def _replaced(self, collection: _Collection) -> list[CapPerMessage]:
        """Return a message that another follows at once, if it was one clean pass."""
        if not collection.ran_in_order:
            return []
        if collection.inherited and _is_new(self._doubted, collection):
            return []
        return self._give(collection)

    def _give(self, collection: _Collection) -> list[CapPerMessage]:
        return [collection.message] if _is_new(self._given, collection) else []


def _is_new(recent: dict[CapPerMessage, float], collection: _Collection) -> bool:
    """Note a collection's message, and return whether it was not noted lately."""
    message, now = collection.message, collection.last_at
    before = recent.pop(message, None)
    recent[message] = now
    if len(recent) > _MAX_REMEMBERED:
        del recent[next(iter(recent))]
    return before is None or now - before > _FORGET_MESSAGE_SECONDS
