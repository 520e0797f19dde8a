"""Runs several trials side by side, and prints the verdict."""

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

from . import trial, verdict
from .evidence import Evidence
from .home import ALERT, TEST
from .plan import Episode
from .receivers import Receiver

type House = tuple[Sequence[type[Receiver]], Sequence[Episode]]

# Houses that all start at once would each take as long as the last.
_STAGGER_SECONDS = 4


def run(houses: Mapping[int, House], integration: Path) -> None:
    """Print what became of the messages. If any went wrong, keep the evidence."""
    firmware.build()
    folder, started = Path(mkdtemp(prefix="faults-")), time.monotonic()
    # A run takes long enough for the checkout to change.
    copy = shutil.copytree(integration, folder / "integration")
    evidence = asyncio.run(_play_all(houses, folder, copy))
    _print_counts(evidence)
    findings = [
        (number, finding)
        for number, each in zip(houses, evidence, strict=True)
        for finding in verdict.judge(each)
    ]
    for wrong in verdict.Wrong:
        print(f"{wrong.capitalize()}: {sum(f.wrong is wrong for _, f in findings)}")
    for number, finding in findings:
        print(f"House {number}, {finding.wrong}: {finding.detail}")
    print(f"It took {(time.monotonic() - started) / 60:.0f} minutes")
    if any(finding.wrong is not verdict.Wrong.UNSAVED for _, finding in findings):
        sys.exit(f"The evidence is in {folder}")
    shutil.rmtree(folder)


async def _play_all(
    houses: Mapping[int, House], folder: Path, integration: Path
) -> list[Evidence]:
    async def play(place: int, number: int) -> Evidence:
        await asyncio.sleep(place * _STAGGER_SECONDS)
        receivers, episodes = houses[number]
        async with trial.set_up(folder / str(number), receivers, integration) as house:
            for episode in episodes:
                await house.play(episode)
            evidence = await house.finish()
        (folder / f"{number}/evidence.pickle").write_bytes(pickle.dumps(evidence))
        return evidence

    return await asyncio.gather(*(play(*each) for each in enumerate(houses)))


def _print_counts(houses: Sequence[Evidence]) -> None:
    seen = Counter(s.kind for house in houses for s in house.sightings)
    log = [entry for house in houses for entry in house.log]
    journaled = sum(len(s.journal) for house in houses for s in house.sources)
    print(f"{journaled} journal entries; {len(log)} messages in the logs:", end=" ")
    print(f"{seen[ALERT]} alerts fired, {sum(e['missed'] for e in log)}", end=" ")
    print(f"reported missed, {seen[TEST]} tests")
    if waits := [wait for house in houses for wait in verdict.catch_up_times(house)]:
        print(f"{len(waits)} alerts waited for their link, and fired", end=" ")
        print(f"{median(waits):.1f} s after its return, at most {max(waits):.1f} s")
