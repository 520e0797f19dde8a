"""The lines of a decoder that the owner already runs: SAME headers, or RDS groups."""

import asyncio
from collections.abc import AsyncIterator, Awaitable, Callable, Mapping
from contextlib import asynccontextmanager, suppress
from dataclasses import replace
from typing import Any, Final, NoReturn, override
from urllib.parse import urlsplit

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_DEVICE, CONF_HOST, CONF_PORT
from homeassistant.core import HomeAssistant, callback

from ...alerts.receiver_state import ReceiverState
from ...health.problems import Problem
from ...same.cap_per import CapPerMessage
from ...same.line_decoder import OFF_AIR_SECONDS, LineDecoder
from ...same.line_splitter import PAUSE_SECONDS, LineSplitter
from ...same.rds import parse_group
from ...same.reports import Bulletin, Message, Outcome, Radio, Status
from ...same.rules import Decision, Filters
from ...settings.countries import Settings
from ..base import Capability, ReportHandler, SourceError
from ..line_limits import LineLimits
from ..serial_port import async_open_port
from ..tcp import async_connect
from .local_rules import STEADY_SECONDS, LocalRulesSource

CONF_BAUD_RATE: Final = "baud_rate"
# These three are learned from the lines. They are saved in the config entry, since
# after a restart the lines may take hours to reveal them again.
CONF_RDS: Final = "rds"
CONF_HIDES_REPEATS: Final = "hides_repeats"
CONF_PRINTS_BURSTS: Final = "prints_bursts"

# This is long enough to recognize RDS, since a station sends eleven groups a second.
PROBE_SECONDS: Final = 0.5
# Reads are small, so that during a flood the event loop runs other work between them.
_READ_BYTES = 1024

type _Read = Callable[[int], Awaitable[bytes]]


async def async_probe(data: Mapping[str, Any]) -> dict[str, Any]:
    """Try the decoder and return data for its config entry, or raise SourceError."""
    text = ""
    async with _async_open(data) as read:
        with suppress(TimeoutError):
            async with asyncio.timeout(PROBE_SECONDS):
                while len(text) < _READ_BYTES and (chunk := await read(_READ_BYTES)):
                    text += chunk.decode("latin-1")
    return {CONF_RDS: True} if any(map(parse_group, text.splitlines())) else {}


@asynccontextmanager
async def _async_open(data: Mapping[str, Any]) -> AsyncIterator[_Read]:
    if address := _tcp_address(data):
        async with async_connect(*address) as (reader, _):
            yield reader.read
    else:
        async with async_open_port(data[CONF_DEVICE], data[CONF_BAUD_RATE]) as port:
            yield port.read


def _tcp_address(data: Mapping[str, Any]) -> tuple[str, int] | None:
    if CONF_HOST in data:
        return data[CONF_HOST], data[CONF_PORT]
    # Open a socket:// port ourselves: serialx would never notice a dead server.
    with suppress(ValueError):
        url = urlsplit(data[CONF_DEVICE])
        if url.scheme in {"socket", "tcp"} and url.hostname and url.port:
            return url.hostname, url.port
    return None


class ExternalDecoderSource(LocalRulesSource):
    """Reads lines over TCP or a serial port, and writes nothing."""

    unreachable_problem = Problem.NO_LINES

    def __init__(
        self,
        hass: HomeAssistant,
        entry: ConfigEntry,
        saved_state: ReceiverState,
        report: ReportHandler,
    ) -> None:
        """Prepare, without connecting."""
        super().__init__(hass, entry, saved_state, report)
        self._splitter = LineSplitter()
        self._pause_at: float | None = None
        self._limits = LineLimits(entry.title)
        self._decoder = LineDecoder(Filters())
        self._decoder.hides_repeats = entry.data.get(CONF_HIDES_REPEATS) or None
        self._decoder.bare_headers.are_bursts = entry.data.get(
            CONF_PRINTS_BURSTS, False
        )
        if entry.data.get(CONF_RDS):
            # Act as if a group had just come, so the station is not off air at once.
            self._decoder.group_at = hass.loop.time()
        self._bulletins = 0
        self._timer: asyncio.TimerHandle | None = None
        entry.async_on_unload(self._cancel_timer)

    @property
    @override
    def capabilities(self) -> set[Capability]:
        # CAP-PER has no event codes, no known areas and no periodic test.
        return set() if self._rds else super().capabilities

    @property
    @override
    def _settings(self) -> Settings:
        settings = super()._settings
        return replace(settings, rwt_period=0, rmt_period=0) if self._rds else settings

    @property
    def _rds(self) -> bool:
        return self._decoder.group_at is not None

    @override
    async def _async_receive(self) -> NoReturn:
        self._splitter = LineSplitter()
        async with _async_open(self.entry.data) as read:
            self._connected_at = self.hass.loop.time()
            self._advance(self._connected_at)
            while data := await read(_READ_BYTES):
                self._receive(data.decode("latin-1"))
                await asyncio.sleep(0)
        raise SourceError("The connection was closed")

    def _receive(self, text: str) -> None:
        now = self.hass.loop.time()
        self._decoder.rules.filters = self._filters
        self._decode_lines(self._splitter.feed(text), now)
        self._pause_at = (
            now + PAUSE_SECONDS if self._splitter.has_pending_line else None
        )
        self._advance(now)

    def _decode_lines(self, lines: list[str], now: float) -> None:
        for line in lines:
            if self._limits.allows(line, now):
                with self.isolated():
                    self._deliver(self._decoder.feed(line, now))

    @callback
    def _advance(self, now: float) -> None:
        """Run the timeouts that are due and schedule the next, even if disconnected."""
        decoder = self._decoder
        if self._pause_at is not None and now >= self._pause_at:
            came_at, self._pause_at = self._pause_at - PAUSE_SECONDS, None
            self._decode_lines(self._splitter.pause(), came_at)
        self._deliver(decoder.advance(now))
        self._save_findings()
        off_air_at = decoder.group_at and decoder.group_at + OFF_AIR_SECONDS
        steady_at = self._connected_at and self._connected_at + STEADY_SECONDS
        if self._connected_at is not None:
            self._update_health(
                now, off_air=off_air_at is not None and now >= off_air_at
            )
        self._cancel_timer()
        moments = (decoder.deadline, self._pause_at, off_air_at, steady_at)
        if due := [at for at in moments if at is not None and at > now]:
            self._timer = self.hass.loop.call_at(min(due), self._advance, min(due))

    def _deliver(self, found: list[Decision | CapPerMessage]) -> None:
        for each in found:
            if isinstance(each, Decision):
                self.report(self._message(each, self.hass.loop.time()))
                continue
            self._bulletins += 1
            self.report(
                Message(
                    id=f"{self._boot_id}rds-{self._bulletins}",
                    outcome=Outcome.TEST if each.test else Outcome.ALERT,
                    content=Bulletin("", each.reference, each.fields),
                )
            )

    def _save_findings(self) -> None:
        data = self.entry.data
        findings = {
            CONF_RDS: self._rds,
            CONF_HIDES_REPEATS: self._decoder.hides_repeats,
            CONF_PRINTS_BURSTS: self._decoder.bare_headers.are_bursts,
        }
        if changes := {
            k: bool(v) for k, v in findings.items() if bool(v) != data.get(k, False)
        }:
            self.hass.config_entries.async_update_entry(self.entry, data=data | changes)
            self._report_settings()

    def _update_health(self, now: float, *, off_air: bool) -> None:
        problems = [Problem.OFF_AIR] if off_air else []
        if self._decoder.hides_repeats:
            problems.append(Problem.HIDES_REPEATS)
        self._report_health(
            Status(radio=Radio.ERROR if off_air else Radio.OK), problems, now
        )

    @callback
    def _cancel_timer(self) -> None:
        if self._timer:
            self._timer.cancel()
