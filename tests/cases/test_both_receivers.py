"""The rules exist in C++ and in Python. Both must give the same answers."""

import random

import pytest

from custom_components.same_receiver.same.rules import Filters
from harness.signals.transmissions import (
    EARTHQUAKE,
    TEST,
    TORNADO,
    bursts,
    damaged_alert,
    duration,
)

from .cases import CASES, CITY, ELSEWHERE, HERE, UNLISTED, WIND, close, seismic
from .receivers import both_behind_one_chip, firmware, python

# The firmware's times may be off by this many seconds: its driver polls the chip, and
# the noise after a burst lengthens its wait for the next.
SLACK = 0.06
HEADERS = (
    *(EARTHQUAKE, HERE, ELSEWHERE, WIND, TEST, TORNADO, UNLISTED, TORNADO[:-1]),
    TORNADO.replace("039173", "039051-009014-039173"),
    TEST.replace("RWT", "TXB"),
)


@pytest.mark.parametrize("receiver", [python, firmware])
@pytest.mark.parametrize("name", CASES)
def test_case(name, receiver):
    case = CASES[name]

    answers = receiver(case.script, case.filters)

    assert answers == case.answers
    for answer, expected in zip(answers, case.answers, strict=True):
        assert expected.t is None or answer.t == pytest.approx(expected.t, abs=SLACK)


@pytest.mark.parametrize("receiver", [python, firmware])
def test_a_close_second_burst_cancels_nothing_however_late_the_third(receiver):
    earthquake, *_ = receiver(close(EARTHQUAKE, WIND) + bursts(5, WIND), Filters())

    assert earthquake == seismic()


def damaged(header, rng):
    rate = rng.choice([0, 0, 0.02, 0.05, 0.15])
    text, confidence = header[:4], "3333"
    for character in header[4 : rng.choice([None] * 9 + [rng.randrange(60)])]:
        flipped = chr(ord(character) ^ 1 << rng.randrange(8))
        hit = rng.random() < rate
        text += rng.choice([flipped, flipped, "\0"]) if hit else character
        confidence += rng.choice("0123") if hit or rng.random() < rate else "3"
    # Pad with zeros, so that the rules never read the noise that the simulated chip
    # stores after a burst. The Python side could not reproduce that noise.
    return {"burst": text.ljust(60, "\0"), "confidence": confidence}


def random_air(rng, messages, gaps=(1, 2)):
    t, script = 1.0, []
    for _ in range(messages):
        header, gap = rng.choice(HEADERS), rng.choice(gaps)
        for _ in range(rng.choice([1, 2, 3, 3, 3])):
            sent = rng.choice(HEADERS) if rng.random() < 0.1 else header
            script.append({"t": round(t, 3), **damaged(sent, rng)})
            t += duration(script[-1]["burst"]) + gap
        if rng.random() < 0.6:
            script.append({"t": round(t, 3), "burst": "NNNN"})
        t += rng.choice([1, 12, 40, 90])
    return script


every_filter = pytest.mark.parametrize(
    ("seed", "filters"),
    [
        (1, Filters()),
        (2, Filters(areas=["009014"])),
        (3, Filters(areas=["039173", "008001"], events=["TOR"])),
        (4, Filters(seismic=False)),
    ],
)


@every_filter
def test_both_make_the_same_of_random_damage(seed, filters):
    script = random_air(random.Random(seed), messages=100)

    in_python, in_firmware = python(script, filters), firmware(script, filters)

    assert len(in_python) > 50
    assert in_python == in_firmware
    assert [a.t for a in in_python] == pytest.approx(
        [a.t for a in in_firmware], abs=0.15
    )


@every_filter
def test_both_make_the_same_of_bursts_that_the_chip_has_merged(seed, filters):
    script = random_air(random.Random(seed), messages=300, gaps=(0.101, 0.101, 1))

    in_python, in_firmware = both_behind_one_chip(script, filters)

    assert len(in_python) > 150
    assert in_python == in_firmware


def test_both_raise_the_same_alarms_for_damaged_earthquakes():
    rng = random.Random(1)
    script = [line for n in range(300) for line in damaged_alert(1 + 70 * n, rng)]

    in_python, in_firmware = (
        [
            (each.outcome, each.cancelled, each.t // 70)
            for each in receiver(script, CITY)
        ]
        for receiver in (python, firmware)
    )

    assert in_python == in_firmware == [("seismic", False, n) for n in range(300)]


@pytest.mark.parametrize("receiver", [python, firmware])
def test_a_burst_that_is_cut_inside_its_preamble_is_nothing(receiver):
    script = bursts(1, TORNADO) + bursts(1.1, EARTHQUAKE)

    assert receiver(script, Filters()) == [seismic()]
