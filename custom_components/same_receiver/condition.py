"""A condition that can be picked in the automation editor."""

from typing import Unpack, cast, override

from homeassistant.const import CONF_OPTIONS
from homeassistant.core import HomeAssistant
from homeassistant.helpers.condition import (
    Condition,
    ConditionCheckParams,
    ConditionConfig,
)
from homeassistant.helpers.typing import ConfigType
import probatio

from .alerts.event_data import async_event_data
from .alerts.manager import DATA_ALERTS
from .trigger import DRILLS, FILTERS, passes_filters

_SCHEMA = probatio.Schema(
    {probatio.Required(CONF_OPTIONS, default={}): FILTERS | DRILLS}
)


class AlertRunningCondition(Condition):
    """An alert that passes the filters is running, whether or not it was quieted."""

    @classmethod
    @override
    async def async_validate_config(
        cls, hass: HomeAssistant, config: ConfigType
    ) -> ConfigType:
        return cast("ConfigType", _SCHEMA(config))

    def __init__(self, hass: HomeAssistant, config: ConditionConfig) -> None:
        """Take the filters."""
        super().__init__(hass, config)
        self._options = config.options or {}

    @override
    def _async_check(self, **kwargs: Unpack[ConditionCheckParams]) -> bool:
        if (manager := self._hass.data.get(DATA_ALERTS)) is None:
            return False
        drill = manager.drill if self._options.get("include_drills") else None
        return any(
            passes_filters(async_event_data(self._hass, record), self._options)
            for record in filter(None, [*manager.alerts, drill])
        )


async def async_get_conditions(hass: HomeAssistant) -> dict[str, type[Condition]]:
    """Return the conditions."""
    return {"alert_running": AlertRunningCondition}
