"""The base of the sources that have no logic of their own."""

from abc import abstractmethod
from dataclasses import replace
from typing import ClassVar, Final, NoReturn, override

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant
from homeassistant.helpers.device_registry import DeviceInfo
from homeassistant.util.uuid import random_uuid_hex

from ...alerts.log_store import Memory
from ...health.problems import Problem
from ...same.reports import Ending, Message, Status
from ...same.rules import Decision, Filters
from ...settings.countries import Settings, country_of
from ..base import Capability, Listener, Source, SourceError

CONF_SETTINGS: Final = "settings"

STEADY_SECONDS: Final = 10
# After this many connections that did not last, the next has to prove itself.
_BRIEF_CONNECTIONS = 3
_KEPT = ("seismic_mode", "rwt_period", "rmt_period", "areas", "events")


class DecodingSource(Source):
    """Applies the firmware's rules itself, with settings kept in the config entry."""

    remote = False
    model: ClassVar[str | None] = None
    lost: ClassVar[Problem]
    """What to tell the owner when it cannot be reached."""

    def __init__(
        self, hass: HomeAssistant, entry: ConfigEntry, memory: Memory, report: Listener
    ) -> None:
        """Prepare, without connecting."""
        super().__init__(hass, entry, memory, report)
        self._begin_run()
        self._brief_connections = 0
        self._connected_at: float | None = None
        self._steady = False
        self._reported_settings: Settings | None = None
        self._shown: tuple[Status, list[Problem]] | None = None
        # There is no journal, so no message can date from before it was added.
        memory.update(cursor="")

    @property
    @override
    def capabilities(self) -> set[Capability]:
        return {Capability.RULES}

    @property
    @override
    def device_info(self) -> DeviceInfo:
        # The entry may have been an ESPHome receiver before.
        return DeviceInfo(model=self.model, sw_version=None)

    @override
    async def async_listen(self) -> NoReturn:
        if self._settings != self._reported_settings:
            self._report_settings()
        try:
            await self._async_receive()
        except SourceError as error:
            if error.problem is Problem.NOT_ANSWERING:
                error.problem = self.lost
            raise
        finally:
            if self._connected_at is not None:
                self._brief_connections = (
                    0 if self._steady else self._brief_connections + 1
                )
            self._connected_at, self._shown, self._steady = None, None, False

    @abstractmethod
    async def _async_receive(self) -> NoReturn:
        """Connect, `_show` how it is, and decode until SourceError."""

    @override
    async def async_configure(self, settings: Settings) -> None:
        kept = {name: getattr(settings, name) for name in _KEPT}
        self.hass.config_entries.async_update_entry(
            self.entry, options={**self.entry.options, CONF_SETTINGS: kept}
        )
        self._report_settings()

    @property
    def _settings(self) -> Settings:
        stored = self.entry.options.get(CONF_SETTINGS, {})
        settings = replace(
            country_of(self.entry).defaults,
            **{name: stored[name] for name in _KEPT if name in stored},
        )
        return replace(
            settings, areas=tuple(settings.areas), events=tuple(settings.events)
        )

    @property
    def _filters(self) -> Filters:
        settings = self._settings
        return Filters(settings.areas, settings.events, settings.seismic_mode)

    def _report_settings(self) -> None:
        self._reported_settings = self._settings
        self.report(self._reported_settings)

    def _show(self, status: Status, problems: list[Problem], now: float) -> None:
        """Take a sign of life. A server that keeps stopping at once stays lost."""
        if self._connected_at is None:
            self._connected_at = now
        self._steady = now >= self._connected_at + STEADY_SECONDS
        trusted = self._steady or self._brief_connections < _BRIEF_CONNECTIONS
        if trusted and (status, problems) != self._shown:
            self._shown, self.problems = (status, problems), problems
            self.report(status)

    def _begin_run(self) -> None:
        """Change the ids, which tells the house that messages may now be repeats."""
        self._run = random_uuid_hex()[:8]

    def _message(self, decision: Decision, now: float) -> Message:
        """Return the report of a decision, given the time on its decoder's clock."""
        return Message(
            id=f"{self._run}-{decision.number}",
            outcome=decision.outcome,
            content=decision.header,
            ended=Ending.CANCELLED if decision.cancelled else None,
            age=max(now - decision.t, 0),
        )
