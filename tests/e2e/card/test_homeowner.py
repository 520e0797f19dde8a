"""A homeowner's first day: Chromium, the release zip, Home Assistant, the firmware."""

import re
from zipfile import ZipFile

import aiohttp
from playwright.async_api import expect
import pytest

from harness.firmware import Firmware
from harness.paths import NEWEST_PYTHON, OLDEST_PYTHON, SASMEX
from harness.rig.browser import chromium, collect_errors, log_in
from harness.rig.home_assistant import HomeAssistant
from harness.tools.release import pack

DOOR = "lock.front_door"
CONFIGURATION = """
template:
  - lock:
      - name: Front door
        lock: []
        unlock: []
"""
FRONTEND_ERRORS = re.compile(
    # The logos of other integrations come from the internet, which is out of reach.
    r"status of 404 .*/api/brands/integration/(?!same_receiver/)"
    # The frontend's long lists throw this if they are closed while laying out.
    r"|^disconnected$"
)
# Home Assistant logs these for any custom integration, and for the requests that this
# test makes without logging in.
EXPECTED_IN_LOG = re.compile(
    "We found a custom integration|Auth message incorrectly|invalid authentication"
)
LOADS = 20


@pytest.mark.slow
@pytest.mark.timeout(600)
@pytest.mark.parametrize(
    "python", [OLDEST_PYTHON, NEWEST_PYTHON], ids=["oldest", "newest"]
)
async def test_from_the_zip_to_a_pulled_plug(tmp_path, python):
    pack(tmp_path / "release.zip")
    with ZipFile(tmp_path / "release.zip") as archive:
        archive.extractall(tmp_path / "unpacked")
    ha = HomeAssistant(
        tmp_path / "config",
        python=python,
        integration=tmp_path / "unpacked",
        configuration=CONFIGURATION,
    )
    async with Firmware(tmp_path / "firmware") as firmware, ha, chromium() as browser:
        await ha.add_esphome(firmware.api_port)
        await ha.call("lock.lock", entity_id=DOOR)
        view = {"type": "sections", "sections": [{"type": "grid", "cards": []}]}
        await ha.add_dashboard("my-wall", "Wall", {"views": [view]})
        page = await log_in(browser, ha)
        errors = collect_errors(page)
        card = page.locator("hui-view same-receiver-card")

        await add_the_integration(page)
        await make_an_automation(page, ha)
        await add_the_card(page, card)
        await run_a_drill(card, ha)
        await hear_the_real_alert(card, ha, firmware)
        await load_it_again_and_again(page, card)
        await be_refused_without_logging_in(ha)
        await pull_the_plug(card, firmware)
        assert [error for error in errors if not FRONTEND_ERRORS.search(error)] == []

        await ha.stop()
        await expect(card.locator(".banner.deaf h2")).to_have_text("No connection")

    ours = [
        entry
        for entry in ha.logged_messages
        if "same_receiver" in entry and not EXPECTED_IN_LOG.search(entry)
    ]
    assert ours == []


async def press(within, name):
    await within.get_by_role("button", name=name).first.click()


async def open_from_sidebar(page, name):
    await page.locator("ha-sidebar ha-list-item-button", has_text=name).click()


async def add_the_integration(page):
    await page.goto("/config/integrations/dashboard")
    await press(page, "Add integration")
    search = page.locator("dialog-add-integration")
    await search.locator("input").first.fill("SAME Rec")
    await search.get_by_text("SAME Receiver").click()
    flow = page.locator("dialog-data-entry-flow")
    await flow.get_by_text("On Wi-Fi, with ESPHome").click()
    await press(flow, "Submit")
    await press(flow, "Skip and finish")
    await expect(page.get_by_text("Device info")).to_be_visible()


async def make_an_automation(page, ha):
    await open_from_sidebar(page, "Settings")
    await page.get_by_text("Automations & scenes").click()
    await page.get_by_role("link", name="Blueprints").click()
    await page.get_by_text("SAME Receiver: open the doors").click()
    await page.locator("ha-entities-picker").first.click()
    await page.get_by_text("Front door").last.click()
    await press(page, "Save")
    await ha.wait_for_state("automation.same_receiver_open_the_doors", "on")
    await expect(page.get_by_text("Traces")).to_be_visible()


async def add_the_card(page, card):
    """The page was loaded before the integration was added, and needs no reload."""
    await open_from_sidebar(page, "Wall")
    await press(page, "Edit dashboard")
    await press(page, "Add card")
    picker = page.locator("hui-dialog-create-card")
    await picker.get_by_placeholder("Search entities").fill(
        "binary_sensor.same_receiver_seismic"
    )
    await picker.get_by_text("Seismic alert").first.click()
    await picker.locator(
        "hui-suggestion-card", has=page.locator("same-receiver-card")
    ).click()
    await page.locator("hui-card-edit-mode").click()
    editor = page.locator("hui-dialog-edit-card")
    await editor.get_by_role("textbox", name="Title").fill("Upstairs")
    await expect(editor.locator("same-receiver-card h1")).to_have_text("Upstairs")
    await press(editor, "Save")
    await press(page, "Done")
    await expect(card.locator("h1, h2")).to_have_text(["Upstairs", "Not yet proven"])


async def run_a_drill(card, ha):
    await press(card, "Drill")
    await press(card, "Start drill")
    await expect(card.locator(".drill-mark")).to_have_text("DRILL")
    assert (await ha.state("binary_sensor.same_receiver_alert"))["state"] == "off"
    assert (await ha.state(DOOR))["state"] == "locked"


async def hear_the_real_alert(card, ha, firmware):
    firmware.play(SASMEX / "earthquake-2022-03-03.air.jsonl")
    await expect(card.locator(".seismic h2")).to_have_text("Alerta Sísmica")
    await expect(card.locator(".drill-mark")).to_have_count(0)
    await ha.wait_for_state(DOOR, "unlocked")

    await press(card, "Silence")
    await firmware.wait_for("SILENCE_OK")
    await press(card, "Log")
    await expect(card.locator(".row .what")).to_have_text(
        ["Seismic alert Silenced", "DRILL: Seismic alert"]
    )


async def load_it_again_and_again(page, card):
    devtools = await page.context.new_cdp_session(page)
    for load in range(LOADS):
        # The card's script races with the frontend's, and the cache changes which wins.
        if load % 10 == 0:
            await devtools.send("Network.clearBrowserCache")
        await page.reload(wait_until="commit")
        await card.locator(".banner.calm").wait_for()


async def be_refused_without_logging_in(ha):
    request = {"id": 1, "type": "same_receiver/card/subscribe", "language": "en"}
    async with aiohttp.ClientSession(ha.url) as session:
        async with session.ws_connect("/api/websocket") as socket:
            await socket.send_json(request)
            replies = [message.json()["type"] async for message in socket]
        assert replies == ["auth_required", "auth_invalid"]
        async with session.post("/api/services/same_receiver/drill") as response:
            assert response.status == 401


async def pull_the_plug(card, firmware):
    await firmware.stop()
    await expect(card.locator(".banner.deaf h2")).to_have_text("Not listening")
    await expect(card.locator(".problem")).to_contain_text("does not answer")
