"""What Dire Wolf, minimodem and multimon-ng really print for noisy audio."""

from collections import Counter

import pytest

from harness.bench.decoders import SENDINGS, judge, noisy_transmissions
from harness.signals.other_decoders import DECODERS
from harness.signals.transmissions import TEST


def results(run, name, header, per_level):
    total = Counter()
    for audio in noisy_transmissions(header, per_level):
        result = run("decode", "--format", "text", stdin=DECODERS[name](audio))
        total += judge(header, result.messages)
    return total


@pytest.mark.parametrize("name", ["atest", "minimodem", "multimon-ng"])
def test_a_noisy_test_is_one_test(name, run):
    total = results(run, name, TEST, 2)

    assert total["delivered"] > 0
    assert (total["another event"], total["doubled"]) == (0, 0)


@pytest.mark.slow
@pytest.mark.parametrize("header", SENDINGS, ids=lambda header: header[9:12])
@pytest.mark.parametrize("name", DECODERS)
def test_no_noisy_message_is_changed_or_doubled(name, header, run):
    total = results(run, name, header, 10)

    assert total["delivered"] >= 5
    assert (total["another event"], total["doubled"]) == (0, 0)
