"""The judge fails a house whose sirens, speaker or door did the wrong thing."""

import pytest

from harness.chaos.checks.findings import Violation
from harness.chaos.checks.summary import summarize
from harness.chaos.plan import ActKind, FaultKind
from harness.chaos.witnessed_ha import RELOCK_SECONDS, SIREN, SOUNDERS, SPEAKER, TEST

from .made_up_house import House

SILENT, NOISY = {Violation.SILENT}, {Violation.NOISY}
SHUT, OPENED = {Violation.SHUT}, {Violation.OPENED}
PASS = set()
RELOCK_AT = 1 + RELOCK_SECONDS


def test_a_house_that_does_everything_passes(house):
    house.earthquake(0)
    house.earthquake(100)
    assert house.findings() == []


@pytest.mark.parametrize("silent", SOUNDERS)
def test_one_device_never_sounded(house, silent):
    house.earthquake(sound=False)
    house.sound(1.1, 61, on=set(SOUNDERS) - {silent})
    (finding,) = house.findings()
    assert finding.kind is Violation.SILENT
    assert silent in finding.detail


@pytest.mark.parametrize(
    ("sounds", "verdict"),
    [
        pytest.param([(2.5, 60)], PASS, id="a busy machine"),
        pytest.param([(3.5, 61)], SILENT, id="late"),
        pytest.param([(1.1, 55)], SILENT, id="stops early"),
        pytest.param([(1.1, 10), (11.5, 20), (21.5, 61)], SILENT, id="stutters"),
        pytest.param([(1.1, 67)], NOISY, id="stops late"),
        pytest.param([(1.1, 61), (80, 80.5)], NOISY, id="starts again"),
        pytest.param([(-5, -4), (1.1, 61)], NOISY, id="before the alert"),
        pytest.param([(1.1, None)], NOISY | {Violation.STUCK}, id="never stops"),
        pytest.param([(1.1, 61, "shelter")], SILENT | NOISY, id="wrong sound"),
    ],
)
def test_the_sound_of_an_earthquake(house, sounds, verdict):
    house.earthquake(sound=False)
    for sound in sounds:
        house.sound(*sound)
    assert house.verdict() == verdict


@pytest.mark.parametrize(("until", "verdict"), [(91, PASS), (61, SILENT)])
def test_a_second_earthquake_sounds_its_own_minute(house, until, verdict):
    house.earthquake(0, sound=False)
    house.earthquake(30, sound=False)
    house.sound(1.1, until)
    assert house.verdict() == verdict


@pytest.mark.parametrize(
    ("sounds", "verdict"),
    [
        ([(5.1, None, "shelter"), (21.1, 81, "seismic")], PASS),
        ([(5.1, 65, "shelter"), (65.1, 81, "seismic")], SILENT),
        ([(21.1, 81, "seismic")], SILENT),
    ],
)
def test_a_tornado_sounds_until_an_earthquake_takes_over(house, sounds, verdict):
    (tornado,) = house.send(0, "TOR")
    house.hear(tornado, 5)
    house.log(tornado)
    house.fire(tornado, 5)
    house.end(tornado, 65)
    house.earthquake(20, sound=False)
    for sound in sounds:
        house.sound(*sound)
    assert house.verdict() == verdict


def test_a_periodic_test_must_move_nothing(house):
    (test,) = house.send(0, "RWT")
    house.hear(test, 5)
    house.log(test, ended=None)
    house.event(TEST, test, 5)
    assert house.verdict() == PASS
    house.sound(5.1, 5.2, on=[SIREN])
    assert house.verdict() == NOISY
    house.unlock(5.1, 5.2)
    assert house.verdict() == NOISY | OPENED


@pytest.mark.parametrize(("act", "end"), [(ActKind.QUIET, 60), (ActKind.DISMISS, 9)])
@pytest.mark.parametrize(
    ("sounds", "verdict"),
    [
        pytest.param([(1.1, 10.1)], PASS, id="stops"),
        pytest.param([(1.1, 13)], NOISY, id="goes on"),
        pytest.param([(1.1, 10.1), (30.1, 31)], NOISY, id="resumes at the restart"),
    ],
)
def test_a_person_stops_the_sound(house, act, end, sounds, verdict):
    house.earthquake(end=end, sound=False, door=False)
    house.unlock(1.1, 30.1)
    house.act(act, 10)
    house.outage(20, 30)
    for sound in sounds:
        house.sound(*sound)
    assert house.verdict() == verdict


def test_quieting_one_earthquake_does_not_excuse_the_next(house):
    house.earthquake(0, sound=False)
    house.sound(1.1, 10.1)
    house.act(ActKind.QUIET, 10)
    house.earthquake(30, sound=False)
    assert house.verdict() == SILENT


@pytest.mark.parametrize(
    ("link_down", "stop", "verdict"),
    [(False, 10.1, PASS), (False, 25, NOISY), (True, 25, PASS), (True, 40, NOISY)],
)
def test_the_button_stops_the_sound_once_its_report_can_arrive(
    house, link_down, stop, verdict
):
    (quake,) = house.send(0)
    house.act(ActKind.BUTTON, 9.9)
    house.hear(quake, 1, ended="silenced", ended_at=10)
    house.log(quake)
    house.fire(quake, 1)
    house.end(quake, 10, "silenced")
    house.unlock(1.1, RELOCK_AT)
    house.sound(1.1, stop)
    if link_down:
        house.outage(5, 20, FaultKind.LINK_CLOSED, of="a")
    assert house.verdict() == verdict


@pytest.mark.parametrize(("stop", "verdict"), [(35, SILENT), (40.1, PASS), (61, NOISY)])
def test_the_button_also_stops_an_earlier_earthquake(house, stop, verdict):
    first = house.earthquake(0, end=None, sound=False)
    (second,) = house.send(30)
    house.act(ActKind.BUTTON, 39.9)
    house.end(first, 40, "silenced")
    house.hear(second, 31, ended="silenced", ended_at=40)
    house.log(second)
    house.fire(second, 31)
    house.end(second, 40, "silenced")
    house.unlock(31.1, 30 + RELOCK_AT)
    house.sound(1.1, stop)
    assert house.verdict() == verdict


def false_alarm(house, *, stop, lock):
    false, test = house.send(0, "RWT", misheard=True)
    house.hear(false, 1, ended="cancelled", ended_at=4.8)
    house.hear(test, 4.8)
    house.log(false, by=house.receivers, ended="cancelled")
    house.log(test, ended=None)
    house.fire(false, 1)
    house.end(false, stop, "cancelled")
    house.event(TEST, test, 4.8)
    house.sound(1.1, stop)
    house.unlock(1.1, lock)
    return false


@pytest.mark.parametrize(
    ("stop", "lock", "verdict"),
    [
        (4.9, 4.9, PASS),
        (4.9, RELOCK_AT, OPENED),
        (61, 4.9, NOISY | {Violation.OVERRUN}),
    ],
)
def test_a_false_alarm_is_undone(house, stop, lock, verdict):
    false_alarm(house, stop=stop, lock=lock)
    assert house.verdict() == verdict


def test_a_false_alarm_may_stand_if_one_board_never_took_it_back():
    house = House("a", "b")
    house.hear(false_alarm(house, stop=61, lock=RELOCK_AT), 1, by="b")
    house.outage(2, 20, FaultKind.POWER_CUT, of="b")
    assert house.verdict() == PASS


@pytest.mark.parametrize("disturbed", [True, False])
def test_a_stream_that_heard_a_whole_false_alarm_must_take_it_back(disturbed):
    house = House(streams=["audio"])
    false_alarm(house, stop=61, lock=RELOCK_AT)
    if disturbed:
        house.outage(2, 20, FaultKind.LINK_CLOSED, of="audio")
    assert (house.verdict() >= NOISY | OPENED) is not disturbed


@pytest.mark.parametrize(("told_at", "verdict"), [(4.9, PASS), (10, OPENED)])
def test_a_false_alarm_hands_the_door_back_to_an_earthquake(house, told_at, verdict):
    house.earthquake(-10, door=False)
    house.unlock(-8.9, RELOCK_AT - 10)
    false_alarm(house, stop=4.9, lock=None)
    house.sound(4.95, None)
    house.unlock(told_at, None)
    assert house.verdict() == verdict


@pytest.mark.parametrize("kind", [FaultKind.KILL, FaultKind.RESTART])
@pytest.mark.parametrize(
    ("resumed", "verdict"),
    [
        pytest.param((40.5, 61), PASS, id="for what is left"),
        pytest.param((None, None), SILENT, id="never"),
        pytest.param((50, 61), SILENT, id="late"),
        pytest.param((40.5, 100.5), NOISY, id="for a whole minute"),
    ],
)
def test_a_speaker_sounds_on_after_a_restart(house, kind, resumed, verdict):
    house.earthquake(sound=False)
    house.outage(30, 40, kind)
    house.sound(1.1, 61, on=set(SOUNDERS) - {SPEAKER})
    house.sound(1.1, 38, on=[SPEAKER])
    house.sound(*resumed, on=[SPEAKER])
    assert house.verdict() == verdict


@pytest.mark.parametrize(
    ("sounds", "verdict"),
    [
        pytest.param([(1.1, 101)], PASS, id="stopped"),
        pytest.param([(1.1, 110)], NOISY, id="left sounding"),
        pytest.param([(1.1, 98), (100.5, 101)], NOISY, id="started again"),
    ],
)
def test_an_alert_runs_out_while_home_assistant_is_down(house, sounds, verdict):
    house.end(house.earthquake(end=None, sound=False), 100)
    house.outage(30, 100)
    for sound in sounds:
        house.sound(*sound)
    assert house.verdict() == verdict


@pytest.mark.parametrize(
    ("unlockings", "verdict"),
    [
        pytest.param([], SHUT, id="never opened"),
        pytest.param([(5, RELOCK_AT)], SHUT | OPENED, id="opened late"),
        pytest.param([(1.1, 10)], SHUT, id="locked early"),
        pytest.param([(1.1, RELOCK_AT + 5)], OPENED, id="locked late"),
        pytest.param([(1.1, None)], OPENED | {Violation.STUCK}, id="left unlocked"),
        pytest.param([(1.1, RELOCK_AT), (40, 41)], OPENED, id="opened again"),
        pytest.param([(1.1, None), (1.2, RELOCK_AT)], OPENED, id="told twice"),
    ],
)
def test_the_door(house, unlockings, verdict):
    house.earthquake(door=False)
    for unlocking in unlockings:
        house.unlock(*unlocking)
    assert house.verdict() == verdict


def test_a_restart_must_not_tell_the_door_to_open_again(house):
    house.earthquake()
    house.outage(5, 12)
    assert house.verdict() == PASS
    house.unlock(12.1, None)
    assert house.verdict() == OPENED


def test_dismissing_must_not_lock_the_door(house):
    house.earthquake(end=9, door=False)
    house.act(ActKind.DISMISS, 10)
    house.unlock(1.1, 10.1)
    assert house.verdict() == SHUT


def test_the_summary_counts_what_the_devices_were_judged_on(house):
    house.earthquake(0)
    house.outage(30, 40)
    house.earthquake(100)
    house.act(ActKind.QUIET, 110)
    house.outage(130, 140)
    assert list(summarize([house.evidence]))[-3:] == [
        (
            "6 times a silent siren or speaker was due to sound, and did"
            " 0.10 s after the event, at most 0.10 s"
        ),
        (
            "2 times Home Assistant came back in an alert that had fired:"
            " 1 were to sound on, 1 had been quieted"
        ),
        "2 seismic alerts fired: the door was unlocked 2 times, and locked 2",
    ]
