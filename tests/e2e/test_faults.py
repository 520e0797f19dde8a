"""A few of the faults of `scripts/bench faults`, judged in the same way."""

from harness.chaos import plan, trial, verdict
from harness.chaos.receivers import Esphome, Serial

# Five kinds of fault, around a tornado warning and an earthquake, and quickly over.
SEED = 6722


async def test_seeded_faults_lose_and_double_nothing(tmp_path):
    episodes = list(plan.draw(SEED, faults=5, receivers=2, outages=(0.3, 2)))
    async with trial.set_up(tmp_path, (Esphome, Serial)) as house:
        for episode in episodes:
            await house.play(episode)
        evidence = await house.finish(silence=True)

    assert verdict.judge(evidence) == []
    assert len(evidence.outages) == 5
    assert [entry["event_code"] for entry in evidence.log] == ["EQW", "TOR"]
