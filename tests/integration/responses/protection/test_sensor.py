"""Protected is on only while the chief danger would be heard, and wake somebody."""

from homeassistant.core import CoreState
from homeassistant.helpers import issue_registry as ir
import pytest
from pytest_homeassistant_custom_component.common import MockConfigEntry

from tests.integration.boards import TEST, Port
from tests.integration.card.client import Card
from tests.integration.responses.fakes import Phone, Siren, Speaker
from tests.integration.responses.house import MINUTE

NO_QUAKE = "No speaker or siren is set to sound for an earthquake."
NO_TORNADO = "No speaker, siren or phone is set to sound for a tornado."


def repair(house):
    return ir.async_get(house.hass).async_get_issue("same_receiver", "not_protected")


@pytest.mark.parametrize(
    ("blueprint", "inputs", "mx", "us"),
    [
        ("wake_the_house", {}, True, True),
        ("wake_the_house", {"excluded_events": ["TOR", "EQW"]}, True, False),
        ("wake_the_house", {"shelter_events": []}, True, True),
        ("seismic_sound", {}, True, False),
        ("siren_signals", {}, True, True),
        ("siren_signals", {"shelter_events": ["HMW"]}, True, False),
        (
            "siren_signals",
            {"shelter_events": [], "shelter_levels": ["warning"]},
            True,
            True,
        ),
        ("spoken_warnings", {}, False, True),
        ("spoken_warnings", {"levels": ["watch"]}, False, False),
        ("spoken_warnings", {"waking_levels": []}, False, False),
    ],
)
@pytest.mark.parametrize("country", ["mx", "us"])
async def test_automation_must_fire_for_the_countrys_danger(
    house, proven, country, blueprint, inputs, mx, us
):
    await proven(country)
    await house.equip(blueprint, speaker := Speaker("a"), **inputs)
    protects, fault = {"mx": (mx, NO_QUAKE), "us": (us, NO_TORNADO)}[country]
    assert await house.why_unprotected() == ([] if protects else [fault])
    assert speaker.calls == []


@pytest.mark.parametrize("blueprint", ["wake_the_house", "notify_phones"])
@pytest.mark.parametrize("country", ["mx", "us"])
async def test_phone_alone_protects_only_the_us_and_needs_the_internet(
    house, proven, phones, blueprint, country
):
    await proven(country)
    await house.automate(blueprint, phones=[phones[0].id])
    faults = await house.why_unprotected()
    assert ["has only phones" in fault for fault in faults] == [True] * (
        country == "mx"
    )
    assert house.protection.attributes["needs_internet"] is (country == "us")


async def test_siren_that_a_tornado_would_not_sound_does_not_count(house, proven):
    await proven("us")
    await house.equip("wake_the_house", Siren("a"), shelter_events=[])
    assert len(await house.why_unprotected()) == 1


async def test_one_local_device_is_enough_to_need_no_internet(house, proven, phones):
    await proven("us")
    await house.equip("wake_the_house", siren := Siren("a"), phones=[phones[0].id])
    for available in (True, False):
        siren.set(available=available)
        assert await house.why_unprotected() == []
        assert house.protection.attributes["needs_internet"] is not available


async def test_it_follows_the_automation_and_its_device(house, proven):
    await proven()
    await house.equip("wake_the_house", speaker := Speaker("Hall"))
    automation = {"entity_id": "automation.wake_the_house"}
    await house.call("automation.turn_off", **automation)
    [fault] = await house.why_unprotected()
    assert fault.startswith("The automation “wake_the_house” is")
    await house.call("automation.turn_on", **automation)
    assert await house.why_unprotected() == []
    speaker.set(available=False)
    assert await house.why_unprotected() == ["Hall is unavailable."]
    speaker.set(available=True)
    assert await house.why_unprotected() == []
    await house.remove_automations()
    assert await house.why_unprotected() == [NO_QUAKE]


async def test_device_that_failed_its_last_trial_does_not_count(house, proven):
    await proven()
    await house.equip("wake_the_house", speaker := Speaker("Hall", losing=["play"] * 2))
    await house.run_by_hand("wake_the_house")
    await house.wait(5)
    assert await house.why_unprotected() == ["Hall did not sound last time."]
    await house.run_by_hand("wake_the_house")
    assert speaker.audible
    assert await house.why_unprotected() == []


async def test_receiver_must_hear_and_let_the_danger_through(house, proven):
    board = await proven()
    await house.equip("wake_the_house", Speaker("a"))
    board.report(radio="error")
    assert await house.why_unprotected() == ["SAME Receiver cannot receive alerts."]
    board.report(radio="ok")
    assert await house.why_unprotected() == []
    await house.set_filters(seismic_mode=False)
    assert "seismic mode is off" in (await house.why_unprotected())[0]


@pytest.mark.parametrize(
    ("events", "hides"), [(("FFW",), True), (("FFW", "TOR"), False)]
)
async def test_event_list_must_not_hide_a_tornado(house, proven, events, hides):
    await proven("us")
    await house.equip("wake_the_house", Speaker("a"))
    await house.set_filters(events=events)
    faults = await house.why_unprotected()
    assert ["ignore a tornado" in fault for fault in faults] == [True] * hides


@pytest.mark.parametrize("test_period", [375, 0])
async def test_waiting_for_a_first_test_is_no_repair(house, board, test_period):
    await house.equip("wake_the_house", Speaker("a"))
    await house.set_filters(rwt_period=test_period)
    await house.wait(10 * MINUTE)
    assert "has not received a test" in (await house.why_unprotected())[0]
    assert (await Card(house).glance())["protection"]["waiting"]
    assert repair(house) is None
    board.hear(TEST)
    assert await house.why_unprotected() == []


async def test_repair_comes_after_two_minutes_and_goes_at_once(house, board):
    await house.wait(110)
    protection = (await Card(house).glance())["protection"]
    assert (repair(house), protection["waiting"]) == (None, False)
    assert protection["cure"] == "/config/integrations/integration/same_receiver"
    await house.wait(11)
    assert NO_QUAKE in repair(house).translation_placeholders["faults"]
    assert (await Card(house).glance())["protection"]["cure"] == "/config/repairs"
    await house.equip("wake_the_house", Speaker("a"))
    await house.wait(1)
    assert repair(house) is None


async def test_no_repair_with_no_receiver(house):
    await house.wait(10 * MINUTE)
    assert (house.protection.state, repair(house)) == ("off", None)


async def test_no_repair_while_home_assistant_starts(home):
    await home.add()
    await home.stop()
    await home.start(CoreState.starting)
    await home.wait(10 * MINUTE)
    assert home.state("binary_sensor.protected") == "off"
    assert not (repair(home) and repair(home).active)
    await home.finish_starting()
    await home.wait(119)
    assert not (repair(home) and repair(home).active)
    await home.wait(2)
    assert repair(home).active


@pytest.mark.parametrize("relies_on", ["receiver", "automation"])
async def test_owners_word_is_kept_and_outlives_any_one_receiver(home, relies_on):
    first, second = await home.add(), await home.add()
    for board in (first, second):
        board.hear(TEST)
    await home.wait(1)
    done = await home.options(first.entry, {"own_alarm": relies_on}, step="own_alarm")
    assert done["reason"] == "protected"
    await home.run(home.hass.config_entries.async_remove(first.entry.entry_id))
    await home.stop()
    await home.start()
    await home.wait(3)
    assert home.state("binary_sensor.protected") == "on"
    ids = home.hass.states.async_entity_ids()
    assert [each for each in ids if "protected" in each] == [
        "binary_sensor.same_receiver_protected"
    ]
    second.report(radio="error")
    await home.wait(3)
    assert home.state("binary_sensor.protected") == "off"


async def test_stored_word_of_version_1_opens(unstarted_home):
    home = unstarted_home
    home.storage.mkdir()
    stored = '{"version": 1, "data": {"own_alarm": "receiver"}}'
    (home.storage / "same_receiver.protection").write_text(stored)
    await home.start()
    await home.wait(1)
    faults = home.entity("binary_sensor.protected").attributes["faults"]
    assert len(faults) == 2
    board = home.port()
    await home.add(board)
    board.hear(TEST)
    await home.wait(1)
    assert home.state("binary_sensor.protected") == "on"


async def test_own_siren_counts_only_while_its_board_would_sound(
    house, board, tmp_path
):
    house.clock.ports.append(decoder := Port(tmp_path / "decoder"))
    data = {"source": "decoder_serial", "device": decoder.path, "baud_rate": 9600}
    entry = MockConfigEntry(
        domain="same_receiver", data=data, options={"country": "mx"}
    )
    entry.add_to_hass(house.hass)
    assert await house.hass.config_entries.async_setup(entry.entry_id)
    await house.wait(2)
    decoder.send(TEST, TEST, TEST, "NNNN")
    await house.wait(20)
    flows = house.hass.config_entries.options
    menu = await flows.async_init(entry.entry_id)
    for answer in ({"next_step_id": "own_alarm"}, {"own_alarm": "receiver"}):
        await flows.async_configure(menu["flow_id"], answer)
    assert await house.why_unprotected() == []
    board.unplug()
    assert await house.why_unprotected() == [NO_QUAKE]
    await house.hass.config_entries.async_unload(entry.entry_id)
    decoder.unplug()


async def test_phone_that_failed_its_last_alert_does_not_count(
    house, proven, aioclient_mock, hass_admin_user
):
    await proven("us")
    phone, local_push = Phone("Ana", aioclient_mock), {"push_websocket_channel": True}
    await phone.register(house.hass, hass_admin_user, app_data=local_push)
    await house.automate("wake_the_house", phones=[phone.id])
    assert await house.why_unprotected() == []
    await house.weather("TOR")
    await house.wait(4)
    assert await house.why_unprotected() == ["Ana did not sound last time."]


@pytest.mark.parametrize("name", ["same_receiver.protection", "same_receiver.devices"])
@pytest.mark.parametrize(
    "stored", ['{"version": 2, "data": {}}', '{"version": 1, "data": [1]}']
)
async def test_unreadable_word_of_the_owner_is_kept_and_stops_nothing(
    unstarted_home, name, stored
):
    home = unstarted_home
    home.storage.mkdir()
    (home.storage / name).write_text(stored)
    await home.start()
    board = await home.add()
    board.hear(TEST)
    await home.options(board.entry, {"own_alarm": "receiver"}, step="own_alarm")
    await home.wait(3)
    assert home.state("binary_sensor.protected") == "on"
    assert (home.storage / name).read_text() == stored
