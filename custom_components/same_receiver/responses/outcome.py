"""Judges whether a device obeyed, for the log and for the repairs."""

import asyncio
from typing import TYPE_CHECKING, Final

from homeassistant.helpers.dispatcher import async_dispatcher_send

from ..alerts.manager import DATA_ALERTS
from ..const import SIGNAL_DEVICE_JUDGED
from ..foreign.entity import get_entity

if TYPE_CHECKING:
    from .devices.base import Device

# A device that has not shown our command's effect by then is polled, since its
# integration's next poll may come too late.
POLL_AFTER_SECONDS: Final = 2


class Outcome:
    """What was seen of one device in one claim."""

    def __init__(self, device: Device, alert_id: str | None = None) -> None:
        """Start with nothing known."""
        self._device = device
        self._alert_id = alert_id
        self._requested_at = device.now()
        self._timer: asyncio.Task[None] | None = None
        self._response = device.blank_response()
        self._asked = self._would_show = self._had_time = False
        # True once a command has been accepted, and False while all have failed.
        self.accepted: bool | None = None
        self.under_way = asyncio.Event()
        """Set once the device has obeyed, or has accepted and cannot show more."""
        self._published: bool | None = None

    @property
    def obeyed(self) -> bool | None:
        """Return whether the device obeyed, or None if that cannot be told."""
        return self._response.obeyed

    @property
    def failed(self) -> bool:
        """Return whether it did not obey, in this claim or any other for the alert."""
        record = self._device.hass.data[DATA_ALERTS].log.alert_or_drill(self._alert_id)
        return self.obeyed is False and not any(
            each.obeyed and each.entity_id == self._device.entity_id
            for each in (record.responses if record else ())
        )

    def note_asked(self, *, would_show: bool) -> None:
        """Note a command, and whether the device's state would show its effect."""
        self._asked = True
        self._would_show |= would_show

    def note_result(self, *, accepted: bool, reports: bool) -> None:
        """Note whether a command was accepted, and the device can still show it."""
        self._would_show &= reports
        self.accepted = self.accepted or accepted
        self.publish()

    def start_timer(self) -> None:
        """Start the time that the device has to obey."""
        self._timer = self._timer or self._device.spawn(self._async_allow_time())

    async def _async_allow_time(self) -> None:
        device = self._device
        await asyncio.sleep(POLL_AFTER_SECONDS)
        entity = get_entity(device.hass, device.entity_id)
        if entity and self.accepted and self._would_show and not self.obeyed:
            entity.async_schedule_update_ha_state(force_refresh=True)
        await asyncio.sleep(device.seconds_to_obey - POLL_AFTER_SECONDS)
        self._had_time = True
        self.publish()

    def note_obeyed(self, at: float | None = None) -> None:
        """Note that the device obeyed, just now or at that time."""
        if not self.obeyed:
            seconds = (at or self._device.now()) - self._requested_at
            self._response.obeyed, self._response.seconds = True, round(seconds, 2)
            self._device.repairs.async_obeyed(self._device.entity_id)
            self.publish()

    def publish(self) -> None:
        """Bring the log's entry up to date."""
        if not self.obeyed:
            excused = self._asked and self.accepted is not False
            failed = self._had_time and (self._would_show or not excused)
            self._response.obeyed = False if failed else None
        if self.obeyed or (self.accepted and not self._would_show):
            self.under_way.set()
        if False in (self.obeyed, self._published):
            async_dispatcher_send(self._device.hass, SIGNAL_DEVICE_JUDGED)
        self._published = self.obeyed
        alerts = self._device.hass.data[DATA_ALERTS]
        alerts.async_note_response(self._alert_id, self._response)

    def close(self) -> None:
        """Raise the device's repair if it was asked in this turn and did not obey."""
        device, was_timed, self._timer = self._device, self._timer, None
        if was_timed and self.failed and device.disobeyed_repair:
            device.repairs.async_disobeyed(
                device.disobeyed_repair, device.entity_id, reached=bool(self.accepted)
            )
        elif was_timed and self.obeyed is None and self.accepted:
            device.repairs.async_reached(device.entity_id)
