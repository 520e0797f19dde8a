"""The settings that are choices."""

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
from homeassistant.components.select import SelectEntity, SelectEntityDescription

PARALLEL_UPDATES = 0


@dataclass(frozen=True, kw_only=True)
class ReceiverSelectDescription(ReceiverEntityDescription, SelectEntityDescription):
    """Describes a choice for the setting that its key names."""

    first: int
    """The protocol's number for the first option."""


DESCRIPTIONS = (
    ReceiverSelectDescription(
        key="channel",
        options=["1", "2", "3", "4", "5", "6", "7"],
        first=1,
        entity_category=EntityCategory.CONFIG,
        exists_fn=has(Capability.TUNER),
        available_fn=configurable,
    ),
    ReceiverSelectDescription(
        key="relay_mode",
        options=["off", "with_audio", "until_end_of_message", "until_silenced"],
        first=0,
        entity_category=EntityCategory.CONFIG,
        exists_fn=has(Capability.OUTPUTS),
        available_fn=configurable,
    ),
)


async def async_setup_entry(
    hass: HomeAssistant,
    entry: ReceiverConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Set up a receiver's selects."""
    async_add_described(entry, async_add_entities, ReceiverSelect, DESCRIPTIONS)


class ReceiverSelect(ReceiverEntity[ReceiverSelectDescription], SelectEntity):
    """A choice that shows what the receiver reports."""

    @property
    @override
    def current_option(self) -> str | None:
        row = self.entity_description
        options = dict(enumerate(self.options, row.first))
        return options.get(getattr(self.receiver.settings, row.key, -1))

    @override
    async def async_select_option(self, option: str) -> None:
        row = self.entity_description
        number = row.first + self.options.index(option)
        await self.receiver.async_configure(**{row.key: number})
