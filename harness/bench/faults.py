"""200 seeded faults, in eight real houses side by side."""

import argparse
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from harness.chaos import campaign, plan
from harness.chaos.receivers import (
    Audio,
    Esphome,
    ExternalDecoder,
    Receiver,
    RtlTcp,
    Serial,
)
from harness.paths import INTEGRATION

HOUSES: Sequence[Sequence[type[Receiver]]] = (
    (Esphome,),
    (Esphome,),
    (Esphome,),
    (Serial,),
    (Serial,),
    (Esphome, Serial),
    (Esphome, Esphome),
    (Esphome, Audio, RtlTcp, ExternalDecoder),
)


def _plan_house(number: int, seed: int, faults: int) -> campaign.HousePlan:
    receivers = HOUSES[number]
    # The faults are dealt out to the houses in turn.
    own_faults = len(range(number, faults, len(HOUSES)))
    own_seed = seed * len(HOUSES) + number
    return receivers, list(plan.draw(own_seed, own_faults, len(receivers)))


def _print_plan(episodes: Sequence[plan.Episode]) -> None:
    faults = [fault for episode in episodes for fault in episode.faults]
    counts = Counter((fault.kind, fault.moment) for fault in faults)
    print("| Fault | Before | During | After |\n|---|---|---|---|")
    for kind in plan.FaultKind:
        row = (counts[kind, moment] for moment in ("before", "during", "after"))
        print(f"| {kind} |", *(f"{count} |" for count in row))
    several = sum(len(episode.faults) > 1 for episode in episodes)
    print(f"\n{len(faults)} faults in {len(episodes)} episodes, {several} with several")
    steps = Counter(
        (fault.kind is plan.FaultKind.CLOCK_STEP, fault.clock_error > 0)
        for fault in faults
        if fault.clock_error
    )
    for running, when in ((True, "while running"), (False, "across a restart")):
        forward, back = steps[running, True], steps[running, False]
        print(
            f"The clock is stepped {when}: {forward} forward, {back} back", flush=True
        )


def main() -> None:
    """Print what became of the messages, and fail if any went wrong."""
    numbers = range(len(HOUSES))
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--faults", type=int, default=200, help="in all the houses")
    parser.add_argument("--house", type=int, action="append", choices=numbers)
    parser.add_argument("--integration", type=Path, default=INTEGRATION)
    options = parser.parse_args()
    houses = {
        number: _plan_house(number, options.seed, options.faults)
        for number in options.house or numbers
    }
    _print_plan([episode for _, episodes in houses.values() for episode in episodes])
    campaign.run(houses, options.integration)


if __name__ == "__main__":
    main()
