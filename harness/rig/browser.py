"""Drives the system's Chromium, which can reach nothing but loopback."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
import json
import shutil
from typing import Final

from playwright.async_api import (
    Browser,
    ConsoleMessage,
    Page,
    ViewportSize,
    async_playwright,
    expect,
)

from .home_assistant import HOST, HomeAssistant

PHONE: Final = ViewportSize(width=390, height=844)
TABLET: Final = ViewportSize(width=1280, height=800)
# Generous, for a loaded machine.
TIMEOUT_MS: Final = 60_000


@asynccontextmanager
async def chromium() -> AsyncIterator[Browser]:
    """Run a browser with no window."""
    if (program := shutil.which("chromium")) is None:
        raise FileNotFoundError("Chromium is missing: run scripts/setup --test")
    expect.set_options(timeout=TIMEOUT_MS)
    async with (
        async_playwright() as playwright,
        await playwright.chromium.launch(
            executable_path=program,
            args=[
                f"--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE {HOST}",
                # These cost more than they save, with no GPU and short-lived pages.
                "--disable-gpu",
                "--js-flags=--no-opt --no-maglev",
            ],
        ) as browser,
    ):
        yield browser


async def log_in(
    browser: Browser,
    home: HomeAssistant,
    *,
    language: str = "en",
    viewport: ViewportSize = TABLET,
    scale: float = 1,
) -> Page:
    """Return a blank page that Home Assistant will take for its owner's."""
    context = await browser.new_context(
        base_url=home.url,
        locale={"en": "en-US", "es": "es-MX"}[language],
        timezone_id="America/Mexico_City",
        viewport=viewport,
        device_scale_factor=scale,
        reduced_motion="reduce",
        # It would reload the page at a moment of its own choosing.
        service_workers="block",
    )
    context.set_default_timeout(TIMEOUT_MS)
    stored = {
        "hassTokens": home.browser_tokens,
        "selectedLanguage": json.dumps({"en": "en", "es": "es-419"}[language]),
    }
    await context.add_init_script(f"Object.assign(localStorage, {json.dumps(stored)})")
    return await context.new_page()


def collect_errors(page: Page) -> list[str]:
    """Return a list that grows with each console error and uncaught exception."""
    errors: list[str] = []

    def on_console(message: ConsoleMessage) -> None:
        if message.type == "error":
            errors.append(f"{message.text} ({message.location['url']})")

    page.on("console", on_console)
    page.on("pageerror", lambda error: errors.append(error.stack or error.message))
    return errors
