"""Whatever comes down the line, the next good alert gets through."""

import logging
import random
import tracemalloc

import pytest

from custom_components.same_receiver.alerts.manager import AlertManager
from custom_components.same_receiver.sources.board import line_protocol
from tests.integration.boards import QUAKE, TEST, TORNADO, Board, Reference


def complaints(caplog):
    return [
        record
        for record in caplog.records
        if record.levelno >= logging.WARNING and "same_receiver" in record.name
    ]


@pytest.mark.parametrize(
    "flood",
    [
        b"x" * 2_000_000,
        b"MESSAGE," + b"9" * 5000,
        b"SAME_PRE_DET\r\n" * 30_000,
        b"ZCZC EQW\r\n" * 30_000,
        b"STATUS,protocol=1\r\n" * 5000,
    ],
    ids=lambda flood: flood[:8].decode(),
)
async def test_a_flood_gets_one_log_line(home, board, caplog, flood):
    board.write(flood + b"\r\n")
    await home.wait(0.1)
    board.hear(QUAKE)
    await home.settle()
    assert len(home.events("alert")) == 1
    assert len(complaints(caplog)) == 1


async def test_an_alert_refused_with_a_flood_is_fetched_again(home, board):
    board.write(b"ZCZC EQW\r\n" * 600)
    board.hear(QUAKE)
    await home.wait(0.5)
    assert len(home.events("alert")) == 1


@pytest.mark.parametrize("name", ["MESSAGE", "JOURNAL_ENTRY"])
@pytest.mark.parametrize("key", ["age", "max_age"])
@pytest.mark.parametrize("value", ["9" * 15, "9" * 14, "9" * 40, "-1", "1e9", ""])
async def test_an_impossible_age_drops_only_its_line(
    home, board, caplog, name, key, value
):
    board.send(f"{name},id=a-1,outcome=alert,{key}={value},header={TORNADO}")
    board.hear(QUAKE)
    await home.settle()
    assert [alert["header"] for alert in home.events("alert")] == [QUAKE]
    assert len(await home.log()) == 1
    assert not complaints(caplog)


async def test_an_alert_with_a_damaged_age_is_fetched_again(home, board):
    board.send(board.hear(QUAKE, report=False).line().replace("age=0", "age=\xb0"))
    await home.wait(0.3)
    assert len(home.events("alert")) == 1


@pytest.mark.parametrize("number", ["9" * 15, "-" + "9" * 15])
async def test_an_impossible_number_is_never_shown(home, board, number):
    fields = ",".join(f"{key}={number}" for key in ("time", "channel", "rssi", "snr"))
    board.status |= {"rssi": number, "snr": number, "battery": number}
    board.settings = {
        name: number if isinstance(value, int) else value
        for name, value in board.settings.items()
    }
    board.send(f"MESSAGE,id=a-1,outcome=seismic,age=0,{fields},header={QUAKE}", "RUN")
    await home.wait(6)
    assert len(home.events("alert")) == 1
    assert "9" * 15 not in f"{home.hass.states.async_all()}{await home.log()}"


@pytest.mark.parametrize("protocol", ["0", "-1", "9" * 15])
async def test_an_impossible_protocol_is_not_believed(home, board, protocol):
    board.send(f"STATUS,protocol={protocol},radio=error")
    await home.settle()
    assert not home.repairs
    board.hear(QUAKE, report=False)
    await home.wait(6)
    assert len(home.events("alert")) == 1


@pytest.mark.parametrize(
    ("owner", "name"),
    [(line_protocol, "parse_report"), (AlertManager, "async_receive")],
)
async def test_a_bug_that_one_line_meets_loses_no_other(
    home, board, caplog, monkeypatch, owner, name
):
    original = getattr(owner, name)

    def fail_on_tornado(*args, **options):
        if "039173" in repr(args):
            raise RuntimeError
        return original(*args, **options)

    monkeypatch.setattr(owner, name, fail_on_tornado)
    for header in (TORNADO, TORNADO, QUAKE):
        board.hear(header)
    await home.settle()
    assert [alert["header"] for alert in home.events("alert")] == [QUAKE]
    assert home.state("binary_sensor.problem") == "off"
    assert len(complaints(caplog)) == 1


async def test_a_line_without_end_takes_no_memory(home, board):
    tracemalloc.start()
    try:
        for _ in range(100):
            board.write(b"x" * 20_000)
            await home.settle()
        held, _ = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert held < 200_000


async def test_the_worst_attributes_fit_the_recorder(home, board):
    areas = "-".join(f"0390{n:02}" for n in range(31))
    for _ in range(40):
        board.hear(TORNADO.replace("039173", areas))
    await home.settle()
    assert len(home.entity("binary_sensor.alert").as_dict_json) < 16_384


@pytest.mark.parametrize("kind", [Board, Reference])
async def test_mangled_reports_break_nothing(home, caplog, kind):
    rng = random.Random(7)
    port = await home.add(home.port(kind))
    samples = [
        f"MESSAGE,id=a-1,outcome=test,ended=silenced,age=5,time=1893456000,header={TEST}",
        f"JOURNAL_ENTRY,id=b-2,outcome=alert,time=1893456000,snr=1,header={TORNADO}",
        "JOURNAL_END,count=1,last=b-2",
        "STATUS,protocol=1,boot=a,radio=ok,rssi=31,snr=18,relay=0,mains=1,battery=13.2",
    ] * (kind is Board) + [
        f"SAME_MESSAGE,{TORNADO[4:]}",
        *("SAME_ALERT_ON", "QUALITY,31,18", "CONFIG_VERSION,1", "CONFIG_CHANNEL,7"),
        *("CONFIG_VOLUME,10", "CONFIG_RWT_PERIOD,375", "CONFIG_AREA_CODES,1"),
        *("CONFIG_AREA_CODE,0,039173", "CONFIG_EVENT_CODES,0"),
    ]
    pieces = ["", "", ",", "=", "-", "+", "?", "\0", "\xff", "\xb2", "{", "7", "9" * 13]
    for _ in range(250):
        for line in samples:
            for _ in range(rng.choice([0, 1, 1, 3])):
                at = rng.randrange(len(line) + 1)
                line = line[:at] + rng.choice(pieces) + line[at + rng.randrange(3) :]  # noqa: PLW2901
            port.send(line)
        await home.wait(0.1)
    await home.stop()
    await home.start()
    await home.wait(1)
    if kind is Board:
        port.hear(QUAKE)
    else:
        port.send(f"SAME_MESSAGE,{QUAKE[4:]}")
    await home.settle()
    assert home.events("alert")[-1]["header"] == QUAKE
    assert not complaints(caplog)


@pytest.mark.parametrize(
    ("code", "outcome", "kind", "level"),
    [
        ("NST", "alert", "test", "test"),
        ("NAT", "other_event", "test", "test"),
        ("NST", "other_area", "other_area", "test"),
        ("EAT", "alert", "alert", "statement"),
        ("EAN", "other_event", "alert", "warning"),
        ("EAN", "other_area", "other_area", "warning"),
    ],
)
async def test_our_first_firmware_s_verdicts_are_corrected(
    home, board, code, outcome, kind, level
):
    board.hear(TORNADO.replace("TOR", code), outcome)
    await home.settle()
    (entry,) = await home.log()
    assert (entry["kind"], entry["level"]) == (kind, level)
    assert entry["name"].lower().count("national") == 1
