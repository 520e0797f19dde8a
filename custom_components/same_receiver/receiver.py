"""One receiver: keeps its source listening, and knows how it is."""

import asyncio
from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import datetime, timedelta
from typing import Any, Final

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import CALLBACK_TYPE, CoreState, HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers.dispatcher import async_dispatcher_send
from homeassistant.helpers.event import async_track_time_interval
from homeassistant.util import dt as dt_util

from .alerts.manager import DATA_HOUSE
from .alerts.message_log import Kind, Record
from .const import DOMAIN, LOGGER, SIGNAL_TEST_OVERDUE
from .health.periodic_tests import ExpectedTest, expected_tests
from .health.problems import WARNINGS, Problem, async_show_repairs
from .rate_limit import RateLimit
from .same.reports import Message, Radio, Status
from .settings.countries import Country, Settings, country_of
from .sources import create_source
from .sources.base import Capability, Report, SourceError

type ReceiverConfigEntry = ConfigEntry[Receiver]

RETRY_SECONDS: Final = 1
CHECK_INTERVAL: Final = timedelta(seconds=15)
# Time to connect and to fetch the journal, and longer than a restart takes.
GRACE_SECONDS: Final = 45
# The Si4707 calls a channel valid from 3 dB. Below twice that, the margin is thin.
VALID_SNR: Final = 3
WEAK_SNR: Final = 2 * VALID_SNR
WEAK_SECONDS: Final = 600

_FOR_THE_AREA = (Kind.TEST, Kind.ALERT, Kind.OTHER_EVENT, Kind.CONTROL)
_FROM_THE_AIR = (*_FOR_THE_AREA, Kind.OTHER_AREA)


@callback
def async_receivers(hass: HomeAssistant) -> list[Receiver]:
    """Return the receivers that are set up."""
    return [e.runtime_data for e in hass.config_entries.async_loaded_entries(DOMAIN)]


class Receiver:
    """What the entities and the card show of one receiver."""

    def __init__(self, hass: HomeAssistant, entry: ReceiverConfigEntry) -> None:
        """Register its device, without connecting."""
        self.hass = hass
        self.entry = entry
        self.house = hass.data[DATA_HOUSE]
        self.memory = self.house.storage.memory(entry)
        self.source = create_source(hass, entry, self.memory, self._on_report)
        self.device_id = self._register_device()
        self.status: Status | None = None
        """None while it is lost."""
        self.settings: Settings | None = None
        """None until it has reported them."""
        self.problems = [Problem.NOT_ANSWERING]
        """Worst first."""
        self._failure: Problem | None = None
        self._started_at = self._lost_at = hass.loop.time()
        self._weak_since: float | None = None
        self._silent_since: float | None = None
        self._repairs: tuple[list[Problem], bool] | None = None
        self._configuring = asyncio.Lock()
        self._listeners: list[CALLBACK_TYPE] = []
        self._refreshes = RateLimit(burst=20, per_second=5)
        self._refresh_due = self._stopped = False

    @property
    def country(self) -> Country:
        """Return the country that it listens in."""
        return country_of(self.entry)

    @property
    def listening(self) -> bool:
        """Return whether it answers, and its radio works."""
        return self.status is not None and self.status.radio is not Radio.ERROR

    @property
    def configurable(self) -> bool:
        """Return whether its settings are known, and can be changed now."""
        reachable = self.status is not None or not self.source.remote
        return reachable and self.settings is not None

    @property
    def deaf(self) -> bool:
        """Return whether an alert might not reach us."""
        return not WARNINGS.issuperset(self.problems)

    @property
    def alerts(self) -> list[Record]:
        """Return the running alerts that it heard, worst first."""
        return [alert for alert in self.house.alerts if alert.heard_by(self.device_id)]

    @property
    def last_alert(self) -> Record | None:
        """Return the newest alert that it heard and the house was told of."""
        return next(
            (alert for alert in self._heard(Kind.ALERT) if alert.announced), None
        )

    @property
    def last_test(self) -> Record | None:
        """Return the newest test that it heard."""
        return next(self._heard(Kind.TEST), None)

    @property
    def expects_tests(self) -> bool:
        """Return whether its station sends periodic tests. An FM station does not."""
        return Capability.RULES in self.source.capabilities

    @property
    def next_test_at(self) -> datetime | None:
        """Return when the test after the last one heard is due."""
        if self.expects_tests and (test := self.last_test) and test.received_at:
            return test.received_at + self.country.test_interval
        return None

    @property
    def test_valid(self) -> bool | None:
        """Return whether it has heard the station lately: None if too soon to say."""
        if not self.expects_tests:
            return self.listening or None
        settings = self.settings or self.country.defaults
        monthly = (t for t in self._heard(Kind.TEST) if t.content.event_code == "RMT")
        newest = (next(self._heard(kind), None) for kind in _FOR_THE_AREA)
        verdicts = {
            self._heard_within(minutes, records)
            for minutes, records in (
                (settings.rwt_period, filter(None, newest)),
                (settings.rmt_period, monthly),
            )
            if minutes
        }
        if False not in verdicts:
            return True if True in verdicts else None
        # Just after starting, the test that we lack may be in its journal.
        settled = self.hass.loop.time() - self._started_at >= GRACE_SECONDS
        return False if settled or self.memory.overdue else None

    def tests(self, period: timedelta) -> list[ExpectedTest]:
        """Return the tests of the last period, or since it was added, oldest first."""
        if not self.expects_tests:
            return []
        now = dt_util.utcnow()
        known = timedelta(seconds=self.hass.loop.time() - self.memory.added_at)
        heard = (
            test.received_at for test in self._heard(Kind.TEST) if test.received_at
        )
        return expected_tests(heard, now - min(period, known), now, self.country)

    @callback
    def async_start(self) -> None:
        """Listen until the entry is unloaded."""
        hass, entry = self.hass, self.entry
        entry.async_on_unload(self.house.async_add_listener(self._on_record))
        entry.async_on_unload(
            async_track_time_interval(
                hass, self._check, CHECK_INTERVAL, cancel_on_shutdown=True
            )
        )
        entry.async_on_unload(self._stop)
        self._refresh()
        entry.async_create_background_task(hass, self._async_run(), "listen")

    @callback
    def async_add_listener(self, listener: CALLBACK_TYPE) -> Callable[[], None]:
        """Listen for any change."""
        self._listeners.append(listener)
        return lambda: self._listeners.remove(listener)

    async def async_configure(self, **changes: Any) -> None:  # noqa: ANN401
        """Change some of its settings."""
        async with self._configuring:
            if not (self.configurable and self.settings):
                raise HomeAssistantError(
                    translation_domain=DOMAIN, translation_key="no_answer"
                )
            await self.source.async_configure(replace(self.settings, **changes))

    async def _async_run(self) -> None:
        while True:
            try:
                await self.source.async_listen()
            except SourceError as error:
                self._on_lost(error.problem, str(error))
            except Exception as error:  # noqa: BLE001
                # A fault of ours must not leave it deaf for good, and looking well.
                if self._failure is None:
                    LOGGER.exception("Unexpected error from %s", self.entry.title)
                self._on_lost(Problem.NOT_ANSWERING, repr(error))
            await asyncio.sleep(RETRY_SECONDS)

    def _on_lost(self, problem: Problem, reason: str) -> None:
        if self.status is not None:
            self._lost_at = self.hass.loop.time()
        elif problem is self._failure:
            return
        LOGGER.info("%s is unavailable: %s", self.entry.title, reason)
        self.status, self._failure = None, problem
        self._refresh()

    @callback
    def _on_report(self, report: Report) -> None:
        if isinstance(report, Message):
            history = self.memory.cursor is None
            self.house.async_hear(self.device_id, report, history=history)
            return
        if isinstance(report, Settings):
            self.settings = report
        else:
            self._on_status(report)
        self._refresh()

    def _on_status(self, status: Status) -> None:
        if self.status is None:
            self._register_device()
            # Not for a blink, or a poor Wi-Fi would hide a poor signal for ever.
            if self.hass.loop.time() - self._lost_at >= GRACE_SECONDS:
                self._weak_since = self._silent_since = None
        if self._failure:
            LOGGER.info("%s is back", self.entry.title)
        self.status, self._failure = status, None
        self._weak_since = self._below_since(status, WEAK_SNR, self._weak_since)
        self._silent_since = self._below_since(status, VALID_SNR, self._silent_since)

    def _below_since(
        self, status: Status, snr: int, since: float | None
    ) -> float | None:
        if status.snr is None or status.snr >= snr:
            return None
        return self.hass.loop.time() if since is None else since

    @callback
    def _on_record(self, record: Record | None) -> None:
        if record and record.heard_by(self.device_id):
            self._refresh()

    @callback
    def _check(self, _: datetime) -> None:
        self._refresh()

    @callback
    def _stop(self) -> None:
        self._stopped = True
        async_show_repairs(self.hass, self.entry, (), settings_known=False)
        self.house.async_notify()

    def _refresh(self) -> None:
        """Show a change at once, or in a flood once for each turn of the event loop."""
        if self._refreshes.allows(self.hass.loop.time()):
            self._refresh_now()
        elif not self._refresh_due:
            self._refresh_due = True
            self.hass.loop.call_soon(self._refresh_now)

    def _refresh_now(self) -> None:
        self._refresh_due = False
        if self._stopped:
            return
        now = self.hass.loop.time()
        self.problems = list(self._find_problems(now))
        if Problem.TEST_OVERDUE not in self.problems:
            self.memory.update(overdue=False)
        elif not self.memory.overdue and self.hass.state is CoreState.running:
            self.memory.update(overdue=True)
            async_dispatcher_send(self.hass, SIGNAL_TEST_OVERDUE, self.device_id)
        # A restart or a blink of the Wi-Fi needs no repair.
        blink = self.status is None and now - self._lost_at < GRACE_SECONDS
        known = self.settings is not None
        if not blink and (self.problems, known) != self._repairs:
            self._repairs = self.problems, known
            async_show_repairs(
                self.hass, self.entry, self.problems, settings_known=known
            )
        for listener in tuple(self._listeners):
            listener()
        self.house.async_notify()

    def _find_problems(self, now: float) -> Iterator[Problem]:
        status = self.status
        if status is None:
            yield self._failure or Problem.NOT_ANSWERING
        elif self.source.problems:
            yield from self.source.problems
        elif status.radio is Radio.ERROR:
            yield Problem.RADIO_FAULT
        if silent := status is not None and self._hears_nothing(now):
            yield Problem.NO_SIGNAL
        if self.test_valid is False:
            yield Problem.TEST_OVERDUE
        settings = self.settings or self.country.defaults
        if self.country.defaults.seismic_mode and not settings.seismic_mode:
            yield Problem.SEISMIC_MODE_OFF
        weak = self._weak_since is not None and now - self._weak_since >= WEAK_SECONDS
        if status and weak and not silent:
            yield Problem.WEAK_SIGNAL
        if status and status.mains is False:
            yield Problem.ON_BATTERY
        if status and not status.storage_ok:
            yield Problem.FLASH_FAULT

    def _hears_nothing(self, now: float) -> bool:
        """Return whether it has been too long without both a signal and a message."""
        since = now - self.country.longest_silence.total_seconds()
        if self._silent_since is None or self._silent_since > since:
            return False
        newest = (next(self._heard(kind), None) for kind in _FROM_THE_AIR)
        return not any(record and record.at > since for record in newest)

    def _heard(self, kind: Kind) -> Iterator[Record]:
        """Yield what it heard at a known time, newest first."""
        for record in self.house.log.of(kind):
            if record.received_at and record.heard_by(self.device_id):
                yield record

    def _heard_within(self, minutes: int, records: Iterator[Record]) -> bool | None:
        since = self.hass.loop.time() - minutes * 60
        if any(record.at > since for record in records):
            return True
        return None if self.memory.added_at > since else False

    def _register_device(self) -> str:
        info = self.source.device_info
        info["identifiers"] = {(DOMAIN, self.entry.entry_id)}
        info["name"] = self.entry.title
        devices = dr.async_get(self.hass)
        return devices.async_get_or_create(
            config_entry_id=self.entry.entry_id, **info
        ).id
