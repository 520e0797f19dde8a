"""An earthquake in each length of outage of each link, which chance seldom draws."""

import argparse
from itertools import product
from pathlib import Path

from harness.chaos import campaign
from harness.chaos.checks.deadlines import CATCH_UP_SECONDS
from harness.chaos.plan import Episode, Fault, FaultKind
from harness.chaos.receivers import Esphome, Serial
from harness.chaos.transmission import Transmission
from harness.paths import INTEGRATION

# The last of these outages outlasts the alert.
OUTAGE_SECONDS = (4, 14, 30, 47, 70)
# Each outage starts just before the first bit, so that it hides the alert.
START_SECONDS = -0.5
# The pause after an outage gives the alert all the time that the judge allows it.
PAUSE_SECONDS = CATCH_UP_SECONDS + 1


def _episodes(kind: FaultKind) -> list[Episode]:
    return [
        Episode(
            [Transmission("EQW", number)],
            [Fault(kind, "before", START_SECONDS, seconds, receiver=0)],
            pause_seconds=PAUSE_SECONDS,
        )
        for number, seconds in enumerate(OUTAGE_SECONDS, 1)
    ]


def main() -> None:
    """Print what became of the alerts, and fail if any went wrong."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--integration", type=Path, default=INTEGRATION)
    links = product((Esphome, Serial), (FaultKind.LINK_CLOSED, FaultKind.LINK_SILENT))
    houses = [((receiver,), _episodes(kind)) for receiver, kind in links]
    campaign.run(dict(enumerate(houses)), parser.parse_args().integration)


if __name__ == "__main__":
    main()
