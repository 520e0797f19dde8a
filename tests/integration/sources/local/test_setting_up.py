"""Adding, changing and combining the sources that have no logic of their own."""

from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.data_entry_flow import FlowManagerIndexView
import pytest

from custom_components.same_receiver.diagnostics import (
    async_get_config_entry_diagnostics,
)
from harness.signals.live_radio import hiss
from tests.integration.boards import FLOOD_WATCH, QUAKE, TEST, TORNADO
from tests.rds_station import ORDINARY

from .servers import RtlTcp, Server, Stream, spoken

ALWAYS = {
    *("seismic_alert", "alert", "test_validity", "problem"),
    *("last_alert", "last_test", "message", "silence"),
}
RULES = {"tests_heard", "seismic_mode", "test_period", "monthly_test_period"}


def entities(home, entry):
    found = er.async_entries_for_config_entry(er.async_get(home.hass), entry.entry_id)
    return {each.translation_key for each in found}


@pytest.mark.parametrize(
    ("kind", "greeting", "expected"),
    [
        (Stream, None, ALWAYS | RULES),
        (RtlTcp, None, ALWAYS | RULES | {"signal_to_noise_ratio"}),
        (Server, None, ALWAYS | RULES),
        (Server, f"{ORDINARY}\n".encode(), ALWAYS),
    ],
    ids=["audio", "rtl_tcp", "SAME lines", "RDS"],
)
async def test_each_has_only_the_entities_that_make_sense(
    home, kind, greeting, expected
):
    server = await kind(home).start()
    server.greeting = greeting or server.greeting
    await server.add()
    assert entities(home, server.entry) == expected
    assert (await server.flow())["reason"] == "already_configured"


async def test_settings_need_no_connection_apply_at_once_and_are_kept(home, decoder):
    filters = {"areas": ["39173"], "events": ["TOR", "EQW"]}
    decoder.hang_up()
    await home.settle()
    await home.options(decoder.entry, {"country": "us"}, filters)
    await home.call("number.set_value", "test_period", value=60)
    await home.wait(1)
    await decoder.send(FLOOD_WATCH, TORNADO.replace("173", "051"), "NNNN", gap=1)
    await home.stop()
    await home.start()
    await home.wait(1)
    await decoder.send(QUAKE, TORNADO, "NNNN", gap=1)
    assert [(e["kind"], e["seismic"]) for e in reversed(await home.log())] == [
        ("other_event", False),
        ("other_area", False),
        ("alert", False),
        ("alert", False),
    ]
    assert home.state("number.test_period") == "60"


async def test_a_missing_test_is_noticed(home, decoder):
    await decoder.send(TEST)
    await home.skip(374 * 60)
    assert home.state("binary_sensor.test_validity") == "on"
    await home.wait(80)
    assert home.repairs == {"test_overdue"}


@pytest.mark.parametrize("kind", [Server, RtlTcp])
async def test_nothing_at_the_address(home, kind):
    server = await kind(home).start()
    server.unplug()
    result = await server.flow()
    assert result["errors"] == {"base": "cannot_connect"}


@pytest.mark.parametrize(
    ("step", "fields"),
    [
        ("sound_input", {"device": None, "squelch": "boolean"}),
        ("decoder_tcp", {"host": "string", "port": "integer"}),
        ("decoder_serial", {"device": None, "baud_rate": "select"}),
    ],
)
async def test_the_frontend_can_show_the_form(home, step, fields):
    view = FlowManagerIndexView(home.hass.config_entries.flow)
    form = view._prepare_result_json(await home.flow({"next_step_id": step}))  # noqa: SLF001
    assert {field["name"]: field.get("type") for field in form["data_schema"]} == fields


@pytest.mark.parametrize("kind", [Server, RtlTcp])
async def test_diagnostics_leave_out_the_host(home, kind):
    server = await (await kind(home).start()).add()
    diagnostics = await async_get_config_entry_diagnostics(home.hass, server.entry)
    assert server.entry.data["host"] not in repr(diagnostics)


async def test_no_such_port(home):
    answers = {"device": f"{home.folder}/ttyNone"}
    result = await home.flow({"next_step_id": "decoder_serial"}, answers)
    assert result["errors"] == {"base": "cannot_open"}


async def reconfigure(home, entry, server, **answers):
    result = await home.flow(
        {"next_step_id": server.source},
        server.answers | answers,
        source="reconfigure",
        entry_id=entry.entry_id,
    )
    assert result["reason"] == "reconfigure_successful"
    await home.wait(1)


async def test_reconfiguring_to_another_source_keeps_settings_and_log(home, board):
    board.hear(TORNADO)
    decoder = await Server(home).start()
    await reconfigure(home, board.entry, decoder)
    assert entities(home, board.entry) == ALWAYS | RULES
    await home.call("switch.turn_off", "seismic_mode")
    await reconfigure(home, board.entry, other := await Server(home).start())
    await other.send(QUAKE)
    assert [(e["header"], e["seismic"]) for e in await home.log()] == [
        (QUAKE, False),
        (TORNADO, False),
    ]


async def test_reconfiguring_does_not_try_an_address_that_we_hold(home, stream):
    before = stream.connections
    await reconfigure(home, stream.entry, stream, squelch=True)
    assert stream.entry.data["squelch"]
    assert stream.connections == before + 1


async def test_a_lagging_stream_only_confirms(home, decoder, stream):
    await decoder.send(QUAKE)
    await stream.play(hiss(50), step=2)
    for _ in range(3):
        await stream.play(spoken(QUAKE), step=1)
    assert len(home.events("alert")) == len(home.events("alert_ended")) == 1
    [entry] = await home.log()
    heard_by = [hearing["device_id"] for hearing in entry["heard_by"]]
    assert heard_by == [decoder.device_id, stream.device_id]


async def test_a_stream_s_earthquake_does_not_swallow_another_receiver_s_next(
    home, decoder, stream
):
    await stream.play(spoken(QUAKE), step=1)
    await stream.play(hiss(30), step=2)
    await decoder.send(QUAKE)
    assert len(home.events("alert")) == 2


@pytest.mark.parametrize("action", ["dismiss", "quiet"])
async def test_a_stopped_alarm_does_not_swallow_a_stream_s_earthquake(
    home, decoder, stream, action
):
    await decoder.send(QUAKE)
    await home.call(action)
    await stream.play(hiss(50), step=2)
    await stream.play(spoken(QUAKE), step=1)
    assert len(home.events("alert")) == 2


async def test_a_dead_source_keeps_its_problem_to_itself(home, decoder, stick):
    await home.wait(70)
    await decoder.send(QUAKE)
    assert len(home.events("alert")) == 1
    assert decoder.entry.runtime_data.health.problems == []
    assert stick.entry.runtime_data.health.problems == ["no_samples"]
