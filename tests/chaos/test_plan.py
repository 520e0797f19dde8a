"""Every seed's plan has the hard cases, and only cases whose right outcome is known."""

import pytest

from harness.chaos.plan import ActKind, FaultKind, draw

SEEDS = range(20)


@pytest.mark.parametrize("faults", [0, 1, 7, 25])
def test_a_seed_fixes_a_plan_with_that_many_faults(faults):
    episodes = list(draw(1, faults, receivers=2))
    assert sum(len(episode.faults) for episode in episodes) == faults
    assert episodes == list(draw(1, faults, receivers=2))


@pytest.mark.parametrize("seed", SEEDS)
def test_two_boards_each_miss_one_of_two_close_earthquakes(seed):
    pairs = [e.transmissions for e in draw(seed, 25, 2) if len(e.transmissions) == 2]
    assert all(25 <= second.start <= 60 for _, second in pairs)
    missed = {(first.missed_by, second.missed_by) for first, second in pairs}
    one, other = frozenset({0}), frozenset({1})
    assert {(one, other), (other, one)} <= missed


def test_a_plan_has_every_kind_of_fault_act_and_false_alarm():
    episodes = list(draw(1, 200, receivers=1))
    faults = [fault for episode in episodes for fault in episode.faults]
    assert {fault.kind for fault in faults} == set(FaultKind)
    assert {act.kind for each in episodes for act in each.acts} == set(ActKind)
    assert {(f.kind, f.clock_error > 0) for f in faults if f.clock_error} == {
        (kind, forward)
        for kind in (FaultKind.CLOCK_STEP, FaultKind.KILL, FaultKind.RESTART)
        for forward in (True, False)
    }
    misheard = [t for episode in episodes for t in episode.transmissions if t.misheard]
    assert {each.event_code for each in misheard} == {"RWT", "EWW"}
    assert all(1 <= each.pause_seconds <= 2 for each in misheard)


def test_a_power_cut_never_meets_a_wrong_clock():
    for episode in draw(1, 1000, receivers=2):
        if any(fault.kind is FaultKind.POWER_CUT for fault in episode.faults):
            assert not any(fault.clock_error for fault in episode.faults)
