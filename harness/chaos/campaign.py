"""Runs an experiment in each of several houses at once, and prints the verdict."""

import asyncio
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path
import pickle
import shutil
import sys
from tempfile import mkdtemp
import time

from harness import firmware

from .checks.findings import Excuse, Violation
from .checks.summary import summarize
from .evidence import Evidence
from .experiment import start_experiment
from .plan import Episode
from .receivers import Receiver
from .verdict import judge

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
    print(*summarize(evidence), sep="\n", end="\n\n")
    findings = [
        (number, finding)
        for number, each in zip(houses, evidence, strict=True)
        for finding in judge(each)
    ]
    counts = Counter(finding.kind for _, finding in findings)
    for kind in (*Violation, *Excuse):
        print(f"{kind.capitalize()}: {counts[kind]}")
    for number, finding in findings:
        print(f"House {number}, {finding.kind}: {finding.detail}")
    print(f"It took {(time.monotonic() - started) / 60:.0f} minutes")
    if any(isinstance(kind, Violation) for kind in counts):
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
