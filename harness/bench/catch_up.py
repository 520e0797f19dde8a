"""An earthquake in each length of outage of each link, which chance seldom draws."""

import argparse
from itertools import product
from pathlib import Path

from harness.chaos import campaign
from harness.chaos.plan import Episode, Fault, Kind, Transmission
from harness.chaos.receivers import Esphome, Serial
from harness.chaos.verdict import CATCH_UP
from harness.paths import INTEGRATION

# Seconds. The last outlasts the alert.
OUTAGES = (4, 14, 30, 47, 70)
# It starts before the first burst has been decided.
START = -0.5
REST = CATCH_UP + 1


def _episodes(kind: Kind) -> list[Episode]:
    return [
        Episode(
            Transmission("EQW", n), [Fault(kind, "before", START, seconds, 0)], REST
        )
        for n, seconds in enumerate(OUTAGES, 1)
    ]


def main() -> None:
    """Print what became of the alerts, and fail if any went wrong."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--integration", type=Path, default=INTEGRATION)
    links = product((Esphome, Serial), (Kind.CUT, Kind.QUIET_CUT))
    houses = [((receiver,), _episodes(kind)) for receiver, kind in links]
    campaign.run(dict(enumerate(houses)), parser.parse_args().integration)


if __name__ == "__main__":
    main()
