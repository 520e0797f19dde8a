import pytest

from harness.signals.transmissions import TEST, message, seismic_alert
from tests.firmware.run import Run, command, power_cut

DEFAULTS = [
    "CONFIG_VERSION,1",
    "CONFIG_CHANNEL,7",
    "CONFIG_MUTE,1",
    "CONFIG_VOLUME,10",
    "CONFIG_RELAY,1",
    "CONFIG_CDMX,1",
    "CONFIG_RWT_PERIOD,375",
    "CONFIG_RMT_PERIOD,0",
    "CONFIG_AREA_CODES,0",
    "CONFIG_EVENT_CODES,0",
]
CHANGES = {
    "CHANNEL,3": "TUNE_OK,3",
    "mute, 0": "MUTE,0",
    " VOLUME , 4 ": "VOLUME,4",
    "RELAY,3": "RELAY,3",
    "CDMX,0": "CDMX,0",
    "RWT_PERIOD,65535": "RWT_PERIOD,65535",
    "RMT_PERIOD,44640": "RMT_PERIOD,44640",
    "AREA_ADD,009014": "AREA_ADD_OK,009014",
    "event_add,vow": "EVENT_ADD_OK,VOW",
}
CHANGED = [
    "CONFIG_VERSION,1",
    "CONFIG_CHANNEL,3",
    "CONFIG_MUTE,0",
    "CONFIG_VOLUME,4",
    "CONFIG_RELAY,3",
    "CONFIG_CDMX,0",
    "CONFIG_RWT_PERIOD,65535",
    "CONFIG_RMT_PERIOD,44640",
    "CONFIG_AREA_CODES,1",
    "CONFIG_AREA_CODE,0,009014",
    "CONFIG_EVENT_CODES,1",
    "CONFIG_EVENT_CODE,0,VOW",
]
BAD = {
    "CHANNEL": ["0", "8", "", "x", "-1", "1,2", "4294967297"],
    "MUTE": ["2", "", "on"],
    "VOLUME": ["11", "5.5", "256"],
    "RELAY": ["4"],
    "CDMX": ["2"],
    "RWT_PERIOD": ["65536", "1e3"],
    "RMT_PERIOD": ["-5"],
    "AREA_ADD": ["09014", "0090140", "00901A", "", "%s%s%s"],
    "AREA_DEL": ["0", "009014", ""],
    "EVENT_ADD": ["EQ", "EQWW", "E1W", "ÉQ"],
    "EVENT_DEL": ["0", "EQW"],
    "RELAY_TEST": ["2"],
}


def test_each_setting_is_confirmed():
    run = Run(command(0, *CHANGES), command(1, "DUMP", "FREQUENCY"))

    assert set(CHANGES.values()) <= set(run.lines(until=1))
    assert run.lines(since=1) == [*CHANGED, "FREQUENCY,162.4500"]


@pytest.mark.parametrize(
    ("afterwards", "settings"),
    [
        pytest.param(power_cut(2), DEFAULTS, id="unsaved"),
        pytest.param(command(1, "SAVE") + power_cut(2), CHANGED, id="saved"),
        pytest.param(command(1, "RELOAD"), DEFAULTS, id="reload"),
        pytest.param(command(1, "SAVE", "DEFAULTS"), DEFAULTS, id="defaults"),
        pytest.param(command(1, "SAVE", "DEFAULTS", "RELOAD"), CHANGED, id="back"),
    ],
)
def test_what_lasts(afterwards, settings):
    run = Run(command(0, *CHANGES), afterwards, command(9, "DUMP"))

    assert run.lines(since=9) == settings


@pytest.mark.parametrize("name", BAD)
def test_a_bad_value_gets_its_error_and_changes_nothing(name):
    run = Run(command(0, *(f"{name},{value}" for value in BAD[name]), "DUMP"))

    assert run.lines() == [f"{name}_ERROR"] * len(BAD[name]) + DEFAULTS


@pytest.mark.parametrize(
    "line", ["HELLO", "SAVE,1", ",", "\0\x7f", "VOLUME," + "0" * 58, "A" * 5000]
)
def test_an_unknown_command_does_not_spoil_the_next(line):
    run = Run({"t": 0, "signal": [44, 9]}, command(2, line, "", "QUALITY"))

    assert run.lines() == ["UNKNOWN_COMMAND", "QUALITY,44,9"]


def test_codes_are_deleted_by_code_or_index():
    run = Run(
        command(
            0,
            *(f"AREA_ADD,00000{n}" for n in range(3)),
            "EVENT_ADD,TOR",
            "EVENT_ADD,VOW",
        ),
        command(1, "AREA_DEL,000002", "AREA_DEL,0", "EVENT_DEL,1", "EVENT_DEL,TOR"),
    )

    assert run.lines(since=1) == [
        "AREA_DEL_OK,000002",
        "AREA_DEL_OK,000000",
        "EVENT_DEL_OK,VOW",
        "EVENT_DEL_OK,TOR",
    ]


def test_full_lists_refuse_more_and_are_saved_whole():
    adds = [f"AREA_ADD,{n:06}" for n in range(21)] + [
        f"EVENT_ADD,AA{c}" for c in "AABCDEFGHIJKLMNOPQRSTU"
    ]
    run = Run(command(0, *adds, "SAVE", "DUMP"), power_cut(1), command(5, "DUMP"))

    assert (
        run.lines(("AREA_ADD_E", "EVENT_ADD_E"))
        == ["AREA_ADD_ERROR"] + ["EVENT_ADD_ERROR"] * 2
    )
    assert len(run.lines(since=5)) == len(DEFAULTS) + 40
    assert run.lines(since=5) == run.lines("CONFIG", until=1)


def test_status_repeats_the_alarm_with_its_age():
    run = Run(seismic_alert(0), command(30, "STATUS"))

    (entry,) = run.fields("MESSAGE", since=30)
    (status,) = run.fields("STATUS")
    assert int(entry["age"]) == pytest.approx(29030, abs=30)
    assert (status["alarm"], status["relay"], status["last"]) == (
        "seismic",
        "1",
        entry["id"],
    )


@pytest.mark.parametrize(
    ("since", "numbers"), [("{boot}-2", "23"), ("0-2", "123"), ("{boot}-9", "123")]
)
def test_the_journal_is_listed_from_an_entry_that_it_has(since, numbers):
    tests = [line for t in (0, 20, 40) for line in message(t, TEST)]
    boot = Run(command(0, "STATUS")).fields("STATUS")[0]["boot"]
    run = Run(tests, command(60, f"JOURNAL,{since.format(boot=boot)}"))

    assert [entry["id"] for entry in run.fields("JOURNAL_ENTRY")] == [
        f"{boot}-{n}" for n in numbers
    ]
    assert run.lines()[-1] == f"JOURNAL_END,count={len(numbers)},last={boot}-3"
