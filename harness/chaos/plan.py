"""Draws at random the transmissions of an experiment, and what happens around each."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from itertools import chain, count
import random

from .transmission import Transmission

# A fault starts at most this long before a transmission, or after it.
MARGIN_SECONDS = 8
# How long a fault may last. The longest outlasts an alert, and the link's time-out.
OUTAGE_SECONDS = (0.3, 2, 2, 8, 8, 25, 70)
# The seconds by which a wrong clock is ahead: ten minutes or 30 hours, either way.
CLOCK_ERRORS = (600, -600, 108_000, -108_000)
# A second earthquake comes too late to be a repeat, and while the first is running.
SECOND_EARTHQUAKE_SECONDS = (25, 60)
# A person stops an alarm this long after its first bit.
_ACT_SECONDS = (2, 20)


class FaultKind(StrEnum):
    """What goes wrong."""

    LINK_CLOSED = "link closed"
    LINK_SILENT = "link silent"
    RESTART = "Home Assistant restarted"
    KILL = "Home Assistant killed"
    RELOAD = "integration reloaded"
    POWER_CUT = "receiver's power cut"
    CLOCK_STEP = "wall clock stepped"


class ActKind(StrEnum):
    """How a person stops an alarm. Those but the button are the names of actions."""

    BUTTON = "button"
    DISMISS = "dismiss"
    QUIET = "quiet"


_LINK_FAULTS = (FaultKind.LINK_CLOSED, FaultKind.LINK_SILENT)
_SHUTDOWNS = (FaultKind.RESTART, FaultKind.KILL)
# An episode has at most one fault of each family. A power cut never meets a wrong
# clock: a board that has restarted can date its journal only by the wall clock.
_FAMILIES = (
    _LINK_FAULTS,
    _SHUTDOWNS,
    (FaultKind.RELOAD,),
    (FaultKind.POWER_CUT, FaultKind.CLOCK_STEP),
)


@dataclass(frozen=True)
class Fault:
    """A fault of one receiver or its link, or of Home Assistant."""

    kind: FaultKind
    moment: str
    """Whether it starts before, during or after a transmission."""
    start: float
    """Seconds from the first bit of its episode."""
    seconds: float
    receiver: int = 0
    """The index of the receiver that it strikes, unless it strikes Home Assistant."""
    clock_error: float = 0
    """The step of the wall clock, which in a restart comes while nothing is running."""


@dataclass(frozen=True)
class Act:
    """A person stops an alarm."""

    kind: ActKind
    start: float
    """Seconds from the first bit of its episode."""
    receiver: int = 0
    """The index of the board whose button is pressed."""


@dataclass(frozen=True)
class Episode:
    """One transmission or two, with faults and acts that may overlap."""

    transmissions: Sequence[Transmission]
    faults: Sequence[Fault]
    acts: Sequence[Act] = ()
    pause_seconds: float = 2
    """The wait after it. A short one lets the next strike a house still recovering."""


def draw(seed: int, faults: int, receivers: int) -> Iterator[Episode]:
    """Yield episodes with that many faults in all, one to three in each."""
    planner = _Planner(random.Random(seed), receivers)  # noqa: S311
    for episode in chain(planner.hard_episodes(), planner.random_episodes()):
        if faults <= 0:
            return
        yield replace(episode, faults=episode.faults[:faults])
        faults -= len(episode.faults)


class _Planner:
    def __init__(self, rng: random.Random, receivers: int) -> None:
        self._rng = rng
        self._receivers = range(receivers)
        self._numbers = count(1)

    def hard_episodes(self) -> Iterator[Episode]:
        """Yield the cases that chance would seldom arrange."""
        rng = self._rng
        if len(self._receivers) > 1:
            # One board hears an earthquake and is silenced, with its link down. It
            # reports that only after the others have reported the next earthquake.
            first, second = self._two_earthquakes(first_heard_by={0})
            second = replace(second, missed_by=frozenset({0}))
            outage = Fault(FaultKind.LINK_CLOSED, "before", -1, second.start + 5)
            yield Episode([first, second], [outage], [Act(ActKind.BUTTON, 5)])
            # The board that alone reports the second earthquake missed the first,
            # which was dismissed.
            others = set(self._receivers[1:])
            first, second = self._two_earthquakes(first_heard_by=others)
            second = replace(second, missed_by=frozenset(others))
            reload = Fault(FaultKind.RELOAD, "after", 20, 0)
            yield Episode([first, second], [reload], [Act(ActKind.DISMISS, 5)])
        # Home Assistant goes down in an alarm, and is back before the alert is over.
        # The alarm must go on to its end, unless it was stopped. The pause keeps the
        # next alert's sound from hiding what happens.
        for acts, pause in (([], 50), ([Act(rng.choice(list(ActKind)), 4)], 15)):
            error = rng.choice((0, rng.choice(CLOCK_ERRORS)))
            shutdown = Fault(rng.choice(_SHUTDOWNS), "during", 8, 2, clock_error=error)
            yield Episode([self._transmission("EQW")], [shutdown], acts, pause)

    def random_episodes(self) -> Iterator[Episode]:
        """Yield episodes without end."""
        rng = self._rng
        scenes = ["EQW"] * 3 + ["two"] * 2 + ["TOR"] * 2 + ["RWT"] + ["misheard"] * 2
        acts = self._shuffled_again_and_again([*ActKind, None, None, None, None])
        for scene in self._shuffled_again_and_again(scenes):
            transmissions = self._transmissions(scene)
            kind = None if scene == "RWT" else next(acts)
            start = rng.choice(transmissions).start + rng.uniform(*_ACT_SECONDS)
            yield Episode(
                transmissions,
                self._faults(transmissions),
                [Act(kind, start, rng.choice(self._receivers))] if kind else [],
            )

    def _shuffled_again_and_again[T](self, deck: Sequence[T]) -> Iterator[T]:
        """Yield a deck's cards, so that even a short plan has some of each kind."""
        while True:
            yield from self._rng.sample(deck, len(deck))

    def _transmissions(self, scene: str) -> Sequence[Transmission]:
        rng = self._rng
        if scene == "two":
            hearers = rng.sample(self._receivers, rng.choice(self._receivers) + 1)
            return self._two_earthquakes(first_heard_by=set(hearers))
        if scene == "misheard":
            # These two are within a few bits of EQW.
            sent = self._transmission(rng.choice(("RWT", "EWW")))
            return [replace(sent, misheard=True, pause_seconds=rng.uniform(1, 2))]
        return [self._transmission(scene)]

    def _transmission(self, event_code: str) -> Transmission:
        return Transmission(event_code, next(self._numbers))

    def _two_earthquakes(
        self, first_heard_by: set[int]
    ) -> tuple[Transmission, Transmission]:
        missed_by = frozenset(self._receivers) - first_heard_by
        gap = self._rng.uniform(*SECOND_EARTHQUAKE_SECONDS)
        return (
            replace(self._transmission("EQW"), missed_by=missed_by),
            replace(self._transmission("EQW"), start=gap),
        )

    def _faults(self, transmissions: Sequence[Transmission]) -> list[Fault]:
        rng = self._rng
        kinds = [rng.choice(each) for each in rng.sample(_FAMILIES, rng.randint(1, 3))]
        stepping = {FaultKind.CLOCK_STEP}
        if FaultKind.POWER_CUT not in kinds:
            stepping.add(rng.choice(_SHUTDOWNS))
        return [
            Fault(
                kind,
                *self._start(rng.choice(transmissions)),
                rng.choice(OUTAGE_SECONDS),
                rng.choice(self._receivers),
                rng.choice(CLOCK_ERRORS) if kind in stepping else 0,
            )
            for kind in kinds
        ]

    def _start(self, transmission: Transmission) -> tuple[str, float]:
        # Squaring favors small shares, since most can go wrong close to the first bit.
        share, on_air = self._rng.random() ** 2, transmission.seconds_on_air
        moment, seconds = self._rng.choice(
            (
                ("before", -share * MARGIN_SECONDS),
                ("during", share * on_air),
                ("after", on_air + share * MARGIN_SECONDS),
            )
        )
        return moment, transmission.start + seconds
