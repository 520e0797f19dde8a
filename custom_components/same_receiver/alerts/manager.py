"""Runs each alert and drill from its start to its end, and keeps the log up to date."""

import asyncio
from datetime import timedelta
from typing import Final

from homeassistant.const import EVENT_HOMEASSISTANT_STOP
from homeassistant.core import Context, CoreState, Event, HomeAssistant, callback
from homeassistant.helpers.dispatcher import async_dispatcher_send
from homeassistant.helpers.start import async_at_started
from homeassistant.util import dt as dt_util
from homeassistant.util.hass_dict import HassKey
from homeassistant.util.signal_type import SignalType
from homeassistant.util.ulid import ulid_now

from ..const import DOMAIN
from ..same.reports import Bulletin, Ending, Message
from .event_firing import (
    async_fire_ended,
    async_fire_event,
    async_fire_event_entity,
    async_fire_missed,
)
from .log_store import SAVE_AFTER_EVENT_SECONDS, LogStore
from .merging import improves_content, merge_report
from .message_log import Delivery, Kind, MessageLog, Reception, Record, Response

DATA_ALERTS: Final[HassKey[AlertManager]] = HassKey(DOMAIN)
SIGNAL_RECORD_CHANGED: Final = SignalType[Record](f"{DOMAIN}_record_changed")
# This is a signal of its own so that no entity is written while devices are starting.
SIGNAL_RESPONSE_CHANGED: Final = SignalType[Record](f"{DOMAIN}_response_changed")

# A wall clock that is off by more than this has been set, and has not merely drifted.
_CLOCK_STEP = timedelta(seconds=1)


class AlertManager:
    """The running alerts and drill. One manager serves, and outlives, all receivers."""

    def __init__(self, hass: HomeAssistant, store: LogStore) -> None:
        """Take a store that has been loaded."""
        self._hass = hass
        self.store = store
        self._expiry_timers: dict[Record, asyncio.TimerHandle] = {}

    @property
    def log(self) -> MessageLog:
        """Return the log."""
        return self.store.log

    @property
    def alerts(self) -> list[Record]:
        """Return the running alerts, most urgent first, then newest first."""
        return sorted(
            (record for record in self._expiry_timers if record.kind is Kind.ALERT),
            key=lambda r: (-r.priority, -r.at),
        )

    @property
    def drill(self) -> Record | None:
        """Return the running drill."""
        return next((r for r in self._expiry_timers if r.kind is Kind.DRILL), None)

    @callback
    def async_setup(self) -> None:
        """Resume the alerts that were running when Home Assistant stopped."""
        for record in self.log:
            if record.running and record.ends_at <= self._hass.loop.time():
                self._end(record, Ending.EXPIRED)
            elif record.running:
                self._schedule_expiry(record)
        async_at_started(self._hass, self._on_started)
        self._hass.bus.async_listen_once(EVENT_HOMEASSISTANT_STOP, self._on_stop)

    @callback
    def async_receive(
        self, device_id: str, message: Message, *, may_predate_setup: bool
    ) -> None:
        """Take a receiver's report of a message, which may be in the log already.

        With `may_predate_setup`, the message may be from before the receiver was added.
        If it is over, it is then logged without being reported as missed.
        """
        merge = merge_report(self.log, device_id, message, self._hass.loop.time())
        record = merge.record
        if merge.is_new:
            if may_predate_setup and not merge.is_current:
                record.delivery = Delivery.SKIPPED
            self._add_to_log(record)
        elif merge.is_current and record.fired and not record.ended:
            # This receiver has only now started to sound.
            record.quieted = False
            async_fire_event_entity(self._hass, record, device_id)
        if improves_content(message.content, record):
            record.content = message.content
            if record.running:
                self._schedule_expiry(record)
        merge.reception.cancelled |= message.ended is Ending.CANCELLED
        if reason := _reason_to_end(record, message):
            self._end(record, reason)
        self._publish(record)

    @callback
    def async_dismiss(self, record: Record) -> None:
        """End an alert or a drill because a person asked."""
        self._end(record, Ending.SILENCED)

    @callback
    def async_dismiss_all(self) -> None:
        """End every alert, and the drill."""
        for record in tuple(self._expiry_timers):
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
            record.receptions = [
                Reception(device_id=device_id, message_id=record_id, at=now)
            ]
        self._add_to_log(record)
        self._publish(record, context)

    @callback
    def async_note_response(self, record_id: str | None, response: Response) -> None:
        """Log a new or a changed response, if the log has its alert or drill."""
        if record := self.log.alert_or_drill(record_id):
            if response not in record.responses:
                record.responses.append(response)
            async_dispatcher_send(self._hass, SIGNAL_RESPONSE_CHANGED, record)
            self.store.async_save_soon()

    @callback
    def async_note_quieted(self, record: Record) -> None:
        """Note that somebody has stopped a record's sounds."""
        record.quieted = True
        async_dispatcher_send(self._hass, SIGNAL_RESPONSE_CHANGED, record)

    def _add_to_log(self, record: Record) -> None:
        if dropped := self.log.add(record):
            self._end(dropped, Ending.EXPIRED)

    def _end(self, record: Record, reason: Ending) -> None:
        if record.ended or not record.can_run:
            return
        record.ended = reason
        if timer := self._expiry_timers.pop(record, None):
            timer.cancel()
        if record.delivery is Delivery.FIRED:
            record.delivery = Delivery.END_WAITING
            self._publish(record)

    def _publish(self, record: Record, context: Context | None = None) -> None:
        """Fire a record's waiting event, if any, then signal the change and save it."""
        # No automation listens until Home Assistant is running, so events wait for it.
        if self._hass.state is CoreState.running and record.event_waiting:
            if record.delivery is Delivery.END_WAITING:
                record.delivery = Delivery.FIRED
                async_fire_ended(self._hass, record)
            elif self._is_too_late(record):
                self._miss(record)
            else:
                self._start(record, context)
            self.store.async_save_soon(SAVE_AFTER_EVENT_SECONDS)
        async_dispatcher_send(self._hass, SIGNAL_RECORD_CHANGED, record)
        self.store.async_save_soon()

    def _is_too_late(self, record: Record) -> bool:
        """Return whether an alert or a drill is over, or of unknown age."""
        return record.can_run and (
            record.ended is not None
            or record.received_at is None
            or record.ends_at <= self._hass.loop.time()
        )

    def _start(self, record: Record, context: Context | None) -> None:
        record.delivery = Delivery.FIRED
        if record.can_run:
            if drill := self.drill:
                self._end(drill, Ending.CANCELLED)
            self._schedule_expiry(record)
        async_fire_event(self._hass, record, context)

    def _miss(self, record: Record) -> None:
        # The owner has lost nothing by missing a drill, or a false alarm.
        if record.kind is Kind.DRILL or record.ended is Ending.CANCELLED:
            record.delivery = Delivery.SKIPPED
        else:
            record.delivery = Delivery.MISSED
            async_fire_missed(self._hass, record)

    def _schedule_expiry(self, record: Record) -> None:
        if timer := self._expiry_timers.get(record):
            timer.cancel()
        self._expiry_timers[record] = self._hass.loop.call_at(
            record.ends_at, self._end, record, Ending.EXPIRED
        )

    @callback
    def _on_started(self, _: HomeAssistant) -> None:
        """Fire the events that waited while Home Assistant started, oldest first."""
        for record in reversed(list(self.log)):
            if record.delivery is Delivery.WAITING:
                self._correct_date(record)
            if record.event_waiting:
                self._publish(record)

    def _correct_date(self, record: Record) -> None:
        """Date a record again if the wall clock was set since, as after a blackout.

        Otherwise its `expires_at`, until which automations act, could be long past.
        """
        age = timedelta(seconds=self._hass.loop.time() - record.at)
        received_at = dt_util.utcnow() - age
        if record.received_at and abs(received_at - record.received_at) > _CLOCK_STEP:
            record.received_at = received_at

    @callback
    def _on_stop(self, _: Event) -> None:
        for timer in self._expiry_timers.values():
            timer.cancel()
        # The file dates everything from its wall-clock time of saving. Save once more,
        # in case that clock has been set since the last save.
        if self.store.receiver_states:
            self.store.async_save_soon()


def _reason_to_end(record: Record, message: Message) -> Ending | None:
    """Return why a receiver's report ends its record, if it does."""
    # An alert is a false alarm only if every receiver that reported it takes it back.
    if all(reception.cancelled for reception in record.receptions):
        return Ending.CANCELLED
    if message.ended is Ending.SILENCED:
        return Ending.SILENCED
    # A computer with no clock battery underestimates how long it was off, and so
    # resumes an alert that is over. The age that the receiver gives is right.
    if record.running and (message.age or 0) > record.duration.total_seconds():
        return Ending.EXPIRED
    return None
