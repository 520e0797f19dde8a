"""The menu of Configure."""

from homeassistant.config_entries import ConfigFlowResult

from .filter_steps import FilterSteps
from .local_sources import Input
from .set_up_steps import SetUpSteps, may_propose_county


class ReceiverOptionsFlow(FilterSteps, SetUpSteps):
    """Offers what wakes the house, and the receiver's areas and events."""

    async def async_step_init(self, _: Input = None) -> ConfigFlowResult:
        """Show the menu."""
        self._entry = self.config_entry
        county = ["county"] if may_propose_county(self.hass, self._entry) else []
        return self.async_show_menu(
            step_id="init", menu_options=["wake", "own_alarm", *county, "country"]
        )
