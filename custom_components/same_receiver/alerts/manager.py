"""The whole house: makes one alert of all receivers' reports, and fires the events."""

import asyncio
from collections.abc import Callable
from datetime import timedelta
from typing import Final

from homeassistant.components import persistent_notification
from homeassistant.const import EVENT_HOMEASSISTANT_STOP
from homeassistant.core import (
    CALLBACK_TYPE,
    Context,
    CoreState,
    Event,
    HomeAssistant,
    callback,
)
from homeassistant.helpers.dispatcher import async_dispatcher_send
from homeassistant.helpers.start import async_at_started
from homeassistant.util import dt as dt_util
from homeassistant.util.hass_dict import HassKey
from homeassistant.util.signal_type import SignalTypeFormat
from homeassistant.util.ulid import ulid_now

from ..const import (
    DOMAIN,
    EVENT_ALERT,
    EVENT_ALERT_ENDED,
    EVENT_DRILL,
    EVENT_LOGGED,
    EVENT_TEST,
    SIGNAL_DRILL_ENDED,
)
from ..same.events import Level
from ..same.header import UNKNOWN, Header
from ..same.reports import Bulletin, Ending, Message, Outcome
from .event_data import async_event_data, async_log_entry, async_text
from .log_store import SAVE_FIRED_SECONDS, Storage
from .merging import SAME_MOMENT_SECONDS, Age, find_original
from .message_log import Delivery, Hearing, Kind, Log, Record

DATA_HOUSE: Final[HassKey[House]] = HassKey(DOMAIN)
# For one device id: an alert or a test that it heard has been announced.
SIGNAL_HEARD: Final = SignalTypeFormat[Record](f"{DOMAIN}_heard_{{}}")

_ALERTS = frozenset({Outcome.SEISMIC, Outcome.ALERT, Outcome.HELD})
_DUE = frozenset({Delivery.WAITING, Delivery.ENDING})
_CLOCK_STEP = timedelta(seconds=1)
_RANKS = {level: rank for rank, level in enumerate(Level)}
_EVENTS = {Kind.ALERT: EVENT_ALERT, Kind.TEST: EVENT_TEST, Kind.DRILL: EVENT_DRILL}


class House:
    """The alerts, the drill and the log. It outlives the reload of any receiver."""

    def __init__(self, hass: HomeAssistant, storage: Storage) -> None:
        """Take the loaded storage."""
        self._hass = hass
        self.storage = storage
        self._timers: dict[Record, asyncio.TimerHandle] = {}
        self._listeners: list[Callable[[Record | None], None]] = []

    @property
    def log(self) -> Log:
        """Return the log."""
        return self.storage.log

    @property
    def alerts(self) -> list[Record]:
        """Return the running alerts, worst first, then newest first."""
        return sorted(
            (record for record in self._timers if record.kind is Kind.ALERT),
            key=lambda r: (not r.seismic, _RANKS[r.level], -r.at),
        )

    @property
    def drill(self) -> Record | None:
        """Return the running drill."""
        return next((r for r in self._timers if r.kind is Kind.DRILL), None)

    @callback
    def async_setup(self) -> None:
        """Carry on from the stored log."""
        for record in self.log:
            if record.running and record.ends_at <= self._hass.loop.time():
                self._end(record, Ending.EXPIRED)
            elif record.running:
                self._time(record)
        async_at_started(self._hass, self._fire_held_back)
        self._hass.bus.async_listen_once(EVENT_HOMEASSISTANT_STOP, self._stop)

    @callback
    def async_add_listener(
        self, listener: Callable[[Record | None], None]
    ) -> CALLBACK_TYPE:
        """Listen for each record that changes, and for None when a receiver does."""
        self._listeners.append(listener)
        return lambda: self._listeners.remove(listener)

    @callback
    def async_notify(self, record: Record | None = None) -> None:
        """Tell the listeners."""
        for listener in tuple(self._listeners):
            listener(record)

    @callback
    def async_hear(self, device_id: str, message: Message, *, history: bool) -> None:
        """Take a receiver's message, which we may have already.

        With `history`, it may date from before the receiver was added.
        """
        record, hearing = self.log.find(device_id, message.id) or self._file(
            device_id, message, history=history
        )
        if _is_better(message.content, record):
            record.content = message.content
            if record.running:
                self._time(record)
        hearing.cancelled |= message.ended is Ending.CANCELLED
        # One receiver's second thoughts do not outweigh another's alarm.
        if all(hearing.cancelled for hearing in record.hearings):
            self._end(record, Ending.CANCELLED)
        elif message.ended is Ending.SILENCED:
            self._end(record, Ending.SILENCED)
        elif record.running and (message.age or 0) > record.duration.total_seconds():
            # We were down for longer than a wall clock with no battery could tell.
            self._end(record, Ending.EXPIRED)
        self._advance(record)

    @callback
    def async_dismiss(self, record: Record) -> None:
        """End an alert or a drill at a person's wish."""
        self._end(record, Ending.SILENCED)

    @callback
    def async_dismiss_all(self) -> None:
        """End every alert, and the drill."""
        for record in tuple(self._timers):
            self.async_dismiss(record)

    @callback
    def async_add(
        self,
        kind: Kind,
        content: Bulletin,
        device_id: str | None,
        context: Context,
        *,
        seismic: bool = False,
    ) -> None:
        """Start a drill, or add a note."""
        now, record_id = self._hass.loop.time(), ulid_now()
        record = Record(
            id=record_id,
            kind=kind,
            content=content,
            at=now,
            received_at=dt_util.utcnow(),
            seismic=seismic,
        )
        if device_id:
            record.hearings = [
                Hearing(device_id=device_id, message_id=record_id, at=now)
            ]
        self._log(record)
        self._advance(record, context)

    def _file(
        self, device_id: str, message: Message, *, history: bool
    ) -> tuple[Record, Hearing]:
        """Log a message that this receiver has not reported before."""
        now, wall = self._hass.loop.time(), dt_util.utcnow()
        age = Age.of(message, wall)
        hearing = Hearing(
            device_id=device_id,
            message_id=message.id,
            at=now - age.least,
            channel=message.channel,
            rssi=message.rssi,
            snr=message.snr,
        )
        record = Record(
            id=message.id,
            kind=Kind.ALERT if message.outcome in _ALERTS else Kind(message.outcome),
            content=message.content,
            at=now,
            received_at=None,
            seismic=message.outcome is Outcome.SEISMIC,
            hearings=[hearing],
        )
        if original := find_original(self.log, record, age, now):
            first = original.heard_by(device_id) is None
            self.log.confirm(original, hearing)
            news = first and age.most < SAME_MOMENT_SECONDS
            if news and original.delivery is Delivery.ANNOUNCED and not original.ended:
                self._signal_heard(original, device_id)
            return original, hearing
        # A vague age will do if even the oldest that it allows is still running.
        running = age.most < record.duration.total_seconds()
        if running or age.most == age.least:
            record.at = now - age.most
            record.received_at = wall - timedelta(seconds=age.most)
        if history and not running:
            record.delivery = Delivery.HISTORY
        self._log(record)
        return record, hearing

    def _log(self, record: Record) -> None:
        if dropped := self.log.add(record):
            self._end(dropped, Ending.EXPIRED)

    def _end(self, record: Record, reason: Ending) -> None:
        if record.ended or record.kind not in {Kind.ALERT, Kind.DRILL}:
            return
        record.ended = reason
        if timer := self._timers.pop(record, None):
            timer.cancel()
        if record.delivery is Delivery.ANNOUNCED:
            record.delivery = Delivery.ENDING
            self._advance(record)

    def _advance(self, record: Record, context: Context | None = None) -> None:
        """Fire what is due for a record, then tell the listeners and save it."""
        if self._hass.state is CoreState.running and record.delivery in _DUE:
            if record.delivery is Delivery.WAITING:
                self._announce(record, context)
            else:
                self._announce_end(record)
            self.storage.async_save_soon(SAVE_FIRED_SECONDS)
        self.async_notify(record)
        self.storage.async_save_soon()

    def _announce(self, record: Record, context: Context | None) -> None:
        lasts = record.kind in {Kind.ALERT, Kind.DRILL}
        if lasts and (
            record.ended
            or record.received_at is None
            or record.ends_at <= self._hass.loop.time()
        ):
            self._miss(record)
            return
        record.delivery = Delivery.ANNOUNCED
        if lasts:
            if drill := self.drill:
                self._end(drill, Ending.CANCELLED)
            self._time(record)
        if event_type := _EVENTS.get(record.kind):
            data = async_event_data(self._hass, record)
        else:
            event_type, data = EVENT_LOGGED, async_log_entry(self._hass, record)
        self._hass.bus.async_fire(event_type, data, context=context)
        for device_id in {hearing.device_id for hearing in record.hearings}:
            self._signal_heard(record, device_id)

    def _signal_heard(self, record: Record, device_id: str) -> None:
        if record.kind in {Kind.ALERT, Kind.TEST}:
            async_dispatcher_send(self._hass, SIGNAL_HEARD.format(device_id), record)

    def _announce_end(self, record: Record) -> None:
        record.delivery = Delivery.ANNOUNCED
        if record.kind is Kind.DRILL:
            async_dispatcher_send(self._hass, SIGNAL_DRILL_ENDED, record.id)
            return
        reason = {"reason": str(record.ended)}
        self._hass.bus.async_fire(
            EVENT_ALERT_ENDED, async_event_data(self._hass, record) | reason
        )

    def _miss(self, record: Record) -> None:
        hass = self._hass
        # A false alarm that the receiver took back is no loss.
        if record.kind is Kind.DRILL or record.ended is Ending.CANCELLED:
            record.delivery = Delivery.HISTORY
            return
        record.delivery = Delivery.MISSED
        entry = async_log_entry(hass, record)
        hass.bus.async_fire(EVENT_LOGGED, entry)
        when = record.received_at and dt_util.as_local(record.received_at)
        persistent_notification.async_create(
            hass,
            async_text(
                hass,
                "missed_message",
                name=entry["name"],
                time=f"{when:%Y-%m-%d %H:%M}" if when else async_text(hass, "no_time"),
            ),
            async_text(hass, "missed_title"),
            # One for each kind of event, however long the link was down.
            f"{DOMAIN}_missed_{record.content.event_code}",
        )

    def _time(self, record: Record) -> None:
        if timer := self._timers.get(record):
            timer.cancel()
        self._timers[record] = self._hass.loop.call_at(
            record.ends_at, self._end, record, Ending.EXPIRED
        )

    @callback
    def _fire_held_back(self, _: HomeAssistant) -> None:
        """Fire what came while there were no automations to hear of it."""
        for record in reversed(list(self.log)):
            if record.delivery is Delivery.WAITING:
                self._redate(record)
            if record.delivery in _DUE:
                self._advance(record)

    def _redate(self, record: Record) -> None:
        """Follow a wall clock that was set while we started, as it is after a blackout.

        Automations act until `expires_at`, which would otherwise be long past.
        """
        age = timedelta(seconds=self._hass.loop.time() - record.at)
        received_at = dt_util.utcnow() - age
        if record.received_at and abs(received_at - record.received_at) > _CLOCK_STEP:
            record.received_at = received_at

    @callback
    def _stop(self, _: Event) -> None:
        for timer in self._timers.values():
            timer.cancel()
        # Renews the stored ages, in case the wall clock has stepped since.
        if self.storage.memories:
            self.storage.async_save_soon()


def _is_better(content: Header | Bulletin, record: Record) -> bool:
    """Return whether a report tells more of a message than its record does."""
    old = record.content
    if not (isinstance(content, Header) and isinstance(old, Header)):
        return False
    if content.event_code != old.event_code:
        return False
    gain = _known_characters(content) - _known_characters(old)
    # A receiver may correct itself, but two that disagree must not take turns.
    return gain > 0 or (gain == 0 and len(record.hearings) == 1)


def _known_characters(header: Header) -> int:
    return len(header.text) - header.text.count(UNKNOWN)
