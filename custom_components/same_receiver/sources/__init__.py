"""The ways in: one module for each, all giving the same reports."""

from typing import Final

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_SOURCE
from homeassistant.core import HomeAssistant

from ..alerts.log_store import Memory
from .base import Listener, Source
from .board.esphome import EsphomeSource
from .board.serial import SerialSource
from .local.audio import AudioSource
from .local.external_decoder import DecoderSource
from .local.rtl_tcp import RtlTcpSource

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
