"""Writes our sounds to the cache, and serves them to speakers."""

from pathlib import Path
from typing import Final

from aiohttp import hdrs, web
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.http import KEY_HASS, HomeAssistantView
from homeassistant.util.file import WriteError, write_utf8_file

from ..const import DOMAIN, LOGGER
from ..same.sounds import SOUNDS, render_wav

MIME_TYPE: Final = "audio/wav"


@callback
def async_serve_sounds(hass: HomeAssistant) -> None:
    """Serve the sounds from now on, and have them ready before an alert needs one."""
    hass.http.register_view(SoundView)
    hass.async_create_background_task(_async_write_all(hass), f"{DOMAIN} sounds")


async def _async_write_all(hass: HomeAssistant) -> None:
    try:
        for name in SOUNDS:
            await hass.async_add_executor_job(_write, name, _path(hass, name))
    except (OSError, WriteError) as error:
        LOGGER.warning("Cannot cache the sounds, so they will start later: %s", error)


def _path(hass: HomeAssistant, name: str) -> Path:
    return Path(hass.config.cache_path(DOMAIN, f"{name}.wav"))


def _write(name: str, path: Path) -> None:
    wav = render_wav(name)
    if not path.exists() or path.read_bytes() != wav:
        path.parent.mkdir(parents=True, exist_ok=True)
        write_utf8_file(str(path), wav, mode="wb")


class SoundView(HomeAssistantView):
    """Serves the sounds, and nothing else, to speakers that cannot log in."""

    url: str = f"/api/{DOMAIN}/sounds/{{name}}.wav"
    name = f"api:{DOMAIN}:sounds"
    requires_auth = False

    async def get(self, request: web.Request, name: str) -> web.StreamResponse:
        """Send a sound, or the range of it that was asked for."""
        if name not in SOUNDS:
            raise web.HTTPNotFound
        hass = request.app[KEY_HASS]
        path = _path(hass, name)
        if await hass.async_add_executor_job(path.exists):
            return web.FileResponse(path, headers={hdrs.CONTENT_TYPE: MIME_TYPE})
        wav = await hass.async_add_executor_job(render_wav, name)
        return web.Response(body=wav, content_type=MIME_TYPE)

    # Some players ask for the size first.
    head = get
