"""Turns the odds of a header's bits into characters, and marks which are sure.

The known form of a header sharpens the odds, but never overrules clear audio.
"""

from dataclasses import dataclass
from itertools import product
import string
from typing import Final

import numpy as np
from numpy.typing import NDArray

from ..events import KNOWN_CODES
from ..header import MAX_AREAS
from .waveform import HEADER_START, Floats

# A row of soft text holds the log odds of a character's seven bits, and then, in place
# of the eighth, which means nothing, the log odds that the character was sent at all.
BITS: Final = 7
_ALPHABET: Final = 1 << BITS
_SIGNS: Final = (np.arange(_ALPHABET) >> np.arange(BITS)[:, np.newaxis] & 1) * 2 - 1.0
# A character whose log odds of having been sent are below this may be silence.
_HEARD: Final = 4.0

# The greatest chance that the event, or any area, is wrong though called sure.
_EVENT_RISK: Final = 0.005
_AREA_RISK: Final = 0.003
# That chance for any other character: while a burst is still to come, and in the last.
_DOUBT: Final = 0.002
_LAST_DOUBT: Final = 0.1


def _prior(*shares: tuple[str, float]) -> Floats:
    prior = np.full(_ALPHABET, 1e-4 / _ALPHABET)
    for characters, share in shares:
        prior[list(characters.encode())] += share / len(characters)
    return np.asarray(prior / prior.sum())


# A layout is a header's form, such as `-AAA-999999`. For each symbol in one, this gives
# the chance of each character in its place. An `s` is a character of the sender.
_PRIORS: Final = {
    **{fixed: _prior((fixed, 1)) for fixed in "ZC-+"},
    "A": _prior((string.ascii_uppercase, 1)),
    "9": _prior((string.digits, 1)),
    "s": _prior(
        (string.ascii_uppercase, 0.62),
        (string.digits, 0.24),
        ("/ ", 0.13),
        (string.ascii_lowercase, 0.03),
        (string.punctuation.replace("-", ""), 0.005),
    ),
    # A dot is past the header's end. If anything is sent there, it is mostly zeros.
    ".": _prior(("\0", 0.9), (bytes(range(_ALPHABET)).decode(), 0.1)),
}
_PRIOR_ROWS: Final = np.array(list(_PRIORS.values()))
_START: Final = f"{HEADER_START}AAA-AAA"
_AREA: Final = "-999999"
_ORIGINATOR: Final = slice(5, 8)
EVENT: Final = slice(9, 12)
_SENDER_LENGTH: Final = 8
# Each way in which a header may go on after its areas, and its log probability.
_TAILS: Final = {
    f"+9999-{'9' * time}-{'s' * sender}{dash}": -5.0 * (sender != _SENDER_LENGTH)
    - 4.0 * (not dash)
    for time, sender, dash in product((7, 6), range(1, 10), ("-", ""))
}
_TAIL_LENGTH: Final = max(map(len, _TAILS))

FIRST_AREA_END: Final = len(_START) + len(_AREA)
AREA_LENGTH: Final = len(_AREA)
LONGEST: Final = len(_START) + MAX_AREAS * len(_AREA) + _TAIL_LENGTH


def _kinds(layout: str) -> NDArray[np.intp]:
    return np.array([list(_PRIORS).index(kind) for kind in layout])


def _codes(words: list[str]) -> NDArray[np.intp]:
    return np.array([list(word.encode()) for word in words])


_HEAD_KINDS: Final = _kinds(_START + _AREA * MAX_AREAS)
_TAIL_KINDS: Final = np.array([_kinds(t.ljust(_TAIL_LENGTH, ".")) for t in _TAILS])
_USUAL_WORDS: Final = (
    (_ORIGINATOR, _codes(["CIV", "EAS", "PEP", "WXR"])),
    (EVENT, _codes(sorted(KNOWN_CODES))),
)
_UNUSUAL_SHARE: Final = 0.01


@dataclass(frozen=True, slots=True)
class Spelling:
    """The likeliest text, as far as it was heard."""

    text: str
    sure: tuple[bool, ...]
    # How many characters must be read to get past the sender.
    length: int
    # The log odds that this is a header rather than random bytes.
    fit: float


def spell(soft: Floats, *, last: bool = False) -> Spelling:
    """Read soft text. After a message's `last` burst, more doubt is accepted."""
    likelihood = _likelihoods(soft)
    areas_end, tail, fit = _find_layout(likelihood, soft[:, BITS])
    count = min(areas_end + len(tail), heard_length(soft))
    kinds = np.append(_HEAD_KINDS[:areas_end], _kinds(tail))[:count]
    chances = likelihood[:count] * _PRIOR_ROWS[kinds]
    chances /= chances.sum(axis=1, keepdims=True)
    for field, words in _USUAL_WORDS:
        if field.stop <= count:
            chances[field] = _favor(words, chances[field])

    doubt = 1 - chances.max(axis=1)
    sure = doubt < (_LAST_DOUBT if last else _DOUBT)
    sure[EVENT] = doubt[EVENT] < _EVENT_RISK
    # All the areas' characters share one allowance of risk, however many there are.
    areas = EVENT.stop + np.argsort(doubt[EVENT.stop : areas_end])
    sure[areas] = np.cumsum(doubt[areas]) < _AREA_RISK
    # A short sender may be a damaged one: listen as far as the usual end.
    length = areas_end + max(len(tail), tail.index("s") + _SENDER_LENGTH + 1)
    text = chances.argmax(axis=1).astype(np.uint8).tobytes().decode()
    return Spelling(text, tuple(sure.tolist()), length, fit)


def heard_length(soft: Floats) -> int:
    """Return how many characters there are before the signal is gone for good."""
    # Each character's vote is capped, so that a crackle does not prolong a burst.
    votes = np.clip(soft[:, BITS] - _HEARD / 2, -_HEARD, 2 * _HEARD)
    return int(np.append(0, np.cumsum(votes)).argmax())


def _likelihoods(soft: Floats) -> Floats:
    """Return, for each place, the likelihood of each character, with a mean of 1."""
    scores = soft[:, :BITS] @ _SIGNS / 2
    likelihood = np.exp(np.maximum(scores - scores.max(axis=1, keepdims=True), -50))
    return np.asarray(likelihood / likelihood.mean(axis=1, keepdims=True))


def _find_layout(likelihood: Floats, heard: Floats) -> tuple[int, str, float]:
    """Return where the areas most likely end, the rest of the layout, and its fit."""
    count = len(likelihood)
    fit = np.zeros((LONGEST, len(_PRIORS)))
    fit[:count] = np.log(likelihood @ _PRIOR_ROWS.T)
    # Silence counts against every kind of character but the last, "past the end".
    fit[:count, :-1] += np.clip(heard - _HEARD, -_HEARD, 0)[:, np.newaxis]

    head = np.cumsum(fit[np.arange(len(_HEAD_KINDS)), _HEAD_KINDS])
    reach = min(max(count + len(_AREA), FIRST_AREA_END + 1), len(head) + 1)
    ends = np.arange(FIRST_AREA_END, reach, len(_AREA))
    places = ends[:, np.newaxis, np.newaxis] + np.arange(_TAIL_LENGTH)
    scores = fit[places, _TAIL_KINDS].sum(axis=2) + list(_TAILS.values())
    scores += head[ends - 1, np.newaxis]
    end, tail = np.unravel_index(scores.argmax(), scores.shape)
    return int(ends[end]), list(_TAILS)[tail], scores[end, tail]


def _favor(words: NDArray[np.intp], chances: Floats) -> Floats:
    """Weigh three letters together, knowing that they mostly spell a usual word."""
    places = np.arange(words.shape[1])
    share = (1 - _UNUSUAL_SHARE) / len(words) * len(string.ascii_uppercase) ** 3
    weights = chances[places, words].prod(axis=1) * share
    favored = chances * _UNUSUAL_SHARE
    np.add.at(favored, (places, words), weights[:, np.newaxis])
    return np.asarray(favored / favored.sum(axis=1, keepdims=True))
