"""Valves. None is opened again: somebody must look for leaks first."""

from homeassistant.const import (
    SERVICE_CLOSE_VALVE,
    SERVICE_TURN_OFF,
    STATE_CLOSED,
    STATE_OFF,
    STATE_UNKNOWN,
)

from ..commands import COMMAND_TIMEOUT
from .base import Device


class Valve(Device):
    """A gas or water valve."""

    repair = "not_closed"
    safe_state = STATE_CLOSED
    _action = SERVICE_CLOSE_VALVE

    async def async_close(self) -> None:
        """Close the valve, and wait to see it closed if it reports a state."""

        async def async_attempt() -> bool:
            return await self.async_send(self._action) and await self.async_until(
                lambda state: state in (self.safe_state, STATE_UNKNOWN),
                within=COMMAND_TIMEOUT,
            )

        await self.async_see_through(async_attempt)


class Switch(Valve):
    """A valve or a pump that appears as a switch."""

    safe_state = STATE_OFF
    _action = SERVICE_TURN_OFF
