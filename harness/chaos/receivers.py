"""A simulated receiver for each kind of source, with a link that can be cut."""

from abc import ABC, abstractmethod
import asyncio
from collections.abc import Awaitable, Callable
from contextlib import AsyncExitStack
from itertools import islice
from pathlib import Path
import re
import shutil
import time
from typing import ClassVar, override

import numpy as np
from numpy.typing import NDArray

from custom_components.same_receiver.same.modem.encoder import modulate
from custom_components.same_receiver.same.sdr import CENTRE_HZ, SAMPLE_RATE
from harness.firmware import Firmware, build
from harness.rig.home_assistant import HomeAssistant
from harness.signals import sdr_stick, transmissions
from harness.signals.live_radio import RATE, RTL_TCP_GREETING, LiveRadio, hiss, pieces

from .links import HOST, Cable, Network
from .transmission import Transmission
from .witnessed_ha import DOMAIN

type Play = Callable[[], Awaitable[object]]


class Receiver(ABC):
    """One receiver of an experiment."""

    can_stall: ClassVar[bool] = True
    """Whether its link may fall silent. If not, that fault closes the link instead."""
    link: Network | Cable
    firmware: Firmware | None = None
    entry_id = device_id = ""

    def __init__(self, folder: Path, number: int) -> None:
        """Take a folder for its files, and its number in the house."""
        self.folder = folder
        self.number = number
        self.first_reports: dict[str, tuple[float, str]] = {}
        """For each message id, the time and the text of the firmware's first report."""
        self.ending_reports: dict[tuple[str, str], tuple[float, str]] = {}
        """The same for each message id and each reason for which its alarm ended."""

    @abstractmethod
    async def open(self, stack: AsyncExitStack) -> None:
        """Switch it on, until the stack closes."""

    @abstractmethod
    async def add_to(self, ha: HomeAssistant) -> str:
        """Add it as its owner would, and return the config entry's id."""

    @abstractmethod
    def prepare(self, transmission: Transmission) -> Play:
        """Return a function that plays a transmission. Preparing may take seconds."""

    async def journal(self) -> list[str]:
        """Return the entries of its own journal, if it has one."""
        if (firmware := self.firmware) is None:
            return []
        since = len(firmware.reports)
        firmware.command("JOURNAL")
        await firmware.wait_for("JOURNAL_END", since=since)
        listed = {r for r in firmware.reports[since:] if r.startswith("JOURNAL_ENTRY")}
        return sorted(listed)


class _Board(Receiver):
    firmware: Firmware

    @override
    async def open(self, stack: AsyncExitStack) -> None:
        flash = self.folder / f"flash-{self.number}"
        built = await asyncio.to_thread(build)
        # The board runs a copy, since a new build in the checkout deletes the old one.
        program = Path(shutil.copy(built, self.folder / f"program-{self.number}"))
        self.firmware = Firmware(flash, number=self.number, program=program)
        self.firmware.subscribe(self._on_report)
        await stack.enter_async_context(self.firmware)

    @override
    def prepare(self, transmission: Transmission) -> Play:
        async def play() -> None:
            self.firmware.play(transmission.lines)

        return play

    def _on_report(self, report: str) -> None:
        if found := re.match(r"MESSAGE,id=([^,]+)", report):
            self.first_reports.setdefault(found[1], (time.monotonic(), report))
            if ended := re.search(r",ended=(\w+)", report):
                key = found[1], ended[1]
                self.ending_reports.setdefault(key, (time.monotonic(), report))


class Esphome(_Board):
    """The firmware, on Wi-Fi."""

    link: Network

    @override
    async def open(self, stack: AsyncExitStack) -> None:
        await super().open(stack)
        self.link = await stack.enter_async_context(Network(self.firmware.api_port))

    @override
    async def add_to(self, ha: HomeAssistant) -> str:
        return await ha.add_receiver(self.link.port)


class Serial(_Board):
    """The firmware, on a serial port."""

    link: Cable

    @override
    async def open(self, stack: AsyncExitStack) -> None:
        await super().open(stack)
        cable = Cable(self.firmware.serial_path, self.folder / f"tty{self.number}")
        self.link = await stack.enter_async_context(cable)

    @override
    async def add_to(self, ha: HomeAssistant) -> str:
        port = {"device": str(self.link.path)}
        return await ha.add_entry(DOMAIN, {"next_step_id": "serial"}, port)


class _Stream(Receiver):
    flow_step: ClassVar[str]
    link: Network

    @abstractmethod
    def _radio(self) -> LiveRadio: ...

    @abstractmethod
    def _pieces(self, transmission: Transmission) -> list[bytes]: ...

    def _address(self) -> dict[str, object]:
        return {"host": HOST, "port": self.link.port}

    @override
    async def open(self, stack: AsyncExitStack) -> None:
        self._air = await stack.enter_async_context(self._radio())
        self.link = await stack.enter_async_context(Network(self._air.port))

    @override
    async def add_to(self, ha: HomeAssistant) -> str:
        step = {"next_step_id": self.flow_step}
        return await ha.add_entry(DOMAIN, step, self._address())

    @override
    def prepare(self, transmission: Transmission) -> Play:
        played = self._pieces(transmission)
        return lambda: asyncio.ensure_future(self._air.play(played))


class Audio(_Stream):
    """A radio's audio, as a WAV stream."""

    flow_step = "audio_stream"

    @override
    def _radio(self) -> LiveRadio:
        return LiveRadio.of_audio()

    @override
    def _pieces(self, transmission: Transmission) -> list[bytes]:
        return pieces(_sound(transmission) / 2)

    @override
    def _address(self) -> dict[str, object]:
        return {"url": f"http://{HOST}:{self.link.port}/"}


class RtlTcp(_Stream):
    """An RTL-SDR stick, behind rtl_tcp."""

    flow_step = "rtl_tcp"
    _PIECE_SECONDS = sdr_stick.BUFFER_SAMPLES / SAMPLE_RATE

    @override
    def _radio(self) -> LiveRadio:
        return LiveRadio(RTL_TCP_GREETING, self._band(hiss(2)), self._PIECE_SECONDS)

    @override
    def _pieces(self, transmission: Transmission) -> list[bytes]:
        return self._band(_sound(transmission))

    def _band(self, sound: NDArray[np.floating]) -> list[bytes]:
        station = sdr_stick.Transmitter(7, sound, RATE)
        band = sdr_stick.buffers([station], centre=CENTRE_HZ, rate=SAMPLE_RATE)
        return list(islice(band, int(len(sound) / RATE / self._PIECE_SECONDS)))


class ExternalDecoder(_Stream):
    """Another decoder's lines, over TCP."""

    flow_step = "decoder_tcp"
    # Only TCP's keep-alive would reveal that this link is silent, but a Network is a
    # proxy, whose own socket goes on answering the keep-alive.
    can_stall = False
    _PIECE_SECONDS = 0.1

    @override
    def _radio(self) -> LiveRadio:
        return LiveRadio(b"", [b""], self._PIECE_SECONDS)

    @override
    def _pieces(self, transmission: Transmission) -> list[bytes]:
        played = [b""] * (int(transmission.seconds_on_air / self._PIECE_SECONDS) + 1)
        for line in transmission.lines:
            burst = line["burst"]
            end = line["t"] + transmissions.duration(burst)
            label = "EAS" if burst == "NNNN" else "EAS (part)"
            played[int(end / self._PIECE_SECONDS)] = f"{label}: {burst}\n".encode()
        return played


def _sound(transmission: Transmission) -> NDArray[np.floating]:
    sound = hiss(transmission.seconds_on_air + 0.5)
    for line in transmission.lines:
        burst, start = modulate(line["burst"], RATE), round(line["t"] * RATE)
        sound[start : start + len(burst)] += 0.9 * burst
    return sound
