"""A client of the line protocol (docs/protocol.md), over any carrier."""

from abc import abstractmethod
import asyncio
from contextlib import AbstractAsyncContextManager, suppress
from dataclasses import replace
from typing import ClassVar, Final, NoReturn, override

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback

from ...alerts.log_store import Memory
from ...const import LOGGER, SEISMIC_SECONDS
from ...same.reports import (
    JournalEnd,
    Message,
    Notice,
    Radio,
    Status,
    parse_integer,
    parse_report,
)
from ...settings.countries import COUNTRIES, Settings, country_of
from ..base import Action, Capability, Listener, Source, SourceError
from ..line_limits import LineFilter
from .backlog import Backlog
from .commands import (
    ACTIONS,
    END_OF_DUMP,
    SETTINGS_CHANGED,
    DumpReader,
    Exchange,
    NoAnswerError,
    RefusedError,
    commands_between,
    is_report,
)
from .journal_cursor import Journal
from .reference_receiver import ReferenceMessages, narrowed, widened

# Only a question finds a lost line, a stall, or a receiver that has restarted unseen.
POLL_SECONDS: Final = 5
# The reference receiver has no journal to catch up with, and retries would overflow
# its buffer while it is busy.
REFERENCE_POLL_SECONDS: Final = 20
LOST_SECONDS: Final = 45
# However much a receiver asks for attention, it gets one round in this time.
_PAUSE_SECONDS = 0.2


class ProtocolSource(Source):
    """A receiver that decides by itself: our firmware, or the reference receiver."""

    may_be_reference: ClassVar[bool] = False

    def __init__(
        self, hass: HomeAssistant, entry: ConfigEntry, memory: Memory, report: Listener
    ) -> None:
        """Prepare, without connecting."""
        super().__init__(hass, entry, memory, report)
        self.lines = LineFilter(entry.title, self.resync)
        self._exchange = Exchange(self._async_send)
        # The reference receiver's buffer holds one command.
        self._turn = asyncio.Lock()
        self._wake = asyncio.Event()
        self._journal = Journal(memory)
        self._backlog = Backlog(hass.loop, report)
        self._reference = ReferenceMessages()
        self._dump = DumpReader(country_of(entry).defaults)
        self._settings = country_of(entry).defaults
        self._settings_stale = True
        self._status: Status | None = None
        self._identified = False
        self._answered_at = 0.0
        self._failure: SourceError | None = None

    @abstractmethod
    def _connected(self) -> AbstractAsyncContextManager[None]:
        """Hold the carrier open. Its text goes to `receive`, its end to `fail`."""

    @abstractmethod
    async def _async_send(self, line: str) -> None:
        """Send one command, or raise NoAnswerError."""

    @property
    @override
    def capabilities(self) -> set[Capability]:
        return set(Capability) - (
            set() if self.memory.protocol else {Capability.ACTIONS}
        )

    @override
    async def async_listen(self) -> NoReturn:
        self._failure = self._status = None
        self._identified, self._settings_stale = False, True
        self.lines.unfinished = ""
        async with self._connected():
            self._answered_at = self.hass.loop.time()
            while self._failure is None and self._patience > 0:
                self._wake.clear()
                try:
                    await self._async_poll()
                    rest = POLL_SECONDS
                except NoAnswerError:
                    rest = 0
                if self.memory.protocol == 0:
                    rest = REFERENCE_POLL_SECONDS
                await asyncio.sleep(_PAUSE_SECONDS)
                with suppress(TimeoutError):
                    async with asyncio.timeout(min(rest, self._patience)):
                        await self._wake.wait()
        raise self._failure or SourceError("It does not answer")

    @override
    async def async_configure(self, settings: Settings) -> None:
        async with self._turn:
            await self._async_configure(settings)

    @override
    async def async_perform(self, action: Action) -> None:
        # Out of turn: silence must not wait for a listing of the journal.
        await self._exchange.async_ask(ACTIONS[action])

    @callback
    def receive(self, text: str) -> None:
        """Take text from the carrier."""
        lines = self.lines.feed(text, self.hass.loop.time())
        # An alert comes after the reports of the outputs that it moved.
        for line in sorted(lines, key=lambda line: not line.startswith("MESSAGE,")):
            match parse_report(line):
                case Message() as message:
                    self._on_message(message, listed=line.startswith("JOURNAL_ENTRY"))
                case Status() as status:
                    self._on_status(status)
                case JournalEnd() as end:
                    self._journal.end(end, self.hass.loop.time())
                    self._on_answer("JOURNAL_END")
                case Notice() as notice:
                    self._on_notice(notice)

    @callback
    def resync(self) -> None:
        """Ask again for everything, since reports may have been lost."""
        self._settings_stale = self._journal.stale = True
        self._wake.set()

    @callback
    def fail(self, error: SourceError) -> None:
        """Take the news that the carrier is gone."""
        self._failure = error
        self._backlog.reset()
        self._exchange.abandon()
        self._wake.set()

    @property
    def _patience(self) -> float:
        """Return the seconds of silence that are left before it counts as lost."""
        # The reference receiver answers nothing during a seismic alarm.
        limit = LOST_SECONDS + (0 if self.memory.protocol else SEISMIC_SECONDS)
        return self._answered_at + limit - self.hass.loop.time()

    async def _async_poll(self) -> None:
        async with self._turn:
            ask = self._exchange.async_ask
            if self.memory.protocol or not self._identified:
                self._backlog.asked()
                await ask("STATUS")
            if not self._identified:
                await self._async_identify()
            if not self.memory.protocol:
                await ask("QUALITY")
            elif command := self._journal.request():
                await ask(command)
            if self._settings_stale:
                await ask("DUMP")
            if not self.memory.configured or (self.memory.relinked and self._foreign):
                await self._async_first_set_up()
            self.memory.relinked = False

    async def _async_identify(self) -> None:
        """Ask again, since noise on opening a port can spoil the first command."""
        await self._exchange.async_ask("STATUS")
        if not self._identified:
            self._identified = True
            self.memory.update(protocol=0)

    @property
    def _foreign(self) -> bool:
        """Return whether it has no test period, or that of another country."""
        periods = {0, *(country.defaults.rwt_period for country in COUNTRIES.values())}
        ours = country_of(self.entry).defaults.rwt_period
        return self._settings.rwt_period in periods - {ours}

    async def _async_first_set_up(self) -> None:
        """Give it the country's mode, and a test period, keeping the rest."""
        defaults = country_of(self.entry).defaults
        settings = replace(self._shown_settings, seismic_mode=defaults.seismic_mode)
        if self._foreign:
            settings = replace(settings, rwt_period=defaults.rwt_period)
        try:
            await self._async_configure(settings)
        except RefusedError as error:
            LOGGER.warning("%s could not be set up: %s", self.entry.title, error)
        self.memory.update(configured=True)

    async def _async_configure(self, settings: Settings) -> None:
        wanted = settings if self.memory.protocol else widened(settings)
        if not (commands := list(commands_between(self._settings, wanted))):
            return
        try:
            for command in (*commands, "SAVE"):
                await self._exchange.async_ask(command)
        except RefusedError:
            # Half a list of areas could hide an alert.
            if command != "SAVE":
                await self._exchange.async_ask("RELOAD")
            await self._exchange.async_ask("DUMP")
            raise
        await self._exchange.async_ask("DUMP")

    @property
    def _shown_settings(self) -> Settings:
        return self._settings if self.memory.protocol else narrowed(self._settings)

    def _on_answer(self, name: str) -> None:
        self._answered_at = self.hass.loop.time()
        self._exchange.heard(name)

    def _on_message(self, message: Message, *, listed: bool) -> None:
        self._answered_at = self.hass.loop.time()
        if not self.memory.protocol:
            # Only our firmware numbers its messages, whatever was on this port before.
            self.memory.update(protocol=1)
            self._wake.set()
        if listed:
            self.report(self._journal.entry(message, self.hass.loop.time()))
            self._on_answer("JOURNAL_ENTRY")
        elif self._backlog.holds(message):
            self.resync()
        else:
            self.report(message)

    def _on_status(self, status: Status) -> None:
        self._identified = True
        self._backlog.answered()
        self.memory.update(protocol=status.protocol)
        if self._status is None or self._status.boot != status.boot:
            self._settings_stale = self._journal.stale = True
        self._journal.status(status, self.hass.loop.time())
        if status != self._status:
            self._status = status
            self.report(status)
        self._on_answer("STATUS")

    def _on_notice(self, notice: Notice) -> None:
        name = notice.name
        if is_report(name):
            # Closing a link that reports, but takes no commands, would only lose some.
            self._answered_at = self.hass.loop.time()
        if name in SETTINGS_CHANGED:
            self._settings_stale = True
            self._wake.set()
        if name == "STARTUP":
            self._identified = False
        elif name.startswith("CONFIG_") and (settings := self._dump.feed(notice)):
            self._settings, self._settings_stale = settings, False
            self.report(self._shown_settings)
            self._on_answer(END_OF_DUMP)
        elif name in {"RELAY_ON", "RELAY_OFF"} and self._status:
            self._status = replace(self._status, relay=name == "RELAY_ON")
            self.report(self._status)
        elif self.may_be_reference and not self.memory.protocol:
            self._on_reference_notice(notice)
        self._exchange.heard(name)

    def _on_reference_notice(self, notice: Notice) -> None:
        now = self.hass.loop.time()
        if message := self._reference.feed(notice, self._shown_settings, now):
            self.report(message)
        if self._status is None and (message or notice.name.startswith("SAME_")):
            self._status = Status(relay=False)
            self.report(self._status)
        elif notice.name == "QUALITY":
            rssi, snr, *_ = (*map(parse_integer, notice.values), None)
            self._status = replace(
                self._status or Status(relay=False), radio=Radio.OK, rssi=rssi, snr=snr
            )
            self.report(self._status)
        elif notice.name == "SI4707_ERROR":
            self._status = Status(radio=Radio.ERROR, relay=False)
            self.report(self._status)
