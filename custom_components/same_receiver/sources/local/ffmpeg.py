"""Has Home Assistant's ffmpeg turn a sound input or a stream into samples."""

import asyncio
from collections.abc import AsyncIterator, Mapping
from contextlib import asynccontextmanager, suppress
import re
from subprocess import DEVNULL, PIPE
from typing import Any, Final

from homeassistant.components.ffmpeg import get_ffmpeg_manager
from homeassistant.const import CONF_DEVICE, CONF_URL
from homeassistant.core import HomeAssistant
from homeassistant.setup import async_setup_component

from ..base import SourceError

CONF_WAV: Final = "wav"

RATE: Final = 16_000
# Stereo is not mixed down: a cable may put the channels in opposite phase.
CHANNELS: Final = 2
SAMPLE_TYPE: Final = "<f4"
FRAME_BYTES: Final = 4 * CHANNELS

SCHEMES: Final = (
    "http",
    "https",
    "rtsp",
    "rtsps",
    "rtmp",
    "rtmps",
    "rtp",
    "tcp",
    "udp",
)
SOUND_SYSTEMS: Final = ("pulse", "alsa")

# ffmpeg writes pieces of 20 ms. A sound card's own may be of a millisecond each, and
# we would wake for every one.
_OUTPUT = (
    f"-map 0:a:0 -af aresample={RATE},asetnsamples=n={RATE // 50}:p=0,asetpts=N/SR/TB"
    f" -ac {CHANNELS} -flush_packets 1 -f f32le -"
)

# ffmpeg's errors quote the address with its password, so we never log them whole. We
# pass on only these phrases, each with the key of its translation.
_ERROR_KEYS = {
    "401 Unauthorized": "invalid_auth",
    "403 Forbidden": "invalid_auth",
    "404 Not Found": "cannot_connect",
    "Connection refused": "cannot_connect",
    "Connection timed out": "cannot_connect",
    "Failed to resolve hostname": "cannot_connect",
    "No route to host": "cannot_connect",
    "Network is unreachable": "cannot_connect",
    "Device or resource busy": "no_audio",
    "cannot open audio device": "no_audio",
    "Unknown input format": "no_audio",
    "Invalid data found": "no_audio",
    "matches no streams": "no_audio",
}
_STDERR_BYTES = 4096
_LIST_SECONDS = 5
_LISTED = re.compile(r"^[ *] (\S+) \[(.*?)\]", re.MULTILINE)
# The null input and monitors cannot be a radio, and hw: cannot convert the format.
_UNUSABLE_INPUT = re.compile(r"null$|hw:|.*\.monitor$")


class FfmpegError(SourceError):
    """ffmpeg gives no audio."""

    def __init__(self, reason: str, key: str) -> None:
        """Take a reason that has no password in it, and its translation key."""
        super().__init__(reason)
        self.key = key


class Ffmpeg:
    """Runs ffmpeg on what a config entry's data names."""

    def __init__(self, hass: HomeAssistant, data: Mapping[str, Any]) -> None:
        """Prepare, without running it."""
        self._hass = hass
        self._data = data
        self._stderr_tail = ""
        self.wav: bool = data.get(CONF_WAV, False)
        """Whether the stream was a WAV when it was last opened."""

    @asynccontextmanager
    async def async_run(self) -> AsyncIterator[asyncio.StreamReader]:
        """Yield the samples. Add ffmpeg's reason to a SourceError, if it gave one."""
        self._stderr_tail = ""
        try:
            async with _async_process(self._hass, self._arguments()) as (out, err):
                reading = asyncio.create_task(self._async_read_stderr(err))
                try:
                    yield out
                finally:
                    # If ffmpeg has ended, wait briefly for the error that says why.
                    with suppress(TimeoutError):
                        await asyncio.wait_for(reading, 1 if out.at_eof() else 0)
        except SourceError as error:
            for words, key in _ERROR_KEYS.items():
                if words in self._stderr_tail:
                    raise FfmpegError(f"ffmpeg says: {words}", key) from error
            raise

    def _arguments(self) -> list[str]:
        if (url := self._data.get(CONF_URL)) is not None:
            scheme, _, rest = url.partition("://")
            if scheme.lower() not in SCHEMES or not (rest and rest.isprintable()):
                raise FfmpegError("Not the address of a stream", "invalid_url")
            url = f"{scheme.lower()}://{rest}"
            # By default ffmpeg buffers 4096 bytes of a WAV: 256 ms at 8 kHz.
            options = "-max_size 1024 -ignore_length 1" if self.wav else ""
        else:
            system, _, url = self._data[CONF_DEVICE].partition(":")
            if system not in SOUND_SYSTEMS or not (url and url.isprintable()):
                raise FfmpegError("Not the name of a sound input", "invalid_input")
            # By default PulseAudio may buffer two seconds. 3840 bytes are 20 ms.
            options = f"-f {system}" + " -fragment_size 3840" * (system == "pulse")
        return [*f"-nostats -probesize 32 {options} -i".split(), url, *_OUTPUT.split()]

    async def _async_read_stderr(self, stderr: asyncio.StreamReader) -> None:
        while text := await stderr.read(_STDERR_BYTES):
            tail = self._stderr_tail + text.decode("latin-1")
            self._stderr_tail = tail[-_STDERR_BYTES:]
            if "Input #0, wav," in tail:
                self.wav = True
            elif re.search(r"Option (max_size|ignore_length) not found", tail):
                self.wav = False


async def async_sound_inputs(hass: HomeAssistant) -> dict[str, str]:
    """Return the name of each sound input. Raise FfmpegError if there is no ffmpeg."""
    inputs: dict[str, str] = {}
    for system in SOUND_SYSTEMS:
        async with _async_process(hass, ["-v", "0", "-sources", system]) as (out, _):
            with suppress(TimeoutError):
                listing = await asyncio.wait_for(out.read(), _LIST_SECONDS)
                inputs |= {
                    f"{system}:{device}": f"{name} ({device})"
                    for device, name in _LISTED.findall(
                        listing.decode(errors="replace")
                    )
                    if not _UNUSABLE_INPUT.match(device)
                }
    return inputs


@asynccontextmanager
async def _async_process(
    hass: HomeAssistant, arguments: list[str]
) -> AsyncIterator[tuple[asyncio.StreamReader, asyncio.StreamReader]]:
    """Yield the output and the errors of an ffmpeg, and leave none running."""
    if not await async_setup_component(hass, "ffmpeg", {}):
        raise FfmpegError("The ffmpeg integration did not start", "no_ffmpeg")
    try:
        process = await asyncio.create_subprocess_exec(
            get_ffmpeg_manager(hass).binary,
            "-hide_banner",
            *arguments,
            stdin=DEVNULL,
            stdout=PIPE,
            stderr=PIPE,
            close_fds=False,
        )
    except OSError as error:
        raise FfmpegError(f"Cannot run ffmpeg: {error}", "no_ffmpeg") from error
    try:
        assert process.stdout  # noqa: S101
        assert process.stderr  # noqa: S101
        yield process.stdout, process.stderr
    finally:
        with suppress(ProcessLookupError):
            process.kill()
        await process.communicate()
