import pytest

from tests.integration.boards import QUAKE
from tests.integration.responses.fakes import FOR_EVER


async def notify(house, phones, **inputs):
    ids = [phone.id for phone in phones]
    await house.automate("notify_phones", phones=ids, **inputs)


@pytest.mark.parametrize(
    ("language", "notice"),
    [
        ("en", "Source: SASMEX. This notification is not a seismic alert system"),
        ("es-419", "Fuente: SASMEX. Esta notificación no es un medio de difusión"),
    ],
)
async def test_seismic_is_critical_with_the_credit_and_the_notice(
    house, board, phones, language, notice
):
    await house.hass.config.async_update(language=language)
    await notify(house, phones, levels=[])
    board.hear(QUAKE)
    await house.settle()
    for phone in phones:
        [notification] = phone.received
        assert notice in notification["message"]
        assert notification["message"].startswith(notification["title"])
        assert notification["data"].pop("tag").startswith("same_receiver_")
        assert len(notification["data"].pop("actions")) == 1
        assert notification["data"] == {
            "ttl": 0,
            "priority": "high",
            "channel": "alarm_stream",
            "importance": "max",
            "alert_once": True,
            "push": {"sound": {"name": "default", "critical": 1, "volume": 1.0}},
        }


async def test_watch_wakes_nobody_and_weather_credits_no_sasmex(house, phones):
    await notify(house, phones, events=["TOA"])
    for code in ("SVS", "TOA", "TOR"):
        await house.weather(code)
    assert [(n["message"], "push" in n["data"]) for n in phones[0].received] == [
        ("Name of TOA. Advice for TOA.", False),
        ("Name of TOR. Advice for TOR.", True),
    ]


async def test_hung_or_removed_phone_delays_no_other(house, phones, caplog):
    hung, good = phones
    hung.delay = FOR_EVER
    await house.automate("notify_phones", phones=["removed", hung.id, good.id])
    await house.alert()
    assert len(good.received) == 1
    assert "notify failed for removed" in caplog.text
    await house.wait(60)


async def test_text_from_the_air_stays_text(house, phones):
    await notify(house, phones)
    texts = {
        "{{ 6 * 7 }} {% raw": "{{ 6 * 7 }} {% raw",
        "command_dnd": "command_dnd",
        "<b>Run</b>": "\u2039b\u203aRun\u2039/b\u203a",
        "[1, 2]": "[1, 2]",
    }
    for text in texts:
        await house.weather("CEM", message=text, sender="{{ 1/0 }}'\"")
    assert [notification["message"] for notification in phones[0].received] == [
        f"Name of CEM. {text}" for text in texts.values()
    ]


async def test_drill_and_trial_say_so_and_credit_nobody(house, phones):
    await notify(house, phones)
    await house.drill()
    await house.run_by_hand("notify_phones")
    drill, trial = phones[0].received
    assert drill["title"].startswith("DRILL")
    for notification in (drill, trial):
        assert notification["message"].startswith("DRILL. ")
        assert "SASMEX" not in notification["message"]


async def test_urgent_alert_is_sent_again_under_its_tag(house, phones):
    good, unlucky = phones
    unlucky.errors = 1
    await notify(house, phones, events=["TOA"])
    await house.alert()
    await house.weather("TOA")
    await house.wait(60)
    quake, watch, repeat = good.received
    assert repeat == quake
    assert watch["data"]["tag"] != quake["data"]["tag"]
    assert [n["title"] for n in unlucky.received] == ["Name of TOA", "Name of EQW"]


async def test_false_alarm_is_not_sent_again(house, phones):
    await notify(house, phones)
    await house.alert()
    await house.wait(2)
    await house.end(reason="cancelled")
    await house.wait(60)
    assert len(phones[0].received) == 1
