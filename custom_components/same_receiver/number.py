"""The settings that are numbers."""

from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any, Final, override

from homeassistant.const import PERCENTAGE, SIGNAL_STRENGTH_DECIBELS, EntityCategory, UnitOfElectricPotential, UnitOfTime
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .describe import async_event_data, async_log_entry
from .entity import ReceiverEntity, ReceiverEntityDescription, always, async_add_described, configurable, has
from .limits import RateLimit
from .log import Delivery, Kind, Record
from .receiver import Receiver, ReceiverConfigEntry
from .services import async_silence
from .settings import CHANNELS, Settings
from .sources.base import Action, Capability
from homeassistant.components.number import NumberDeviceClass, NumberEntity, NumberEntityDescription, NumberMode

PARALLEL_UPDATES = 0


@dataclass(frozen=True, kw_only=True)
class ReceiverNumberDescription(ReceiverEntityDescription, NumberEntityDescription):
    """Describes a number."""

    setting: str


DESCRIPTIONS = (
    ReceiverNumberDescription(
        key="volume",
        setting="volume",
        native_max_value=10,
        entity_category=EntityCategory.CONFIG,
        exists_fn=has(Capability.OUTPUTS),
        available_fn=configurable,
    ),
    *(
        ReceiverNumberDescription(
            key=key,
            setting=setting,
            device_class=NumberDeviceClass.DURATION,
            native_unit_of_measurement=UnitOfTime.MINUTES,
            native_max_value=65535,
            mode=NumberMode.BOX,
            entity_category=EntityCategory.CONFIG,
            exists_fn=has(Capability.RULES),
            available_fn=configurable,
        )
        for key, setting in (
            ("test_period", "rwt_period"),
            ("monthly_test_period", "rmt_period"),
        )
    ),
)


async def async_setup_entry(
    hass: HomeAssistant,
    entry: ReceiverConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Set up a receiver's numbers."""
    async_add_described(entry, async_add_entities, ReceiverNumber, DESCRIPTIONS)


class ReceiverNumber(ReceiverEntity[ReceiverNumberDescription], NumberEntity):
    """A number that shows what the receiver reports."""

    @property
    @override
    def native_value(self) -> int | None:
        return getattr(self.receiver.settings, self.entity_description.setting, None)

    @override
    async def async_set_native_value(self, value: float) -> None:
        setting = self.entity_description.setting
        await self.receiver.async_configure(**{setting: round(value)})
