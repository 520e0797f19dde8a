"""The lines of a decoder that the owner already runs."""

import asyncio
from datetime import timedelta
import random
import socket
import subprocess

import numpy as np
import pytest

from custom_components.same_receiver.sources.line_limits import (
    LINES_AT_ONCE,
    MAX_LINE_LENGTH,
)
from harness.signals.live_radio import HOST, hiss, pcm
from harness.signals.transmissions import duration
from tests.integration.boards import QUAKE, TEST, TORNADO, Port

from .servers import Server, spoken

JSON = '{"demod_name":"EAS","header_begin":"ZCZC","last_message":"%s"}'


def headers(home, event="alert"):
    return [data["header"] for data in home.events(event)]


def multimon(*options):
    """Return what the real multimon-ng prints for a test and two earthquakes."""
    parts = [spoken(header, gap=0.5) for header in (TEST, QUAKE, QUAKE)]
    audio = pcm(np.concatenate([hiss(1), *parts]))
    command = ["multimon-ng", "-q", *options, "-a", "EAS", "-t", "raw", "-"]
    return subprocess.check_output(command, input=audio).decode().splitlines()


@pytest.mark.parametrize(
    ("options", "alerts", "repairs"),
    [(["-v1", "--timestamp", "--label", "roof"], 2, set()), ([], 1, {"hides_repeats"})],
)
async def test_multimon(home, decoder, options, alerts, repairs):
    for line in multimon(*options):
        await decoder.send(line, gap=8 if "NNNN" in line else 1)
    assert (headers(home, "test"), headers(home)) == ([TEST], [QUAKE] * alerts)
    assert home.repairs == repairs
    assert not home.entity("binary_sensor.problem").attributes["deaf"]


async def test_the_repair_for_v1_outlives_a_restart_and_clears_itself(home, decoder):
    await decoder.send(JSON % TORNADO[4:], gap=2)
    assert headers(home) == [TORNADO]
    await home.stop()
    await home.start()
    await home.wait(1)
    assert home.repairs == {"hides_repeats"}
    await decoder.send(f"EAS (part): {TEST}")
    assert not home.repairs


async def test_a_header_that_is_cut_in_its_areas_is_no_message(home, decoder):
    await decoder.send(f"EAS: {TORNADO[:20]}", f"EAS (part): {QUAKE[:17]}", gap=10)
    decoder.write(QUAKE[:19].encode())
    decoder.hang_up()
    await home.wait(2)
    await decoder.send(QUAKE[19:], gap=10)
    assert await home.log() == []


async def test_a_header_that_is_cut_before_its_sender_is_an_alert(home, decoder):
    cut = TORNADO[:-9]
    await decoder.send(f"EAS: {cut.replace('TOR', 'tor')}", f"EAS (part): {QUAKE[:25]}")
    assert headers(home) == [cut, QUAKE[:25]]
    assert [alert["sender"] for alert in home.events("alert")] == [None, None]


async def test_minimodem_is_voted_on_and_that_outlives_a_restart(home, decoder):
    misheard = TEST.replace("RWT", "RWP")
    for burst in (TEST, misheard, TEST, "NNNN"):
        decoder.write(burst.encode())
        await home.wait(2.9)
    assert (headers(home, "test"), headers(home)) == ([TEST], [])
    await home.stop()
    await home.start()
    await home.wait(1)
    await decoder.send(misheard, "NNNN", gap=10)
    assert headers(home) == []
    await decoder.send(QUAKE)
    assert headers(home) == [QUAKE]


async def test_reconfiguring_forgets_that_the_decoder_printed_bursts(home, decoder):
    unknown = TORNADO.replace("TOR", "XYW")
    await decoder.send(TEST, TEST, TEST, "NNNN", gap=2)
    await home.flow(
        {"next_step_id": decoder.source},
        decoder.answers,
        source="reconfigure",
        entry_id=decoder.entry.entry_id,
    )
    await home.wait(2)
    await decoder.send(unknown, "NNNN", gap=2)
    assert headers(home) == [unknown]
    assert "prints_bursts" not in decoder.entry.data


@pytest.mark.parametrize("lead", ["", "{DE"])
async def test_a_watch_and_a_warning_in_one_read_are_two_alerts(home, decoder, lead):
    watch = TORNADO.replace("TOR", "TOA")
    await decoder.send(f"{lead}{watch}\r\n{lead}{TORNADO}", gap=10)
    assert headers(home) == [watch, TORNADO]


@pytest.mark.parametrize("end", ["-\n", ""])
async def test_a_bare_header_waits_its_air_time_and_one_pause(home, decoder, end):
    decoder.write(f"{TORNADO[:-1]}{end}".encode())
    await home.wait(duration(TORNADO) + 2.2)
    assert headers(home) == []
    await home.wait(0.15)
    assert headers(home) == [TORNADO]


async def test_a_lone_burst_counts_even_if_the_decoder_then_dies(home, decoder):
    await decoder.send(f"EAS (part): {TORNADO}")
    decoder.unplug()
    await home.wait(5)
    assert headers(home) == []
    await home.wait(2)
    assert headers(home) == [TORNADO]


async def test_an_encoder_on_a_serial_port_that_ends_no_line(home):
    port = home.port(Port)
    answers = {"device": port.path, "baud_rate": 1200}
    await home.flow({"next_step_id": "decoder_serial"}, answers)
    await home.wait(1)
    port.unplug()
    await home.wait(2)
    assert home.entity("binary_sensor.problem").attributes["problems"] == ["no_lines"]
    port.plug()
    await home.wait(2)
    for burst in [TORNADO] * 3 + ["NNNN"] * 3 + [QUAKE]:
        for byte in b"\xab" * 16 + burst.encode():
            port.write(bytes([byte]))
            await home.wait(0.01)
    assert headers(home) == [TORNADO, QUAKE]
    assert port.commands == []


@pytest.mark.parametrize("sent", [QUAKE + "\0\0\0x", QUAKE[:-1]])
async def test_damage_with_no_line_ending_deafens_nothing(home, decoder, sent):
    for count, damage in enumerate([f"++++{TEST[:16]}", "x" * 1100], 1):
        decoder.write(f"{damage}++++{sent}".encode())
        await home.wait(1)
        assert headers(home) == [QUAKE] * count
        await home.wait(21)


@pytest.mark.parametrize("as_port", [False, True])
async def test_the_kernel_watches_for_a_dead_host(home, monkeypatch, as_port):
    sockets, connect = [], asyncio.open_connection

    async def spy(*args, **options):
        reader, writer = await connect(*args, **options)
        sockets.append(writer.get_extra_info("socket"))
        return reader, writer

    monkeypatch.setattr(asyncio, "open_connection", spy)
    server = await Server(home).start()
    if as_port:
        device = {"device": f"socket://{HOST}:{server.port}"}
        await home.flow({"next_step_id": "decoder_serial"}, device)
    else:
        await server.add()
    await server.send(QUAKE)
    assert headers(home) == [QUAKE]
    idle, interval, count = (
        sockets[-1].getsockopt(socket.IPPROTO_TCP, option)
        for option in (socket.TCP_KEEPIDLE, socket.TCP_KEEPINTVL, socket.TCP_KEEPCNT)
    )
    assert sockets[-1].getsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE)
    assert idle + interval * count == 25


async def test_a_server_that_keeps_hanging_up_does_not_look_well(home, decoder):
    decoder.hangs_up, decoder.greeting = True, b"No supported devices found.\n"
    decoder.hang_up()
    await home.wait(70)
    assert home.repairs == {"no_lines"}
    decoder.hangs_up = False
    await home.wait(2)
    await decoder.send(QUAKE)
    assert headers(home) == [QUAKE]
    await home.wait(10)
    assert not home.repairs


async def test_a_step_of_the_wall_clock_changes_no_duration(home, decoder):
    await decoder.send(QUAKE, "NNNN", gap=5)
    home.clock.wall += timedelta(hours=1)
    await decoder.send(QUAKE, "NNNN", gap=5)
    home.clock.wall -= timedelta(hours=3)
    await home.wait(39)
    assert (len(home.events("alert")), home.events("alert_ended")) == (1, [])
    await home.wait(2)
    assert len(home.events("alert_ended")) == 1


@pytest.mark.parametrize(
    "flood",
    [
        b"x" * 2_000_000,
        b"NNNN\n" * 20_000,
        f"{TEST}\n".encode() * 4 * LINES_AT_ONCE,
        b"A201 0408 E0CD 5241\n" * 10_000,
        b"ZCZC-" * (MAX_LINE_LENGTH // 4) * 50,
    ],
    ids=["endless line", "ends", "tests", "groups", "starts"],
)
async def test_a_flood_is_one_log_line_and_the_next_alert_gets_through(
    home, decoder, caplog, flood
):
    decoder.write(flood)
    await decoder.send("", QUAKE)
    assert headers(home) == [QUAKE]
    assert caplog.text.count("ignoring those") == 1


async def test_a_flooding_source_delays_no_other(home, decoder):
    other = await (await Server(home).start()).add()
    decoder.write(b"noise\n" * 100_000 + f"{QUAKE}\n".encode())
    await other.send(QUAKE)
    [entry] = await home.log()
    heard_by = [hearing["device_id"] for hearing in entry["heard_by"]]
    assert heard_by == [other.device_id, decoder.device_id]


async def test_random_damage_breaks_nothing(home, decoder, caplog):
    chance = random.Random(0)
    samples = [f"EAS (part): {TEST}", JSON % TEST[4:], "NNNN", "A201 93E0 1600 6410"]
    before = decoder.connections
    for _ in range(500):
        line = bytearray(chance.choice(samples).encode())
        for _ in range(chance.randrange(4)):
            at = chance.randrange(len(line) + 1)
            line[at : at + chance.randrange(3)] = chance.randbytes(chance.randrange(3))
        decoder.write(line + b"\n")
        await home.wait(0.1)
    await decoder.send("", "NNNN", QUAKE)
    assert [alert["header"] for alert in home.events("alert") if alert["seismic"]] == [
        QUAKE
    ]
    assert decoder.connections == before
    assert "Traceback" not in caplog.text
