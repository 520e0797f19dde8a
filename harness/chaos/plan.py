"""Draws transmissions, and the faults that strike around each."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum
from itertools import count
import random

from harness.signals import transmissions
from harness.signals.air_script import Line

# Seconds by which a fault can come before a transmission, or after it.
MARGIN = 8
# The longest outage outlasts a seismic alert, and the link's time-out.
OUTAGES = (0.3, 2, 2, 8, 8, 25, 70)


class Kind(StrEnum):
    """What goes wrong."""

    CUT = "link closed"
    QUIET_CUT = "link silent"
    RESTART = "Home Assistant restarted"
    KILL = "Home Assistant killed"
    RELOAD = "integration reloaded"
    POWER = "receiver's power cut"


_FAMILIES = (
    (Kind.CUT, Kind.QUIET_CUT),
    (Kind.RESTART, Kind.KILL),
    (Kind.RELOAD,),
    (Kind.POWER,),
)


@dataclass(frozen=True)
class Fault:
    """It strikes one receiver, or Home Assistant, `start` seconds after a first bit."""

    kind: Kind
    moment: str
    start: float
    seconds: float
    receiver: int


@dataclass(frozen=True)
class Transmission:
    """A message, which its area tells from every other of a trial."""

    event_code: str
    number: int
    lasts: int = 60

    @property
    def area(self) -> str:
        """Return its area code."""
        return f"009{self.number:03}"

    @property
    def header(self) -> str:
        """Return its header."""
        purge = f"00{self.lasts // 60:02}"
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
    def seconds(self) -> float:
        """Return for how long it is on the air."""
        return float(self.lines[-1]["t"]) + transmissions.duration("NNNN")


@dataclass(frozen=True)
class Episode:
    """A transmission and its faults, which may overlap."""

    transmission: Transmission
    faults: Sequence[Fault]
    rest: float = 2
    """Seconds of peace after it. With few, the next strikes a recovering house."""


def draw(
    seed: int, faults: int, receivers: int, outages: Sequence[float] = OUTAGES
) -> Iterator[Episode]:
    """Yield episodes with that many faults in all, one to three in each."""
    chance = random.Random(seed)  # noqa: S311
    numbers = count(1)
    while faults:
        code = chance.choices(("EQW", "TOR", "RWT"), (3, 2, 1))[0]
        transmission = Transmission(code, next(numbers))
        families = chance.sample(_FAMILIES, min(chance.randint(1, 3), faults))
        faults -= len(families)
        yield Episode(
            transmission,
            [
                Fault(
                    chance.choice(family),
                    *_moment(chance, transmission.seconds),
                    chance.choice(outages),
                    chance.randrange(receivers),
                )
                for family in families
            ],
        )


def _moment(chance: random.Random, seconds: float) -> tuple[str, float]:
    # Squared, since most can go wrong close to the first bit.
    share = chance.random() ** 2
    return chance.choice(
        (
            ("before", -share * MARGIN),
            ("during", share * seconds),
            ("after", seconds + share * MARGIN),
        )
    )
