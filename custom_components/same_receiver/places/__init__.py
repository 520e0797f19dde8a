"""The names of areas.

mx.csv has INEGI's numbers for Mexico's states and Mexico City's boroughs. us.csv is
made by scripts/us-places from the US Census Bureau's table of counties.
"""

from collections.abc import Iterable, Mapping
import csv
from pathlib import Path

from ..same.areas import EVERYWHERE
from ..settings.code_parsing import area_codes
from ..settings.countries import MEXICO, Country
from .retired import SUCCESSORS

_MEXICO_CITY = "009000"


def load_places(country: Country) -> dict[str, str]:
    """Return the name for each area code. This reads a file."""
    path = Path(__file__).with_name(f"{country.code}.csv")
    with path.open(encoding="utf-8", newline="") as file:
        return {row["code"]: row["name"] for row in csv.DictReader(file)}


def is_doubtful(
    area: str, typed: Iterable[str], country: Country, places: Mapping[str, str]
) -> bool:
    """Return whether a code among those typed may be a mistake, as a postal code is."""
    if area == EVERYWHERE:
        return False
    if country is not MEXICO:
        county = county_of(area)
        # A retired code hides the warnings for any successor that is not typed with it.
        chosen = {county_of(code) for code in area_codes(typed)}
        return county not in places or not chosen.issuperset(SUCCESSORS.get(county, ()))
    # Tlalpan's postal code, 14000, is Jalisco's code without its first zero.
    shortened = not any(area in text for text in typed)
    other_state = area == state_of(area) != _MEXICO_CITY
    return area not in places or (shortened and other_state)


def state_of(area: str) -> str:
    """Return the code of the whole state that an area is in."""
    return f"0{area[1:3]}000"


def county_of(area: str) -> str:
    """Return a code without its first digit, which is a part of the county."""
    return f"0{area[1:]}"
