"""Plays random bursts, commands and faults through the firmware, with sanitizers."""

import random

import pytest

from harness.signals.air_script import CHIP_FAULTS, QUIRKS
from harness.signals.transmissions import EARTHQUAKE, TEST, TORNADO, seismic_alert
from tests.firmware.run import Run, command

LONGEST = f"ZCZC-WXR-TOR{'-039173' * 31}+0030-1591829-KCLE/NWS-"
COMMANDS = [
    "AREA_ADD,039173",
    "AREA_DEL,0",
    "CDMX,0",
    "CHANNEL,1",
    "DUMP",
    "EVENT_ADD,TOR",
    "EVENT_DEL,TOR",
    "JOURNAL,d091bb5c-1",
    "MUTE,0",
    "QUIET",
    "QUIET,d091bb5c-1",
    "RELAY,3",
    "RELAY_TEST,1",
    "RELOAD",
    "RWT_PERIOD,1",
    "SAVE",
    "SCAN",
    "SILENCE",
    "STATUS",
    "TEST",
]


def mutate(chance, text):
    data = bytearray(text, "latin-1")
    for _ in range(chance.choice([0, 0, 1, 2, 9])):
        at = chance.randrange(len(data) + 1)
        data[at : at + chance.choice([0, 1, 1, 9, 300])] = chance.randbytes(
            chance.choice([0, 1, 1, 30])
        )
    return data.decode("latin-1")


def random_line(chance):
    burst = mutate(chance, chance.choice([EARTHQUAKE, TEST, TORNADO, LONGEST, "NNNN"]))
    confidence = "".join(chance.choices("0123", [1, 1, 2, 30], k=len(burst)))
    lines = {
        60: {"burst": burst, "confidence": confidence},
        25: {"command": mutate(chance, chance.choice(COMMANDS))},
        5: {"power": chance.random() < 0.8},
        4: {"button": 0.1},
        3: {"tone": 2},
        2: {"chip": chance.choice([*CHIP_FAULTS, *["present"] * 9])},
        1: {"flash": chance.choice(["tears", "fails", "works"])},
    }
    return chance.choices(list(lines.values()), list(lines))[0]


@pytest.mark.parametrize("seed", range(8))
def test_after_anything_the_outputs_rest_and_the_next_alert_is_heard(seed):
    chance = random.Random(seed)
    script, t = [], 0
    for _ in range(600):
        t += chance.choice([0.01, 0.3, 1, 1, 2, 5])
        script.append({"t": t} | random_line(chance))
    run = Run(
        script,
        [{"t": t} | line for line in ({"flash": "works"}, {"chip": "present"})],
        {"t": t + 1, "power": True},
        command(t + 2, "DEFAULTS"),
        command(t + 300, "STATUS"),
        seismic_alert(t + 310),
        quirks=chance.sample(QUIRKS, 4),
    )

    assert all(line.isascii() and line.isprintable() for line in run.lines())
    status = run.fields("STATUS")[-1]
    assert (status["radio"], status["alarm"], status["relay"]) == ("ok", "none", "0")
    assert run.lines("CDMX_ALERT", since=t + 300) == ["CDMX_ALERT_ON", "CDMX_ALERT_OFF"]
