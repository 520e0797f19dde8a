"""The steps that follow the adding of a receiver. Configure offers them too."""

import asyncio
from typing import Any, Final

from homeassistant.config_entries import (
    SOURCE_USER,
    ConfigEntry,
    ConfigEntryState,
    ConfigFlowResult,
)
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import HomeAssistantError
import probatio

from ..const import DOMAIN
from ..places.names import DATA_PLACE_NAMES
from ..receiver import Receiver
from ..settings.countries import UNITED_STATES
from ..sources.base import Capability
from .filter_steps import CONF_AREAS
from .local_sources import Input
from .wake_steps import WakeSteps, checkboxes

# The key, in a config flow's first data, of the steps that it was started for.
STEPS: Final = "steps"
# A receiver that has just been added gets this long to connect.
CONNECT_SECONDS: Final = 10
CHECKS_A_SECOND: Final = 5


async def async_start_steps(
    hass: HomeAssistant, steps: list[str], entry: ConfigEntry | None = None
) -> str:
    """Start a flow for another to go on to, and return its id.

    It is a config flow, because the frontend would start an options flow afresh.
    """
    flow = await hass.config_entries.flow.async_init(
        DOMAIN, context={"source": SOURCE_USER}, data={STEPS: steps, "entry": entry}
    )
    return flow["flow_id"]


class SetUpSteps(WakeSteps):
    """Proposes the county, and then asks what wakes the house."""

    _entry: ConfigEntry
    _steps_left: tuple[str, ...] = ()

    async def _async_begin(self, data: dict[str, Any]) -> ConfigFlowResult:
        self._entry, self._steps_left = data["entry"], tuple(data[STEPS])
        return await self._async_next_step()

    async def _async_next_step(self) -> ConfigFlowResult:
        if not self._steps_left:
            return self.async_abort(reason="county_done")
        step, self._steps_left = self._steps_left[0], self._steps_left[1:]
        result: ConfigFlowResult = await getattr(self, f"async_step_{step}")()
        return result

    async def async_step_county(self, user_input: Input = None) -> ConfigFlowResult:
        """Propose the home's county, and those that are near it."""
        names, errors = self.hass.data[DATA_PLACE_NAMES], {}
        if user_input is not None:
            try:
                await self._async_set_areas(tuple(user_input.get(CONF_AREAS, ())))
            except HomeAssistantError:
                errors["base"] = "county_not_saved"
            else:
                return await self._async_next_step()
        table = names.table(UNITED_STATES)
        counties = checkboxes({code: table[code] for code in names.home_counties})
        return self.async_show_form(
            step_id="county",
            data_schema=self.add_suggested_values_to_schema(
                probatio.Schema({probatio.Optional(CONF_AREAS): counties}),
                user_input or {CONF_AREAS: list(names.home_counties)},
            ),
            errors=errors,
        )

    async def _async_set_areas(self, areas: tuple[str, ...]) -> None:
        if not areas:
            return
        if self._entry.state is not ConfigEntryState.LOADED:
            raise HomeAssistantError
        receiver: Receiver = self._entry.runtime_data
        # A new board is first given its country's settings, which ours must not undo.
        for _ in range(CONNECT_SECONDS * CHECKS_A_SECOND):
            is_new = receiver.source.is_board and not receiver.saved_state.configured
            if receiver.configurable and not is_new:
                break
            await asyncio.sleep(1 / CHECKS_A_SECOND)
        await receiver.async_configure(areas=areas)


def may_propose_county(hass: HomeAssistant, entry: ConfigEntry) -> bool:
    """Return whether a receiver in a county of the US has no areas yet."""
    if entry.state is not ConfigEntryState.LOADED:
        return False
    receiver: Receiver = entry.runtime_data
    return bool(
        receiver.country is UNITED_STATES
        and hass.data[DATA_PLACE_NAMES].home_counties
        and Capability.RULES in receiver.source.capabilities
        and not receiver.settings_or_defaults.areas
    )
