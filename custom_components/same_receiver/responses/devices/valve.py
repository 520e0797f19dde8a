"""Valves. None is opened again: somebody must look for leaks first."""

from functools import partial

from homeassistant.const import (
    SERVICE_CLOSE_VALVE,
    SERVICE_TURN_OFF,
    STATE_CLOSED,
    STATE_CLOSING,
    STATE_OFF,
)

from ...foreign.entity import COMMAND_TIMEOUT
from ..pursuit import Goal, async_pursue
from .base import Device


class Valve(Device):
    """A gas or water valve."""

    seconds_to_obey = COMMAND_TIMEOUT
    busy_state = STATE_CLOSING
    _action, _closed = SERVICE_CLOSE_VALVE, STATE_CLOSED

    async def async_close(self) -> None:
        """Close the valve, and see that it is."""
        close = partial(self.send, self._action)
        goal = Goal(
            close, lambda: self.state == self._closed, judged=True, repair="not_closed"
        )
        await async_pursue(self, goal)


class Switch(Valve):
    """A valve or a pump that appears as a switch."""

    _action, _closed = SERVICE_TURN_OFF, STATE_OFF
