"""The judge fails a house that lost, doubled, delayed or misdated a message."""

from dataclasses import replace

import pytest

from harness.chaos.checks.findings import Violation
from harness.chaos.checks.timing import catch_up_times
from harness.chaos.plan import ActKind, FaultKind
from harness.chaos.witnessed_ha import AUTOMATION_RAN, ENDED, RELOCK_SECONDS, TEST

from .made_up_house import House

PASS = set()


def respond(house, quake, at, *, received_at=1, end=61, by="a"):
    house.fire(quake, at, received_at, by)
    house.end(quake, end)
    house.sound(at + 0.1, end)
    house.unlock(at + 0.1, at + RELOCK_SECONDS)


@pytest.mark.parametrize(
    ("power_back", "verdict"), [(20, PASS), (10, {Violation.UNHEARD})]
)
def test_a_board_must_hear_a_burst_for_which_it_has_power(house, power_back, verdict):
    house.send(0)
    house.outage(-1, power_back, FaultKind.POWER_CUT, of="a")
    assert house.verdict() == verdict


def test_a_board_need_not_hear_what_is_out_of_its_range(house):
    house.send(0, missed_by=frozenset({0}))
    assert house.verdict() == PASS


def test_a_board_must_not_cancel_a_real_earthquake(house):
    (quake,) = house.send(0)
    house.hear(quake, 1, ended="cancelled", ended_at=3)
    house.log(quake)
    respond(house, quake, 1)
    assert house.verdict() == {Violation.CUT_SHORT}


def test_a_board_must_cancel_a_false_alarm(house):
    false, test = house.send(0, "RWT", misheard=True)
    for message, at in ((false, 1), (test, 5)):
        house.hear(message, at)
        house.log(message)
    respond(house, false, 1)
    house.event(TEST, test, 5)
    assert house.verdict() == {Violation.OVERRUN}


def test_a_second_earthquake_is_swallowed_by_one_that_its_receiver_missed():
    house = House("a", "b")
    (first,) = house.send(0, missed_by=frozenset({1}))
    (second,) = house.send(45, missed_by=frozenset({0}))
    house.hear(first, 1)
    house.hear(second, 46, by="b")
    house.log(first, by="ab")
    respond(house, first, 1)
    assert house.verdict() == {Violation.LOST, Violation.LATE}


def test_an_undisturbed_stream_must_be_in_the_log():
    house = House(streams=["audio"])
    house.earthquake()
    assert house.verdict() == {Violation.LOST}
    house.outage(-1, 30, FaultKind.LINK_CLOSED, of="audio")
    assert house.verdict() == PASS


@pytest.mark.parametrize("ended", ["expired", "cancelled"])
def test_two_entries_in_the_log(ended):
    house = House("a", "b")
    quake = house.earthquake()
    house.hear(quake, 1, by="b")
    house.log(quake, by="b", ended=ended)
    assert house.verdict() == {Violation.DOUBLED}


@pytest.mark.parametrize("kind", [AUTOMATION_RAN, ENDED])
def test_an_event_is_lost(house, kind):
    house.earthquake()
    house.evidence.events[:] = [e for e in house.evidence.events if e.kind != kind]
    assert house.verdict() == {Violation.LOST}


@pytest.mark.parametrize("kind", [AUTOMATION_RAN, ENDED, TEST])
def test_an_event_too_many(house, kind):
    house.event(kind, house.earthquake(), 62, reason="expired")
    assert house.verdict() == {Violation.DOUBLED}


def test_an_alert_both_fires_and_is_reported_missed(house):
    house.report_missed(house.earthquake(), 70)
    assert house.verdict() == {Violation.DOUBLED}


@pytest.mark.parametrize(
    ("link_back", "reported", "verdict"),
    [(70, True, PASS), (70, False, {Violation.LOST}), (30, True, {Violation.LATE})],
)
def test_only_an_alert_that_is_over_is_reported_missed(
    house, link_back, reported, verdict
):
    (quake,) = house.send(0)
    house.outage(-1, link_back, FaultKind.LINK_CLOSED, of="a")
    house.hear(quake, 1)
    house.log(quake, missed=True)
    if reported:
        house.report_missed(quake, link_back + 1)
    assert house.verdict() == verdict


@pytest.mark.parametrize(
    ("link_back", "fired_at", "verdict"),
    [
        (-20, 2.5, PASS),
        (-20, 3.5, {Violation.LATE}),
        (20, 31, PASS),
        (20, 33, {Violation.LATE}),
    ],
)
def test_an_alert_fires_in_time(house, link_back, fired_at, verdict):
    (quake,) = house.send(0)
    house.outage(-30, link_back, FaultKind.LINK_SILENT, of="a")
    house.hear(quake, 1)
    house.log(quake)
    respond(house, quake, fired_at)
    assert house.verdict() == verdict
    waits = [fired_at - link_back] if link_back > 0 else []
    assert list(catch_up_times(house.evidence)) == waits


def test_an_alert_fires_when_it_is_over(house):
    (quake,) = house.send(0)
    house.outage(-1, 70, FaultKind.LINK_SILENT, of="a")
    house.hear(quake, 1)
    house.log(quake)
    respond(house, quake, 71, end=72)
    assert house.verdict() == {Violation.STALE, Violation.NOISY}


@pytest.mark.parametrize(
    ("clock_errors", "received_at", "verdict"),
    [
        ([], 4, {Violation.MISDATED}),
        ([(-9, 600)], 601, PASS),
        ([(-9, 600)], 605, {Violation.MISDATED}),
        ([(-9, 600), (-5, 0)], 601, {Violation.MISDATED}),
        ([(0, 600), (0.9, 0)], 601, PASS),
    ],
)
def test_an_alert_is_dated_by_the_clock_of_the_moment(
    house, clock_errors, received_at, verdict
):
    (quake,) = house.send(0)
    house.evidence.clock_errors.extend(clock_errors)
    house.hear(quake, 1)
    house.log(quake)
    respond(house, quake, 1, received_at=received_at)
    assert house.verdict() == verdict


@pytest.mark.parametrize(
    ("act", "end", "verdict"),
    [
        (None, 30, Violation.CUT_SHORT),
        (None, 70, Violation.OVERRUN),
        (ActKind.QUIET, 10, Violation.CUT_SHORT),
        (ActKind.DISMISS, 61, Violation.OVERRUN),
    ],
)
def test_an_alert_ends_at_the_wrong_time(house, act, end, verdict):
    house.end(house.earthquake(end=None, sound=False), end)
    house.sound(1.1, 10.1 if act else 61)
    if act:
        house.act(act, 10)
    assert house.verdict() == {verdict}


def test_a_late_command_silences_the_next_earthquake_on_the_board(house):
    house.act(ActKind.DISMISS, -20)
    (quake,) = house.send(0)
    house.hear(quake, 1, ended="silenced", ended_at=3)
    house.log(quake)
    respond(house, quake, 1, end=3)
    assert house.verdict() == {Violation.CUT_SHORT, Violation.SILENT}


def test_an_alert_sensor_is_left_on(house):
    state = {"state": "on", "attributes": {}}
    house.evidence.final_states["binary_sensor.same_receiver_seismic_alert"] = state
    assert house.verdict() == {Violation.STUCK}


@pytest.mark.parametrize(
    ("problems", "had_outage", "verdict"),
    [
        (["unsteady"], True, PASS),
        (["unsteady"], False, {Violation.STUCK}),
        (["not_answering", "unsteady"], True, {Violation.STUCK}),
    ],
)
def test_a_problem_is_left(house, problems, had_outage, verdict):
    state = {"state": "on", "attributes": {"problems": problems}}
    house.evidence.final_states["binary_sensor.same_receiver_problem"] = state
    if had_outage:
        house.outage(0, 70, FaultKind.LINK_CLOSED, of="a")
    assert house.verdict() == verdict


def test_a_relay_is_left_closed(house):
    house.evidence.receivers[0] = replace(house.receivers["a"], relay_closed=True)
    assert house.verdict() == {Violation.STUCK}


def test_an_error_was_logged(house):
    house.evidence.errors.append("ERROR")
    assert house.verdict() == {Violation.ERROR}
