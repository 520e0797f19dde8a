"""A first day in Mexico City, in Spanish, on the oldest Home Assistant."""

from playwright.async_api import expect
import pytest

from harness.demo import house
from harness.paths import OLDEST_PYTHON, SASMEX
from harness.rig.home_assistant_client import until
from harness.signals.transmissions import TEST

from . import journey


@pytest.mark.slow
@pytest.mark.timeout(600)
async def test_from_the_zip_to_the_earthquake(tmp_path, record_property):
    async with journey.new_house(
        tmp_path,
        python=OLDEST_PYTHON,
        language="es",
        country="MX",
        latitude=19.4326,
        longitude=-99.1332,
    ) as (owner, ha, firmware):
        await journey.start_adding_the_receiver(owner)
        record_property("taps", await journey.finish_setting_up(owner, ha))
        (automation,) = await journey.automations(ha)
        await journey.add_the_card(owner)
        await journey.turn_green_at_the_first_test(owner, firmware, TEST)

        await journey.switch_the_automation_off(owner, ha, automation)
        await follow_the_card_to_its_cure(owner)
        await have_the_door_open(owner, ha)
        await journey.load_it_again_and_again(owner, "calm")
        await journey.be_refused_without_logging_in(ha)

        await run_a_drill(owner, ha)
        await hear_the_real_alert(owner, ha, firmware)
        await journey.pull_the_plug(owner, firmware, "no responde")


async def follow_the_card_to_its_cure(owner):
    await owner.card.get_by_role("link", name=await owner.card_text("cure")).click()
    editor = owner.page.locator("ha-automation-editor")
    await owner.press("ui.panel.config.automation.editor.enable", editor)
    await owner.page.go_back()
    await journey.see_green(owner)


async def have_the_door_open(owner, ha):
    page = owner.page
    await page.goto("/config/blueprint/dashboard")
    await page.get_by_text("SAME Receiver: abrir las puertas").click()
    await page.locator("ha-entities-picker").first.click()
    await page.get_by_text("Front door").last.click()
    await owner.press("ui.common.save")

    async def is_saved():
        return len(await journey.automations(ha)) == 2

    await until(is_saved)
    await page.wait_for_url(lambda url: "/edit/" in url and not url.endswith("/new"))
    await page.goto(f"/{journey.DASHBOARD}")
    await journey.see_green(owner)


async def run_a_drill(owner, ha):
    await owner.press_on_card("drill")
    await owner.press_on_card("start_drill")
    await expect(owner.card.locator(".drill-mark")).to_have_text("SIMULACRO")
    assert await journey.sound_of_the_speaker(ha) == "drill"
    assert (await ha.state(house.LOCK))["state"] == "locked"


async def hear_the_real_alert(owner, ha, firmware):
    card = owner.card
    firmware.play(SASMEX / "earthquake-2022-03-03.air.jsonl")
    await expect(card.locator(".seismic h2")).to_have_text("Alerta Sísmica")
    await expect(card.locator(".drill-mark")).to_have_count(0)
    await ha.wait_for_state(house.LOCK, "unlocked")

    async def sounds_the_alarm():
        return await journey.sound_of_the_speaker(ha) == "seismic"

    await until(sounds_the_alarm)

    await owner.press_on_card("dismiss")
    await firmware.wait_for("SILENCE_OK")
    await ha.wait_for_state(house.SPEAKER, "idle")
    await owner.press_on_card("log")
    ended = await owner.card_text("tag_silenced")
    await expect(card.locator(".row .what")).to_have_text(
        [f"Alerta sísmica {ended}", "SIMULACRO: Alerta sísmica"]
    )
