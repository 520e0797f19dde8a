"""Finds a receiver's problems, and judges whether they leave it deaf."""

from collections.abc import Collection, Iterator
from typing import Final

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import CoreState, HomeAssistant, callback
from homeassistant.helpers.dispatcher import async_dispatcher_send

from ..alerts.message_log import Kind
from ..alerts.receiver_messages import ReceiverMessages
from ..alerts.receiver_state import ReceiverState
from ..const import LOGGER, SIGNAL_TEST_OVERDUE
from ..same.reports import Radio, Status
from ..settings.countries import Settings, country_of
from .periodic_tests import KINDS_FOR_THE_AREA
from .problems import MINOR_PROBLEMS, Problem
from .repairs import async_show_repairs
from .signal_quality import SignalQuality

# A board's restart or a drop of the Wi-Fi is over within this time.
BRIEF_OUTAGE_SECONDS: Final = 45
# A signal must stay weak for this long before that is a problem.
WEAK_SECONDS: Final = 600

_KINDS_FROM_THE_AIR = (*KINDS_FOR_THE_AREA, Kind.OTHER_AREA)


class HealthMonitor:
    """One receiver's status and problems, and the repairs for them."""

    def __init__(
        self,
        hass: HomeAssistant,
        entry: ConfigEntry,
        messages: ReceiverMessages,
        saved_state: ReceiverState,
    ) -> None:
        """Start deaf, until the receiver has answered."""
        self._hass = hass
        self._entry = entry
        self._messages = messages
        self._saved_state = saved_state
        self.status: Status | None = None
        """The receiver's latest status, or None while it is not connected."""
        self.failure: Problem | None = None
        """Why the source last failed, until the receiver answers again."""
        self.problems = [Problem.NOT_ANSWERING]
        """Worst first."""
        self._lost_at = hass.loop.time()
        self._signal = SignalQuality()
        self._shown_repairs: tuple[list[Problem], bool] | None = None

    @property
    def deaf(self) -> bool:
        """Return whether an alert might not reach us."""
        return not MINOR_PROBLEMS.issuperset(self.problems)

    @property
    def listening(self) -> bool:
        """Return whether the receiver answers, and its radio works."""
        return self.status is not None and self.status.radio is not Radio.ERROR

    def note_status(self, status: Status) -> None:
        """Take a status from the receiver."""
        # The readings survive a brief outage. Otherwise a poor Wi-Fi would keep
        # restarting the count, and a poor radio signal would never be reported.
        if self.status is None and not self._in_brief_outage:
            self._signal.reset()
        if self.failure:
            LOGGER.info("%s is back", self._entry.title)
        self.status, self.failure = status, None
        self._signal.update(status.snr, self._hass.loop.time())

    def note_failure(self, problem: Problem, reason: str) -> bool:
        """Take a failure of the source, and return whether that changes anything."""
        if self.status is not None:
            self._lost_at = self._hass.loop.time()
        elif problem is self.failure:
            return False
        LOGGER.info("%s is unavailable: %s", self._entry.title, reason)
        self.status, self.failure = None, problem
        return True

    @callback
    def async_update(
        self,
        settings: Settings | None,
        source_problems: Collection[Problem],
        *,
        test_overdue: bool,
    ) -> None:
        """Find the problems again, and tell the owner of any change."""
        self.problems = [
            *self._connection_problems(source_problems),
            *self._other_problems(settings, test_overdue=test_overdue),
        ]
        if not test_overdue:
            self._saved_state.update(overdue=False)
        elif not self._saved_state.overdue and self._hass.state is CoreState.running:
            self._saved_state.update(overdue=True)
            device_id = self._messages.device_id
            async_dispatcher_send(self._hass, SIGNAL_TEST_OVERDUE, device_id)
        self._update_repairs(settings_known=settings is not None)

    @callback
    def async_clear_repairs(self) -> None:
        """Withdraw the repairs of a receiver that is being unloaded."""
        async_show_repairs(self._hass, self._entry, (), settings_known=False)

    @property
    def _in_brief_outage(self) -> bool:
        seconds_lost = self._hass.loop.time() - self._lost_at
        return self.status is None and seconds_lost < BRIEF_OUTAGE_SECONDS

    def _update_repairs(self, *, settings_known: bool) -> None:
        # A brief outage needs no repair. An incompatible ESPHome will not fix itself,
        # so its repair is raised at once.
        if self._in_brief_outage and self.failure is not Problem.ESPHOME_INCOMPATIBLE:
            return
        if (self.problems, settings_known) != self._shown_repairs:
            self._shown_repairs = self.problems, settings_known
            async_show_repairs(
                self._hass, self._entry, self.problems, settings_known=settings_known
            )

    def _connection_problems(
        self, source_problems: Collection[Problem]
    ) -> Collection[Problem]:
        if self.status is None:
            return [self.failure or Problem.NOT_ANSWERING]
        if source_problems:
            return source_problems
        return [Problem.RADIO_FAULT] if self.status.radio is Radio.ERROR else []

    def _other_problems(
        self, settings: Settings | None, *, test_overdue: bool
    ) -> Iterator[Problem]:
        status, now = self.status, self._hass.loop.time()
        defaults = country_of(self._entry).defaults
        if no_signal := status is not None and self._hears_nothing(now):
            yield Problem.NO_SIGNAL
        if test_overdue:
            yield Problem.TEST_OVERDUE
        if defaults.seismic_mode and not (settings or defaults).seismic_mode:
            yield Problem.SEISMIC_MODE_OFF
        if status is None:
            return
        if not no_signal and self._signal.weak_since(now - WEAK_SECONDS):
            yield Problem.WEAK_SIGNAL
        if status.mains is False:
            yield Problem.ON_BATTERY
        if not status.storage_ok:
            yield Problem.FLASH_FAULT

    def _hears_nothing(self, now: float) -> bool:
        """Return whether there has been neither a signal nor a message for too long."""
        since = now - country_of(self._entry).longest_quiet.total_seconds()
        newest = self._messages.newest_of_each(_KINDS_FROM_THE_AIR)
        return self._signal.absent_since(since) and not any(
            record.at > since for record in newest
        )
