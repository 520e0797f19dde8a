"""The unmodified reference receiver, and its real logs, on a pseudo-terminal."""

import pytest

from harness.paths import SASMEX
from tests.integration.boards import QUAKE, TORNADO, Port, Reference


@pytest.fixture
async def reference(home):
    return await home.add(home.port(Reference))


async def replay(home, port, name, until=float("inf"), since=0):
    """Send a log's lines at their times, passing quickly over the hours between."""
    now = since
    for row in (SASMEX / f"{name}.serial.tsv").read_text("latin-1").splitlines():
        time, line = row.split("\t", 1)
        if since <= float(time) < until:
            gap, now = float(time) - now, float(time)
            await (home.skip(gap) if gap > 600 else home.wait(gap))
            port.send(line)
    await home.settle()


def message(header):
    return f"SAME_MESSAGE,{header.removeprefix('ZCZC')}"


@pytest.mark.parametrize("kind", [Reference, Port])
@pytest.mark.parametrize("name", ["earthquake-2022-03-03", "drill-2023-04-19"])
async def test_a_real_alert_is_one_alert_of_60_s(home, name, kind):
    port = await home.add(home.port(kind))
    await replay(home, port, name)
    await home.wait(60)
    (alert,) = home.bus("same_receiver_alert")
    assert (alert.data["seismic"], alert.data["header"]) == (True, QUAKE)
    on, off = (
        time
        for time, event in home.timeline
        if event.event_type in {"same_receiver_alert", "same_receiver_alert_ended"}
    )
    assert off - on == pytest.approx(60)


async def test_a_day_of_real_tests(home, reference):
    await replay(home, reference, "tests-2021-09-26")
    assert len(home.events("test")) == 8
    assert not home.events("alert")
    assert home.state("sensor.tests_heard") == "100"


async def test_the_test_that_it_dropped_is_not_invented(home, reference):
    await replay(home, reference, "two-headers-2021-04-13")
    assert await home.log() == []


async def test_a_reload_in_mid_alert_does_not_double_it(home, reference):
    await replay(home, reference, "earthquake-2022-03-03", until=5)
    await home.reload(reference)
    await replay(home, reference, "earthquake-2022-03-03", since=5)
    assert len(home.events("alert")) == 1


async def test_it_offers_only_what_it_can_do(home, reference):
    assert home.entity("switch.relay") is home.entity("button.scan") is None
    assert home.state("sensor.signal_strength") == "31"
    assert reference.saved["RWT_PERIOD"] == 375
    reference.send("RELAY_ON")
    await home.settle()
    assert home.state("binary_sensor.relay") == "on"


async def test_its_minute_of_silence_is_no_lost_link_but_two_are(home, reference):
    await home.wait(19)
    reference.send(message(QUAKE), "CDMX_ALERT_ON")
    reference.hung = True
    reference.commands.clear()
    await home.wait(62)
    assert home.state("binary_sensor.problem") == "off"
    assert len("\r\n".join(reference.commands)) < 64
    await home.wait(55)
    assert home.state("binary_sensor.problem") == "on"


async def test_its_last_words_have_no_line_ending(home, reference):
    reference.hung = True
    reference.write(b"STARTUP\r\nSI4707_ERROR")
    await home.wait(1)
    assert home.repairs == {"radio_fault"}


async def test_its_lists_are_widened_so_as_to_hide_no_quake(home, reference):
    filters = {"areas": ["009014", "015000", "015033"], "events": ["VOW"]}
    await home.options(reference.entry, {"country": "mx"}, filters, filters)
    assert sorted(reference.saved["AREA"]) == ["000000", "009000", "009014", "015000"]
    assert reference.saved["EVENT"] == ["EQW", "VOW"]
    assert reference.entry.runtime_data.settings.areas == ("009014", "015000")


@pytest.mark.parametrize(
    ("header", "verdict", "kind"),
    [
        (TORNADO, "SAME_ALERT_ON", "alert"),
        (TORNADO, "SAME_IGNORE_AREA", "other_area"),
        (TORNADO.replace("039173", "000000"), "SAME_IGNORE_AREA", "alert"),
        (TORNADO, "SAME_IGNORE_EVENT", "other_event"),
        (TORNADO.replace("TOR", "NPT"), "SAME_ALERT_ON", "test"),
        (TORNADO.replace("TOR", "NST"), "SAME_ALERT_ON", "test"),
        (TORNADO.replace("TOR", "EAN"), "SAME_IGNORE_EVENT", "alert"),
        (TORNADO.replace("TOR", "TXB"), "SAME_ALERT_ON", "control"),
        (QUAKE, "SAME_IGNORE_AREA", "alert"),
        ("-..,", "SAME_ALERT_ON", "other_event"),
        ("-..,", "CDMX_ALERT_ON", "alert"),
    ],
)
async def test_its_verdicts_are_corrected_by_our_rules(home, header, verdict, kind):
    reference = home.port(Reference)
    reference.settings["AREA"] = ["009014"]
    await home.add(reference)
    reference.send(message(header), verdict)
    await home.settle()
    assert [entry["kind"] for entry in await home.log()] == [kind]


async def test_a_listed_event_in_lower_case_is_not_hidden(home):
    reference = home.port(Reference)
    reference.settings["EVENT"] = ["TOR"]
    await home.add(reference)
    reference.send(message(TORNADO.replace("TOR", "tor")), "SAME_IGNORE_EVENT")
    await home.settle()
    assert [alert["header"] for alert in home.events("alert")] == [TORNADO]


@pytest.mark.parametrize(
    "header",
    [
        "-CIV-EQW-000000K0005-832326-XDIF/005-",
        "-CIV-EQW-00000+0005-832326-XDIF/005-",
        "-CIV-EQW-0000000005-832326-XDIF/005-",
        "-CIV-EQW-0000",
        "-CIV-EQW",
        "-WXR-TOR-03917",
    ],
)
async def test_a_header_that_will_not_parse_keeps_its_event(home, reference, header):
    reference.send(message(header), "SAME_ALERT_ON")
    await home.settle()
    (alert,) = home.events("alert")
    assert (alert["originator"], alert["event_code"]) == (header[1:4], header[5:8])
    assert alert["seismic"] == ("EQW" in header)


async def test_a_port_that_only_reports_is_a_receiver_and_stays_open(home):
    port = home.port(Port)
    port.answer = lambda *_: port.send("SAME_PRE_DET")
    result = await home.flow({"next_step_id": "serial"}, {"device": port.path})
    assert result["type"] == "create_entry"
    await home.wait(1)
    await home.options(result["result"], {"own_alarm": "receiver"}, step="own_alarm")
    await home.wait(1)
    del port.answer
    since = len(home.bus())
    for _ in range(5):
        await home.wait(50)
        port.send("SAME_PRE_DET", "SAME_EOM_DET")
    assert home.state("binary_sensor.problem") == "off"
    assert home.bus()[since:] == []


async def test_noise_on_opening_does_not_pass_our_firmware_off_as_it(home, board):
    def spoil_one(*_):
        del board.answer
        board.send("UNKNOWN_COMMAND")

    board.answer = spoil_one
    await home.reload(board)
    await home.wait(1)
    assert home.state("switch.relay") == "off"
    assert home.entity("binary_sensor.relay") is None
