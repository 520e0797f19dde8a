"""Chooses a receiver's country, areas and event codes."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any, Final

from homeassistant.config_entries import (
    ConfigEntryState,
    ConfigFlowResult,
    OptionsFlow,
)
from homeassistant.const import CONF_COUNTRY
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers.selector import (
    SelectOptionDict,
    SelectSelector,
    SelectSelectorConfig,
    SelectSelectorMode,
)
import probatio

from ..places import is_doubtful, state_of
from ..places.names import DATA_PLACE_NAMES
from ..receiver import Receiver
from ..same.events import ALERT_CODES
from ..settings.code_parsing import CodeError, area_codes, event_codes
from ..settings.countries import COUNTRIES, Country, Settings
from ..sources.base import Capability
from ..texts import async_event_code_name, async_text

CONF_AREAS: Final = "areas"
CONF_EVENTS: Final = "events"


class FilterSteps(OptionsFlow):
    """Shows the settings that the receiver reports, and saves changes to it."""

    _receiver: Receiver
    _country: Country
    _settings: Settings
    _questioned: tuple[str, ...] = ()

    async def async_step_country(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Ask for the country, since an area code means a different place in each."""
        if self.config_entry.state is not ConfigEntryState.LOADED:
            return self.async_abort(reason="not_connected")
        receiver = self._receiver = self.config_entry.runtime_data
        if Capability.RULES not in receiver.source.capabilities:
            return self.async_abort(reason="no_options")
        if not (receiver.configurable and receiver.settings):
            return self.async_abort(reason="not_connected")
        if user_input is not None:
            self._country = COUNTRIES[user_input[CONF_COUNTRY]]
            self._settings = receiver.settings
            if self._country is not receiver.country:
                self._settings = replace(receiver.settings, areas=())
            return await self.async_step_filters()
        countries = SelectSelectorConfig(
            options=list(COUNTRIES), translation_key="country"
        )
        field = probatio.Required(CONF_COUNTRY, default=receiver.country.code)
        return self.async_show_form(
            step_id="country",
            data_schema=probatio.Schema({field: SelectSelector(countries)}),
        )

    async def async_step_filters(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Ask for the areas and the event codes."""
        errors: dict[str, str] = {}
        typed = ""
        places = self.hass.data[DATA_PLACE_NAMES].table(self._country)
        if user_input is not None:
            field = CONF_AREAS
            try:
                areas = area_codes(user_input.get(field, ()))
                self._question_doubtful(user_input.get(field, ()), places)
                field = CONF_EVENTS
                events = event_codes(user_input.get(field, ()))
                return await self._async_save({"areas": areas, "events": events})
            except CodeError as error:
                errors[field], typed = error.reason, error.typed
            except HomeAssistantError as error:
                errors["base"] = error.translation_key or "no_answer"
        names = {code: async_event_code_name(self.hass, code) for code in ALERT_CODES}
        schema = {
            probatio.Optional(CONF_AREAS): _pick_or_type(places),
            probatio.Optional(CONF_EVENTS): _pick_or_type(names),
        }
        current = {
            CONF_AREAS: list(self._settings.areas),
            CONF_EVENTS: list(self._settings.events),
        }
        return self.async_show_form(
            step_id="filters",
            data_schema=self.add_suggested_values_to_schema(
                probatio.Schema(schema), current if user_input is None else user_input
            ),
            errors=errors,
            description_placeholders={"typed": typed},
        )

    def _question_doubtful(
        self, typed: Collection[str], places: Mapping[str, str]
    ) -> None:
        """Refuse a doubtful code only once, since our tables lack some valid ones."""
        settled = self._questioned + self._settings.areas
        if doubtful := [
            area
            for area in area_codes(typed)
            if area not in settled and is_doubtful(area, typed, self._country, places)
        ]:
            self._questioned += tuple(doubtful)
            meanings = (f"{area} ({self._meaning(area, places)})" for area in doubtful)
            raise CodeError("unknown_area", ", ".join(meanings))

    def _meaning(self, area: str, places: Mapping[str, str]) -> str:
        if area in places:
            return places[area]
        if state := places.get(state_of(area)):
            return async_text(self.hass, "area_in_state", state=state)
        return async_text(self.hass, "area_unknown")

    async def _async_save(self, changes: dict[str, Any]) -> ConfigFlowResult:
        if self._country is not self._receiver.country:
            defaults = self._country.defaults
            changes["seismic_mode"] = defaults.seismic_mode
            changes["rwt_period"] = defaults.rwt_period
        await self._receiver.async_configure(**changes)
        return self.async_create_entry(
            data={**self.config_entry.options, CONF_COUNTRY: self._country.code}
        )


def _pick_or_type(names: Mapping[str, str | None]) -> SelectSelector:
    options = [
        SelectOptionDict(value=code, label=f"{name} ({code})")
        for code, name in names.items()
    ]
    return SelectSelector(
        SelectSelectorConfig(
            options=options,
            multiple=True,
            custom_value=True,
            sort=True,
            mode=SelectSelectorMode.DROPDOWN,
        )
    )
