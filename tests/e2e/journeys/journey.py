"""What the journeys share: Chromium, the release zip, Home Assistant, the firmware."""

from contextlib import asynccontextmanager
import re
from zipfile import ZipFile

import aiohttp
from playwright.async_api import expect

from harness.demo import house
from harness.firmware import Firmware
from harness.rig.browser import (
    FRONTEND_LANGUAGES,
    PHONE,
    TABLET,
    chromium,
    collect_errors,
    log_in,
)
from harness.rig.owner import Owner
from harness.signals import transmissions
from harness.tools.release import pack

FRONTEND_ERRORS = re.compile(
    # The logos of other integrations come from the internet, which is out of reach.
    r"status of 404 .*/api/brands/integration/(?!same_receiver/)"
    # The frontend's long lists throw this if they are closed while laying out.
    r"|^disconnected$"
)
EXPECTED_IN_LOG = re.compile(
    # Home Assistant logs these for any custom integration, and for the requests that
    # a journey makes without logging in.
    "We found a custom integration|Auth message incorrectly|invalid authentication"
    # The house has no voice.
    "|Cannot make speech"
)
DASHBOARD = "my-wall"
MAX_TAPS = 10
LOADS = 20


@asynccontextmanager
async def new_house(folder, *, python, language, country, **location):
    """Yield the owner, Home Assistant, and a board that only ESPHome knows yet."""
    pack(folder / "release.zip")
    with ZipFile(folder / "release.zip") as archive:
        archive.extractall(folder / "unpacked")
    ha = house.create(
        folder / "config",
        python=python,
        integration=folder / "unpacked",
        language=FRONTEND_LANGUAGES[language],
        country=country,
    )
    async with Firmware(folder / "firmware") as firmware, ha, chromium() as browser:
        await ha.command("config/core/update", **location)
        await ha.add_esphome(firmware.api_port)
        view = {"type": "sections", "sections": [{"type": "grid", "cards": []}]}
        await ha.add_dashboard(DASHBOARD, "Wall", {"views": [view]})
        page = await log_in(browser, ha, language=language, viewport=PHONE)
        errors = collect_errors(page)
        owner = Owner(page, language)
        try:
            yield owner, ha, firmware
        except Exception:
            await page.screenshot(path=folder / "failure.png")
            raise

        assert [error for error in errors if not FRONTEND_ERRORS.search(error)] == []
        await ha.stop()
        await owner.see_banner("lost")

    ours = [entry for entry in ha.logged_messages if "same_receiver" in entry]
    assert [entry for entry in ours if not EXPECTED_IN_LOG.search(entry)] == []


async def automations(ha):
    states = await ha.command("get_states")
    return [x["entity_id"] for x in states if x["entity_id"].startswith("automation.")]


async def sound_of_the_speaker(ha):
    speaker = await ha.wait_for_state(house.SPEAKER, "playing")
    return speaker["attributes"]["media_content_id"].rpartition("/")[2]


async def start_adding_the_receiver(owner):
    await owner.open_integrations()
    await owner.count_taps()
    await owner.add_receiver()


async def hear_the_trial(owner, ha):
    await owner.submit("wake")
    assert await sound_of_the_speaker(ha) == "drill"
    await owner.choose("question", "heard")


async def finish_setting_up(owner, ha):
    """Return the taps that it took, counting the answer that the trial was heard."""
    await hear_the_trial(owner, ha)
    taps = await owner.taps()
    assert 0 < taps <= MAX_TAPS
    await owner.see_ending("waiting")
    await owner.close_dialog()
    return taps


async def add_the_card(owner):
    """Add it on a wider screen, which has the sidebar and the editor's preview.

    The page was loaded before the integration was added, and needs no reload.
    """
    page = owner.page
    await page.set_viewport_size(TABLET)
    await page.locator("ha-sidebar ha-list-item-button", has_text="Wall").click()
    await owner.press("ui.panel.lovelace.menu.configure_ui")
    await owner.press("ui.panel.lovelace.editor.section.add_card")
    picker = page.locator("hui-dialog-create-card")
    search = "ui.panel.lovelace.editor.cardpicker.search_entities"
    name = owner.text("entity.binary_sensor.seismic_alert.name")
    await picker.get_by_placeholder(await owner.frontend_text(search)).fill(name)
    await picker.get_by_text(name, exact=True).first.click()
    await picker.locator(
        "hui-suggestion-card", has=page.locator("same-receiver-card")
    ).click()
    await page.locator("hui-card-edit-mode").click()
    editor = page.locator("hui-dialog-edit-card")
    title = await owner.card_text("option_title")
    await editor.get_by_role("textbox", name=title).fill("Upstairs")
    await expect(editor.locator("same-receiver-card h1")).to_have_text("Upstairs")
    await owner.press("ui.common.save", editor)
    await owner.press("ui.panel.lovelace.menu.exit_edit_mode")
    await page.set_viewport_size(PHONE)
    await expect(owner.card.locator("h1")).to_have_text("Upstairs")


async def see_green(owner):
    await owner.see_banner("calm")
    await expect(owner.card.locator("ha-card.protected .banner.calm")).to_be_visible()


async def turn_green_at_the_first_test(owner, firmware, header):
    await owner.see_banner("unproven")
    firmware.play(transmissions.bursts(0, header, header, header, "NNNN", gap=0.2))
    await see_green(owner)


async def switch_the_automation_off(owner, ha, automation):
    await ha.call("automation.turn_off", entity_id=automation)
    await ha.wait_for_state(house.PROTECTED, "off", within=3)
    await owner.see_banner("unprotected")
    await expect(owner.card.locator(".protected, .calm")).to_have_count(0)


async def load_it_again_and_again(owner, look):
    devtools = await owner.page.context.new_cdp_session(owner.page)
    for load in range(LOADS):
        # The card's script races with the frontend's, and the cache changes which wins.
        if load % 10 == 0:
            await devtools.send("Network.clearBrowserCache")
        await owner.page.reload(wait_until="commit")
        await owner.card.locator(f".banner.{look}").wait_for()


async def be_refused_without_logging_in(ha):
    request = {"id": 1, "type": "same_receiver/card/subscribe", "language": "en"}
    async with aiohttp.ClientSession(ha.url) as session:
        async with session.ws_connect("/api/websocket") as socket:
            await socket.send_json(request)
            replies = [message.json()["type"] async for message in socket]
        assert replies == ["auth_required", "auth_invalid"]
        async with session.post("/api/services/same_receiver/drill") as response:
            assert response.status == 401


async def pull_the_plug(owner, firmware, problem):
    await firmware.stop()
    await owner.see_banner("deaf")
    await expect(owner.card.locator(".problem")).to_contain_text(problem)
