"""The ways in: one module for each, all giving the same reports."""

from typing import Final

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_SOURCE
from homeassistant.core import HomeAssistant

from ..storage import Memory
from .audio import AudioSource
from .base import Listener, Source
from .decoder import DecoderSource
from .esphome import EsphomeSource
from .rtl_tcp import RtlTcpSource
from .serial import SerialSource

SOURCES: Final[dict[str, type[Source]]] = {
    "esphome": EsphomeSource,
    "serial": SerialSource,
    "sound_input": AudioSource,
    "audio_stream": AudioSource,
    "rtl_tcp": RtlTcpSource,
    "decoder_tcp": DecoderSource,
    "decoder_serial": DecoderSource,
}


def create_source(
    hass: HomeAssistant, entry: ConfigEntry, memory: Memory, report: Listener
) -> Source:
    """Return the source that a config entry describes."""
    return SOURCES[entry.data[CONF_SOURCE]](hass, entry, memory, report)
