"""What a real chip may do that its guide does not tell, and how it can fail."""

import pytest

from harness.signals.transmissions import (
    EARTHQUAKE,
    TORNADO,
    bursts,
    message,
    seismic_alert,
)
from tests.firmware.run import Run, about, command, every_chip

HOUR = 3600
SAME_STATUS = 0x54
# The commands that an idle driver sends, and the length of each one's reply.
IDLE_REPLIES = {0x52: 6, 0x53: 6, SAME_STATUS: 14, 0x55: 3}
DAMAGED = TORNADO.replace("ZCZC", "ZC~C")


def faults(run):
    return [status.get("fault") for status in run.fields("STATUS")]


@every_chip
@pytest.mark.parametrize("lost_at", [0, 0.2, 0.5], ids=["PREDET", "SOMDET", "HDRRDY"])
def test_a_lost_flag_after_a_quiet_hour_delays_nothing(lost_at, chip):
    run = Run(
        seismic_alert(0),
        {"t": HOUR + lost_at, "chip": "loses_flag"},
        seismic_alert(HOUR)[:1],
        sanitised=False,
        **chip,
    )

    assert not run.lines("SI4707_ERROR")
    assert 0.5 < run.times("CDMX_ALERT_ON")[1] - HOUR < 1.01


def test_the_cues_reach_the_driver():
    assert Run({"t": 1, "glitch": [SAME_STATUS, 1, 1]}).lines() == ["SAME_PRE_DET"]
    lost = Run({"t": 0, "chip": "loses_flag"}, bursts(1, "NNNN"))
    assert lost.lines() == ["SAME_EOM_DET"]


def test_a_flag_that_trails_its_state_delays_nothing():
    """The alerts fall 1 ms later each time, so some are polled in that millisecond."""
    starts = [100 * n + n / 1000 for n in range(1, 34)]
    run = Run(*map(seismic_alert, starts), quirks=["flags_trail"], sanitised=False)

    assert not run.lines("SI4707_ERROR")
    assert run.times("CDMX_ALERT_ON") == about(
        *(t + 0.975 for t in starts), within=0.01
    )


def test_no_one_wrong_bit_is_a_fault_or_ends_a_voice():
    glitches = [
        [command_byte, byte, bit]
        for command_byte, length in IDLE_REPLIES.items()
        for byte in range(length)
        for bit in range(8)
    ]
    starts = range(0, 100 * len(glitches), 100)
    run = Run(
        *(message(t, TORNADO, voice=30) for t in starts),
        [{"t": t + 20, "glitch": g} for t, g in zip(starts, glitches, strict=True)],
        sanitised=False,
    )

    assert not run.lines(("SI4707_ERROR", "TUNE", "SAME_TIMEOUT"))
    assert run.outcomes == ["alert"] * len(starts)
    assert run.times("AUDIO_OFF") == about(*(t + 36 for t in starts))


@pytest.mark.parametrize("byte", [0, 1, 2])
@pytest.mark.parametrize("at", [0.2, 0.6, 0.965])
def test_no_one_wrong_bit_in_a_burst_loses_the_alarm(byte, at):
    starts = range(0, 800, 100)
    run = Run(
        *(seismic_alert(t)[:3] for t in starts),
        [{"t": t + at, "glitch": [SAME_STATUS, byte, t // 100]} for t in starts],
    )

    assert run.outcomes == ["seismic"] * len(starts)
    assert run.times("CDMX_ALERT_ON") == about(*(t + 0.97 for t in starts))


@pytest.mark.parametrize("byte", [1, 2, 3])
@pytest.mark.parametrize("at", [0.2, 0.6, 0.98, 2.1, 2.4, 2.875, 4.3])
def test_no_one_wrong_bit_in_a_burst_doubles_a_warning(byte, at):
    starts = range(0, 800, 100)
    run = Run(
        *(message(t, TORNADO, voice=30) for t in starts),
        [{"t": t + at, "glitch": [SAME_STATUS, byte, t // 100]} for t in starts],
        sanitised=False,
    )

    assert run.outcomes == ["alert"] * len(starts)
    assert run.times("AUDIO_OFF") == about(*(t + 36 for t in starts))


def test_a_wrong_length_makes_no_alarm_of_an_earthquake_elsewhere():
    elsewhere = EARTHQUAKE.replace("000000", "008001")
    starts = range(100, 3100, 100)
    run = Run(
        command(0, "AREA_ADD,009014"),
        *(seismic_alert(t, elsewhere)[:4] for t in starts),
        [{"t": t + 0.4 + t / 20_000, "glitch": [SAME_STATUS, 3, 6]} for t in starts],
        quirks=["early_bytes"],
    )

    assert run.outcomes == ["other_area"] * len(starts)


@pytest.mark.parametrize("glitch", [[0x01, 0, 6], [0x10, 1, 3], [0x50, 0, 6]])
def test_one_wrong_bit_at_the_start_is_no_fault(glitch):
    run = Run({"t": 0, "glitch": glitch}, boot=True)

    assert not run.lines("SI4707_ERROR")
    assert run.times("RUN")[0] < 1


@pytest.mark.parametrize(("crystal", "hears_by"), [(0.52, 1), (2, 8)])
def test_a_slow_crystal_does_not_leave_it_deaf(crystal, hears_by, tmp_path):
    Run(flash=tmp_path / "flash")
    run = Run(
        {"t": 0, "crystal": crystal},
        bursts(hears_by, EARTHQUAKE),
        boot=True,
        flash=tmp_path / "flash",
    )

    assert run.outcomes == ["seismic"]
    assert not run.lines("SI4707_ERROR")


def test_a_chip_that_has_gone_deaf_is_tuned_again_and_then_reset():
    run = Run({"t": 0, "chip": "deaf"}, seismic_alert(20))

    assert run.lines(("TUNE", "SI4707")) == [
        "TUNE_OK,7",
        "SI4707_ERROR",
        "SI4707_OK",
        "TUNE_OK,7",
    ]
    assert faults(run) == ["no_signal", None]
    assert run.times("CDMX_ALERT_ON") == about(20.97)


def test_with_no_signal_it_says_so_and_tries_ever_less_often():
    run = Run(
        {"t": 0, "signal": [0, 0]},
        {"t": 2 * HOUR, "signal": [5, 7]},
        sanitised=False,
    )

    assert faults(run) == ["no_signal", None]
    assert len(run.lines("TUNE_OK", since=HOUR)) == 6
    assert run.times("SI4707_OK") == about(2 * HOUR + 0.5, within=0.6)


def test_another_fault_hides_the_lack_of_a_signal_only_briefly():
    run = Run(
        {"t": 0, "signal": [0, 0]},
        {"t": 3100, "chip": "brownout"},
        command(3120, "STATUS"),
        sanitised=False,
    )

    assert faults(run) == ["no_signal", "no_reply", None, "no_signal", "no_signal"]


def test_with_no_signal_it_still_scans_and_decodes():
    silence = {"t": 0, "signal": [0, 0]}
    station = {"t": 0, "signal": [9, 9], "channel": 2}

    assert Run(silence, seismic_alert(25)).outcomes == ["seismic"]
    run = Run(silence, station, command(20, "SCAN"))
    assert run.lines("SCAN_DONE") == ["SCAN_DONE,2"]
    assert run.fields("STATUS")[-1]["radio"] == "ok"


def test_a_dead_channel_with_some_noise_is_no_fault_of_the_chip():
    assert not Run({"t": 0, "signal": [1, 0]}).lines()


@pytest.mark.parametrize(
    ("cue", "cause"),
    [
        ({"chip": "absent"}, "not_found"),
        ({"chip": "never_starts"}, "no_power_up"),
        ({"chip": "sibling"}, "wrong_part"),
        ({"chip": "rejects"}, "rejected"),
        ({"chip": "never_tunes"}, "tuning_failed"),
        ({"crystal": 1e6}, "no_signal"),
    ],
)
def test_a_chip_that_never_works_is_reported_with_its_cause(cue, cause):
    run = Run({"t": 0} | cue, command(60, "STATUS"), boot=True)

    status = run.fields("STATUS")[-1]
    assert (status["radio"], status["fault"]) == ("error", cause)
    assert len(run.times("SI4707_ERROR")) == 1


@pytest.mark.parametrize(
    ("fault", "causes"),
    [
        ("stuck", ["no_reply", None]),
        ("brownout", ["no_reply", None]),
        ("jammed", ["decoder_stuck", None]),
        ("detuned", ["tuning_failed", None]),
        ("absent", ["no_reply", "not_found"]),
    ],
)
def test_a_chip_that_stops_working_is_reported_with_its_cause(fault, causes):
    assert faults(Run({"t": 1, "chip": fault})) == causes


@pytest.mark.parametrize("place", [1, 2])
def test_an_end_of_message_in_place_of_a_header_ends_nothing(place):
    script = message(0, TORNADO, voice=60)
    script[place] = script[place] | {"burst": DAMAGED}
    run = Run(script, quirks=["damaged_header_ends"])

    assert len(run.times("SAME_EOM_DET")) == 4
    assert run.outcomes == ["alert"]
    assert run.times("AUDIO_OFF") == run.times("RELAY_OFF") == about(66)


def test_a_message_that_lost_a_header_and_has_no_voice_still_ends():
    run = Run(bursts(0, TORNADO, TORNADO, "NNNN", "NNNN"))

    assert run.times("RELAY_OFF") == about(12.9)
