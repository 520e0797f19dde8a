import pytest

from harness.signals.transmissions import TEST, bursts, message, seismic_alert
from tests.firmware.run import Run, about, command, every_chip, power_cut

STATIONS = [
    {"t": 0, "signal": [4, 0]},
    {"t": 0, "signal": [50, 2], "channel": 2},
    {"t": 0, "signal": [30, 19], "channel": 5},
]


@every_chip
def test_it_listens_within_a_second_of_the_power(chip):
    run = Run(power_cut(0), **chip)

    assert run.lines(until=2)[:7] == [
        "STARTUP",
        "CONFIG_VERSION,1",
        "SI4707_OK",
        "MUTE,1",
        "VOLUME,10",
        "TUNE_OK,7",
        "RUN",
    ]


@every_chip
@pytest.mark.parametrize("fault", ["brownout", "stuck", "jammed"])
def test_a_failed_chip_is_reported_and_brought_back(fault, chip):
    run = Run(
        command(0, "CHANNEL,2"), {"t": 1, "chip": fault}, seismic_alert(15), **chip
    )

    (error,) = run.times("SI4707_ERROR")
    assert error < (10 if fault == "jammed" else 1.3)
    assert run.times("SI4707_OK") == about(error + 0.9, within=0.1)
    assert [status["radio"] for status in run.fields("STATUS")] == ["error", "ok"]
    assert [message["channel"] for message in run.messages] == ["2"]
    assert "STARTUP" not in run.lines()


@every_chip
@pytest.mark.parametrize("fault", ["absent", "sibling"])
def test_a_chip_that_is_missing_at_boot_is_awaited(fault, chip):
    run = Run(
        {"t": 0, "chip": fault},
        command(5, "QUALITY", "CHANNEL,3", "SCAN"),
        {"t": 30, "chip": "present"},
        seismic_alert(35),
        boot=True,
        **chip,
    )

    assert len(run.times("SI4707_ERROR")) == 1
    assert run.lines(since=5, until=30) == ["QUALITY,0,0", "TUNE_ERROR,3", "SCAN_ERROR"]
    assert run.times("TUNE_OK,3") == about(31.5, within=1)
    assert run.outcomes == ["seismic"]


def test_an_alarm_outlasts_the_chip():
    run = Run(seismic_alert(0), {"t": 1.5, "chip": "absent"})

    assert run.times("RELAY_OFF") == about(60.97)


def test_the_first_boot_finds_the_clearest_channel_and_keeps_it():
    run = Run(STATIONS, power_cut(10), boot=True)

    assert run.lines("SCAN_DONE") == ["SCAN_DONE,5"]
    assert run.lines("TUNE_OK", since=10) == ["TUNE_OK,5"]


def test_a_first_boot_that_finds_nothing_looks_again_at_the_next():
    run = Run(STATIONS[0], power_cut(10), boot=True)

    assert run.lines("SCAN_DONE") == ["SCAN_DONE,7"] * 2


def test_a_scan_saves_the_channel_alone():
    run = Run(STATIONS, command(1, "VOLUME,2", "SCAN"), power_cut(10))

    assert len(run.lines("SCAN_CHANNEL")) == 7
    assert run.lines(("VOLUME", "TUNE_OK"), since=10) == ["VOLUME,10", "TUNE_OK,5"]


@pytest.mark.parametrize(
    ("script", "t"),
    [
        (message(0, TEST), 0.5),
        (message(0, TEST), 1.5),
        (message(0, TEST, voice=30), 20),
        (seismic_alert(0), 40),
    ],
    ids=["in a burst", "between bursts", "before NNNN", "in an alarm"],
)
def test_no_scan_starts_during_a_message_or_an_alarm(script, t):
    run = Run(script, command(t, "SCAN"))

    assert run.lines("SCAN") == ["SCAN_ERROR"]
    assert len(run.messages) == 1


@pytest.mark.parametrize("start", [0.1, 0.7, 1.3, 1.9])
def test_an_alert_that_begins_during_a_scan_is_heard(start):
    run = Run(command(0, "SCAN"), seismic_alert(start))

    (alarm,) = run.times("CDMX_ALERT_ON")
    # A scan makes the radio deaf for 2.4 s, so it may miss the whole first message.
    # The second starts 5.64 s after the first.
    assert alarm - start < 5.64 + 1


def test_a_burst_with_no_text_makes_no_message():
    run = Run(bursts(0, "ZCZC"))

    assert run.lines()[-1] == "SAME_TIMEOUT"
    assert not run.messages


@pytest.mark.parametrize(("t", "channel"), [(0.9, 7), (1.5, 7), (1.5, 2)])
def test_a_channel_command_loses_no_burst(t, channel):
    run = Run(seismic_alert(1)[:1], command(t, f"CHANNEL,{channel}"))

    assert run.times("CDMX_ALERT_ON") == about(1.97)
    assert run.lines("TUNE_OK") == [f"TUNE_OK,{channel}"]


def test_with_damaged_settings_it_finds_its_channel_again(tmp_path):
    flash = tmp_path / "flash"
    Run(STATIONS, flash=flash, boot=True)
    flash.write_bytes(b"\xff" + flash.read_bytes()[1:])
    alert = [line | {"channel": 5} for line in seismic_alert(5)]

    assert Run(STATIONS, alert, flash=flash, boot=True).outcomes == ["seismic"]
