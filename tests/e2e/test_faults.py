"""A few of the faults of `scripts/bench faults`, judged in the same way."""

import pytest

from harness.chaos import plan, verdict
from harness.chaos.experiment import start_experiment
from harness.chaos.receivers import Esphome, Serial

# This seed draws five different kinds of fault, around a tornado warning and an
# earthquake, and its episodes are short.
SEED = 6722


@pytest.mark.slow
async def test_seeded_faults_lose_and_double_nothing(tmp_path):
    episodes = list(plan.draw(SEED, faults=5, receivers=2, outages=(0.3, 2)))
    async with start_experiment(tmp_path, (Esphome, Serial)) as experiment:
        for episode in episodes:
            await experiment.play(episode)
        evidence = await experiment.finish(silence=True)

    assert verdict.judge(evidence) == []
    assert len(evidence.outages) == 5
    assert [entry["event_code"] for entry in evidence.log] == ["EQW", "TOR"]
