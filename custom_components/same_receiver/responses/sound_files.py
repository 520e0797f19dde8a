"""Serves our sounds to speakers."""

from functools import cache
from http import HTTPStatus
from typing import Final

from aiohttp import hdrs, web
from homeassistant.core import HomeAssistant
from homeassistant.helpers.http import KEY_HASS, HomeAssistantView

from ..const import DOMAIN
from ..same.sounds import SOUNDS, render_wav

MIME_TYPE: Final = "audio/wav"

# A sound is rendered when first asked for, since each takes from 1 to 8 MB of memory.
_wav = cache(render_wav)


async def async_serve_sounds(hass: HomeAssistant) -> None:
    """Serve the sounds from now on, and render the seismic alarm ahead of need."""
    hass.http.register_view(SoundView)
    await hass.async_add_executor_job(_wav, "seismic")


class SoundView(HomeAssistantView):
    """Serves the sounds, and nothing else, to speakers that cannot log in."""

    url: str = f"/api/{DOMAIN}/sounds/{{name}}.wav"
    name = f"api:{DOMAIN}:sounds"
    requires_auth = False

    async def get(self, request: web.Request, name: str) -> web.Response:
        """Send a sound, or the range of it that was asked for."""
        if name not in SOUNDS:
            raise web.HTTPNotFound
        wav = await request.app[KEY_HASS].async_add_executor_job(_wav, name)
        response = web.Response(body=wav, content_type=MIME_TYPE)
        response.headers[hdrs.ACCEPT_RANGES] = "bytes"
        if (wanted := _range(request, len(wav))) is None:
            return response
        if not wanted:
            raise web.HTTPRequestRangeNotSatisfiable(
                headers={hdrs.CONTENT_RANGE: f"bytes */{len(wav)}"}
            )
        first, last = wanted[0], wanted[-1]
        response.set_status(HTTPStatus.PARTIAL_CONTENT)
        response.headers[hdrs.CONTENT_RANGE] = f"bytes {first}-{last}/{len(wav)}"
        response.body = memoryview(wav)[first : last + 1]
        return response

    # Some players ask for the size first.
    head = get


def _range(request: web.Request, size: int) -> range | None:
    """Return the bytes asked for. A header that is not understood asks for all."""
    try:
        return (
            range(size)[request.http_range] if hdrs.RANGE in request.headers else None
        )
    except ValueError:
        return None
