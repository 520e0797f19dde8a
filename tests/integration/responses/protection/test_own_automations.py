"""An automation that the owner wrote counts only if it would surely sound."""

from homeassistant.setup import async_setup_component
import pytest

from tests.integration.responses.fakes import Siren

EVENT = {"trigger": "event", "event_type": "same_receiver_alert"}
QUAKE = {"trigger": "same_receiver.earthquake"}
SOUND = {
    "action": "same_receiver.sound_alarm",
    "data": {"alert": "{{ trigger.event.data }}", "sirens": "siren.a"},
}
SIGNAL = {"action": "same_receiver.sound_signal"}
IS_QUAKE = "{{ trigger.event.data.seismic }}"
IS_ARMED = {"condition": "state", "entity_id": "input_boolean.armed", "state": "on"}
OLD_SOUND = {"service": SOUND["action"], "data": SOUND["data"]}


def automation(triggers=EVENT, actions=SOUND, **more):
    return {"triggers": triggers, "actions": actions, **more}


@pytest.mark.parametrize(
    ("config", "counts"),
    [
        (automation(), True),
        (
            automation(
                actions=SIGNAL | {"data": {"signal": "shelter", "sirens": "siren.a"}}
            ),
            True,
        ),
        (
            automation(
                actions=SIGNAL | {"data": {"signal": "all-clear", "sirens": "siren.a"}}
            ),
            False,
        ),
        (
            {
                "trigger": {"platform": "event", "event_type": "same_receiver_alert"},
                "action": OLD_SOUND,
            },
            True,
        ),
        (automation(QUAKE), True),
        (
            automation(
                {"trigger": "same_receiver.alert", "options": {"event_code": "eqw"}}
            ),
            True,
        ),
        (
            automation(
                {"trigger": "same_receiver.alert", "options": {"level": "watch"}}
            ),
            False,
        ),
        (automation({"trigger": "same_receiver.alert_ended"}), False),
        (automation(EVENT | {"event_data": {"event_code": "TOR"}}), False),
        (automation(EVENT | {"event_type": "same_receiver_drill"}), False),
        (automation(EVENT | {"enabled": False}), False),
        (automation(conditions=IS_QUAKE), True),
        (automation(conditions="{{ not trigger.event.data.seismic }}"), False),
        (automation(conditions="{{ now().hour > 6 }}"), False),
        (automation(conditions="{{ states('sun.sun') != 'x' }}"), False),
        (automation(conditions="{{ now().weekday() < 5 }}"), False),
        (automation(conditions="{{ 1 / 0 }}"), False),
        (automation(conditions=IS_ARMED), False),
        (automation(conditions=IS_ARMED | {"enabled": False}), True),
        (automation(actions=[IS_ARMED, SOUND]), False),
        (automation(actions=[{"delay": 90}, SOUND]), False),
        (automation(actions=[SOUND, {"delay": 90}], mode="parallel"), True),
        (automation(actions=[SOUND, {"delay": 90}]), False),
        (automation(QUAKE, [SOUND, {"delay": 90}]), True),
        (automation(actions=[{"or": [IS_ARMED]}, SOUND]), False),
        (automation(actions=[{"action": "notify.old_phone"}, SOUND]), False),
        (
            automation(
                actions=[{"action": "siren.turn_off", "entity_id": "all"}, SOUND]
            ),
            True,
        ),
        (
            automation(
                variables={"a": "{{ states('a.b') }}", "b": "{{ a }}"},
                conditions="{{ b != 1 }}",
            ),
            False,
        ),
        (automation(variables={"a": "{{ states('a.b') }}"}, conditions=IS_QUAKE), True),
        (
            automation(trigger_variables={"off": True}, conditions="{{ not off }}"),
            False,
        ),
        (automation(actions=SOUND | {"enabled": False}), False),
        (
            automation(
                actions={"parallel": [[{"delay": 90}], [SOUND]]}, mode="restart"
            ),
            True,
        ),
        (automation(actions={"if": IS_QUAKE, "then": SOUND}), True),
        (
            automation(
                actions={"if": IS_QUAKE, "then": [{"stop": "a"}], "else": SOUND}
            ),
            False,
        ),
        (automation(actions=[{"if": IS_ARMED, "then": [{"stop": "a"}]}, SOUND]), False),
        (
            automation(actions=SOUND | {"data": {"alert": None, "sirens": "siren.a"}}),
            False,
        ),
        (
            automation(actions={"action": "siren.turn_on", "entity_id": "siren.a"}),
            False,
        ),
    ],
)
async def test_own_automation(house, proven, config, counts, caplog):
    await proven()
    await house.add(Siren("a"))
    assert await async_setup_component(house.hass, "automation", {"automation": config})
    [state] = house.hass.states.async_all("automation")
    assert state.state == "on"
    assert (await house.why_unprotected() == []) is counts
    assert "Cannot judge" not in caplog.text
