"""Serves the card's modules."""

import hashlib
from pathlib import Path
from typing import Final

from aiohttp import hdrs, web
from homeassistant.core import HomeAssistant
from homeassistant.helpers.http import HomeAssistantView

from ..const import DOMAIN

FOLDER: Final = Path(__file__).with_name("www")
ENTRY: Final = "same-receiver-card.js"
URL_PREFIX: Final = f"/{DOMAIN}/card/"

_FOR_EVER: Final = "public, max-age=31536000, immutable"


async def async_serve_script(hass: HomeAssistant) -> str:
    """Serve the modules, and return the address of the one that loads the rest."""
    # Serve from memory: an update replaces the files some time before the restart, and
    # until then the card must match the Python that is running.
    view = ScriptView(await hass.async_add_executor_job(_read_modules))
    hass.http.register_view(view)
    return view.entry_url


def _read_modules() -> dict[str, bytes]:
    return {path.name: path.read_bytes() for path in sorted(FOLDER.glob("*.js"))}


class ScriptView(HomeAssistantView):
    """Serves the modules, and nothing else, to a browser that has yet to log in."""

    # The modules import each other by relative URL, so all of them get the version.
    url: str = URL_PREFIX + "{version}/{module}"
    name = f"{DOMAIN}:card"
    requires_auth = False

    def __init__(self, modules: dict[str, bytes]) -> None:
        """Name the version after the content."""
        self._modules = modules
        self._version = hashlib.sha256(repr(modules).encode()).hexdigest()[:12]
        self.entry_url = self.url.format(version=self._version, module=ENTRY)

    async def get(self, _: web.Request, version: str, module: str) -> web.Response:
        """Send a module. A request for an old version gets this one, not to cache."""
        if module not in self._modules:
            raise web.HTTPNotFound
        caching = _FOR_EVER if version == self._version else "no-store"
        return web.Response(
            body=self._modules[module],
            content_type="text/javascript",
            charset="utf-8",
            headers={hdrs.CACHE_CONTROL: caching},
        )
