import pytest

from harness.signals.transmissions import TEST, TORNADO, bursts, message, seismic_alert
from tests.firmware.run import Run, about, command

# A TORNADO message that starts at 1 s is decided at this time, by its second burst.
DECIDED = 3.9


def press(t):
    return {"t": t, "button": 0.2}


@pytest.mark.parametrize(
    ("mode", "on", "off"),
    [(0, [], []), (1, [1.97], [61.97]), (2, [1.97], [61.97]), (3, [1.97], [100])],
)
def test_the_relay_in_an_earthquake(mode, on, off):
    run = Run(command(0, f"RELAY,{mode}"), seismic_alert(1), command(100, "SILENCE"))

    assert run.times("RELAY_ON") == about(*on)
    assert run.times("RELAY_OFF") == about(*off)


@pytest.mark.parametrize(
    ("mode", "muted", "off"),
    [(1, 20, 20), (1, 5, DECIDED + 10), (2, 20, 37), (3, 20, 100)],
)
def test_the_relay_in_a_voice_message_that_is_muted_half_way(mode, muted, off):
    run = Run(
        command(0, f"RELAY,{mode}"),
        message(1, TORNADO, voice=30),
        command(muted, "MUTE,1"),
        press(100),
    )

    assert run.times("RELAY_ON")[0] == pytest.approx(DECIDED, abs=0.05)
    assert run.times("RELAY_OFF")[0] == pytest.approx(off, abs=0.05)


@pytest.mark.parametrize(
    ("script", "end"),
    [
        pytest.param(message(1, TORNADO, voice=30), 37, id="at its end"),
        pytest.param(message(1, TORNADO), DECIDED + 10, id="no voice"),
        pytest.param(bursts(1, *[TORNADO] * 3), DECIDED + 270, id="no NNNN"),
    ],
)
def test_the_audio_opens_for_an_alert_and_closes(script, end):
    run = Run(script, {"t": 400, "end": True}, trace=True)

    for line in ("SAME_ALERT_ON", "RELAY_ON", "AUDIO_ON", "amplifier,1", "on_alert"):
        assert run.times(line) == about(DECIDED)
    for line in (
        "SAME_ALERT_OFF",
        "RELAY_OFF",
        "AUDIO_OFF",
        "amplifier,0",
        "on_alert_end",
    ):
        assert run.times(line) == about(end)
    assert run.times("audio,63") == about(DECIDED, within=0.1)
    assert run.times("audio,0") == about(end, within=0.1)
    assert not run.lines(("strobe", "sound_module"))


def test_the_station_plays_when_unmuted_but_not_over_the_seismic_sound():
    run = Run(command(0, "VOLUME,5", "MUTE,0"), seismic_alert(10), trace=True)

    assert run.times("audio,31") == about(0, 70.97, within=0.1)
    assert run.times("audio,0") == about(10.97, within=0.1)


def test_the_pins_and_triggers_of_an_earthquake():
    run = Run(seismic_alert(0), trace=True)

    for line in ("relay,1", "strobe,1", "sound_module,1", "on_earthquake"):
        assert run.times(line) == about(0.97)
    for line in ("relay,0", "strobe,0", "sound_module,0", "on_alert_end"):
        assert run.times(line) == about(60.97)
    assert len(run.times("buzzer,1")) == len(run.times("buzzer,0")) == 4 * 60


def test_the_button_silences_an_alarm_and_its_repeats():
    run = Run(seismic_alert(0), press(2), seismic_alert(40))

    assert run.times("CDMX_ALERT_ON") == about(0.97, 40.97)
    assert run.times("RELAY_OFF") == about(2, 100.97)
    assert [message.get("ended") for message in run.messages] == ["silenced", None]


def test_the_button_tests_the_outputs_without_the_seismic_sound():
    run = Run(press(1), trace=True)

    assert run.times("TEST_ALERT_ON") == run.times("RELAY_ON") == about(1)
    assert run.times("TEST_ALERT_OFF") == run.times("RELAY_OFF") == about(11)
    assert run.times("buzzer,1")
    assert not run.lines(("strobe", "sound_module", "on_", "MESSAGE"))


def test_an_earthquake_cuts_a_test_off():
    run = Run(press(1), seismic_alert(2))

    assert run.times("TEST_ALERT_OFF") == run.times("SOUND_ON") == about(2.97)
    assert run.times("RELAY_OFF") == about(62.97)


@pytest.mark.parametrize(
    "line",
    [
        "TEST",
        "RELAY_TEST,0",
        "RELAY_TEST,1",
        "SCAN",
        "RELAY,0",
        "CDMX,0",
        "DEFAULTS",
        "RELOAD",
        "MUTE,0",
        "CHANNEL,1",
        "AREA_ADD,111111",
    ],
)
def test_no_command_but_silence_and_quiet_cuts_an_earthquake_off(line):
    run = Run(seismic_alert(0), command(1.5, line))

    assert run.times("RELAY_OFF") == run.times("SOUND_OFF") == about(60.97)
    assert run.outcomes == ["seismic"]


def test_a_relay_closed_by_hand_opens_after_a_minute():
    run = Run(command(0, "RELAY,0"), command(1, "RELAY_TEST,1"))

    assert run.times("RELAY_ON") == about(1)
    assert run.times("RELAY_OFF") == about(61)


def test_the_leds_tell_calm_from_overdue_from_deaf():
    run = Run(
        command(0, "RWT_PERIOD,1"),
        message(1, TEST),
        {"t": 100, "chip": "absent"},
        trace=True,
    )

    assert run.times("test_led,1") == run.times("on_test") == about(3.85)
    assert (
        run.times("test_led,0")
        == run.times("on_test_overdue")
        == about(63.85, within=1.1)
    )
    assert len(run.lines("status_led,1", 110, 120)) == 40
    assert len(run.lines("status_led,1", 2, 12)) == 5


def test_a_change_of_mains_is_reported_at_once():
    run = Run(
        {"t": 0, "mains": True}, {"t": 4, "battery": 12.64}, {"t": 5, "mains": False}
    )

    _, cut = run.fields("STATUS")
    assert (cut["mains"], cut["battery"]) == ("0", "12.6")
    assert run.reports[-1].t == pytest.approx(5, abs=0.02)
