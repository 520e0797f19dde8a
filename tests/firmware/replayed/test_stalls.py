"""The main loop may stop for any time, while the chip goes on decoding."""

import pytest

from harness.signals.transmissions import (
    EARTHQUAKE,
    TEST,
    TORNADO,
    bursts,
    message,
    seismic_alert,
)
from tests.firmware.run import Run, about, command, every_chip

CLOCK = {"t": 0, "clock": 1.8e9}
APART = 100


def stall(t, seconds):
    return {"t": round(t, 3), "stall": seconds}


@every_chip
@pytest.mark.parametrize("seconds", [0.3, 1, 4, 11])
def test_a_stall_anywhere_in_an_alert_leaves_one_alarm(seconds, chip):
    offsets = [
        0.1 - seconds,
        2.1 - seconds,
        -0.1,
        0.1,
        0.5,
        0.965,
        1.2,
        2.5,
        3.5,
        6,
        12,
        14,
    ]
    starts = [APART * (n + 1) for n in range(len(offsets))]
    run = Run(
        *(seismic_alert(start) for start in starts),
        *(stall(t + at, seconds) for t, at in zip(starts, offsets, strict=True)),
        sanitised=False,
        **chip,
    )

    assert run.outcomes == ["seismic"] * len(starts)
    assert [t // APART * APART for t in run.times("CDMX_ALERT_ON")] == starts
    assert not run.lines("SI4707_ERROR")


@every_chip
@pytest.mark.parametrize("second", [25, 600])
def test_a_second_earthquake_in_a_stall_alarms_as_the_loop_resumes(second, chip):
    run = Run(seismic_alert(0), seismic_alert(second), stall(second, 4), **chip)

    assert run.times("CDMX_ALERT_ON")[1:] == about(second + 4.05, within=0.06)
    assert run.outcomes == ["seismic", "seismic"]
    assert all("age" in entry for entry in run.messages)


def test_an_earthquake_that_comes_and_goes_in_a_stall_is_no_repeat():
    run = Run(seismic_alert(0), stall(16, 30), seismic_alert(25))

    assert run.times("CDMX_ALERT_ON") == about(0.97, 46)


@pytest.mark.parametrize(
    ("second", "start", "seconds"), [(21, 21, 4), (25, 16, 14), (22, 18, 8)]
)
def test_a_second_earthquake_just_after_the_repeats_is_not_swallowed(
    second, start, seconds
):
    run = Run(seismic_alert(0), seismic_alert(second)[:4], stall(start, seconds))

    assert run.times("CDMX_ALERT_ON") == about(0.97, start + seconds, within=0.1)


@pytest.mark.parametrize("seconds", [30, 105])
@pytest.mark.parametrize("start", [0.968, 1.5, 3, 6, 13.5])
def test_a_long_stall_inside_an_alert_does_not_sound_it_again(start, seconds):
    run = Run(seismic_alert(0), stall(start, seconds), {"t": 200, "end": True})

    assert run.outcomes == ["seismic"]


@pytest.mark.parametrize("seconds", [6, 105])
@pytest.mark.parametrize("start", [0.98, 1.5, 2.5, 3.5, 4.5])
def test_a_long_stall_inside_a_warning_leaves_one_warning(start, seconds):
    run = Run(message(0, TORNADO, voice=30), stall(start, seconds))

    (entry,) = run.messages
    assert ("age" in entry) == (start > 3)
    assert run.times("RELAY_OFF") == about(
        max(36, start + seconds + 10 * (start < 3)), within=0.2
    )


@pytest.mark.parametrize(
    ("header", "start", "heard"), [(EARTHQUAKE, 0.968, 1.1), (TORNADO, 1.5, 7)]
)
def test_a_burst_from_before_a_stall_is_not_dated_after_it(header, start, heard):
    run = Run(CLOCK, bursts(0, header), stall(start, 105))

    entry = run.fields("MESSAGE")[0]
    assert int(entry["age"]) / 1000 == pytest.approx(start + 105 - heard, abs=0.2)
    assert int(entry["time"]) - CLOCK["clock"] == pytest.approx(heard, abs=1.5)


def test_a_warning_that_came_and_went_in_a_stall_sounds_for_the_shortest_time():
    run = Run(stall(1, 105), message(8, TORNADO, voice=30))

    assert run.times("RELAY_OFF") == about(116)


@pytest.mark.parametrize(("gap", "start", "seconds"), [(1, 1.5, 0.6), (2.1, 4.5, 1.8)])
def test_a_misheard_test_is_taken_back_despite_a_short_stall(gap, start, seconds):
    misheard = TEST.replace("RWT", "EQW")
    run = Run(bursts(0, misheard, TEST, TEST, gap=gap), stall(start, seconds))

    assert [entry.get("ended") for entry in run.messages] == ["cancelled", None]


def test_an_earthquake_early_in_a_stall_does_not_swallow_the_next():
    run = Run(stall(0, 16), seismic_alert(0.5), seismic_alert(25))

    assert run.times("CDMX_ALERT_ON") == about(16, 25.97)


@pytest.mark.parametrize("alert", [seismic_alert(8), message(8, TORNADO)])
def test_the_age_of_a_message_in_a_long_stall_is_stated_as_unknown(alert):
    run = Run(CLOCK, stall(1, 105), alert, command(116, "JOURNAL"))

    reported, (listed,) = run.fields("MESSAGE")[0], run.fields("JOURNAL_ENTRY")
    assert run.times("RELAY_ON") == about(106)
    assert "age" not in reported | listed
    assert reported["time"] == listed["time"] == "unknown"
    # The first burst may have come as the stall began.
    assert 105_000 <= int(reported["max_age"]) < 105_500
    assert int(listed["max_age"]) - int(reported["max_age"]) == pytest.approx(
        10_000, abs=100
    )


def test_learning_the_time_does_not_date_such_a_message():
    run = Run(
        stall(1, 105), seismic_alert(8), CLOCK | {"t": 110}, command(111, "JOURNAL")
    )

    assert run.fields("JOURNAL_ENTRY")[0]["time"] == "unknown"


@pytest.mark.parametrize("start", [100, 104])
def test_an_alert_that_outlasts_a_long_stall_is_raised_again_with_an_age(start):
    run = Run(stall(1, 105), seismic_alert(start))

    assert ["age" in entry for entry in run.messages] == [False, True]
    assert len(run.times("RELAY_ON")) == 1


@every_chip
def test_a_burst_that_is_still_arriving_after_a_long_stall_is_fresh(chip):
    (entry,) = Run(stall(1, 105), seismic_alert(105.5), **chip).messages

    assert "age" in entry


def test_an_age_that_is_asked_for_during_a_stall_includes_it():
    run = Run(seismic_alert(0), stall(20, 30), command(25, "STATUS"))

    assert int(run.fields("MESSAGE", since=20)[0]["age"]) == pytest.approx(
        49030, abs=50
    )


@pytest.mark.parametrize("seconds", [0.4, 1])
@pytest.mark.parametrize("early", [[], ["early_bytes"]])
def test_a_slow_write_to_flash_clears_no_burst(seconds, early):
    run = Run({"t": 0, "flash_write": seconds}, seismic_alert(1)[:3], quirks=early)

    assert run.outcomes == ["seismic"]
    assert run.lines("SAME_HDR_DET")[1:]
    assert run.times("SAME_HDR_RDY,3") or seconds == 1


def test_close_bursts_that_a_stall_sets_apart_cancel_nothing():
    wind = EARTHQUAKE.replace("EQW", "EWW")
    run = Run(bursts(0, EARTHQUAKE), bursts(2, wind, wind, gap=0.101), stall(3.05, 2))

    assert run.times("SAME_HDR_RDY,3") == about(5.06)
    assert run.times("CDMX_ALERT_OFF") == about(60.97)


def test_a_stall_just_before_a_clear_loses_no_burst():
    """The stalls start 2 ms apart, so one of them follows each reply of the fetch."""
    starts = range(APART, 16 * APART, APART)
    misheard = EARTHQUAKE.replace("EQW", "EQV")
    run = Run(
        *(bursts(t, misheard, EARTHQUAKE, gap=0.101) for t in starts),
        *(stall(t + 0.956 + n * 0.002, 0.4) for n, t in enumerate(starts)),
        sanitised=False,
    )

    assert run.times("CDMX_ALERT_ON") == about(*(t + 1.95 for t in starts))


def test_an_earthquake_in_a_stall_that_began_in_a_fetch_is_not_lost():
    run = Run(bursts(0, TEST), stall(0.966, 20), seismic_alert(3))

    assert run.times("CDMX_ALERT_ON") == about(21)


def test_a_main_loop_that_is_always_slow_still_clears_the_buffer():
    slow = [stall(n * 0.05, 0.049) for n in range(400)]
    run = Run(slow, message(1, TORNADO, gap=2), log=True)

    assert [line.split()[2] for line in run.lines("ZCZC t=")] == ["merged=0"] * 3


@pytest.mark.parametrize("start", [0.001, 0.1, 0.3, 0.58, 0.7, 0.84, 0.86])
def test_a_stall_while_the_chip_starts_is_no_fault(start):
    run = Run(stall(start, 5), seismic_alert(20), boot=True)

    assert not run.lines("SI4707_ERROR")
    assert run.outcomes == ["seismic"]


@pytest.mark.parametrize("start", range(0, 352, 16))
def test_a_stall_does_not_time_out_a_slow_tuning(start):
    not_yet_tuned = {"t": 0, "glitch": [0x14, 0, 0]}
    run = Run(not_yet_tuned, command(1, "CHANNEL,2"), stall(1 + start / 1000, 5))

    assert run.lines() == ["TUNE_OK,2"]
