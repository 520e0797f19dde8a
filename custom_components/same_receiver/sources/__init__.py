"""The sources: one for each kind of connection, all giving the same reports."""

from typing import Final

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_SOURCE
from homeassistant.core import HomeAssistant

from ..alerts.receiver_state import ReceiverState
from ..const import SOURCE_AUDIO_STREAM
from .base import ReportHandler, Source
from .board.esphome import EsphomeSource
from .board.serial import SerialSource
from .local.audio import AudioSource
from .local.external_decoder import ExternalDecoderSource
from .local.rtl_tcp import RtlTcpSource

SOURCES: Final[dict[str, type[Source]]] = {
    "esphome": EsphomeSource,
    "serial": SerialSource,
    "sound_input": AudioSource,
    SOURCE_AUDIO_STREAM: AudioSource,
    "rtl_tcp": RtlTcpSource,
    "decoder_tcp": ExternalDecoderSource,
    "decoder_serial": ExternalDecoderSource,
}


def create_source(
    hass: HomeAssistant,
    entry: ConfigEntry,
    saved_state: ReceiverState,
    report: ReportHandler,
) -> Source:
    """Return the source that a config entry describes."""
    return SOURCES[entry.data[CONF_SOURCE]](hass, entry, saved_state, report)
