"""Configure. Adding a receiver, and the repair, go on to some of its steps."""

import asyncio
from collections.abc import Awaitable, Callable
from typing import Final

from homeassistant.config_entries import ConfigEntry, ConfigEntryState, ConfigFlowResult
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import HomeAssistantError
import probatio

from ..places.names import DATA_PLACE_NAMES
from ..receiver import Receiver
from ..settings.countries import UNITED_STATES
from ..sources.base import Capability
from .filter_steps import CONF_AREAS, FilterSteps
from .wake_steps import Input, WakeSteps, checkboxes

# A flow that is started with this key in its data goes through the steps that it lists.
STEPS: Final = "steps"
# A receiver that has just been added gets this long to connect.
CONNECT_SECONDS: Final = 10
CHECKS_A_SECOND: Final = 5

type Step = Callable[[], Awaitable[ConfigFlowResult]]


class ReceiverOptionsFlow(FilterSteps, WakeSteps):
    """Offers what wakes the house, and the receiver's areas and events."""

    _steps_left: list[str]

    async def async_step_init(self, user_input: Input = None) -> ConfigFlowResult:
        """Show the menu, unless the flow was started for certain steps."""
        self._steps_left = list((user_input or {}).get(STEPS, ()))
        if self._steps_left:
            return await self._async_next_step()
        county = ["county"] if may_propose_county(self.hass, self.config_entry) else []
        return self.async_show_menu(
            step_id="init", menu_options=["wake", "own_alarm", *county, "country"]
        )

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

    async def _async_next_step(self) -> ConfigFlowResult:
        if not self._steps_left:
            return self.async_create_entry(data=dict(self.config_entry.options))
        step: Step = getattr(self, f"async_step_{self._steps_left.pop(0)}")
        return await step()

    async def _async_set_areas(self, areas: tuple[str, ...]) -> None:
        if not areas:
            return
        if self.config_entry.state is not ConfigEntryState.LOADED:
            raise HomeAssistantError
        receiver: Receiver = self.config_entry.runtime_data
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
