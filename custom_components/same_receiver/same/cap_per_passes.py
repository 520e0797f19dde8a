"""Which of the pieces that a station has sent make one CAP-PER message.

A message is 16 pieces, sent in passes. A piece has an address but no checksum, and
nothing names its message, so a full set may hold the end of one message and the start
of the next. Only their order, their pauses and their repeats can tell.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from statistics import median
from typing import Final, NamedTuple

PIECES: Final = 16
# Pieces from before a pause of this length are dropped.
FORGET_SECONDS: Final = 30.0
# On a slow station, a gap counts as a pause once it is this many times the usual one.
USUAL_GAPS: Final = 4

_BREAK_SECONDS: Final = 5.0
# Passes that agree on this many pieces are taken for one message.
_OVERLAP: Final = PIECES // 2
_IN_ORDER: Final = list(range(PIECES))
# The steps between addresses when a station counts up, or down, from any address.
_ROTATIONS: Final = ({1}, {PIECES - 1})


class Piece(NamedTuple):
    """Four bytes of a message, and when they were heard."""

    t: float
    address: int
    data: bytes


Pieces = Sequence[Piece]


def is_complete(pieces: Pieces) -> bool:
    """Return whether every address is there."""
    return len(set(_addresses(pieces))) == PIECES


def is_in_order(pieces: Pieces) -> bool:
    """Return whether the pieces are one pass, from address 0 to 15."""
    return _addresses(pieces) == _IN_ORDER


def counts_up(pieces: Pieces) -> bool:
    """Return whether the station sends in address order, whatever was lost."""
    steps = pairwise(_addresses(pieces))
    return all(after >= before or before - after >= _OVERLAP for before, after in steps)


def is_repeated(pieces: Pieces) -> bool:
    """Return whether every address was heard, and then every address again."""
    last = {piece.address: at for at, piece in enumerate(pieces)}
    return is_complete(pieces[: min(last.values(), default=0)])


def is_patched(pieces: Pieces) -> bool:
    """Return whether every address was heard, and at least half of them twice."""
    addresses = _addresses(pieces)
    twice = sum(addresses.count(address) > 1 for address in range(PIECES))
    return is_complete(pieces) and twice >= _OVERLAP


def ends_with_shuffled_pass(pieces: Pieces) -> bool:
    """Return whether the last 16 pieces are a shuffled pass, whose start is sure."""
    last = pieces[-PIECES:]
    in_step = sum(step in (1, PIECES - 1) for step in _steps(last))
    could_be_earlier = is_complete(pieces[-PIECES - 1 : -1])
    return is_complete(last) and in_step < _OVERLAP and not could_be_earlier


def since_break(pieces: Pieces) -> Pieces:
    """Return what has come since the last long pause."""
    return pieces[max(_breaks(pieces), default=0) :]


def bridged(pieces: Pieces) -> Pieces:
    """Drop what came before a long pause, unless half a pass of it was heard again."""
    start = 0
    for at in _breaks(pieces):
        if len({*_addresses(pieces[start:at])} & {*_addresses(pieces[at:])}) < _OVERLAP:
            start = at
    return pieces[start:]


def whole_passes(run: Pieces, *, ended: bool) -> Iterator[Pieces]:
    """Yield the passes that end a run of pieces, if it is sure where they begin.

    The last pass waits until the run has `ended`, since a further pass may show it to
    be a blend of two messages.
    """
    start = len(run)
    while start >= PIECES and is_complete(run[start - PIECES : start]):
        start -= PIECES
    starts = range(start, len(run), PIECES)
    passes = [run[at : at + PIECES] for at in starts]
    if not passes or not (
        any(is_in_order(each) or is_in_order(each[::-1]) for each in passes)
        or (ended and start == 0 and set(_steps(run)) not in _ROTATIONS)
        or (len(passes) > 1 and not _could_begin_elsewhere(run[start:]))
    ):
        return
    for at, (each, following) in zip(starts, pairwise(passes), strict=False):
        if not _is_blend(run[:at], each, following):
            yield each
    if ended:
        yield passes[-1]


def _could_begin_elsewhere(run: Pieces) -> bool:
    return any(
        all(
            is_complete(run[at : at + PIECES])
            for at in range(offset, len(run) - PIECES, PIECES)
        )
        for offset in range(1, PIECES)
    )


def _is_blend(before: Pieces, each: Pieces, after: Pieces) -> bool:
    """Return whether a pass begins as the message before, and ends as the one after."""
    old, new = ({p.address: p.data for p in pieces} for pieces in (before, after))
    as_old = [old.get(piece.address, piece.data) == piece.data for piece in each]
    as_new = [new[piece.address] == piece.data for piece in each]
    cuts = range(1, PIECES)
    return bool(before) and any(all(as_old[:at] + as_new[at:]) for at in cuts)


def _breaks(pieces: Pieces) -> list[int]:
    gaps = [after.t - before.t for before, after in pairwise(pieces)]
    limit = min(max(_BREAK_SECONDS, USUAL_GAPS * median(gaps or [0])), FORGET_SECONDS)
    return [at for at, gap in enumerate(gaps, 1) if gap > limit]


def _steps(pieces: Pieces) -> list[int]:
    return [(after - before) % PIECES for before, after in pairwise(_addresses(pieces))]


def _addresses(pieces: Pieces) -> list[int]:
    return [piece.address for piece in pieces]
