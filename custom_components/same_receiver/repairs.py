"""The flows of the repairs that the owner can fix in a dialog."""

from typing import Any

from homeassistant.components.repairs import FlowType, RepairsFlow, RepairsFlowResult
from homeassistant.config_entries import SOURCE_USER
from homeassistant.core import HomeAssistant
import probatio

from .flows.options import STEPS
from .health.device_repairs import DATA_DEVICE_REPAIRS, name_of
from .protection.monitor import DATA_PROTECTION, ISSUE as NOT_PROTECTED
from .protection.receivers import enabled_entries


async def async_create_fix_flow(
    hass: HomeAssistant, issue_id: str, data: dict[str, Any]
) -> RepairsFlow:
    """Return a repair's flow."""
    if issue_id == NOT_PROTECTED:
        return NotProtectedFlow()
    return HeardFlow(data["entity_id"])


class NotProtectedFlow(RepairsFlow):
    """Says why nobody would be woken, and goes on to the steps of Configure."""

    async def async_step_init(self, _: dict[str, Any] | None) -> RepairsFlowResult:
        """Offer the two cures."""
        faults = self.hass.data[DATA_PROTECTION].verdict.sentences(self.hass)
        return self.async_show_menu(
            step_id="init",
            menu_options=["wake", "own_alarm"],
            description_placeholders={"faults": "\n".join(f"- {x}" for x in faults)},
        )

    async def async_step_wake(self, _: dict[str, Any] | None) -> RepairsFlowResult:
        """Go on to the choice of devices."""
        return await self._async_go_on("wake")

    async def async_step_own_alarm(self, _: dict[str, Any] | None) -> RepairsFlowResult:
        """Go on to the owner's word."""
        return await self._async_go_on("own_alarm")

    async def _async_go_on(self, step: str) -> RepairsFlowResult:
        if not (entries := enabled_entries(self.hass)):
            return self.async_abort(reason="no_receiver")
        flow = await self.hass.config_entries.options.async_init(
            entries[0].entry_id, context={"source": SOURCE_USER}, data={STEPS: [step]}
        )
        # An abort leaves the repair standing until the house is protected.
        return self.async_abort(
            reason="continued", next_flow=(FlowType.OPTIONS_FLOW, flow["flow_id"])
        )


class HeardFlow(RepairsFlow):
    """Says what to check, and asks whether the device was heard."""

    def __init__(self, entity_id: str) -> None:
        """Take the speaker or the siren."""
        self._entity_id = entity_id

    async def async_step_init(self, _: dict[str, Any] | None) -> RepairsFlowResult:
        """Go to the question. The input here is not yet an answer."""
        return await self.async_step_confirm(None)

    async def async_step_confirm(
        self, user_input: dict[str, Any] | None
    ) -> RepairsFlowResult:
        """Take the owner's word."""
        if user_input is not None:
            self.hass.data[DATA_DEVICE_REPAIRS].async_heard(self._entity_id)
            return self.async_create_entry(data={})
        return self.async_show_form(
            step_id="confirm",
            data_schema=probatio.Schema({}),
            description_placeholders={"name": name_of(self.hass, self._entity_id)},
        )
