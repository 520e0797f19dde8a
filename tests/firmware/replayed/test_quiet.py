import pytest

from harness.signals.transmissions import (
    EARTHQUAKE,
    TEST,
    TORNADO,
    bursts,
    message,
    seismic_alert,
)
from tests.firmware.run import Run, about, command, every_chip, power_cut

FLOOD = TORNADO.replace("TOR", "FFW")
# The simulated board's first boot always has this number.
BOOT = "d091bb5c"
# An alarm starts this long after the first burst of an earthquake, or of a message.
QUAKE_DELAY = 0.97
MESSAGE_DELAY = 2.9

with_and_without_id = pytest.mark.parametrize("line", ["QUIET", f"QUIET,{BOOT}-1"])
every_relay_mode = pytest.mark.parametrize("mode", range(4))


def quiet(t, number):
    return command(t, f"QUIET,{BOOT}-{number}")


def false_earthquake(t):
    """Return an EQW that the next two bursts show to be for another area."""
    elsewhere = EARTHQUAKE.replace("000000", "001000")
    return command(0, "AREA_ADD,009014") + bursts(t, EARTHQUAKE, elsewhere, elsewhere)


def lights(run):
    return [r for r in run.reports if r.line.startswith(("strobe", "status_", "test_"))]


@with_and_without_id
@every_relay_mode
def test_an_earthquake_loses_its_sounds_and_keeps_its_lights(mode, line):
    script = [*command(0, f"RELAY,{mode}"), *seismic_alert(0), {"t": 90, "end": True}]
    run = Run(script, command(2, line), command(30, "STATUS"), trace=True)

    assert run.times("QUIET_OK") == run.times("sound_module,0") == about(2)
    assert run.times("relay,0") == about(*[2] * (mode > 0))
    assert not run.lines(("buzzer,1", "sound_module,1", "relay,1", "audio,6"), 2.05)
    assert run.lines("buzzer")[-1] == "buzzer,0"
    assert lights(run) == lights(Run(script, trace=True))
    for end in ("strobe,0", "CDMX_ALERT_OFF", "on_alert_end"):
        assert run.times(end) == about(60 + QUAKE_DELAY)
    (status,) = run.fields("STATUS")
    assert (status["protocol"], status["alarm"]) == ("1", "seismic")
    assert [entry.get("ended") for entry in run.messages] == [None]


@every_chip
def test_the_rest_of_the_first_burst_and_the_repeats_do_not_undo_it(chip):
    run = Run(seismic_alert(0), quiet(1.5, 1), **chip)

    assert len(run.times("SOUND_ON")) == len(run.times("RELAY_ON")) == 1
    assert run.times("SOUND_OFF") == about(1.5)


@with_and_without_id
@every_relay_mode
@pytest.mark.parametrize("muted", [0, 1])
def test_the_third_burst_the_tone_and_the_voice_do_not_undo_it(muted, mode, line):
    script = [
        *command(0, f"RELAY,{mode}", f"MUTE,{muted}"),
        *message(1, TORNADO, voice=30),
        {"t": 7, "tone": 8},
        {"t": 90, "end": True},
    ]
    run = Run(script, command(4.1, line), trace=True)

    assert run.times("ASQ_ON")
    assert run.times("amplifier,0") == about(4.1)
    assert run.times("buzzer,0") == about(4.1)
    assert run.times("relay,0") == about(*[4.1] * (mode > 0))
    assert not run.lines(("buzzer,1", "relay,1"), since=4.1)
    # A station that the owner keeps playing comes back once the message is over.
    assert run.times("amplifier,1")[1:] == ([] if muted else about(37))
    assert run.times("SAME_ALERT_OFF") == about(37)
    assert lights(run) == lights(Run(script, trace=True))
    assert [entry.get("ended") for entry in run.messages] == [None]


def test_a_second_earthquake_sounds_and_the_first_one_s_id_does_not_quiet_it():
    run = Run(seismic_alert(0), quiet(2, 1), seismic_alert(30), quiet(35, 1))

    assert run.times("QUIET_IGNORED") == about(35)
    assert run.times("SOUND_ON") == run.times("RELAY_ON") == about(0.97, 30.97)
    assert run.times("SOUND_OFF") == about(2, 90.97)
    assert run.times("STROBE_OFF") == about(90.97)


def test_the_next_alert_sounds_even_if_the_quieted_one_has_not_ended():
    run = Run(
        bursts(0, *[TORNADO] * 3),
        quiet(5, 1),
        message(20, FLOOD, voice=30),
        quiet(25, 1),
        quiet(40, 2),
        trace=True,
    )

    assert run.times("AUDIO_ON") == run.times("RELAY_ON") == about(2.9, 22.9)
    assert run.times("AUDIO_OFF") == run.times("RELAY_OFF") == about(5, 40)
    assert len(run.lines("buzzer,1", since=20)) == 8


@pytest.mark.parametrize(("voice", "end"), [(10, 36), (60, 86)])
def test_an_alert_sounds_during_a_quieted_earthquake_which_keeps_its_minute(voice, end):
    run = Run(
        seismic_alert(0),
        quiet(2, 1),
        message(20, FLOOD, voice=voice),
        quiet(25, 1),
        trace=True,
    )

    assert run.outcomes == ["seismic", "alert"]
    assert run.times("AUDIO_ON") == about(20 + MESSAGE_DELAY)
    assert run.times("AUDIO_OFF") == run.times("SAME_ALERT_OFF") == about(end)
    assert run.times("RELAY_OFF") == about(2, end)
    assert len(run.lines("buzzer,1", since=3)) == 8
    assert run.times("SOUND_ON") == run.times("CDMX_ALERT_ON") == about(0.97)
    assert run.times("STROBE_OFF") == run.times("CDMX_ALERT_OFF") == about(60.97)
    assert len(run.lines("test_led,1", 50, 60)) == 40


def test_an_earthquake_replaces_an_alert_that_sounds_during_a_quieted_one():
    run = Run(seismic_alert(0), quiet(2, 1), message(20, FLOOD), seismic_alert(30))

    assert run.times("SAME_ALERT_OFF") == run.times("AUDIO_OFF") == about(30.97)
    assert run.times("SOUND_ON") == about(0.97, 30.97)
    assert run.times("CDMX_ALERT_OFF") == run.times("SOUND_OFF")[1:] == about(90.97)


@pytest.mark.parametrize("header", [FLOOD, TEST])
def test_a_message_that_did_not_sound_cannot_quiet_an_earthquake(header):
    run = Run(seismic_alert(0), message(20, header), quiet(30, 2))

    assert len(run.messages) == 2
    assert run.lines("QUIET") == ["QUIET_IGNORED"]
    assert run.times("SOUND_OFF") == about(60.97)


def test_a_cancelled_earthquake_leaves_the_earlier_one_quiet():
    run = Run(seismic_alert(0), quiet(2, 1), false_earthquake(30))

    assert [entry.get("ended") for entry in run.messages[:2]] == [None, "cancelled"]
    assert run.times("SOUND_ON") == about(0.97, 30.97)
    assert run.times("SOUND_OFF")[1] == run.times("RELAY_OFF")[1] < 35
    assert run.times("STROBE_OFF") == about(60.97)


def test_a_quieted_earthquake_can_still_be_cancelled():
    run = Run(false_earthquake(0), quiet(1.5, 1))

    assert run.messages[0]["ended"] == "cancelled"
    assert run.times("STROBE_OFF")[0] < 5


@pytest.mark.parametrize(
    ("alerts", "latest"),
    [
        pytest.param(message(0, FLOOD) + message(20, TORNADO), 2, id="two alerts"),
        pytest.param(message(0, FLOOD) + message(20, TEST), 1, id="then a test"),
        pytest.param(
            message(1, FLOOD.replace("039173", "009014")) + false_earthquake(20),
            1,
            id="then a false earthquake",
        ),
        pytest.param(
            seismic_alert(0) + quiet(2, 1) + message(20, FLOOD),
            2,
            id="during a quieted earthquake",
        ),
    ],
)
def test_only_the_latest_alarm_s_id_releases_a_latched_relay(alerts, latest):
    run = Run(command(0, "RELAY,3"), alerts, quiet(40, 3 - latest), quiet(50, latest))

    assert run.lines(("QUIET", "RELAY_O"), since=30) == [
        "QUIET_IGNORED",
        "QUIET_OK",
        "RELAY_OFF",
    ]


@pytest.mark.parametrize("line", ["RELAY_TEST,1", "TEST"])
def test_what_the_owner_switched_on_is_quieted_only_without_an_id(line):
    run = Run(
        message(0, FLOOD),
        command(30, line),
        quiet(32, 1),
        command(34, "QUIET"),
        trace=True,
    )

    assert run.times("RELAY_OFF")[1:] == about(34)
    assert not run.lines(("buzzer,1", "RELAY_ON", "AUDIO_ON"), since=34.05)


def test_with_no_alarm_it_changes_nothing_for_the_next():
    run = Run(command(0, "MUTE,0"), command(1, "QUIET"), seismic_alert(2))

    assert run.lines(since=1, until=2) == ["QUIET_OK"]
    assert run.times("SOUND_ON") == run.times("RELAY_ON") == about(2.97)


@pytest.mark.parametrize(
    ("value", "answer"),
    [
        *((bad, "QUIET_ERROR") for bad in ("", " ", "1", "-1", BOOT, f"{BOOT}-")),
        *((f"{BOOT}-{bad}", "QUIET_ERROR") for bad in ("1x", "1,1", "4294967297")),
        *((other, "QUIET_IGNORED") for other in ("0-1", f"{BOOT}-0", f"{BOOT}-2")),
    ],
)
def test_a_bad_or_unknown_id_quiets_nothing(value, answer):
    run = Run(
        seismic_alert(0),
        command(20, f"QUIET,{value}"),
        command(30, f" quiet , {BOOT.upper()}-1 "),
    )

    assert run.lines(since=20, until=30) == [answer]
    assert run.times("SOUND_OFF") == about(30)


@pytest.mark.parametrize("ending", [{"button": 0.2}, {"command": "SILENCE"}])
def test_the_button_and_silence_still_end_a_quieted_alarm(ending):
    run = Run(seismic_alert(0), quiet(2, 1), {"t": 20} | ending)

    assert run.times("STROBE_OFF") == run.times("CDMX_ALERT_OFF") == about(20)
    assert run.messages[0]["ended"] == "silenced"


def test_the_journal_has_no_ending_after_a_restart():
    run = Run(seismic_alert(0), quiet(2, 1), power_cut(20), command(25, "JOURNAL"))

    (entry,) = run.fields("JOURNAL_ENTRY")
    assert "ended" not in entry


@pytest.mark.parametrize(
    ("value", "answer", "off"),
    [
        (f"{BOOT}-2", "SILENCE_OK", 35),
        (f"{BOOT}-1", "SILENCE_IGNORED", 90.97),
        ("0-2", "SILENCE_IGNORED", 90.97),
        ("", "SILENCE_ERROR", 90.97),
    ],
)
def test_a_late_silence_does_not_cut_off_the_next_earthquake(value, answer, off):
    run = Run(seismic_alert(0), seismic_alert(30), command(35, f"SILENCE,{value}"))

    assert run.lines("SILENCE") == [answer]
    assert run.times("RELAY_OFF") == about(off)
