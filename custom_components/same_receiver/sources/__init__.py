"""The ways in: one module for each, all giving the same reports."""

from typing import Final

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_SOURCE
from homeassistant.core import HomeAssistant

from ..storage import Memory
from .base import Listener, Source
from .esphome import EsphomeSource
from .serial import SerialSource

SOURCES: Final[dict[str, type[Source]]] = {
    "esphome": EsphomeSource,
    "serial": SerialSource,
}


def create_source(
    hass: HomeAssistant, entry: ConfigEntry, memory: Memory, report: Listener
) -> Source:
    """Return the source that a config entry describes."""
    return SOURCES[entry.data[CONF_SOURCE]](hass, entry, memory, report)
