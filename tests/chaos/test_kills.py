"""A kill just after an event excuses one lost or one repeated firing, and no more."""

import pytest

from harness.chaos.checks.findings import Excuse, Violation
from harness.chaos.plan import FaultKind
from harness.chaos.witnessed_ha import RELOCK_SECONDS, TEST

from .made_up_house import House


def kinds(house):
    return [finding.kind for finding in house.findings()]


def heard_earthquake(house):
    (quake,) = house.send(0)
    house.hear(quake, 1)
    house.log(quake)
    return quake


def fired_again(house, times):
    """Make an earthquake that fires at 1 s, and so many times more at 10 s."""
    quake = heard_earthquake(house)
    house.fire(quake, 1)
    for _ in range(times):
        house.fire(quake, 10, received_at=1)
    house.end(quake, 61)
    house.sound(10.1, 61)
    house.unlock(10.1, 10 + RELOCK_SECONDS)


def test_a_kill_that_costs_nothing_is_not_counted(house):
    house.earthquake()
    house.outage(1.15, 10)
    assert kinds(house) == []


def test_one_repeat_is_excused(house):
    fired_again(house, 1)
    house.outage(1.1, 10)
    assert kinds(house) == [Excuse.REPEATED]


@pytest.mark.parametrize("repeats", [2, 4])
def test_more_repeats_are_not(house, repeats):
    fired_again(house, repeats)
    house.outage(1.1, 10)
    assert Violation.DOUBLED in kinds(house)
    assert Excuse.REPEATED not in kinds(house)


@pytest.mark.parametrize(
    ("start", "kind"), [(1.5, FaultKind.KILL), (1.1, FaultKind.RESTART)]
)
def test_a_later_kill_or_a_clean_restart_excuses_nothing(house, start, kind):
    fired_again(house, 1)
    house.outage(start, 10, kind)
    assert Violation.DOUBLED in kinds(house)


def test_the_repeat_must_still_sound_and_open_the_door(house):
    fired_again(house, 1)
    house.outage(1.1, 10)
    for commands in house.evidence.devices.values():
        commands.clear()
    assert house.verdict() == {Excuse.REPEATED, Violation.SILENT, Violation.SHUT}


def test_an_alert_that_fired_may_be_reported_missed_as_well(house):
    quake = heard_earthquake(house)
    house.fire(quake, 1, automation=False)
    house.outage(1.1, 80)
    house.report_missed(quake, 81)
    assert kinds(house) == [Excuse.REPEATED]


def test_one_lost_automation_is_excused(house):
    quake = heard_earthquake(house)
    house.fire(quake, 1, automation=False)
    house.outage(1.1, 10)
    house.end(quake, 61)
    assert kinds(house) == [Excuse.LOST]


def test_a_lost_automation_and_a_lost_end_are_not(house):
    house.fire(heard_earthquake(house), 1, automation=False)
    house.outage(1.1, 10)
    assert kinds(house).count(Violation.LOST) == 2
    assert Excuse.LOST not in kinds(house)


def test_one_kill_does_not_excuse_two_lost_alerts(house):
    house.outage(-1, 30, FaultKind.LINK_CLOSED, of="a")
    for first_bit in (0, 10):
        (tornado,) = house.send(first_bit, "TOR")
        house.hear(tornado, first_bit + 5)
        house.log(tornado)
        house.fire(tornado, 31, received_at=first_bit + 5, automation=False)
        house.end(tornado, first_bit + 65)
    house.outage(31.1, 40)
    assert kinds(house).count(Excuse.LOST) == kinds(house).count(Violation.LOST) == 1


def test_each_kill_has_its_own_excuse(house):
    for first_bit in (0, 100):
        (test,) = house.send(first_bit, "RWT")
        house.hear(test, first_bit + 5)
        house.log(test, ended=None)
        house.event(TEST, test, first_bit + 5)
        house.outage(first_bit + 5.1, first_bit + 20)
        house.event(TEST, test, first_bit + 21)
    assert kinds(house) == [Excuse.REPEATED] * 2


def test_an_alert_that_only_a_stream_heard_may_be_forgotten():
    house = House(streams=["audio"])
    (quake,) = house.send(0, missed_by=frozenset({0}))
    house.fire(quake, 1, by="audio", automation=False)
    house.outage(1.1, 30)
    assert kinds(house) == [Excuse.LOST]
