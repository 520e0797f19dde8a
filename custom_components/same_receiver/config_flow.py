"""Adds a receiver, or changes how it is connected."""

from typing import Final, override

from homeassistant.config_entries import (
    ConfigEntry,
    ConfigFlowResult,
    FlowType,
)
from homeassistant.const import CONF_COUNTRY, CONF_DEVICE, CONF_MAC, CONF_SOURCE
from homeassistant.core import callback
from homeassistant.helpers.device_registry import format_mac
from homeassistant.helpers.selector import (
    SelectOptionDict,
    SelectSelector,
    SelectSelectorConfig,
    SerialPortSelector,
)
from homeassistant.helpers.service_info.zeroconf import ZeroconfServiceInfo
import probatio

from .const import DOMAIN, LOGGER, NAME
from .flows.local_sources import Input, LocalSourcesFlow
from .flows.options import ReceiverOptionsFlow
from .flows.set_up_steps import STEPS, SetUpSteps, async_start_steps, may_propose_county
from .places.names import DATA_PLACE_NAMES
from .protection.monitor import DATA_PROTECTION
from .settings.countries import guess_country
from .sources import SOURCES
from .sources.base import SourceError
from .sources.board.esphome import async_board_entries
from .sources.board.esphome_internals import ESPHOME, EsphomeIncompatibleError
from .sources.board.serial import async_probe

CONF_ESPHOME_ENTRY_ID: Final = "esphome_entry_id"


class ReceiverConfigFlow(LocalSourcesFlow, SetUpSteps, domain=DOMAIN):
    """Has one step for each source. Those that need no board are inherited."""

    VERSION = 1

    _title = NAME

    @staticmethod
    @callback
    @override
    def async_get_options_flow(config_entry: ConfigEntry) -> ReceiverOptionsFlow:
        return ReceiverOptionsFlow()

    @override
    async def async_step_user(self, user_input: Input = None) -> ConfigFlowResult:
        """Ask how the receiver is connected, unless started for later steps."""
        if user_input and STEPS in user_input:
            return await self._async_begin(user_input)
        return self.async_show_menu(step_id="user", menu_options=list(SOURCES))

    async def async_step_reconfigure(self, _: Input = None) -> ConfigFlowResult:
        """Ask how it is connected now. The device and the log stay in any case."""
        return self.async_show_menu(step_id="reconfigure", menu_options=list(SOURCES))

    async def async_step_esphome(self, user_input: Input = None) -> ConfigFlowResult:
        """Pick one of ESPHome's devices."""
        taken = {entry.unique_id for entry in self._other_entries()}
        try:
            entries = async_board_entries(self.hass)
        except EsphomeIncompatibleError as error:
            LOGGER.warning("Cannot list ESPHome's devices: %s", error)
            return self.async_abort(reason="esphome_incompatible")
        devices = {e.entry_id: e for e in entries if e.unique_id not in taken}
        if not devices:
            return self.async_abort(reason="no_esphome_receiver")
        if user_input and (device := devices.get(user_input[CONF_ESPHOME_ENTRY_ID])):
            self._title = device.title
            self._data = {CONF_SOURCE: "esphome", CONF_MAC: device.unique_id}
            return await self._async_finish()
        options = [SelectOptionDict(value=k, label=e.title) for k, e in devices.items()]
        field = probatio.Required(CONF_ESPHOME_ENTRY_ID, default=options[0]["value"])
        return self.async_show_form(
            step_id="esphome",
            data_schema=probatio.Schema(
                {field: SelectSelector(SelectSelectorConfig(options=options))}
            ),
        )

    async def async_step_serial(self, user_input: Input = None) -> ConfigFlowResult:
        """Pick a port, and see whether a receiver answers there."""
        errors = {}
        own = self._reconfigured_entry()
        if user_input:
            port = user_input[CONF_DEVICE].strip()
            self._data = {CONF_SOURCE: "serial", CONF_DEVICE: port}
            if any(e.data.get(CONF_DEVICE) == port for e in self._other_entries()):
                return self.async_abort(reason="already_configured")
            try:
                # The entry being reconfigured has its port open, so skip the probe.
                if (own and own.data == self._data) or await async_probe(port):
                    return await self._async_finish()
                return await self.async_step_no_answer()
            except SourceError as error:
                LOGGER.debug("Cannot open the port: %s", error)
                errors[CONF_DEVICE] = "cannot_open"
        return self.async_show_form(
            step_id="serial",
            data_schema=self.add_suggested_values_to_schema(
                probatio.Schema({probatio.Required(CONF_DEVICE): SerialPortSelector()}),
                user_input or (own.data if own else None),
            ),
            errors=errors,
        )

    async def async_step_no_answer(self, user_input: Input = None) -> ConfigFlowResult:
        """Offer to add a receiver that is switched off, or busy with an alarm."""
        if user_input is None:
            return self.async_show_form(step_id="no_answer")
        return await self._async_finish()

    @override
    async def async_step_zeroconf(
        self, discovery_info: ZeroconfServiceInfo
    ) -> ConfigFlowResult:
        """Offer a device that runs our firmware, whether or not ESPHome has it yet."""
        properties = discovery_info.properties
        if not properties.get("mac"):
            return self.async_abort(reason="no_esphome_receiver")
        mac = format_mac(properties["mac"])
        await self.async_set_unique_id(mac)
        self._abort_if_unique_id_configured()
        self._title = properties.get("friendly_name") or NAME
        self._data = {CONF_SOURCE: "esphome", CONF_MAC: mac}
        self.context["title_placeholders"] = {"name": self._title}
        return await self.async_step_confirm()

    async def async_step_confirm(self, user_input: Input = None) -> ConfigFlowResult:
        """Ask before adding what was discovered."""
        if user_input is not None:
            return await self._async_finish()
        self._set_confirm_only()
        return self.async_show_form(
            step_id="confirm", description_placeholders={"name": self._title}
        )

    @override
    async def _async_finish(self) -> ConfigFlowResult:
        mac = self._data.get(CONF_MAC)
        if own := self._reconfigured_entry():
            return self.async_update_reload_and_abort(
                own, unique_id=mac, data=self._data
            )
        if mac:
            await self.async_set_unique_id(mac, raise_on_progress=False)
            self._abort_if_unique_id_configured()
        in_esphome = not mac or any(
            entry.unique_id == mac
            for entry in self.hass.config_entries.async_entries(
                ESPHOME, include_ignore=False
            )
        )
        return self.async_create_entry(
            title=self._title,
            description=None if in_esphome else "esphome_next",
            data=self._data,
            options={CONF_COUNTRY: guess_country(self.hass.config.country).code},
        )

    @override
    async def async_on_create_entry(self, result: ConfigFlowResult) -> ConfigFlowResult:
        """Go on to the county, and for a first receiver to what wakes the house.

        The receiver is added before those steps, so leaving them loses nothing.
        """
        hass, entry = self.hass, result["result"]
        if DATA_PROTECTION not in hass.data:
            return result
        await hass.data[DATA_PLACE_NAMES].async_locate_home()
        # A board that ESPHome has yet to add cannot be given a county.
        reachable = result["description"] is None
        steps = ["county"] if reachable and may_propose_county(hass, entry) else []
        is_first = self._async_current_entries(include_ignore=False) == [entry]
        if is_first and (await hass.data[DATA_PROTECTION].async_search()).faults:
            steps.append("wake")
        if steps:
            flow_id = await async_start_steps(hass, steps, entry)
            result["next_flow"] = (FlowType.CONFIG_FLOW, flow_id)
        return result
