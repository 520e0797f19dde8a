"""Names the areas of a message, with the owner's own first."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Final

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import EVENT_CORE_CONFIG_UPDATE
from homeassistant.core import HomeAssistant
from homeassistant.helpers.start import async_at_started
from homeassistant.util.hass_dict import HassKey

from ..const import DOMAIN
from ..settings.countries import COUNTRIES, Country, country_of, guess_country
from . import county_of, load_places
from .counties import counties_near

DATA_PLACE_NAMES: Final[HassKey[PlaceNames]] = HassKey(f"{DOMAIN}_place_names")
# This helps whoever picks a county from a list, but is noise in an alert.
_RETIRED_MARK: Final = " (old code)"


@dataclass(frozen=True)
class Listener:
    """A receiver, and the areas that its owner chose."""

    entry: ConfigEntry
    areas: Sequence[str]


class PlaceNames:
    """Keeps the tables in memory, so that an alert waits for no file."""

    def __init__(self, hass: HomeAssistant) -> None:
        """Start with no table."""
        self._hass = hass
        self._tables: dict[str, Mapping[str, str]] = {}
        self.listeners: dict[str | None, Listener] = {}
        """By the id of the receiver's device."""
        self._home: tuple[float, float] | None = None
        self.home_counties: Sequence[str] = ()
        """The county that the home is in, and then those that are near it."""

    async def async_setup(self) -> None:
        """Read the tables. The home is located later, which no alarm needs."""
        async_at_started(self._hass, self.async_locate_home)
        self._hass.bus.async_listen(EVENT_CORE_CONFIG_UPDATE, self.async_locate_home)
        for code, country in COUNTRIES.items():
            table = await self._hass.async_add_executor_job(load_places, country)
            self._tables[code] = table

    async def async_locate_home(self, _: object = None) -> None:
        """Find the home's county. A home outside the US has none."""
        config = self._hass.config
        if (home := (config.latitude, config.longitude)) != self._home:
            in_executor = self._hass.async_add_executor_job
            self.home_counties = await in_executor(counties_near, *home)
            self._home = home

    def table(self, country: Country) -> Mapping[str, str]:
        """Return the name for each of a country's codes."""
        return self._tables[country.code]

    def names(self, areas: Iterable[str], device_id: str | None) -> list[str]:
        """Return the names of areas that a receiver heard. An unknown code is kept."""
        country, chosen = guess_country(self._hass.config.country), []
        if listener := self.listeners.get(device_id):
            country = country_of(listener.entry)
            chosen = [county_of(area) for area in listener.areas]
        home = [area for area in self.home_counties if not chosen or area in chosen]
        own = [*home, *chosen, *self.home_counties]
        # A code of all zeros means everywhere.
        ordered = sorted(
            (area for area in areas if area.strip("0")),
            key=lambda area: [*own, county_of(area)].index(county_of(area)),
        )
        table = self.table(country)
        names = (table.get(county_of(area), area) for area in ordered)
        return list(dict.fromkeys(name.replace(_RETIRED_MARK, "") for name in names))
