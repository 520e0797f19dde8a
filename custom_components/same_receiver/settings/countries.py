"""A receiver's settings, and what they are in each country."""

from dataclasses import dataclass
from datetime import timedelta
from typing import Final

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_COUNTRY

MAX_CODES: Final = 20


@dataclass(frozen=True, slots=True, kw_only=True)
class Settings:
    """The settings of docs/protocol.md. Periods are in minutes, and 0 is off."""

    channel: int = 7
    mute: bool = True
    volume: int = 10
    relay_mode: int = 1
    seismic_mode: bool = True
    rwt_period: int = 375
    rmt_period: int = 0
    areas: tuple[str, ...] = ()
    events: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True, kw_only=True)
class Country:
    """How SAME is broadcast in a country."""

    code: str
    defaults: Settings
    test_interval: timedelta
    test_grace: timedelta
    """How late a test may come before it counts as missed."""
    longest_quiet: timedelta
    """How long a working receiver may have neither a signal nor a message."""


MEXICO: Final = Country(
    code="mx",
    defaults=Settings(),
    test_interval=timedelta(hours=3),
    test_grace=timedelta(minutes=15),
    # We do not know that SASMEX keeps its carrier on between two tests.
    longest_quiet=timedelta(hours=3, minutes=15),
)
UNITED_STATES: Final = Country(
    code="us",
    defaults=Settings(seismic_mode=False, rwt_period=12960),
    test_interval=timedelta(days=7),
    test_grace=timedelta(days=2),
    # NOAA's stations broadcast day and night.
    longest_quiet=timedelta(minutes=10),
)
COUNTRIES: Final = {country.code: country for country in (MEXICO, UNITED_STATES)}

_SERVED_BY_NOAA = frozenset({"US", "AS", "GU", "MP", "PR", "VI"})


def guess_country(iso_code: str | None) -> Country:
    """Return the country for an ISO code. In doubt, Mexico, where EQW is seismic."""
    return UNITED_STATES if iso_code in _SERVED_BY_NOAA else MEXICO


def country_of(entry: ConfigEntry) -> Country:
    """Return the country that a receiver is set up for."""
    return COUNTRIES[entry.options[CONF_COUNTRY]]
