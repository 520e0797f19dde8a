"""A few of the faults of `scripts/bench faults`, judged in the same way."""

import pytest

from harness.chaos import verdict
from harness.chaos.experiment import start_experiment
from harness.chaos.plan import Act, ActKind, Episode, Fault, FaultKind
from harness.chaos.receivers import Esphome, Serial
from harness.chaos.transmission import Transmission
from harness.chaos.witnessed_ha import LOCK, SPEAKER

EPISODES = [
    # An extreme wind warning is first misheard as an earthquake, and later quieted.
    Episode(
        [Transmission("EWW", 1, misheard=True)],
        [
            Fault(FaultKind.RELOAD, "during", 2, 0, receiver=0),
            Fault(FaultKind.LINK_SILENT, "during", 6, 0.3, receiver=1),
        ],
        [Act(ActKind.QUIET, 8)],
        pause_seconds=0,
    ),
    # Home Assistant is killed in a real one, and comes back with its clock ahead.
    Episode(
        [Transmission("EQW", 2)],
        [
            Fault(FaultKind.LINK_CLOSED, "before", 0, 2, receiver=0),
            Fault(FaultKind.KILL, "during", 2, 0.3, clock_error=600),
        ],
        pause_seconds=0,
    ),
]


@pytest.mark.slow
async def test_faults_cost_no_message_and_no_response(tmp_path):
    async with start_experiment(tmp_path, (Esphome, Serial)) as experiment:
        for episode in EPISODES:
            await experiment.play(episode)
        evidence = await experiment.finish(dismiss=True)

    assert verdict.judge(evidence) == []
    assert len(evidence.outages) == 4
    assert [(entry["event_code"], entry["ended"]) for entry in evidence.log] == [
        ("EQW", "silenced"),
        ("EWW", "silenced"),
        ("EQW", "cancelled"),
    ]
    assert {"seismic", "shelter"} < {each.state for each in evidence.devices[SPEAKER]}
    assert [each.state for each in evidence.devices[LOCK]] == ["unlocked", "locked"] * 2
