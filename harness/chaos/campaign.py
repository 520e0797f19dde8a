"""Runs an experiment in each of several houses at once, and prints the verdict."""

import asyncio
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path
import pickle
import shutil
from statistics import median
import sys
from tempfile import mkdtemp
import time

from harness import firmware

from .evidence import Evidence
from .experiment import start_experiment
from .plan import Episode
from .receivers import Receiver
from .verdict import Violation, catch_up_times, judge
from .witnessed_ha import ALERT, TEST

type HousePlan = tuple[Sequence[type[Receiver]], Sequence[Episode]]
"""The kinds of receiver that a house has, and the episodes to play to it."""

# The houses start in turn, since Home Assistants that start together slow each other.
_STAGGER_SECONDS = 4


def run(houses: Mapping[int, HousePlan], integration: Path) -> None:
    """Print what became of the messages. If any went wrong, keep the evidence."""
    firmware.build()
    folder, started = Path(mkdtemp(prefix="faults-")), time.monotonic()
    # The houses use a copy, so that the checkout can be edited during a long run.
    copy = shutil.copytree(integration, folder / "integration")
    evidence = asyncio.run(_play_all(houses, folder, copy))
    _print_counts(evidence)
    findings = [
        (number, finding)
        for number, each in zip(houses, evidence, strict=True)
        for finding in judge(each)
    ]
    counts = Counter(finding.violation for _, finding in findings)
    for violation in Violation:
        print(f"{violation.capitalize()}: {counts[violation]}")
    for number, finding in findings:
        print(f"House {number}, {finding.violation}: {finding.detail}")
    print(f"It took {(time.monotonic() - started) / 60:.0f} minutes")
    if any(violation is not Violation.UNSAVED for violation in counts):
        sys.exit(f"The evidence is in {folder}")
    shutil.rmtree(folder)


async def _play_all(
    houses: Mapping[int, HousePlan], folder: Path, integration: Path
) -> list[Evidence]:
    async def play(position: int, number: int) -> Evidence:
        await asyncio.sleep(position * _STAGGER_SECONDS)
        receivers, episodes = houses[number]
        own_folder = folder / str(number)
        async with start_experiment(own_folder, receivers, integration) as experiment:
            for episode in episodes:
                await experiment.play(episode)
            evidence = await experiment.finish()
        (own_folder / "evidence.pickle").write_bytes(pickle.dumps(evidence))
        return evidence

    return await asyncio.gather(*(play(*each) for each in enumerate(houses)))


def _print_counts(houses: Sequence[Evidence]) -> None:
    fired = Counter(event.kind for house in houses for event in house.events)
    log = [entry for house in houses for entry in house.log]
    missed = sum(entry["missed"] for entry in log)
    journaled = sum(len(each.journal) for house in houses for each in house.receivers)
    print(
        f"{journaled} journal entries; {len(log)} messages in the logs:"
        f" {fired[ALERT]} alerts fired, {missed} reported missed, {fired[TEST]} tests"
    )
    if waits := [wait for house in houses for wait in catch_up_times(house)]:
        print(
            f"{len(waits)} alerts waited for their link, and fired"
            f" {median(waits):.1f} s after its return, at most {max(waits):.1f} s"
        )
