"""Uses Home Assistant's frontend as its owner does, in either language."""

from functools import reduce
import json
from operator import getitem
from typing import Final

from playwright.async_api import Locator, Page, expect

from harness.paths import INTEGRATION

from .browser import FRONTEND_LANGUAGES

# A label can forward a click to its checkbox, so clicks would count some taps twice.
_COUNT_TAPS: Final = """() => {
    window.taps = 0;
    addEventListener("pointerdown", () => window.taps++, { capture: true });
}"""
_LOCALIZE: Final = (
    "key => document.querySelector('home-assistant')?.hass?.localize(key)"
)
_CARD_TEXT: Final = """async ([source, key]) => {
    const module = await import(`data:text/javascript,${encodeURIComponent(source)}`);
    return module.default[key];
}"""


class Owner:
    """Finds each label by its key, so that a new wording breaks nothing."""

    def __init__(self, page: Page, language: str) -> None:
        """Take a page that is logged in, and its language."""
        self.page = page
        self.language = language
        self.dialog = page.locator("dialog-data-entry-flow")
        self.card = page.locator("hui-view same-receiver-card")
        path = INTEGRATION / "translations" / f"{FRONTEND_LANGUAGES[language]}.json"
        self._texts = json.loads(path.read_text(encoding="utf-8"))
        path = INTEGRATION / "card" / "www" / f"{language}.js"
        self._card_texts = path.read_text(encoding="utf-8")

    def text(self, key: str) -> str:
        """Return a text of the integration's, such as `config.step.wake.title`."""
        return str(reduce(getitem, key.split("."), self._texts))

    async def card_text(self, key: str) -> str:
        """Return a text of the card's."""
        return str(await self.page.evaluate(_CARD_TEXT, [self._card_texts, key]))

    async def frontend_text(self, key: str) -> str:
        """Return a text of the frontend's, once the page has loaded it."""
        return str(await self.page.wait_for_function(_LOCALIZE, arg=key))

    async def count_taps(self) -> None:
        """Start counting from zero. Loading another page ends the count."""
        await self.page.evaluate(_COUNT_TAPS)

    async def taps(self) -> int:
        """Return the taps that the page has felt."""
        return int(await self.page.evaluate("window.taps"))

    async def press(self, key: str, within: Locator | None = None) -> None:
        """Press one of the frontend's own buttons."""
        name = await self.frontend_text(key)
        await (within or self.page).get_by_role("button", name=name).first.click()

    async def press_on_card(self, key: str) -> None:
        """Press one of the card's buttons."""
        name = await self.card_text(key)
        await self.card.get_by_role("button", name=name).first.click()

    async def see_step(self, step: str) -> None:
        """Wait until the dialog shows a step of set-up."""
        title = self.text(f"config.step.{step}.title")
        await expect(self.dialog.get_by_text(title, exact=True).first).to_be_visible()

    async def submit(self, step: str) -> None:
        """Submit a form of set-up."""
        await self.see_step(step)
        name = self.text(f"config.step.{step}.submit")
        await self.dialog.get_by_role("button", name=name).click()

    async def choose(self, step: str, option: str, flow: str = "config") -> None:
        """Choose from a flow's menu."""
        label = self.text(f"{flow}.step.{step}.menu_options.{option}")
        menu = self.dialog.locator("step-flow-menu")
        await menu.get_by_text(label, exact=True).click()

    async def see_ending(self, reason: str) -> None:
        """Wait until set-up ends for that reason."""
        first_line = self.text(f"config.abort.{reason}").partition("\n")[0]
        plain = first_line.replace("**", "").replace("`", "")
        await expect(self.dialog.locator("step-flow-abort")).to_contain_text(plain)

    async def close_dialog(self) -> None:
        """Close a flow that has ended."""
        await self.dialog.locator("ha-button").last.click()
        await expect(self.dialog.locator("step-flow-abort")).to_be_hidden()

    async def see_banner(self, verdict: str) -> None:
        """Wait until the card's banner has that verdict, such as `calm`."""
        title = await self.card_text(f"{verdict}_title")
        await expect(self.card.locator(".banner h2")).to_have_text(title)

    async def open_integrations(self) -> None:
        """Load the page that has the button Add integration."""
        await self.page.goto("/config/integrations/dashboard")
        await self.frontend_text("ui.panel.config.integrations.add_integration")

    async def add_receiver(self) -> None:
        """Go from Add integration to the end of the receiver's own steps."""
        await self.press("ui.panel.config.integrations.add_integration")
        brands = self.page.locator("dialog-add-integration")
        search = brands.locator("input").first
        await search.click()
        await search.fill("SAME Rec")
        await brands.get_by_text("SAME Receiver").click()
        await self.choose("user", "esphome")
        await self.press("ui.panel.config.integrations.config_flow.submit", self.dialog)
