"""The names of areas.

mx.csv has INEGI's numbers for Mexico's states and Mexico City's boroughs. us.csv is
made by scripts/us-places from the US Census Bureau's table of counties.
"""

from collections.abc import Mapping
import csv
from pathlib import Path

from ..same.areas import EVERYWHERE
from ..settings import Country


def load_places(country: Country) -> dict[str, str]:
    """Return the name for each area code. This reads a file."""
    path = Path(__file__).with_name(f"{country.code}.csv")
    with path.open(encoding="utf-8", newline="") as file:
        return {row["code"]: row["name"] for row in csv.DictReader(file)}


def is_a_place(area: str, places: Mapping[str, str]) -> bool:
    """Return whether a code may name a place, as a postal code typed for one won't."""
    state = f"0{area[1:3]}"
    if area == EVERYWHERE or f"0{area[1:]}" in places:
        return True
    # Outside Mexico City we list the state alone, so any municipality may exist.
    return [code for code in places if code.startswith(state)] == [f"{state}000"]
