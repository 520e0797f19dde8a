"""Reads the frames in which a board sends its reports over ESPHome.

A frame is one state of a text sensor: a line with a counter, then the report lines.
"""

import asyncio
from contextlib import suppress

from ...same.reports import parse_integer
from ..base import SourceError
from .esphome_internals import EsphomeDevice
from .line_protocol import LineProtocolSource

_FIRST_FRAME_SECONDS = 0.5
# Each request for the states leaves a handler on ESPHome's connection, so they are few.
_MAX_STATE_REQUESTS = 20


class FrameReader:
    """Passes on the new frames of one connection, and notices any that were lost."""

    def __init__(self, device: EsphomeDevice) -> None:
        """Start with no frame seen."""
        self.device = device
        self.source: LineProtocolSource | None = None
        """Where the reports go. While it is None, they are dropped."""
        self.closed = False
        self._first_frame_seen = asyncio.Event()
        self._state_requests = 0
        self._counter: int | None = None
        self._status_seen = False

    async def async_wait_for_first_frame(self) -> None:
        """Return once a frame has come. Raise SourceError if the connection ends."""
        # A board ignores a subscription that comes while it is answering another, as
        # ours may just after the ESPHome integration's own. So ask again.
        while True:
            with suppress(TimeoutError):
                async with asyncio.timeout(_FIRST_FRAME_SECONDS):
                    await self._first_frame_seen.wait()
                    return
            if self.closed:
                raise SourceError("ESPHome has lost the connection")
            if self._state_requests < _MAX_STATE_REQUESTS:
                self._state_requests += 1
                self.device.request_states()

    def on_frame(self, frame: str) -> None:
        """Take a state of the sensor."""
        number, _, reports = frame.partition("\n")
        previous, self._counter = self._counter, parse_integer(number) or 0
        self._first_frame_seen.set()
        # ESPHome answers each subscription, ours or a later one on this connection,
        # with the sensor's last state. That frame is old.
        if previous in {None, self._counter} or self.source is None:
            return
        # Until the answer to our first STATUS, a frame may have been queued since
        # before we subscribed, and its alert be stale. Dropping it loses nothing: that
        # answer repeats the alert that is sounding, and the journal has the rest.
        self._status_seen = self._status_seen or "\nSTATUS," in frame
        if not self._status_seen:
            if "\nMESSAGE," in frame:
                # That answer may have been lost, and this alert be a new one.
                self.source.resync()
            return
        self.source.receive(f"{reports}\n")
        if self._counter - 1 != previous:
            self.source.resync()

    def on_disconnect(self) -> None:
        """Take the end of the connection."""
        self.closed = True
        if self.source:
            self.source.fail(SourceError("ESPHome has lost the connection"))
