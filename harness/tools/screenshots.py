"""Takes the manuals' pictures from the demo."""

import asyncio
from datetime import datetime, timedelta
from io import BytesIO
import json
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image
from playwright.async_api import Browser, Locator, Page, ViewportSize

from harness.demo import house
from harness.firmware import Firmware
from harness.paths import ROOT, SASMEX
from harness.rig.browser import chromium, log_in
from harness.rig.home_assistant import HomeAssistant
from harness.rig.owner import Owner
from harness.signals.transmissions import bursts

IMAGES = ROOT / "docs" / "images"
VIEWPORT = ViewportSize(width=400, height=900)
# On a narrower screen a dialog fills the page, and a long title wraps.
WIDER_VIEWPORT = ViewportSize(width=480, height=900)
SCALE = 1.5
COLOURS = 96
NOTES = {"en": "Replaced the battery", "es": "Cambié la batería"}
AUTOMATION = "automation.wake_the_house"
SPANISH_NAMES = {
    house.SPEAKER: "Bocina de la sala",
    AUTOMATION: "Despertar a la casa",
    "siren.hall_siren": "Sirena del pasillo",
}

TEST_INTERVAL = timedelta(hours=3)
TEST_HEADER = {
    "originator": "CIV",
    "event_code": "RWT",
    "areas": ["000000"],
    "purge": "0300",
    "issued": "832257",
    "sender": "XDIF/004",
}
# The tests that the strip shows as missed, counted back from the latest.
MISSED_TESTS = {19, 20}

OKLAHOMA = {"latitude": 35.3395, "longitude": -97.4867}
WARNINGS = (
    "ZCZC-WXR-TOR-040027-040087+0030-1591829-KOUN/NWS-",
    "ZCZC-WXR-FFW-040027-040109+0300-1591830-KOUN/NWS-",
)
MORE_DEVICES = """\
mobile_app:
template:
  - switch:
      - name: Hall siren
        turn_on: []
        turn_off: []
"""
PHONE = {
    "device_id": "phone",
    "device_name": "Pixel",
    "manufacturer": "Google",
    "model": "Pixel",
    "os_name": "Android",
    "os_version": "16",
    "app_id": "io.homeassistant.companion.android",
    "app_name": "Home Assistant",
    "app_version": "1",
    "app_data": {"push_websocket_channel": True},
}


async def _take(subject: Locator | Page, name: str, language: str) -> None:
    picture = Image.open(BytesIO(await subject.screenshot(animations="disabled")))
    path = IMAGES / f"{name}.{language}.png"
    small = picture.convert("RGB").quantize(COLOURS, Image.Quantize.MAXCOVERAGE, 2)
    small.save(path, optimize=True)
    print(path.relative_to(ROOT))


async def _translate_names(ha: HomeAssistant, language: str) -> None:
    for entity_id, name in SPANISH_NAMES.items():
        if language == "es" and await ha.state(entity_id):
            await ha.command(
                "config/entity_registry/update", entity_id=entity_id, name=name
            )


def _invent_a_week(ha: HomeAssistant, device_id: str) -> None:
    """Put a week of tests in the stored log, since the demo is a minute old."""
    path = ha.config_dir / ".storage" / "same_receiver.log"
    stored = json.loads(path.read_text(encoding="utf-8"))
    data = stored["data"]
    now = datetime.fromisoformat(data["saved_at"])
    latest = now - (now - now.replace(hour=2, minute=45)) % TEST_INTERVAL
    for receiver in data["receivers"].values():
        receiver["age"] = timedelta(days=8).total_seconds()
    for back in sorted(set(range(60)) - MISSED_TESTS):
        time = latest - back * TEST_INTERVAL
        age = (now - time).total_seconds()
        reception = {"device_id": device_id, "message_id": f"0-{back}", "age": age}
        signal = {"cancelled": False, "channel": 7, "rssi": 31, "snr": 18}
        data["records"].append(
            {
                "id": reception["message_id"],
                "kind": "test",
                "age": age,
                "received_at": time.isoformat(),
                "seismic": False,
                "delivery": "announced",
                "ended": None,
                "content": TEST_HEADER,
                "hearings": [reception | signal],
            }
        )
    path.write_text(json.dumps(stored), encoding="utf-8")


async def _take_card(
    page: Page, ha: HomeAssistant, firmware: Firmware, language: str
) -> None:
    card = page.locator("same-receiver-card")

    async def take(name: str, ready_selector: str) -> None:
        await card.locator(ready_selector).first.wait_for()
        await page.evaluate("document.fonts.ready.then(() => {})")
        await _take(card, name, language)

    await page.set_viewport_size(VIEWPORT)
    await page.goto(f"/{house.DASHBOARD}")
    await card.locator(".banner.calm").wait_for()
    await take("calm", ".bars")
    await ha.call("automation.turn_off", entity_id=AUTOMATION)
    await take("unprotected", ".banner.unprotected")
    await ha.call("automation.turn_on", entity_id=AUTOMATION)
    await card.locator(".banner.calm").wait_for()
    await firmware.stop()
    await take("deaf", ".banner.deaf")
    await firmware.start()
    await card.locator(".banner.calm").wait_for()
    await ha.call("same_receiver.add_note", text=NOTES[language])
    await ha.call("same_receiver.drill")
    await take("drill", ".drill .obeyed")
    firmware.play(SASMEX / "earthquake-2022-03-03.air.jsonl")
    await take("seismic", ".seismic .counter strong:text-matches('^[3-9]')")
    await ha.call("same_receiver.dismiss")
    await card.locator("[aria-expanded]").click()
    await card.locator(".is-drill summary").click()
    await _take(card.locator(".log"), "log", language)


async def _take_blueprint(page: Page, language: str) -> None:
    await page.goto("/config/blueprint/dashboard")
    await page.get_by_text("same_receiver/wake_the_house.yaml").click()
    await page.locator("ha-entities-picker").first.wait_for()
    await page.locator("ha-markdown-element strong").first.wait_for()
    await page.mouse.move(0, 0)
    await page.wait_for_load_state("networkidle")
    await _take(page, "blueprint", language)


async def _take_in_mexico(browser: Browser, folder: Path, language: str) -> None:
    ha = house.create(folder / "config", language=language)
    async with Firmware(folder / "firmware") as firmware, ha:
        await house.furnish(ha, firmware.api_port)
        await _translate_names(ha, language)
        entity = await ha.command(
            "config/entity_registry/get", entity_id="sensor.same_receiver_last_test"
        )
        await ha.stop()
        _invent_a_week(ha, entity["device_id"])
        await ha.start()
        page = await log_in(
            browser, ha, language=language, viewport=WIDER_VIEWPORT, scale=SCALE
        )
        await _take_blueprint(page, language)
        await _take_card(page, ha, firmware, language)
        await page.close()


async def _take_set_up(owner: Owner) -> None:
    async def take(name: str, step: str) -> None:
        await owner.see_step(step)
        await owner.dialog.locator("ha-markdown-element").first.wait_for()
        await owner.page.mouse.move(0, 0)
        await _take(owner.dialog.locator("dialog"), name, owner.language)

    await owner.open_integrations()
    await owner.add_receiver()
    await owner.submit("county")
    # The page behind the dialog would show at its edges.
    await owner.page.locator("home-assistant-main").evaluate("e => e.style.opacity = 0")
    await take("setup", "wake")
    await owner.submit("wake")
    await take("heard", "question")
    await owner.choose("question", "heard")


async def _take_tornado(owner: Owner, firmware: Firmware) -> None:
    await owner.page.set_viewport_size(VIEWPORT)
    await owner.page.goto(f"/{house.DASHBOARD}")
    sent = [burst for header in WARNINGS for burst in (*[header] * 3, "NNNN")]
    firmware.play(bursts(0, *sent, gap=0.2))
    await owner.card.locator(".alert").nth(1).wait_for()
    await _take(owner.card.locator(".alerts"), "tornado", owner.language)


async def _take_in_oklahoma(browser: Browser, folder: Path, language: str) -> None:
    ha = house.create(folder / "config", language=language, country="US")
    with (ha.config_dir / "configuration.yaml").open("a") as configuration:
        configuration.write(MORE_DEVICES)
    async with Firmware(folder / "firmware") as firmware, ha:
        await ha.command("config/core/update", **OKLAHOMA)
        await ha.add_esphome(firmware.api_port)
        siren = {"entity_id": "switch.hall_siren", "target_domain": "siren"}
        await ha.add_entry("switch_as_x", siren)
        await ha.rest("POST", "/api/mobile_app/registrations", PHONE)
        await house.add_dashboard(ha)
        await _translate_names(ha, language)
        page = await log_in(
            browser, ha, language=language, viewport=WIDER_VIEWPORT, scale=SCALE
        )
        owner = Owner(page, language)
        await _take_set_up(owner)
        await _take_tornado(owner, firmware)
        await page.close()


async def main() -> None:
    """Take every picture in both languages."""
    IMAGES.mkdir(exist_ok=True)
    async with chromium() as browser:
        for language in NOTES:
            for take in (_take_in_mexico, _take_in_oklahoma):
                with TemporaryDirectory() as folder:
                    await take(browser, Path(folder), language)


if __name__ == "__main__":
    asyncio.run(main())
