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

IMAGES = ROOT / "docs" / "images"
VIEWPORT = ViewportSize(width=400, height=900)
SCALE = 1.5
COLOURS = 96
NOTES = {"en": "Replaced the battery", "es": "Cambié la batería"}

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


async def _take(subject: Locator | Page, name: str, language: str) -> None:
    picture = Image.open(BytesIO(await subject.screenshot(animations="disabled")))
    path = IMAGES / f"{name}.{language}.png"
    small = picture.convert("RGB").quantize(COLOURS, Image.Quantize.MAXCOVERAGE, 2)
    small.save(path, optimize=True)
    print(path.relative_to(ROOT))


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

    await page.goto(f"/{house.DASHBOARD}")
    await card.locator(".banner.calm").wait_for()
    await take("calm", ".bars")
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
    await page.get_by_text("same_receiver/seismic_sound.yaml").click()
    await page.locator("ha-entities-picker").first.wait_for()
    await page.wait_for_load_state("networkidle")
    await _take(page, "blueprint", language)


async def _take_all(browser: Browser, folder: Path, language: str) -> None:
    ha = house.create(folder / "config", language=language)
    async with Firmware(folder / "firmware") as firmware, ha:
        await house.furnish(ha, firmware.api_port)
        entity = await ha.command(
            "config/entity_registry/get", entity_id="sensor.same_receiver_last_test"
        )
        await ha.stop()
        _invent_a_week(ha, entity["device_id"])
        await ha.start()
        page = await log_in(
            browser, ha, language=language, viewport=VIEWPORT, scale=SCALE
        )
        await _take_blueprint(page, language)
        await _take_card(page, ha, firmware, language)
        await page.close()


async def main() -> None:
    """Take every picture in both languages."""
    IMAGES.mkdir(exist_ok=True)
    async with chromium() as browser:
        for language in NOTES:
            with TemporaryDirectory() as folder:
                await _take_all(browser, Path(folder), language)


if __name__ == "__main__":
    asyncio.run(main())
