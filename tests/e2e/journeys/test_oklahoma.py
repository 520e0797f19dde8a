"""A first day in Moore, Oklahoma, in English, on the newest Home Assistant."""

import asyncio

from playwright.async_api import expect
import pytest

from harness.demo import house
from harness.paths import NEWEST_PYTHON
from harness.signals.transmissions import bursts

from . import journey

TEST = "ZCZC-WXR-RWT-040027+0030-1591800-KOUN/NWS-"
TORNADO = "ZCZC-WXR-TOR-040027-040087+0030-1591829-KOUN/NWS-"
FLOOD = "ZCZC-WXR-FFW-040027-040109+0300-1591830-KOUN/NWS-"
# The repair comes two minutes after the house is left unprotected.
REPAIR_TIMEOUT_MS = 130_000
# A sound that took the speaker would have started well within this time.
SECONDS_TO_DISPLACE = 3


@pytest.mark.slow
@pytest.mark.timeout(600)
async def test_from_the_zip_to_a_tornado_and_a_flood(tmp_path, record_property):
    async with journey.new_house(
        tmp_path,
        python=NEWEST_PYTHON,
        language="en",
        country="US",
        latitude=35.3395,
        longitude=-97.4867,
    ) as (owner, ha, firmware):
        await journey.start_adding_the_receiver(owner)
        await confirm_the_county(owner, firmware)
        record_property("taps", await journey.finish_setting_up(owner, ha))
        (automation,) = await journey.automations(ha)
        await journey.add_the_card(owner)
        await journey.turn_green_at_the_first_test(owner, firmware, TEST)

        await journey.switch_the_automation_off(owner, ha, automation)
        await delete_the_automation(ha, automation)
        await journey.load_it_again_and_again(owner, "unprotected")
        await journey.be_refused_without_logging_in(ha)
        await follow_the_card_through_the_repair(owner, ha)

        await a_flood_does_not_displace_a_tornado(owner, ha, firmware)
        await quiet_the_house(owner, ha, firmware)
        await journey.pull_the_plug(owner, firmware, "does not answer")


async def confirm_the_county(owner, firmware):
    await owner.see_step("county")
    proposed = owner.dialog.get_by_role("checkbox").first
    await expect(proposed).to_have_accessible_name("Cleveland County, OK")
    await expect(proposed).to_be_checked()
    await owner.submit("county")
    await firmware.wait_for("AREA_ADD_OK,040027")


async def delete_the_automation(ha, automation):
    key = (await ha.state(automation))["attributes"]["id"]
    await ha.rest("DELETE", f"/api/config/automation/config/{key}")


async def follow_the_card_through_the_repair(owner, ha):
    page = owner.page
    link = owner.card.get_by_role("link", name="Fix this")
    await expect(link).to_have_attribute(
        "href", "/config/repairs", timeout=REPAIR_TIMEOUT_MS
    )
    await link.click()
    title = owner.text("issues.not_protected.title")
    repair = page.locator("ha-config-repairs ha-list-item-button", has_text=title)
    await repair.click()
    await owner.choose("init", "wake", flow="issues.not_protected.fix_flow")
    await journey.hear_the_trial(owner, ha)
    await owner.see_ending("protected")
    await owner.close_dialog()
    await expect(repair).to_have_count(0)
    assert len(await journey.automations(ha)) == 1
    await page.goto(f"/{journey.DASHBOARD}")
    await journey.see_green(owner)


async def a_flood_does_not_displace_a_tornado(owner, ha, firmware):
    firmware.play(bursts(0, *[TORNADO] * 3, "NNNN", gap=0.2))
    signal = await journey.sound_of_the_speaker(ha)
    assert "shelter" in signal
    changes = []
    await ha.subscribe("state_changed", lambda event: changes.append(event["data"]))

    # The flood has no end of message, so the board goes on playing the station.
    firmware.play(bursts(2, *[FLOOD] * 3, gap=0.2))
    panels = owner.card.locator(".alert")
    await expect(panels.locator("h2")).to_have_text(
        ["Tornado warning", "Flash flood warning"]
    )
    icons = await panels.locator("header path").all()
    assert len({await icon.get_attribute("d") for icon in icons}) == 2
    await asyncio.sleep(SECONDS_TO_DISPLACE)
    assert [x for x in changes if x["entity_id"] == house.SPEAKER] == []
    assert await journey.sound_of_the_speaker(ha) == signal


async def quiet_the_house(owner, ha, firmware):
    def outputs():
        switched = (x.rpartition("_") for x in firmware.reports)
        latest = {name: state for name, _, state in switched}
        return latest["AUDIO"], latest["RELAY"]

    assert outputs() == ("ON", "ON")
    since = len(firmware.reports)
    await owner.press_on_card("quiet")
    await firmware.wait_for("QUIET_OK", since=since)
    await ha.wait_for_state(house.SPEAKER, "idle", within=5)
    await expect(owner.card.locator(".quieted")).to_have_text(
        "The house is quiet. The alert still stands."
    )

    # The flood, which was waiting for the speaker, must not take it now.
    await asyncio.sleep(SECONDS_TO_DISPLACE)
    assert (await ha.state(house.SPEAKER))["state"] == "idle"
    assert outputs() == ("OFF", "OFF")
    await expect(owner.card.locator(".alert")).to_have_count(2)
    alerts = (await ha.state("binary_sensor.same_receiver_alert"))["attributes"]
    assert [alert["event_code"] for alert in alerts["alerts"]] == ["TOR", "FFW"]
    assert not any("ended=" in report for report in firmware.reports[since:])
