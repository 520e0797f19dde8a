"""What the log says of each device, and the repair for one that did not obey."""

from homeassistant.components.media_player import MediaPlayerEntityFeature as Feature
from homeassistant.components.repairs import repairs_flow_manager
from homeassistant.setup import async_setup_component
import pytest

from tests.integration.boards import QUAKE

from .fakes import FOR_EVER, Gate, Lock, Siren, Speaker
from .house import MINUTE

HALL = {"not_sounded_media_player.hall": {"name": "Hall"}}


def mute_speaker():
    """It accepts every command to play, and never plays."""
    return Speaker("Hall", losing=["play"] * 99)


async def say_it_was_heard(house, issue_id):
    assert await async_setup_component(house.hass, "repairs", {})
    flows = repairs_flow_manager(house.hass)
    form = await flows.async_init("same_receiver", data={"issue_id": issue_id})
    assert issue_id in house.repairs
    await flows.async_configure(form["flow_id"], {})


async def test_each_device_and_how_soon(house, board, phones):
    speakers = Speaker("Quick"), Speaker("Slow", delays={"play": 2.5}), mute_speaker()
    sirens = Siren("Yard"), Siren("Smoke", is_on=True), Siren("Relay", losing=["on"])
    await house.equip("seismic_sound", *speakers, *sirens)
    await house.equip("open_doors", Lock("Door", delays={"unlock": 7}), Gate("Gate"))
    await house.automate("notify_phones", phones=[phones[0].id])
    board.hear(QUAKE)
    await house.wait(65)
    assert await house.responses() == {
        "Quick": (True, 0),
        "Slow": (True, 2.5),
        "Hall": (False, None),
        "Yard": (True, 0),
        "Smoke": (True, 0),
        "Relay": (True, 4),
        "Door": (True, 7),
        "Gate": (True, 0),
        "first": (None, None),
    }
    assert house.repairs == HALL


@pytest.mark.parametrize("kind", [Speaker, Siren])
@pytest.mark.parametrize(
    "fault",
    [
        {"losing": ["play", "on"] * 99},
        {"failing": ["play", "on"]},
        {"delays": {"play": FOR_EVER, "on": FOR_EVER}},
        {"available": False},
    ],
)
async def test_silent_in_a_trial_is_reported_at_its_end(house, kind, fault):
    await house.equip("seismic_sound", bad := kind("Bad", **fault), kind("Good"))
    await house.run_by_hand("seismic_sound")
    await house.wait(5.1)
    assert house.repairs == {f"not_sounded_{bad.entity_id}": {"name": "Bad"}}


@pytest.mark.parametrize(("seconds", "obeyed"), [(3.5, None), (4.1, False)])
async def test_a_device_has_four_seconds(house, board, seconds, obeyed):
    await house.equip("seismic_sound", mute_speaker())
    board.hear(QUAKE)
    await house.wait(seconds)
    await house.call("same_receiver.dismiss")
    await house.wait(1)
    assert await house.responses() == {"Hall": (obeyed, None)}
    assert house.repairs == ({} if obeyed is None else HALL)


async def test_siren_with_no_state_and_an_announcement_are_unknown(house, board, voice):
    stateless = Siren("Stateless", is_on=None, losing=["on", "off"] * 99)
    speaker = mute_speaker()
    speaker._attr_supported_features |= Feature.MEDIA_ANNOUNCE  # noqa: SLF001
    await house.equip("seismic_sound", stateless)
    await house.equip("spoken_warnings", speaker)
    board.hear(QUAKE)
    await house.wait(65)
    assert await house.responses() == {"Stateless": (None, None)}
    await house.drill("TOR")
    await house.wait(5 * MINUTE)
    assert await house.responses() == {"Hall": (None, None)}
    assert house.repairs == {}


async def test_device_that_was_not_asked_is_not_blamed(house, board):
    await house.equip("seismic_sound", mute_speaker(), Siren("Silent in drills"))
    await house.drill()
    await house.wait(65)
    assert await house.responses() == {"Hall": (False, None)}
    assert house.repairs == HALL


async def test_speaker_that_is_busy_with_a_worse_alert_is_not_blamed(house):
    await house.equip("siren_signals", Speaker("Hall"))
    await house.alert()
    await house.alert("tornado", 20, "TOR")
    await house.wait(70)
    assert house.repairs == {}


async def test_polled_player_is_asked_for_its_state_in_time(house, board):
    class Polled(Speaker):
        async def async_update(self):
            if "play" in self.calls:
                self._attr_state = "idle" if "stop" in self.calls else "playing"

    await house.equip("seismic_sound", speaker := Polled("Hall", losing=["play"] * 9))
    await house.drill()
    await house.wait(20)
    assert await house.responses() == {"Hall": (True, 2)}
    assert speaker.calls.count("play") == 1


async def test_repair_stands_until_it_next_obeys(house):
    await house.equip("seismic_sound", speaker := mute_speaker())
    await house.run_by_hand("seismic_sound")
    await house.wait(MINUTE)
    speaker.set(state="playing", media_content_id="radio")
    await house.wait(MINUTE)
    assert house.repairs == HALL
    speaker.losing.clear()
    await house.run_by_hand("seismic_sound")
    assert house.repairs == {}


async def test_repair_stands_until_no_automation_uses_the_device(house, board):
    await house.equip("seismic_sound", mute_speaker())
    await house.drill()
    await house.wait(40 * MINUTE)
    await house.automate("open_doors", locks=["lock.other"])
    assert house.repairs == HALL
    await house.remove_automations()
    assert house.repairs == {}


async def test_owner_who_heard_it_is_believed_from_then_on(house, board, hass_storage):
    await house.equip("seismic_sound", speaker := mute_speaker())
    await house.run_by_hand("seismic_sound")
    await house.wait(MINUTE)
    await say_it_was_heard(house, *HALL)
    speaker.calls.clear()
    await house.drill()
    await house.wait(2 * MINUTE)
    assert await house.responses() == {"Hall": (None, None)}
    assert (house.repairs, speaker.calls.count("play")) == ({}, 1)
    assert hass_storage["same_receiver.devices"]["data"] == {
        "never_report": ["media_player.hall"]
    }


@pytest.mark.parametrize(("available", "repairs"), [(True, {}), (False, HALL)])
async def test_stored_word_of_the_owner_excuses_no_absence(
    heard_before, house, available, repairs
):
    await house.equip("seismic_sound", speaker := mute_speaker())
    speaker.set(available=available)
    await house.run_by_hand("seismic_sound")
    await house.wait(MINUTE)
    assert house.repairs == repairs


@pytest.fixture
def heard_before(hass_storage):
    stored = {"version": 1, "data": {"never_report": ["media_player.hall"]}}
    hass_storage["same_receiver.devices"] = stored


async def test_siren_that_was_heard_is_still_stopped_and_believed_when_it_reports(
    house,
):
    await house.equip("seismic_sound", siren := Siren("Yard", losing=["on"] * 2))
    await house.run_by_hand("seismic_sound")
    await house.wait(MINUTE)
    await say_it_was_heard(house, "not_sounded_siren.yard")
    siren.losing = ["off"]
    await house.alert()
    await house.wait(65)
    assert not siren.is_on
    siren.losing = ["on"] * 2
    await house.run_by_hand("seismic_sound")
    await house.wait(6)
    assert list(house.repairs) == ["not_sounded_siren.yard"]


@pytest.mark.parametrize("blueprint", ["seismic_sound", "spoken_warnings"])
async def test_satellite_that_is_away_did_not_obey(house, voice, blueprint):
    await house.automate(blueprint, speakers=["assist_satellite.away"])
    await house.drill("EQW" if blueprint == "seismic_sound" else "TOR")
    await house.wait(61)
    assert await house.responses() == {"assist_satellite.away": (False, None)}
    assert list(house.repairs) == ["not_sounded_assist_satellite.away"]
