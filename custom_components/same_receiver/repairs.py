"""Lets the owner say that they heard a device whose state did not show it."""

from typing import Any

from homeassistant.components.repairs import RepairsFlow, RepairsFlowResult
from homeassistant.core import HomeAssistant
import probatio

from .health.device_repairs import DATA_DEVICE_REPAIRS, name_of


async def async_create_fix_flow(
    hass: HomeAssistant, issue_id: str, data: dict[str, Any]
) -> RepairsFlow:
    """Return the flow of our one repair that has one."""
    return HeardFlow(data["entity_id"])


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
