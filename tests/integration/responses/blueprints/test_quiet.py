from homeassistant.exceptions import HomeAssistantError, ServiceValidationError
import pytest

from tests.integration.boards import QUAKE, TORNADO, Board
from tests.integration.card.client import Card
from tests.integration.responses.fakes import Light, Lock, Siren, Speaker
from tests.integration.responses.house import MINUTE

FLOOD = TORNADO.replace("TOR", "FFW")


@pytest.fixture
async def devices(house, board, voice, phones):
    devices = Speaker("a"), Siren("a")
    await house.equip("wake_the_house", *devices, phones=[phones[0].id])
    return devices


async def hear(house, board, header):
    entry = board.hear(header)
    await house.wait(1)
    return entry


async def press_button(house, notification):
    [button] = notification["data"]["actions"]
    assert button["title"] == "Quiet the house"
    house.hass.bus.async_fire(
        "mobile_app_notification_action", {"action": button["action"]}
    )
    await house.settle()


@pytest.mark.parametrize("header", [QUAKE, TORNADO, FLOOD])
async def test_every_sound_stops_and_the_alert_stands(house, board, devices, header):
    speaker, siren = devices
    await hear(house, board, header)
    await house.call("same_receiver.quiet")
    assert (speaker.audible, siren.is_on, board.sounding) == (0, False, False)
    await house.wait(50)
    assert (speaker.calls.count("play"), siren.is_on) == (1, False)
    assert house.hass.states.get("binary_sensor.same_receiver_alert").state == "on"
    assert house.repairs == {}


async def test_the_next_alert_sounds_again(house, board, devices):
    speaker, siren = devices
    await hear(house, board, TORNADO)
    await hear(house, board, FLOOD)
    await house.call("same_receiver.quiet")
    await house.wait(5 * MINUTE)
    assert speaker.calls.count("play") == 1
    await hear(house, board, QUAKE)
    assert (speaker.sound, siren.is_on, board.sounding) == ("seismic", True, True)


async def test_an_old_floods_button_cannot_quiet_a_new_tornado(
    house, board, devices, phones
):
    speaker, siren = devices
    await hear(house, board, FLOOD)
    await hear(house, board, TORNADO)
    flood, tornado = phones[0].received
    await press_button(house, flood)
    assert (speaker.sound, siren.is_on, board.sounding) == ("shelter", True, True)
    await press_button(house, tornado)
    assert (speaker.sound, siren.is_on, board.sounding) == (None, False, False)


async def test_speech_that_is_still_being_made_is_not_played(house, board, voice):
    voice.delay = 3
    await house.equip("spoken_warnings", speaker := Speaker("a"))
    await hear(house, board, TORNADO)
    await house.call("same_receiver.quiet")
    await house.wait(MINUTE)
    assert speaker.calls == []


async def test_lights_and_doors_go_on(house, board):
    await house.add(light := Light("a"))
    await house.automate("lights", flashing_lights=["light.a"])
    await house.equip("open_doors", lock := Lock("a"))
    await hear(house, board, QUAKE)
    await house.call("same_receiver.quiet")
    await house.wait(20)
    assert (light.calls.count("off") > 8, lock.state) == (True, "unlocked")


async def test_trial_and_signal_by_hand_stop_and_can_start_again(house, devices):
    speaker, _ = devices
    for _ in range(2):
        await house.run_by_hand("wake_the_house")
        assert speaker.audible
        await house.call("same_receiver.quiet")
        assert not speaker.audible
        await house.call(
            "same_receiver.sound_signal", signal="test", speakers="media_player.a"
        )
        assert speaker.audible
        await house.call("same_receiver.quiet")
        assert not speaker.audible


async def test_unknown_id_is_an_error_and_quiets_nothing(house, devices):
    await house.alert("fired by hand")
    with pytest.raises(ServiceValidationError, match="no alert or drill with that ID"):
        await house.call("same_receiver.quiet", id="other")
    assert devices[0].audible
    await house.call("same_receiver.quiet", id="fired by hand")
    assert not devices[0].audible


async def test_speech_that_is_playing_is_stopped(house, board, voice):
    await house.equip("spoken_warnings", speaker := Speaker("a"))
    await hear(house, board, TORNADO)
    assert speaker.audible
    await house.call("same_receiver.quiet")
    assert not speaker.audible


async def test_card_keeps_its_button_while_a_receiver_may_sound(house, board, tmp_path):
    async def is_quieted():
        return (await Card(house).glance())["alerts"][0]["quieted"]

    await house.connect(second := Board(tmp_path / "second"), "mx")
    await hear(house, board, TORNADO)
    await house.call("same_receiver.quiet")
    assert await is_quieted()
    await hear(house, second, TORNADO)
    assert not await is_quieted()
    second.hung = True
    with pytest.raises(HomeAssistantError, match="does not answer"):
        await house.run(
            house.hass.services.async_call("same_receiver", "quiet", blocking=True)
        )
    assert not await is_quieted()
    second.unplug()


async def test_button_of_an_alert_that_is_forgotten_quiets_nothing(
    house, devices, caplog
):
    await house.alert()
    for action in ("SAME_RECEIVER_QUIET_long-ago", "ANOTHER_APPS_BUTTON"):
        house.hass.bus.async_fire("mobile_app_notification_action", {"action": action})
    await house.settle()
    assert devices[0].audible
    assert caplog.text.count("A phone could not quiet the house") == 1
