"""The real firmware, through the real ESPHome integration and on its serial port."""

import asyncio
from dataclasses import replace

from aioesphomeapi import APIClient, ReconnectLogic, SensorState, TextSensorState
from homeassistant.helpers import device_registry as dr
import pytest

from custom_components.same_receiver.sources.board import (
    commands,
    esphome as esphome_source,
    esphome_reloader,
    line_protocol,
)
from harness.chaos import links
from harness.firmware import Firmware
from harness.paths import SASMEX
from tests.integration.boards import QUAKE, TEST
from tests.integration.flows.test_config_flow import discovery
from tests.integration.sources.board.test_quiet import quiet

from .link import add, add_to_esphome, listening

EARTHQUAKE = SASMEX / "earthquake-2022-03-03.air.jsonl"
ONE_TEST = [
    {"t": 0, "burst": TEST},
    {"t": 1.1, "burst": TEST},
    {"t": 2.2, "burst": "NNNN"},
]


@pytest.mark.parametrize("carrier", ["esphome", "serial"])
async def test_settings_controls_and_the_real_alert(home, firmware, wifi, carrier):
    receiver = await add(home, carrier, firmware, wifi)
    await home.call("number.set_value", "volume", value=4)
    await home.call("select.select_option", "relay_mode", option="until_silenced")
    await home.options(receiver.entry, {"country": "mx"}, {"areas": ["9014"]})
    await home.call("switch.turn_on", "relay")
    await home.until(lambda: home.state("switch.relay") == "on")
    await home.call("switch.turn_off", "relay")
    await home.until(lambda: home.state("switch.relay") == "off")

    firmware.play(EARTHQUAKE)
    await home.until(lambda: home.entity("sensor.last_alert").attributes.get("sender"))
    assert home.entity("sensor.last_alert").attributes["header"] == QUAKE
    assert home.state("binary_sensor.seismic_alert") == "on"
    await home.until(lambda: home.state("switch.relay") == "on")
    await home.reload(receiver)
    await listening(home)

    since = len(firmware.reports)
    await firmware.stop()
    await firmware.start()
    await firmware.wait_for("CDMX_ALERT_ON", since=since)
    receptions = receiver.entry.runtime_data.messages.last_alert.receptions
    await home.until(lambda: len(receptions) == 2)
    await listening(home)
    assert home.state("number.volume") == "4"
    assert receiver.entry.runtime_data.settings.areas == ("009014",)

    await home.call("button.press", "silence")
    await firmware.wait_for("CDMX_ALERT_OFF", since=since)
    assert len(home.events("alert")) == len(await home.log()) == 1
    assert [event["reason"] for event in home.events("alert_ended")] == ["silenced"]


@pytest.mark.parametrize("carrier", ["esphome", "serial"])
async def test_a_quieted_earthquake_stands(home, firmware, wifi, carrier):
    await add(home, carrier, firmware, wifi)
    firmware.play([*ONE_TEST, {"t": 3, "burst": QUAKE}])
    await home.until(lambda: home.state("switch.relay") == "on")
    quake, test = await home.log()

    await quiet(home, test["id"])
    await firmware.wait_for("QUIET_IGNORED")
    assert "SOUND_OFF" not in firmware.reports
    await quiet(home, quake["id"])
    await firmware.wait_for("SOUND_OFF")
    await home.until(lambda: home.state("switch.relay") == "off")
    assert "STROBE_OFF" not in firmware.reports
    assert home.state("binary_sensor.seismic_alert") == "on"
    assert not home.events("alert_ended")


async def test_what_was_heard_while_we_were_away_arrives_once(home, firmware, wifi):
    await add(home, "esphome", firmware, wifi)
    await home.stop()
    firmware.play([*ONE_TEST, {"t": 3, "burst": QUAKE}])
    await firmware.wait_for("CDMX_ALERT_ON")
    await home.start()
    await home.until(lambda: home.events("alert") and home.events("test"))

    wifi.flowing.clear()
    wifi.cut()
    await home.until(lambda: home.state("binary_sensor.problem") == "on")
    # Wait long enough for our source to be waiting while ESPHome lists the entities.
    await home.wait(1.5)
    wifi.flowing.set()
    await home.until(lambda: home.state("binary_sensor.problem") == "off")
    (esphome,) = home.hass.config_entries.async_entries("esphome")
    await home.hass.config_entries.async_reload(esphome.entry_id)
    await home.until(lambda: home.state("binary_sensor.problem") == "off")
    firmware.command("SILENCE")
    await home.until(lambda: home.events("alert_ended"))
    assert [len(home.events(e)) for e in ("alert", "alert_ended", "test")] == [1, 1, 1]


@pytest.mark.parametrize("quietly", [False, True])
async def test_we_wait_for_no_back_off(home, firmware, monkeypatch, quietly):
    """Both ESPHome's reconnecting and TCP's resending back off for a long time."""
    monkeypatch.setattr(ReconnectLogic, "_schedule_backoff_connect", lambda _: None)
    monkeypatch.setattr(links, "_FIRST_RETRY_SECONDS", 3600)
    monkeypatch.setattr(line_protocol, "POLL_SECONDS", 0.2)
    async with links.Network(firmware.api_port) as network:
        await add(home, "esphome", firmware, network)
        await network.cut(quietly=quietly)
        firmware.play([{"t": 0, "burst": QUAKE}])
        await firmware.wait_for("CDMX_ALERT_ON")
        await network.mend()
        await home.until(lambda: home.events("alert"))
        await home.stop()


async def test_discovered_first_it_waits_for_esphome_and_hears_no_other_device(
    home, firmware, wifi, tmp_path
):
    async with Firmware(tmp_path / "other", number=2) as other:
        esphome = await add_to_esphome(home, wifi.port)
        found = discovery(mac=esphome.unique_id.replace(":", ""))
        await home.hass.config_entries.async_remove(esphome.entry_id)
        entry = (await home.flow({}, source="zeroconf", data=found))["result"]
        assert home.entity("binary_sensor.problem").attributes["problems"] == [
            "esphome_missing"
        ]
        await add_to_esphome(home, other.api_port)
        esphome = await add_to_esphome(home, wifi.port)
        await listening(home)
        devices = dr.async_get(home.hass)
        device = devices.async_get(entry.runtime_data.device_id)
        assert (
            devices.async_get(device.via_device_id).config_entry_id == esphome.entry_id
        )

        other.play([{"t": 0, "burst": QUAKE}])
        forged = {"device_id": device.id, "line": await other.wait_for("MESSAGE")}
        for name in ("same_receiver_alert", "same_receiver_report"):
            home.hass.bus.async_fire(f"esphome.{name}", forged)
        firmware.play(ONE_TEST)
        await home.until(lambda: home.events("test"))
        assert [entry["kind"] for entry in await home.log()] == ["test"]


async def test_a_frame_that_esphome_dropped_is_made_up_for(
    home, firmware, wifi, monkeypatch
):
    subscribe, dropped = APIClient.subscribe_states, []

    def subscribe_with_loss(client, on_state):
        def unless_first_message(state):
            if "MESSAGE,id" in str(state.state) and not dropped:
                dropped.append(state)
            else:
                on_state(state)

        subscribe(client, unless_first_message)

    monkeypatch.setattr(APIClient, "subscribe_states", subscribe_with_loss)
    monkeypatch.setattr(line_protocol, "POLL_SECONDS", 3600)
    monkeypatch.setattr(line_protocol, "LOST_SECONDS", 3600)
    await add(home, "esphome", firmware, wifi)
    firmware.play(ONE_TEST)
    await home.until(lambda: dropped)
    firmware.command("QUALITY")
    await home.until(lambda: home.events("test"))


async def test_the_owner_s_other_sensors_are_not_taken_for_frames(
    home, firmware, wifi, monkeypatch
):
    subscribe = APIClient.subscribe_states

    def subscribe_with_others(client, on_state):
        def among_others(state):
            on_state(SensorState(key=1, state=21.5))
            on_state(TextSensorState(key=2, state="0\nSI4707_ERROR"))
            on_state(state)

        subscribe(client, among_others)

    monkeypatch.setattr(APIClient, "subscribe_states", subscribe_with_others)
    await add(home, "esphome", firmware, wifi)
    firmware.play([{"t": 0, "burst": QUAKE}])
    await home.until(lambda: home.events("alert"))
    assert not home.repairs


async def test_a_dead_chip_and_a_power_cut_raise_repairs(home, firmware, wifi):
    await add(home, "esphome", firmware, wifi)
    firmware.play([{"t": 0, "chip": "absent"}, {"t": 0, "mains": False}])
    await home.until(lambda: len(home.repairs) == 2)
    problems = home.entity("binary_sensor.problem").attributes["problems"]
    assert problems == ["radio_fault", "on_battery"]
    assert home.state("binary_sensor.seismic_alert") == "unavailable"
    firmware.play([{"t": 0, "chip": "present"}, {"t": 0, "mains": True}])
    await home.until(lambda: not home.repairs)


async def test_a_firmware_without_our_link_is_too_old(home, wifi, monkeypatch):
    monkeypatch.setattr(esphome_source, "COMMAND_ACTION", "a_later_action")
    esphome = await add_to_esphome(home, wifi.port)
    await home.flow({"next_step_id": "esphome"}, {"esphome_entry_id": esphome.entry_id})
    await home.wait(0.1)
    problems = home.entity("binary_sensor.problem").attributes["problems"]
    assert problems == ["firmware_too_old"]


async def test_a_frame_queued_before_our_subscription_raises_nothing(
    home, firmware, wifi, monkeypatch
):
    """Such a frame says `age=0`, but its alert may be minutes old."""
    subscribe, queued = APIClient.subscribe_states, []
    stale = f"MESSAGE,id=5f3a91c2-1,outcome=seismic,age=0,header={QUAKE}"

    def subscribe_with_a_queue(client, on_state):
        def before_our_first_answer(state):
            if "\nSTATUS," in str(state.state) and not queued:
                queued.append(replace(state, state=f"1000\n{stale}"))
                on_state(queued[0])
            on_state(state)

        subscribe(client, before_our_first_answer)

    esphome = await add_to_esphome(home, wifi.port)
    monkeypatch.setattr(APIClient, "subscribe_states", subscribe_with_a_queue)
    await home.flow({"next_step_id": "esphome"}, {"esphome_entry_id": esphome.entry_id})
    await listening(home)
    assert queued
    assert await home.log() == []

    firmware.play([{"t": 0, "burst": QUAKE}])
    await home.until(lambda: home.events("alert"))
    assert len(await home.log()) == 1


async def test_an_earthquake_does_not_wait_for_a_lost_first_answer(
    home, firmware, wifi, monkeypatch
):
    subscribe, lost = APIClient.subscribe_states, []

    def subscribe_with_loss(client, on_state):
        frames = []

        def unless_first_answer(state):
            if frames and "\nSTATUS," in str(state.state) and not lost:
                lost.append(state)
                return
            if isinstance(state, TextSensorState):
                frames.append(state)
            on_state(state)

        subscribe(client, unless_first_answer)

    esphome = await add_to_esphome(home, wifi.port)
    await firmware.wait_for("STATUS")
    await home.wait(1)
    monkeypatch.setattr(APIClient, "subscribe_states", subscribe_with_loss)
    monkeypatch.setattr(commands, "REPLY_SECONDS", 3600)
    monkeypatch.setattr(esphome_reloader, "PROBE_SECONDS", 3600)
    await home.flow({"next_step_id": "esphome"}, {"esphome_entry_id": esphome.entry_id})
    await home.until(lambda: lost)
    firmware.play([{"t": 0, "burst": QUAKE}])
    async with asyncio.timeout(15):
        await home.until(lambda: home.events("alert"))


async def test_a_subscription_that_the_board_ignores_is_made_again(
    home, firmware, wifi, monkeypatch
):
    """ESPHome's firmware ignores one that comes while it is answering another."""
    subscribe, ignored = APIClient.subscribe_states, []

    def subscribe_with_no_first_answer(client, on_state):
        def unless_first(state):
            (on_state if ignored else ignored.append)(state)

        subscribe(client, unless_first)

    esphome = await add_to_esphome(home, wifi.port)
    # The board's own reports after its boot would stand in for the lost answer.
    await firmware.wait_for("STATUS")
    await home.wait(1)
    monkeypatch.setattr(APIClient, "subscribe_states", subscribe_with_no_first_answer)
    monkeypatch.setattr(esphome_reloader, "PROBE_SECONDS", 3600)
    await home.flow({"next_step_id": "esphome"}, {"esphome_entry_id": esphome.entry_id})

    await listening(home)
    assert ignored
