"""200 seeded faults, in eight real houses side by side.

`python -m harness.bench.faults --help` shows how to run other seeds, or one house.
"""

import argparse
import asyncio
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
import pickle
import shutil
from statistics import median
import sys
from tempfile import mkdtemp
import time

from harness import firmware
from harness.chaos import plan, trial, verdict
from harness.chaos.evidence import Evidence
from harness.chaos.home import ALERT, TEST
from harness.chaos.receivers import Audio, Decoder, Esphome, Receiver, Serial, Stick
from harness.paths import INTEGRATION

HOUSES: Sequence[Sequence[type[Receiver]]] = (
    (Esphome,),
    (Esphome,),
    (Esphome,),
    (Serial,),
    (Serial,),
    (Esphome, Serial),
    (Esphome, Esphome),
    (Esphome, Audio, Stick, Decoder),
)
# Houses that all start at once would take as long as the last.
_STAGGER_SECONDS = 4


async def _run(
    folder: Path, number: int, episodes: Sequence[plan.Episode], integration: Path
) -> Evidence:
    await asyncio.sleep(number * _STAGGER_SECONDS)
    async with trial.set_up(folder, HOUSES[number], integration) as house:
        for episode in episodes:
            await house.play(episode)
        evidence = await house.finish()
    (folder / "evidence.pickle").write_bytes(pickle.dumps(evidence))
    return evidence


def _print_plan(episodes: Sequence[plan.Episode]) -> None:
    faults = [fault for episode in episodes for fault in episode.faults]
    counts = Counter((fault.kind, fault.moment) for fault in faults)
    print("| Fault | Before | During | After |\n|---|---|---|---|")
    for kind in plan.Kind:
        row = (counts[kind, moment] for moment in ("before", "during", "after"))
        print(f"| {kind} |", *(f"{count} |" for count in row))
    several = sum(len(episode.faults) > 1 for episode in episodes)
    print(f"\n{len(faults)} faults around {len(episodes)} transmissions", end="")
    print(f", {several} of them with several", flush=True)


def _print_results(houses: Sequence[Evidence]) -> None:
    seen = Counter(s.kind for house in houses for s in house.sightings)
    log = [entry for house in houses for entry in house.log]
    journaled = sum(len(s.journal) for house in houses for s in house.sources)
    print(f"{journaled} journal entries; {len(log)} messages in the logs:", end=" ")
    print(f"{seen[ALERT]} alerts fired, {sum(e['missed'] for e in log)}", end=" ")
    print(f"reported missed, {seen[TEST]} tests")
    if waits := [wait for house in houses for wait in verdict.catch_up_times(house)]:
        print(f"{len(waits)} alerts waited for their path, and fired", end=" ")
        print(f"{median(waits):.1f} s after it was whole, at most {max(waits):.1f} s")


async def _bench(options: argparse.Namespace, folder: Path) -> bool:
    plans = {
        number: list(
            plan.draw(
                options.seed * len(HOUSES) + number,
                len(range(number, options.faults, len(HOUSES))),
                len(HOUSES[number]),
            )
        )
        for number in options.house or range(len(HOUSES))
    }
    _print_plan([episode for episodes in plans.values() for episode in episodes])
    # A run takes long enough for the checkout to change.
    integration = shutil.copytree(options.integration, folder / INTEGRATION.name)
    houses = await asyncio.gather(
        *(_run(folder / str(n), n, plans[n], integration) for n in plans)
    )
    _print_results(houses)
    findings = [
        (number, finding)
        for number, house in zip(plans, houses, strict=True)
        for finding in verdict.judge(house)
    ]
    for wrong in verdict.Wrong:
        print(f"{wrong.capitalize()}: {sum(f.wrong is wrong for _, f in findings)}")
    for number, finding in findings:
        print(f"House {number}, {finding.wrong}: {finding.detail}")
    return not findings


def main() -> None:
    """Print what became of the messages, and fail if any went wrong."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--faults", type=int, default=200, help="in all the houses")
    parser.add_argument(
        "--house", type=int, action="append", choices=range(len(HOUSES))
    )
    parser.add_argument("--integration", type=Path, default=INTEGRATION)
    options = parser.parse_args()
    firmware.build()
    folder, started = Path(mkdtemp(prefix="faults-")), time.monotonic()
    passed = asyncio.run(_bench(options, folder))
    print(f"It took {(time.monotonic() - started) / 60:.0f} minutes")
    if not passed:
        sys.exit(f"The evidence is in {folder}")
    shutil.rmtree(folder)


if __name__ == "__main__":
    main()
