"""The names of areas.

mx.csv has INEGI's numbers for Mexico's states and Mexico City's boroughs. us.csv is
made by scripts/us-places from the US Census Bureau's table of counties.
"""

import csv
from pathlib import Path

from ..settings import Country


def load_places(country: Country) -> dict[str, str]:
    """Return the name for each area code. This reads a file."""
    path = Path(__file__).with_name(f"{country.code}.csv")
    with path.open(encoding="utf-8", newline="") as file:
        return {row["code"]: row["name"] for row in csv.DictReader(file)}
