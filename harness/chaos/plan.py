"""Draws at random the transmissions of an experiment, and the faults around each."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum
from itertools import count
import random

from harness.signals import transmissions
from harness.signals.air_script import Line

# A fault starts at most this long before a transmission, or after it.
MARGIN_SECONDS = 8
# How long a fault may last. The longest outlasts an alert, and the link's time-out.
OUTAGE_SECONDS = (0.3, 2, 2, 8, 8, 25, 70)
_EVENT_CODE_WEIGHTS = {"EQW": 3, "TOR": 2, "RWT": 1}


class FaultKind(StrEnum):
    """What goes wrong."""

    LINK_CLOSED = "link closed"
    LINK_SILENT = "link silent"
    RESTART = "Home Assistant restarted"
    KILL = "Home Assistant killed"
    RELOAD = "integration reloaded"
    POWER_CUT = "receiver's power cut"


# An episode has at most one fault of each family.
_FAMILIES = (
    (FaultKind.LINK_CLOSED, FaultKind.LINK_SILENT),
    (FaultKind.RESTART, FaultKind.KILL),
    (FaultKind.RELOAD,),
    (FaultKind.POWER_CUT,),
)


@dataclass(frozen=True)
class Fault:
    """A fault of one receiver or its link, or of Home Assistant."""

    kind: FaultKind
    moment: str
    """Whether it starts before, during or after the transmission."""
    start: float
    """Seconds from the transmission's first bit."""
    seconds: float
    receiver: int
    """The index of the receiver that it strikes, unless it strikes Home Assistant."""


@dataclass(frozen=True)
class Transmission:
    """A message. Its number is its area code, which tells it from all the others."""

    event_code: str
    number: int
    alert_seconds: int = 60

    @property
    def area(self) -> str:
        """Return its area code."""
        return f"009{self.number:03}"

    @property
    def header(self) -> str:
        """Return its header."""
        purge = f"00{self.alert_seconds // 60:02}"
        return (
            f"ZCZC-CIV-{self.event_code}-{self.area}+{purge}-{self.number:06}-XDIF/005-"
        )

    @property
    def seismic(self) -> bool:
        """Return whether it is a seismic alert."""
        return self.event_code == "EQW"

    @property
    def test(self) -> bool:
        """Return whether it is a periodic test."""
        return self.event_code == "RWT"

    @property
    def lines(self) -> list[Line]:
        """Return its air script."""
        write = transmissions.seismic_alert if self.seismic else transmissions.message
        return write(0, self.header)

    @property
    def seconds_on_air(self) -> float:
        """Return the time from its first bit to its last."""
        return float(self.lines[-1]["t"]) + transmissions.duration("NNNN")


@dataclass(frozen=True)
class Episode:
    """A transmission and its faults, which may overlap."""

    transmission: Transmission
    faults: Sequence[Fault]
    pause_seconds: float = 2
    """The wait after it. A short one lets the next strike a house still recovering."""


def draw(
    seed: int, faults: int, receivers: int, outages: Sequence[float] = OUTAGE_SECONDS
) -> Iterator[Episode]:
    """Yield episodes with that many faults in all, one to three in each."""
    rng = random.Random(seed)  # noqa: S311
    numbers = count(1)
    codes, weights = zip(*_EVENT_CODE_WEIGHTS.items(), strict=True)
    while faults:
        (code,) = rng.choices(codes, weights)
        transmission = Transmission(code, next(numbers))
        families = rng.sample(_FAMILIES, min(rng.randint(1, 3), faults))
        faults -= len(families)
        yield Episode(
            transmission,
            [
                Fault(
                    rng.choice(family),
                    *_draw_start(rng, transmission.seconds_on_air),
                    rng.choice(outages),
                    rng.randrange(receivers),
                )
                for family in families
            ],
        )


def _draw_start(rng: random.Random, seconds_on_air: float) -> tuple[str, float]:
    # Squaring favors small shares, since most can go wrong close to the first bit.
    share = rng.random() ** 2
    return rng.choice(
        (
            ("before", -share * MARGIN_SECONDS),
            ("during", share * seconds_on_air),
            ("after", seconds_on_air + share * MARGIN_SECONDS),
        )
    )
