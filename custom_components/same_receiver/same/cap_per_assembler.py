"""Puts CAP-PER messages together from RDS groups. docs/cap.md gives the rules."""

from collections import deque
from collections.abc import Iterable

from . import cap_per_passes as passes
from .cap_per import ALARM, TEST, CapPerMessage
from .cap_per_passes import PIECES, Piece, Pieces
from .rds import Group

_GROUP_TYPES = ("9A", "11A")
_PIECE_BYTES = 4
# A station has stopped sending after this long, or a few of its usual gaps if longer.
_QUIET_SECONDS = 1.0
_FORGET_MESSAGE_SECONDS = 15 * 60.0
_MAX_REMEMBERED = 64
# A whole pass counts by itself if it follows no more than half a pass of other pieces.
_CUT_IN_PIECES = PIECES + PIECES // 2
_MAX_PIECES = 6 * PIECES


class _Collection:
    """The latest pieces of one station and programme type."""

    def __init__(self, programme_type: int) -> None:
        self.programme_type = programme_type
        self.quiet_at: float | None = None
        self._run: list[Piece] = []
        # The pieces since the last contradiction, starting with the one that made it.
        self._agreeing: list[Piece] = []
        # The pieces before that one in the same pass, which may be either message's.
        self._inherited: list[Piece] = []

    def add(self, piece: Piece) -> list[Pieces]:
        """Take a piece, and return the sets that are now sure."""
        if self._run and piece.t - self._run[-1].t > passes.FORGET_SECONDS:
            self._run, self._agreeing, self._inherited = [], [], []
        if len(self._run) == _MAX_PIECES:
            # Drop a whole pass, so that the other passes still begin at every 16th.
            self._run = self._run[PIECES:]
        self._run = [*self._run, piece]
        run = passes.since_break(self._run)
        ordered = passes.counts_up(run)
        found: list[Pieces] = []
        if self._contradicts(piece):
            found += self._replace(piece, ordered=ordered)
        self._agreeing = [*self._agreeing[-_MAX_PIECES:], piece]
        latest = run[-PIECES:]
        gap = (piece.t - latest[0].t) / len(latest)
        self.quiet_at = piece.t + max(_QUIET_SECONDS, passes.USUAL_GAPS * gap)

        found += passes.whole_passes(run, ended=False)
        pieces = passes.bridged(self._pieces)
        # Leave out the last pass, or two if the order varies. Each earlier piece has
        # since had its chance to be contradicted.
        unchallenged = pieces[: -PIECES if ordered else -2 * PIECES]
        if (
            (passes.is_in_order(latest) and len(self._agreeing) >= PIECES)
            or (passes.is_complete(unchallenged) and passes.is_patched(pieces))
            or passes.is_repeated(self._pieces)
        ):
            found.append(self._pieces)
        return found

    def settle(self) -> list[Pieces]:
        """Return the sets that are sure now that nothing has followed them."""
        self.quiet_at = None
        run, pieces = passes.since_break(self._run), passes.bridged(self._pieces)
        found = [*passes.whole_passes(run, ended=True)]
        if (
            passes.is_complete(pieces[:PIECES])
            or passes.is_patched(pieces)
            or passes.ends_with_shuffled_pass(pieces)
        ):
            found.append(pieces)
        elif len(run) <= _CUT_IN_PIECES and passes.ends_with_shuffled_pass(run):
            found.append(run[-PIECES:])
        return found

    @property
    def _pieces(self) -> list[Piece]:
        return self._inherited + self._agreeing

    def _contradicts(self, new: Piece) -> bool:
        return any(
            p.address == new.address and p.data != new.data for p in self._pieces
        )

    def _replace(self, piece: Piece, *, ordered: bool) -> list[Pieces]:
        """Begin a new message. Return the old one's set, if it is sure and whole.

        The current pass is left out of that set, since it may be the new message's.
        """
        old, address = self._pieces, piece.address
        self._agreeing, self._inherited = [], []
        while ordered and old and old[-1].address < address:
            address = old[-1].address
            self._inherited.insert(0, old.pop())
        pieces = passes.bridged(old if ordered else old[: 1 - PIECES])
        return [pieces] if passes.is_patched(pieces) else []


class CapPerAssembler:
    """Reports each of a station's messages once. Times are steady-clock seconds."""

    def __init__(self) -> None:
        """Start with nothing heard."""
        self._station: int | None = None
        self._last_block_a: int | None = None
        # A group whose block A names another station. It waits for the next group,
        # which shows whether the station has changed or the block was damaged.
        self._foreign_group: tuple[Group, float] | None = None
        self._collection = _Collection(ALARM)
        self._heard: deque[tuple[int, bytes]] = deque(maxlen=_MAX_PIECES)
        self._reported: dict[CapPerMessage, float] = {}

    @property
    def deadline(self) -> float | None:
        """Return when to call poll if no group comes first."""
        if self._foreign_group:
            return self._foreign_group[1] + _QUIET_SECONDS
        return self._collection.quiet_at

    def feed(self, group: Group, now: float) -> list[CapPerMessage]:
        """Take any group of the station, and return the new messages."""
        messages = self.poll(now)
        if group.a == self._last_block_a and group.a not in (None, self._station):
            if self._station is not None:
                messages += self._restart(ALARM)
            self._station = group.a
        if group.a is not None:
            self._last_block_a = group.a
        messages += self._add_foreign_group()
        if self._station is None or group.a in (None, self._station):
            return messages + self._add(group, now)
        self._foreign_group = group, now
        return messages

    def poll(self, now: float) -> list[CapPerMessage]:
        """Return the messages that nothing has followed, if it is time."""
        messages = []
        while (due := self.deadline) is not None and now >= due:
            if self._foreign_group:
                messages += self._add_foreign_group()
            else:
                messages += self._settle()
        return messages

    def finish(self) -> list[CapPerMessage]:
        """At the end of the input, return the complete messages and drop the rest."""
        return self._add_foreign_group() + self._restart(ALARM)

    def _add_foreign_group(self) -> list[CapPerMessage]:
        foreign, self._foreign_group = self._foreign_group, None
        return self._add(*foreign) if foreign else []

    def _add(self, group: Group, now: float) -> list[CapPerMessage]:
        if (
            group.type not in _GROUP_TYPES
            or (programme_type := group.programme_type) not in (ALARM, TEST)
            or group.b is None
            or group.c is None
            or group.d is None
        ):
            return []
        same_type = programme_type == self._collection.programme_type
        messages = [] if same_type else self._restart(programme_type)
        piece = Piece(now, group.b % PIECES, group.c.to_bytes(2) + group.d.to_bytes(2))
        self._heard.append((piece.address, piece.data))
        return messages + self._new_messages(self._collection.add(piece))

    def _settle(self) -> list[CapPerMessage]:
        return self._new_messages(self._collection.settle())

    def _restart(self, programme_type: int) -> list[CapPerMessage]:
        messages = self._settle()
        self._collection = _Collection(programme_type)
        return messages

    def _new_messages(self, sets: Iterable[Pieces]) -> list[CapPerMessage]:
        messages = []
        for pieces in sets:
            data = {p.address: p.data for p in pieces}
            now = pieces[-1].t
            message = CapPerMessage(
                self._collection.programme_type,
                b"".join(data[address] for address in sorted(data)),
            )
            recent = [*self._reported.items()][-_MAX_REMEMBERED:]
            self._reported = {
                m: t for m, t in recent if now - t <= _FORGET_MESSAGE_SECONDS
            }
            if self._reported.pop(message, None) is None:
                if any(self._is_bad_copy(data, given) for given in self._reported):
                    continue
                messages.append(message)
            self._reported[message] = now
        return messages

    def _is_bad_copy(self, data: dict[int, bytes], given: CapPerMessage) -> bool:
        """Return whether a set differs from a message in one piece, heard only once."""
        new = [
            (address, piece)
            for address, piece in data.items()
            if not given.data.startswith(piece, address * _PIECE_BYTES)
        ]
        return len(new) == 1 and self._heard.count(new[0]) <= 1
