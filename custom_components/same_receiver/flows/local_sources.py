"""The config flow's steps for audio, an SDR stick, and another decoder's lines."""

from abc import ABC, abstractmethod
from collections.abc import Awaitable, Callable, Mapping
from functools import partial
from typing import Any, Final

from homeassistant.config_entries import (
    SOURCE_RECONFIGURE,
    ConfigEntry,
    ConfigFlow,
    ConfigFlowResult,
)
from homeassistant.const import CONF_DEVICE, CONF_HOST, CONF_PORT, CONF_SOURCE, CONF_URL
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.selector import (
    SelectOptionDict,
    SelectSelector,
    SelectSelectorConfig,
    SelectSelectorMode,
    SerialPortSelector,
    TextSelector,
    TextSelectorConfig,
    TextSelectorType,
)
import probatio

from ..const import LOGGER
from ..sources.base import SourceError
from ..sources.local import audio, external_decoder, rtl_tcp
from ..sources.local.ffmpeg import FfmpegError, async_sound_inputs

type Input = dict[str, Any] | None
type Probe = Callable[[Mapping[str, Any]], Awaitable[dict[str, Any]]]

BAUD_RATES: Final = (1200, 2400, 4800, 9600, 19200, 38400, 57600, 115200)

_ADDRESS = (CONF_DEVICE, CONF_HOST, CONF_PORT, CONF_URL)
_SQUELCH: dict[Any, Any] = {probatio.Required(audio.CONF_SQUELCH, default=False): bool}


class LocalSourcesFlow(ConfigFlow, ABC):
    """Asks where a source is, and tries it before the entry is made."""

    _data: dict[str, Any]
    _sound_inputs: dict[str, str]

    @abstractmethod
    async def _async_finish(self) -> ConfigFlowResult:
        """Create or update the entry, with `_data`."""

    async def async_step_sound_input(
        self, user_input: Input = None
    ) -> ConfigFlowResult:
        """Pick one of the machine's sound inputs."""
        try:
            if user_input is None:
                self._sound_inputs = await async_sound_inputs(self.hass)
        except FfmpegError as error:
            return self.async_abort(reason=error.key)
        inputs = self._sound_inputs.items()
        choices = SelectSelectorConfig(
            options=[SelectOptionDict(value=k, label=v) for k, v in inputs],
            custom_value=True,
            mode=SelectSelectorMode.DROPDOWN,
        )
        fields = {probatio.Required(CONF_DEVICE): SelectSelector(choices)} | _SQUELCH
        probe = partial(audio.async_probe, self.hass)
        return await self._async_ask("sound_input", fields, probe, user_input)

    async def async_step_audio_stream(
        self, user_input: Input = None
    ) -> ConfigFlowResult:
        """Ask for a stream's address."""
        url = TextSelector(TextSelectorConfig(type=TextSelectorType.URL))
        fields = {probatio.Required(CONF_URL): url} | _SQUELCH
        probe = partial(audio.async_probe, self.hass)
        return await self._async_ask("audio_stream", fields, probe, user_input)

    async def async_step_rtl_tcp(self, user_input: Input = None) -> ConfigFlowResult:
        """Ask where rtl_tcp runs."""
        fields = {
            probatio.Required(CONF_HOST): str,
            probatio.Required(CONF_PORT, default=rtl_tcp.DEFAULT_PORT): cv.port,
        }
        return await self._async_ask("rtl_tcp", fields, rtl_tcp.async_probe, user_input)

    async def async_step_decoder_tcp(
        self, user_input: Input = None
    ) -> ConfigFlowResult:
        """Ask where a decoder's lines are served."""
        fields = {
            probatio.Required(CONF_HOST): str,
            probatio.Required(CONF_PORT): cv.port,
        }
        return await self._async_ask(
            "decoder_tcp", fields, external_decoder.async_probe, user_input
        )

    async def async_step_decoder_serial(
        self, user_input: Input = None
    ) -> ConfigFlowResult:
        """Ask for a decoder's port and its speed."""
        fields = {
            probatio.Required(CONF_DEVICE): SerialPortSelector(),
            probatio.Required(
                external_decoder.CONF_BAUD_RATE, default=9600
            ): probatio.All(probatio.Coerce(int), probatio.In(BAUD_RATES)),
        }
        return await self._async_ask(
            "decoder_serial", fields, external_decoder.async_probe, user_input
        )

    async def _async_ask(
        self, source: str, fields: dict[Any, Any], probe: Probe, user_input: Input
    ) -> ConfigFlowResult:
        errors = {}
        own = self._reconfigured_entry()
        current = own.data if own and own.data[CONF_SOURCE] == source else {}
        if user_input:
            data = {CONF_SOURCE: source} | {
                key: value.strip() if isinstance(value, str) else value
                for key, value in user_input.items()
            }
            if any(_same_address(e.data, data) for e in self._other_entries()):
                return self.async_abort(reason="already_configured")
            try:
                # The entry being reconfigured is connected to this address, which may
                # take only one client, so skip the probe.
                if own and _same_address(own.data, data):
                    self._data = {**current, **data}
                    # Another decoder may be there now, and no line shows that it votes.
                    self._data.pop(external_decoder.CONF_PRINTS_BURSTS, None)
                else:
                    self._data = data | await probe(data)
            except SourceError as error:
                LOGGER.info("Cannot use that %s: %s", source, error)
                errors["base"] = _error_key(error, source)
            else:
                return await self._async_finish()
        return self.async_show_form(
            step_id=source,
            data_schema=self.add_suggested_values_to_schema(
                probatio.Schema(fields), user_input or current
            ),
            errors=errors,
        )

    def _reconfigured_entry(self) -> ConfigEntry | None:
        """Return the entry that is being reconfigured."""
        return (
            self._get_reconfigure_entry() if self.source == SOURCE_RECONFIGURE else None
        )

    def _other_entries(self) -> list[ConfigEntry]:
        entries = self._async_current_entries(include_ignore=False)
        return [entry for entry in entries if entry is not self._reconfigured_entry()]


def _same_address(one: Mapping[str, Any], other: Mapping[str, Any]) -> bool:
    return all(one.get(key) == other.get(key) for key in _ADDRESS)


def _error_key(error: SourceError, source: str) -> str:
    if isinstance(error, FfmpegError):
        return error.key
    if isinstance(error, rtl_tcp.NoGreetingError):
        return "not_rtl_tcp"
    return "cannot_open" if source == "decoder_serial" else "cannot_connect"
