"""The rules where timing or the chip matters. tests/cases/ covers the rest of them."""

import pytest

from harness.signals.transmissions import (
    EARTHQUAKE,
    TEST,
    TORNADO,
    bursts,
    duration,
    message,
    seismic_alert,
)
from tests.firmware.run import (
    Run,
    about,
    command,
    every_chip,
    every_faithful_chip,
    power_cut,
)

HOUR = 3600
DAMAGED = "ZCZC-W\0R-TOR-0\x009173+00\x000-15918\x009-KCLE/\0WS-"


@every_chip
def test_a_later_earthquake_restarts_the_minute(chip):
    run = Run(seismic_alert(0), seismic_alert(25), **chip)

    _, second = run.times("CDMX_ALERT_ON")
    assert 25 < second <= 26
    assert run.times("CDMX_ALERT_OFF") == run.times("RELAY_OFF") == about(second + 60)
    assert run.outcomes == ["seismic", "seismic"]


@pytest.mark.parametrize(("t", "alerts"), [(19.9, 1), (20.1, 2)])
def test_the_repeats_last_twenty_seconds(t, alerts):
    run = Run(bursts(0, EARTHQUAKE), bursts(t, EARTHQUAKE))

    assert len(run.times("CDMX_ALERT_ON")) == alerts


@every_chip
@pytest.mark.parametrize("start", [0.6, 1.2, 4.4])
def test_an_earthquake_that_cuts_in_is_as_prompt_as_ever(start, chip):
    earlier = [line for line in message(0, TORNADO) if line["t"] < start]
    run = Run(earlier, seismic_alert(start), **chip)

    (alarm,) = run.times("CDMX_ALERT_ON")
    # With this quirk, clearing the buffer loses the first burst, whatever the driver.
    bursts_needed = 2 if "clear_loses_preamble" in chip.get("quirks", ()) else 1
    assert alarm - start <= bursts_needed * 1.0
    (earthquake,) = (m for m in run.messages if m["outcome"] == "seismic")
    assert len(earthquake["header"]) == len(EARTHQUAKE)
    assert all(
        a in (b, "?") for a, b in zip(earthquake["header"], EARTHQUAKE, strict=True)
    )
    assert run.times("CDMX_ALERT_OFF") == about(alarm + 60)


def test_a_message_that_an_earthquake_cuts_off_is_still_journaled():
    run = Run(bursts(0, TORNADO), seismic_alert(2))

    assert {(m["outcome"], m["header"]) for m in run.messages} == {
        ("seismic", EARTHQUAKE),
        ("held", TORNADO),
    }


@every_faithful_chip
@pytest.mark.parametrize("gap", [1, 2])
@pytest.mark.parametrize("event", ["EWW", "RWT"])
def test_a_false_first_burst_is_cancelled_by_two_that_agree(event, gap, chip):
    real = EARTHQUAKE.replace("EQW", event)
    run = Run(bursts(0, EARTHQUAKE, real, real, gap=gap), **chip)

    (off,) = run.times("CDMX_ALERT_OFF")
    assert off < 3 + 2 * gap
    assert run.messages[0]["ended"] == "cancelled"
    assert run.messages[1]["header"] == real


@pytest.mark.parametrize(
    "later",
    [
        pytest.param([TORNADO, TORNADO], id="another message"),
        pytest.param([EARTHQUAKE.replace("EQW", "EWW")], id="one burst"),
        pytest.param(
            [EARTHQUAKE.replace("EQW", c) for c in ("EWW", "EQV")], id="two that differ"
        ),
        pytest.param(
            [EARTHQUAKE.replace("2326", "2327")] * 2, id="still an earthquake"
        ),
    ],
)
def test_nothing_else_cancels_an_alarm(later):
    run = Run(bursts(0, EARTHQUAKE, *later))

    assert run.times("CDMX_ALERT_OFF") == about(60.97)


def test_a_cancelled_alarm_leaves_an_earlier_earthquake_its_minute():
    real = EARTHQUAKE.replace("EQW", "EWW")
    run = Run(seismic_alert(0), bursts(30, EARTHQUAKE, real, real))

    assert run.times("CDMX_ALERT_OFF") == run.times("RELAY_OFF") == about(60.97)


@pytest.mark.parametrize(
    ("area", "outcome"), [("039173", "alert"), ("039051", "other_area")]
)
def test_a_damaged_header_alerts_unless_a_known_digit_rules_it_out(area, outcome):
    run = Run(command(0, f"AREA_ADD,{area}"), message(1, DAMAGED))

    assert run.outcomes == [outcome]
    assert run.messages[0]["header"] == DAMAGED.replace("\0", "?")


def test_the_longest_header_outlasts_a_lost_middle_burst():
    header = f"ZCZC-WXR-TOR{'-039173' * 31}+0030-1591829-KCLE/NWS-"
    run = Run(bursts(0, header), bursts(2 * (duration(header) + 1), header))

    assert [m["header"] for m in run.messages] == [header]


def test_an_earthquake_for_the_last_of_many_areas_waits_only_for_that_area():
    header = "ZCZC-CIV-EQW-012000-015000-009000-020000-021000+0005-832326-XDIF/005-"
    run = Run(command(0, "AREA_ADD,009014"), bursts(1, header), quirks=["early_bytes"])

    assert run.times("CDMX_ALERT_ON") == about(1 + duration(header[:34]), within=0.01)


def test_an_event_list_cannot_hide_an_earthquake_in_seismic_mode():
    run = Run(command(0, "EVENT_ADD,VOW"), seismic_alert(1), message(100, TORNADO))

    assert run.outcomes == ["seismic", "other_event"]


@pytest.mark.parametrize(
    ("events", "outcome"), [([], "alert"), (["EVENT_ADD,VOW"], "other_event")]
)
def test_outside_seismic_mode_an_earthquake_is_an_ordinary_warning(events, outcome):
    run = Run(command(0, *events), message(1, EARTHQUAKE), country="US")

    assert run.outcomes == [outcome]
    assert not run.lines(("CDMX_ALERT", "STROBE", "SOUND"))


def test_the_tone_alone_raises_nothing():
    run = Run({"t": 1, "tone": 8})

    assert run.lines() == ["ASQ_ON", "ASQ_OFF"]


@pytest.mark.parametrize(
    ("country", "period"), [("MX", 6.25 * HOUR), ("US", 9 * 24 * HOUR)]
)
def test_any_message_for_the_area_renews_the_validity(country, period):
    run = Run(
        command(0, "AREA_ADD,039173"),
        message(HOUR, TORNADO),
        message(2 * HOUR, TORNADO.replace("039173", "039051")),
        {"t": period + 3 * HOUR, "end": True},
        country=country,
        sanitised=False,
    )

    assert run.times("SAME_RWT_TIMEOUT") == about(HOUR + 3 + period, within=1.2)


def test_only_a_monthly_test_renews_the_monthly_validity():
    run = Run(
        command(0, "RMT_PERIOD,2"),
        message(10, TEST.replace("RWT", "RMT")),
        message(60, TEST),
    )

    assert run.times("SAME_RMT") == about(13, within=0.3)
    assert run.times("SAME_RMT_TIMEOUT") == about(133, within=1.2)


@every_chip
def test_a_receiver_that_restarts_in_mid_alarm_hears_the_remaining_bursts(chip):
    run = Run(seismic_alert(0), power_cut(2, 2), **chip)

    _, again = run.times("CDMX_ALERT_ON")
    assert again <= 5.64 + 1
    assert len({message["id"] for message in run.messages}) == 2


def test_a_step_of_the_wall_clock_changes_no_duration():
    run = Run({"t": 0, "clock": 1.8e9}, seismic_alert(1), {"t": 30, "clock": 1.9e9})

    assert run.times("CDMX_ALERT_OFF") == about(61.97)


def test_an_alarm_lasts_its_minute_where_a_32_bit_clock_would_wrap():
    start = 2**32 / 1000 - 30
    run = Run(seismic_alert(start), sanitised=False)

    assert run.times("CDMX_ALERT_ON") == about(start + 0.97)
    assert run.times("CDMX_ALERT_OFF") == about(start + 60.97)


@pytest.mark.parametrize("event", ["TOR", "DSW"])
@pytest.mark.parametrize("start", [0.33, 0.36, 0.42, 0.5, 0.9])
def test_a_burst_that_is_cut_short_is_not_merged_with_the_earthquake(event, start):
    earthquake = [line | {"confidence": "2" * 41} for line in seismic_alert(start)]
    run = Run(
        bursts(0, TORNADO.replace("TOR", event)), earthquake, quirks=["early_bytes"]
    )

    assert run.times("CDMX_ALERT_ON") == about(start + 0.56, within=0.02)


@every_faithful_chip
@pytest.mark.parametrize("confidence", "13")
def test_a_wrong_letter_in_the_first_burst_costs_at_most_the_message(confidence, chip):
    first, *rest = seismic_alert(0)
    run = Run(
        first
        | {
            "burst": EARTHQUAKE.replace("EQW", "EQV"),
            "confidence": "3" * 11 + confidence,
        },
        [line | {"confidence": "2" * 41} for line in rest],
        **chip,
    )

    assert run.outcomes == ["seismic"]
    assert run.times("CDMX_ALERT_ON")[0] < 3


def test_noise_after_a_missing_final_dash_hides_no_unlisted_code():
    header = TORNADO.replace("TOR", "FZW")[:-1]

    assert Run(message(0, header), quirks=["printable_tail"]).outcomes == ["alert"]


def test_the_end_of_the_tone_is_reported():
    assert Run({"t": 0, "tone": 8}).times("ASQ_OFF") == about(8, within=0.3)


def test_a_restart_does_not_renew_the_validity():
    run = Run(
        {"t": 0, "clock": 1.8e9},
        message(0, TEST),
        power_cut(5 * HOUR),
        {"t": 5 * HOUR + 10, "clock": 1.8e9 + 5 * HOUR + 10},
        {"t": 12 * HOUR, "end": True},
    )

    assert run.times("SAME_RWT_TIMEOUT") == about(3 + 6.25 * HOUR, within=2.1)
